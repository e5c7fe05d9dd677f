import pytest

from dashboard.views.inputs.uploads.other_readings import answered, label_of, options_in
from scheduler.files import Answers, jobset_from_tables, load_plant
from tests.files.makers import table, times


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
    second = load_plant(data, "a.csv", answered(Answers(ask=True), option))
    assert (second.matrix, second.tables) != (first.matrix, first.tables)
    assert not options_in(second.notices)


def test_an_assumed_unit_offers_the_others():
    data = table("Job,Op,Machine,Set-up (h),Time / A,1,M1,1,30").encode()
    offers = options_in(load_plant(data, "a.csv").notices)
    assert offers["--unit minutes"] == "The times have no unit, and were read as hours."
    assert "--unit hours" not in offers
    assert label_of("--unit minutes") == "Read the times as minutes"
    second = load_plant(data, "a.csv", answered(Answers(), "--unit minutes"))
    jobset = jobset_from_tables(second.matrix)
    assert (times(jobset), second.unit) == ([90], "minutes")
