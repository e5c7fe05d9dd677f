from copy import deepcopy

import pytest

from dashboard.workspace import table_edits
from dashboard.workspace.table_edits import NO_AVAILABILITY, TEMPLATE
from scheduler import InputError
from scheduler.files import jobset_from_tables, load_jobset, table_csv


def edited(table, row, **cells):
    edits = {"edited_rows": {row: cells}, "added_rows": [], "deleted_rows": []}
    return table_edits.with_grid_edits(table, edits)


def test_grid_edits_refer_to_the_rows_as_they_were():
    before = deepcopy(TEMPLATE)
    edits = {
        "edited_rows": {1: {"c5": None, "c4": "soon"}},
        "deleted_rows": [0, 3],
        "added_rows": [{"c0": "J3", "c6": "2"}],
    }
    assert table_edits.with_grid_edits(TEMPLATE, edits)[1:] == [
        ["J1", "2", "T2", "M3", "soon", "", "10"],
        TEMPLATE[3],
        ["J3", "", "", "", "", "", "2"],
    ]
    assert before == TEMPLATE


def test_edits_from_two_tabs_are_merged_only_where_the_rows_line_up():
    mine, theirs = edited(TEMPLATE, 0, c4="1"), edited(TEMPLATE, 0, c5="2")
    assert table_edits.merged(TEMPLATE, mine, theirs) == edited(mine, 0, c5="2")
    assert table_edits.merged(TEMPLATE, mine, theirs[:-1]) is None
    assert table_edits.merged(TEMPLATE, mine, [TEMPLATE[0], *reversed(TEMPLATE[1:])]) is None


def test_a_machine_goes_with_its_mentions_as_primary():
    assert table_edits.without_machine(TEMPLATE, "M1")[1] == ["J1", "1", "T1", "", "8", ""]


def test_a_machine_may_have_the_name_of_a_fixed_column():
    assert (
        table_edits.without_machine(table_edits.with_machine(TEMPLATE, "tool"), "tool") == TEMPLATE
    )


@pytest.mark.parametrize("name", ["", "  ", " m2 ", "x" * 201])
def test_a_new_machine_needs_a_name_of_its_own(name):
    with pytest.raises(InputError):
        table_edits.with_machine(TEMPLATE, name)


def test_a_renamed_machine_keeps_its_times_and_rules():
    rules = [*NO_AVAILABILITY, ["machine", "m1", "", "5", "", ""]]
    matrix, rules = table_edits.with_machine_renamed(TEMPLATE, rules, "M1", "Lathe")
    jobset = jobset_from_tables(matrix, {"availability": rules})
    assert jobset.operations[0].alternates[0] == ("Lathe", 6)
    assert jobset.availability_of("machine", "Lathe").ready == 5


def test_a_quick_change_leaves_the_columns_in_place():
    earlier = table_edits.with_machine(TEMPLATE, "Idle")
    jobset = jobset_from_tables(earlier).primary_only()
    matrix = table_edits.matrix_like(jobset, earlier)
    assert matrix[0] == earlier[0]
    assert jobset_from_tables(matrix) == jobset


def test_the_template_can_be_uploaded():
    assert load_jobset(table_csv(TEMPLATE), "template.csv") == jobset_from_tables(TEMPLATE)
