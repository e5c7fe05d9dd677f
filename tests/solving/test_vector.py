import pytest

from scheduler import InputError, check, from_vector, to_vector
from tests.examples import dispatched, paper_jobset, random_jobset

TABLE_3 = (
    "4 4 2  2 3 2  3 1 3  1 2 4  1 4 1  4 1 3  3 2 4  2 3 1  1 4 4  5 2 2  3 2 2  5 4 1  2 3 3"
)
INITIAL = (
    "1 1 4  4 4 2  3 3 3  4 3 3  2 2 2  1 4 1  3 4 4  5 3 2  3 2 2  2 4 1  2 3 3  5 4 1  1 1 4"
)


def test_the_papers_table_3():
    schedule = from_vector(paper_jobset(5), TABLE_3)
    assert {schedule.label(op): (op.start, op.end) for op in schedule.operations} == {
        "4142": (0, 6),
        "2132": (6, 22),
        "3113": (0, 11),
        "1124": (0, 7),
        "1241": (7, 17),
        "4213": (11, 25),
        "3224": (11, 16),
        "2231": (22, 28),
        "1344": (17, 26),
        "5122": (22, 26),
        "3322": (26, 35),
        "5241": (28, 36),
        "2333": (28, 42),
    }
    assert schedule.makespan == 42
    assert from_vector(schedule.jobset, to_vector(schedule)) == schedule


def test_the_papers_best_initial_organism():
    assert from_vector(paper_jobset(5), INITIAL).makespan == 45


@pytest.mark.parametrize("seed", range(5))
def test_a_vector_keeps_machines_with_any_number_of_tools(seed):
    jobset = random_jobset(seed)
    before = dispatched(jobset)
    after = from_vector(jobset, to_vector(before))
    assert check(jobset, after) == []
    assert sorted(map(after.label, after.operations)) == sorted(
        map(before.label, before.operations)
    )


@pytest.mark.parametrize(
    ("vector", "cause"),
    [
        (TABLE_3[:-2], "38 numbers, but 13 operations need 39"),
        ("9" + TABLE_3[1:], "Triple 1: job 9"),
        (TABLE_3[:-5] + "4 1 3", "Triple 13: job 4 has no operation left"),
        ("4 1 2" + TABLE_3[5:], "Triple 1 is '4 1 2', but J4 operation 1 is '4 4 2' or"),
        ("4 4 1" + TABLE_3[5:], "Triple 1 is '4 4 1'"),
    ],
)
def test_a_wrong_vector_is_named(vector, cause):
    with pytest.raises(InputError, match=cause):
        from_vector(paper_jobset(5), vector)
