import pytest

from scheduler import InputError
from scheduler.files import load_plant
from tests.files.makers import load, table, times


def remedies_in(plant):
    return [remedy for notice in plant.notices for remedy in notice.remedies]


@pytest.mark.parametrize(
    ("text", "label"),
    [
        ("Job,Op,M1,M2 / A,1,0,4 / A,2,5,0", "A 0 is a time"),
        (
            "Job,Seq,Operation,Machine,Time / A,1,Cut,M1,5 / A,1,Face,M2,4 / A,2,End,M1,1",
            "Alternates of one step",
        ),
        ("Job,Op,Machine,Set-up,Time / A,1,M1,9,5", "Leave out the set-up"),
        ("Job,Op,Machine,Time,Cooling time / A,1,M1,5,9", "Leave out the wait"),
        ("Job,Op,Machine,Time,Priority / A,1,M1,5,2 / B,1,M1,5,1", "Read 'Priority' as the weight"),
        ("Job,Op,Machine,Time,Capacity / A,1,M1,5,2", "Read 'Capacity' as the machine count"),
        ("Job,Op,Machine,Time,Move time / A,1,M1,5,2", "Read 'Move time' as the wait"),
        ("Job,Op,Machine,Hours,Hours left / A,1,M1,5,2", "Read 'Hours left' as the time"),
        (
            "Job,Op,Machine,Cycle time,Cavities,Qty / A,1,M1,5,2,8",
            "Read 'Cavities' as the base quantity",
        ),
    ],
)
def test_another_reading_has_a_label_and_reads_anew(text, label):
    data = table(text).encode()
    first = load_plant(data, "a.csv")
    (remedy,) = remedies_in(first)
    assert remedy.label == label
    second = load_plant(data, "a.csv", remedy.applied_to(first.recipe))
    assert (second.matrix, second.tables) != (first.matrix, first.tables)
    assert remedy not in remedies_in(second)


def test_an_assumed_unit_offers_the_others():
    data = table("Job,Op,Machine,Set-up (h),Time / A,1,M1,1,30").encode()
    first = load_plant(data, "a.csv")
    offers = {each.value: each for each in remedies_in(first) if each.edit == "unit"}
    assert offers.keys() == {"seconds", "minutes"}
    second = load_plant(data, "a.csv", offers["minutes"].applied_to(first.recipe))
    assert (times(second.jobset), second.unit) == ([90], "minutes")


@pytest.mark.parametrize(
    ("text", "option"),
    [
        ("Job,M1,M2 / A,3,4 / B,5,6", "--across steps"),
        ("Job,M1,T1,M2,T2 / A,Saw,4,Mill,5", "--across alternates or --across steps"),
        ("Job,Op,Machine,Time (min) / A,1,M1,11:00", "--colons mm:ss"),
        ("Job,Op,Machine,Time / A,1,Cut/Weld,5", "--lists alternates"),
        ("Job,Op,Machine,Time,Qty / A,1,M1,5,8", "--per-piece"),
        ("Job,Op,Anna,Bert / A,1,3,4 / A,2,5,6", "--column machine="),
        ("Job,Op,Machine,Time,Due / A,1,M1,5,2027-03-04", "--start"),
    ],
)
def test_the_command_names_options_and_the_page_never_does(text, option):
    def said_by(read):
        try:
            found = read()
        except InputError as error:
            return str(error)
        return " ".join([*found.notices, *getattr(found, "problems", ())])

    data = table(text).encode()
    assert option in said_by(lambda: load(data))
    on_the_page = said_by(lambda: load_plant(data, "a.csv"))
    assert on_the_page
    assert "--" not in on_the_page
