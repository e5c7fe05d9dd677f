"""No number is rounded away without a word: not from a file, the editor or a program."""

import pytest

from scheduler import (
    Alternate,
    Changeover,
    JobSet,
    Move,
    Operation,
    Order,
    Schedule,
    ScheduledOperation,
)
from scheduler.files import jobset_from_tables, load_plant
from tests.files.makers import load, notices, table, times

pytestmark = pytest.mark.filterwarnings("error")


def from_the_editor(text):
    plant = load_plant(text.encode(), "jobs.csv")
    # What the editor says itself must not be kept beside it, where it would outlast a correction.
    assert not [each for each in plant.notices if "rounded" in each or "the weight" in each]
    return jobset_from_tables(plant.matrix, plant.tables, unit=plant.unit)


each_way = pytest.mark.parametrize("read", [load, from_the_editor])


@each_way
@pytest.mark.parametrize(
    ("weight", "kept"), [("0.0004", 0.001), ("0.0014", 0.001), ("1e-9", 0.001)]
)
def test_a_small_weight_still_counts_and_is_a_doubt(read, weight, kept):
    jobset = read(table(f"Job,Op,Machine,Time,Due,Weight / A,1,M1,5,2,{weight}"))
    assert f"the weight '{weight}' was read as {kept}." in jobset.doubts[0]
    assert Schedule(jobset, (ScheduledOperation("A", "1", "M1", 0, 5),)).lateness == 0.003


@each_way
def test_a_weight_that_loses_a_digit_gets_a_notice_and_0_stays(read):
    jobset = read(table("Job,Op,Machine,Time,Weight / A,1,M1,5,0.33333 / B,1,M1,5,0"))
    assert ([order.weight for order in jobset.orders], jobset.doubts) == ([0.333, 0], ())
    assert "the weight '0.33333' was read as 0.333." in notices(jobset)


@each_way
@pytest.mark.parametrize(
    ("rows", "subject"),
    [
        ("Time / A,1,M1,1.00041 / A,2,M1,0.0004", "the time '0.0004'"),
        ("Time / A,1,M1,1e-13", "the time '1e-13'"),
        ("Time,Set-up / A,1,M1,5,0.0004", "the set-up '0.0004'"),
        ("Time,Wait / A,1,M1,5,0.0004", "the wait '0.0004'"),
        ("Time per piece,Qty / A,1,M1,0.0001,4", "The time of A operation 1 on M1"),
        ("Time,Ready / A,1,M1,5,0.0004", "the ready time '0.0004'"),
    ],
)
def test_a_time_that_becomes_0_is_named(read, rows, subject):
    assert f"{subject} was rounded to 0." in notices(read(table(f"Job,Op,Machine,{rows}")))


def test_a_small_time_per_piece_is_multiplied_first():
    jobset = load(table("Job,Op,Machine,Time per piece,Qty / A,1,M1,0.0001,40"))
    assert (times(jobset), "rounded" in notices(jobset)) == ([0.004], False)


def test_a_benchmark_files_changeover_that_becomes_0_is_named():
    jobset = load("2 1\n1 1 1 5\n1 1 1 6\n0 0.0004\n3 0\n", "shop.fjs")
    assert "Line 4: 0.0004 was rounded to 0." in notices(jobset)


def test_a_program_is_warned_of_a_small_weight():
    with pytest.warns(UserWarning, match=r"Order A: the weight 0\.0004 counts as 0\.001"):
        assert Order("A", weight=0.0004).weight == 0.001


@pytest.mark.parametrize(
    "make",
    [
        lambda time: JobSet((Operation("A", "1", (Alternate("M1", time),)),)),
        lambda time: JobSet((Operation("A", "1", (Alternate("M1", 1),), wait=time),)),
        lambda time: Changeover("A", "B", time),
        lambda time: Move("part", "", "", time),
    ],
)
def test_a_program_is_warned_of_a_time_that_becomes_0(make):
    assert make(1 / 3) == make(0.333)
    with pytest.warns(UserWarning, match=r"The time 0\.0004 .* counts as 0"):
        assert make(0.0004) == make(0)
