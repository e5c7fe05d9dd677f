import pytest

from dashboard.workspace import table_edits
from dashboard.workspace.table_edits import TEMPLATE
from scheduler import InputError
from scheduler.files import SIDE_TABLES, jobset_from_tables, load_jobset, table_csv


def tables(**rows):
    """Each row is written with commas, and may leave out its last cells."""
    return {
        name: [table.header]
        + [(row.split(",") + [""] * 7)[: len(table.header)] for row in rows.get(name, ())]
        for name, table in SIDE_TABLES.items()
    }


def test_a_machine_goes_with_its_mentions_as_primary():
    assert table_edits.without_machine(TEMPLATE, "M1")[1] == ["J1", "1", "T1", "", "8", ""]


def test_the_only_machine_of_an_operation_stays():
    with pytest.raises(InputError, match="J2 operation 1 can run only on M2"):
        table_edits.without_machine(TEMPLATE, "M2")


@pytest.mark.parametrize("name", ["tool", "primary", "wait"])
def test_a_machine_may_have_the_name_of_a_fixed_column(name):
    matrix = table_edits.with_machine(TEMPLATE, name)
    assert table_edits.rearranged(matrix, (), ()) == matrix
    assert table_edits.without_machine(matrix, name) == TEMPLATE


@pytest.mark.parametrize("name", ["", "  ", " m2 ", "x" * 201])
def test_a_new_machine_needs_a_name_of_its_own(name):
    with pytest.raises(InputError):
        table_edits.with_machine(TEMPLATE, name)


def test_a_machine_is_renamed_in_every_table():
    def shop(name):
        return tables(
            availability=[f"machine,{name},,5", "job,M1"],
            shifts=[f"{name},Mon,06:00,14:00"],
            changeovers=[f"{name},M1,,5"],
            moves=[f"part,{name},M2,3", f"tool,M3,{name},4"],
        )

    changed = table_edits.renaming(TEMPLATE, shop("m1"), "M1", "Lathe")
    assert jobset_from_tables(changed.pop("matrix")).operations[0].alternates[0] == ("Lathe", 6)
    assert changed == shop("Lathe")


def test_a_job_goes_with_its_order_its_links_and_its_rules():
    before = tables(orders=["J1", "J2,,,,9,,j1"], availability=["job,J1,,5"])
    changed = table_edits.removing_job(TEMPLATE, before, "J1")
    assert changed["matrix"] == [TEMPLATE[0], *TEMPLATE[3:]]
    assert changed["orders"][1:] == [["J2", "", "", "", "9", "", ""]]
    assert changed["availability"][1:] == []


def test_holding_and_primaries_keep_the_other_columns():
    matrix = table_edits.with_times_per(TEMPLATE, "piece")
    held = table_edits.held_to(matrix, {1: "M2"})
    assert held[1] == ["J1", "1", "T1", "piece", "M2", "", "8", ""]
    assert jobset_from_tables(table_edits.primary_only(held)) == (
        jobset_from_tables(held).primary_only()
    )
    with pytest.raises(InputError, match="J1 operation 1 cannot run on M3, only on M1, M2"):
        table_edits.held_to(matrix, {1: "M3", 2: "M3"})


def test_a_pasted_matrix_finds_its_columns_by_name():
    other = [["job", "operation", "tool", "wait", "primary", "Saw", "m2"]]
    other.append(["J3", "1", "", "30", "Saw", "4", "5"])
    matrix = table_edits.with_matrix_at(TEMPLATE, 5, other)
    assert matrix[0][3:] == ["wait", "primary", "M1", "M2", "M3", "Saw"]
    assert matrix[5] == ["J3", "1", "", "30", "Saw", "", "5", "", "4"]


def test_another_job_set_leaves_the_columns_in_place():
    earlier = table_edits.with_machine(TEMPLATE, "Idle")
    jobset = jobset_from_tables(earlier).primary_only()
    matrix = table_edits.matrix_like(jobset, earlier)
    assert matrix[0] == earlier[0]
    assert jobset_from_tables(matrix) == jobset


def test_the_template_can_be_uploaded():
    assert load_jobset(table_csv(TEMPLATE), "template.csv") == jobset_from_tables(TEMPLATE)
