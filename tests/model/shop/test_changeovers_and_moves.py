import pytest

from scheduler import Changeover, InputError, Move
from scheduler.model.shop.changeovers import ChangeoverTimes
from scheduler.model.shop.moves import MoveTimes

BY_RANK = [
    Changeover(*pair, time, machine=machine)
    for time, (machine, pair) in enumerate(
        ((m, pair) for m in ("M1", "") for pair in (("A", "B"), ("", "B"), ("A", ""), ("", ""))),
        start=1,
    )
]


def test_the_first_matching_changeover_holds_whatever_the_order_of_rows():
    times = [ChangeoverTimes(BY_RANK[n:][::-1]).between("m1", "a", " B") for n in range(9)]
    assert times == [1, 2, 3, 4, 5, 6, 7, 8, 0]
    assert ChangeoverTimes(BY_RANK).between("M2", "A", "B") == 5
    assert ChangeoverTimes([*BY_RANK, Changeover("A", "B", 9)]).between("M2", "A", "B") == 5


def test_within_a_family_only_a_row_that_names_it_twice_counts():
    times = ChangeoverTimes([*BY_RANK, Changeover("A", "A", 9)])
    assert (times.between("M1", "A", "a"), times.between("M1", "B", "B")) == (9, 0)


def test_a_machine_that_is_not_set_up_matches_only_an_empty_from():
    times = ChangeoverTimes(BY_RANK)
    assert (times.between("M1", "", "B"), times.between("M2", "", "A")) == (2, 8)
    assert ChangeoverTimes([Changeover("A", "", 3)]).between("M1", "", "B") == 0


def test_a_move_is_the_pairs_then_the_reverse_pairs_then_the_general_one():
    rows = [Move("part", "M1", "M2", 1), Move("part", "M2", "M1", 2), Move("part", "", "", 3)]
    assert [MoveTimes(rows[n:]).between("part", "m1", "M2") for n in range(4)] == [1, 2, 3, 0]
    assert MoveTimes(rows).between("part", "M1", "m1") == 0
    assert MoveTimes(rows).between("tool", "M1", "M2") == 0


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Changeover("A", "", -1, machine="M1"), "from A to any family on M1 takes -1"),
        (lambda: Move("part", "M1", "", 1), "Name both, or neither"),
        (lambda: Move("pallet", "", "", 1), "Use part or tool"),
        (lambda: Move("tool", "", "", float("nan")), "takes nan"),
    ],
)
def test_bad_rows_are_named(make, cause):
    with pytest.raises(InputError, match=cause):
        make()
