import pytest

from dashboard.views.inputs.uploads.other_readings import label_of, options_in, without_options
from scheduler import InputError
from scheduler.files import Answers, jobset_from_tables, load_plant
from tests.files.makers import load, table, times


@pytest.mark.parametrize(
    ("text", "label"),
    [
        ("Job,Op,M1,M2 / A,1,0,4 / A,2,5,0", "Read a 0 as a time"),
        (
            "Job,Seq,Operation,Machine,Time / A,1,Cut,M1,5 / A,1,Face,M2,4 / A,2,End,M1,1",
            "Read such rows as alternates",
        ),
        ("Job,Op,Machine,Set-up,Time / A,1,M1,9,5", "Leave out the set-up"),
        ("Job,Op,Machine,Time,Cooling time / A,1,M1,5,9", "Leave out the wait"),
        ("Job,Op,Machine,Time,Priority / A,1,M1,5,2", "Read 'Priority' as the weight"),
        ("Job,Op,Machine,Time,Capacity / A,1,M1,5,2", "Read 'Capacity' as the machine count"),
        ("Job,Op,Machine,Time,Move time / A,1,M1,5,2", "Read 'Move time' as the wait"),
        ("Job,Op,Machine,Hours,Hours left / A,1,M1,5,2", "Read 'Hours left' as the time"),
        (
            "Job,Op,Machine,Cycle time,Cavities,Qty / A,1,M1,5,2,8",
            "Read 'Cavities' as the base quantity",
        ),
    ],
)
def test_a_notices_option_becomes_a_button_that_reads_anew(text, label):
    data = table(text).encode()
    first = load_plant(data, "a.csv", Answers(ask=True))
    ((option, notice),) = options_in(first.notices).items()
    assert label_of(option) == label
    assert "--" not in notice
    second = load_plant(data, "a.csv", option.applied_to(Answers(ask=True)))
    assert (second.matrix, second.tables) != (first.matrix, first.tables)
    assert not options_in(second.notices)


def test_an_assumed_unit_offers_the_others():
    data = table("Job,Op,Machine,Set-up (h),Time / A,1,M1,1,30").encode()
    offers = options_in(load_plant(data, "a.csv").notices)
    assert offers["--unit minutes"] == "The times have no unit, and were read as hours."
    assert "--unit hours" not in offers
    (minutes,) = (each for each in offers if label_of(each) == "Read the times as minutes")
    second = load_plant(data, "a.csv", minutes.applied_to(Answers()))
    jobset = jobset_from_tables(second.matrix)
    assert (times(jobset), second.unit) == ([90], "minutes")


@pytest.mark.parametrize(
    ("text", "option"),
    [
        ("Job,M1,M2 / A,3,4 / B,5,6", "--across steps"),
        ("Job,M1,T1,M2,T2 / A,Saw,4,Mill,5", "--across steps or --across alternates"),
        ("Job,Op,Machine,Time (min) / A,1,M1,11:00", "--colons mm:ss"),
        ("Job,Op,Machine,Time / A,1,Cut/Weld,5", "--lists alternates"),
        ("Job,Op,Machine,Time,Qty / A,1,M1,5,8", "--per-piece"),
        ("Job,Op,Anna,Bert / A,1,3,4 / A,2,5,6", "--column machine="),
        ("Job,Op,Machine,Time,Due / A,1,M1,5,2027-03-04", "--start"),
    ],
)
@pytest.mark.parametrize("ask", [False, True])
def test_the_command_names_options_and_the_page_never_does(text, option, ask):
    def said_by(read):
        try:
            found = read()
        except InputError as error:
            return str(error)
        return " ".join([*found.notices, *getattr(found, "problems", ())])

    data = table(text).encode()
    assert option in said_by(lambda: load(data))
    on_the_page = said_by(lambda: load_plant(data, "a.csv", Answers(ask=ask)))
    assert on_the_page
    assert "--" not in on_the_page


@pytest.mark.parametrize(
    "advice",
    [
        "--column setup= leaves it out.",
        "If they are its steps, use --across steps.",
        "If it is for one piece, use --per-piece.",
        "If it must pass after each operation, use --column 'wait=Move time'.",
    ],
)
def test_a_notice_that_an_earlier_release_stored_loses_its_advice(advice):
    notice = "Column 'A--unit' was read. If it is no machine, remove it."
    assert without_options([f"{notice} {advice}", notice]) == [notice, notice]
