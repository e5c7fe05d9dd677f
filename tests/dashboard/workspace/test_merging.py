import random

import pytest

from dashboard.workspace.merging import merged_table
from tests.dashboard.planning import with_cell

BASE = [["job", "operation", "M1", "M2"], *([f"J{n}", "1", str(n), ""] for n in range(1, 6))]
NEW = ["J9", "1", "9", ""]


def without(table, row):
    return table[:row] + table[row + 1 :]


def with_column(table):
    return [[*row, "" if n else "M3"] for n, row in enumerate(table)]


def with_job_edited(table, job="J3", column=2):
    return with_cell(table, [row[0] for row in table].index(job), column, "77")


@pytest.mark.parametrize(
    "change",
    [
        lambda table: with_cell(table, 3, 3, "8"),
        lambda table: without(table, 2),
        lambda table: [table[0], NEW, *table[1:]],
        lambda table: [*table, NEW],
        lambda table: with_cell(without(table, 2), 2, 3, "8"),
        lambda table: with_cell(table, 3, 1, "2"),
        lambda table: [row[:3] for row in table],
        with_column,
    ],
)
def test_edits_in_different_places_are_joined_whichever_comes_first(change):
    edited = with_job_edited(BASE)
    both = change(edited)
    assert merged_table(BASE, edited, change(BASE)) == (both, both, ())
    assert merged_table(BASE, change(BASE), edited) == (both, both, ())


def test_a_clash_keeps_both_values_and_the_other_edits_in_each_version():
    mine, theirs = with_cell(BASE, 3, 2, "71"), with_cell(with_cell(BASE, 3, 2, ""), 5, 3, "4")
    kept, other, places = merged_table(BASE, mine, theirs)
    assert (kept, other) == (with_cell(mine, 5, 3, "4"), theirs)
    assert places == ("Row 3, M1: '71' is shown; the other version has empty.",)


@pytest.mark.parametrize(
    "theirs",
    [
        without(BASE, 3),
        with_cell(without(BASE, 3), 3, 3, "8"),
        [*BASE[:3], NEW, *BASE[4:]],
        [BASE[0], *BASE[:0:-1][1:], BASE[5]],
        [row[:2] + row[3:] for row in BASE],
    ],
)
def test_an_edit_never_lands_in_another_row_or_vanishes_with_its_own(theirs):
    kept, other, places = merged_table(BASE, with_job_edited(BASE), theirs)
    assert [row[0] for row in kept if "77" in row] == ["J3"]
    assert other == theirs
    assert places


def test_one_may_add_a_column_while_the_other_takes_one_away():
    narrow = [row[:3] for row in BASE]
    assert merged_table(BASE, with_column(BASE), narrow).kept == with_column(narrow)
    assert merged_table(BASE, narrow, with_column(BASE)).kept == with_column(narrow)
    renamed = ([[*BASE[0][:2], name, "M2"], *BASE[1:]] for name in ("Saw", "Mill"))
    assert merged_table(BASE, *renamed).places


def test_rows_that_both_add_are_kept_and_the_same_one_once():
    first, second = ["J7", "1", "7", ""], ["J8", "1", "8", ""]
    kept, _, places = merged_table(BASE, [*BASE, NEW, second], [*BASE, first, NEW])
    assert (kept, places) == ([*BASE, first, NEW, second], ())


def test_no_typed_text_is_in_neither_version():
    def edited(rng, who):
        table, typed = BASE, set()
        for step in range(rng.randint(1, 4)):
            row, text = rng.randrange(1, len(table)), f"{who}{step}"
            typed.add(text)
            table = rng.choice(
                [
                    with_cell(table, row, rng.randrange(4), text),
                    [*table[:row], [text] * len(table[0]), *table[row:]],
                    without(table, row),
                    [table[0], *rng.sample(table[1:], len(table) - 1)],
                ]
            )
        return table, typed & {cell for row in table for cell in row}

    for rng in map(random.Random, range(500)):
        (mine, my_texts), (theirs, their_texts) = edited(rng, "a"), edited(rng, "b")
        kept, other, places = merged_table(BASE, mine, theirs)
        assert my_texts <= {cell for row in kept for cell in row}
        assert their_texts <= {cell for row in other for cell in row}
        assert bool(places) == (kept != other)


def test_two_edits_of_one_of_two_equal_rows_leave_the_other():
    def table(*jobs):
        return [["job", "due"], *([job, ""] for job in jobs)]

    merged = merged_table(table("x", "x"), table("b", "x", "new"), table("a", "x"))
    assert (merged.kept, merged.other) == (table("b", "x", "new"), table("a", "x", "new"))
