"""Uploads as the editor's tables, and back."""

import pytest

from scheduler import InputError
from scheduler.files import (
    jobset_from_tables,
    load_plant,
    padded,
    with_date_order,
)
from tests.files.makers import ROWS, times, xlsx
from tests.files.tables.test_orders import DEMAND, ROUTINGS
from tests.plants import START

MATRIX = [["job", "operation", "tool", "primary", "M1"], ["J1", "1", "", "", "5"]]
ORDERS = ["job", "part", "quantity", "ready", "due", "weight", "after"]


def read_again(plant, **changes):
    options = {"start": plant.start, "unit": plant.unit} | changes
    return jobset_from_tables(plant.matrix, plant.tables, **options)


def first_problem(tables, matrix=MATRIX, **options):
    with pytest.raises(InputError) as caught:
        jobset_from_tables(matrix, tables, **options)
    return caught.value.problems[0]


def test_routings_and_orders_stay_apart():
    plant = load_plant(xlsx({"Demand": DEMAND, "Routings": ROUTINGS}), "week.xlsx")
    assert [row[0] for row in plant.matrix] == ["part", "P1", "P1", "P2", "P3"]
    assert list(plant.tables) == ["orders"]
    assert read_again(plant) == plant.jobset


def test_unused_rows_and_bad_cells_are_kept():
    rules = [["Name", "Type", "Copies"], ["T9", "Tool", 2], ["T2", "tool", "two"]]
    plant = load_plant(xlsx({"Job set": ROWS, "Availability": rules}), "week.xlsx")
    assert plant.jobset is None
    assert "cell C3" in plant.problems[0]
    assert [row[:3] for row in plant.tables["availability"][1:]] == [
        ["tool", "T9", "2"],
        ["tool", "T2", "two"],
    ]


def test_dates_wait_for_the_start():
    text = "job,operation,machine,Time (h),Due\nJ1,1,M1,5,15.03.2027\nJ1,2,M1,1,15.03.2027\n"
    plant = load_plant(text.encode(), "week.csv")
    assert [problem.needs for problem in plant.problems] == ["start"]
    assert plant.tables["orders"] == [ORDERS, ["J1", "", "", "", "2027-03-15", "", ""]]
    jobset = read_again(plant, start=START)
    assert (times(jobset), jobset.orders[0].due) == ([300, 60], 15 * 1440 - 360)


def test_bare_numbers_keep_their_unit_where_the_grid_has_another():
    jobs = [["Job", "Op", "Machine", "Setup (min)", "Run (h)"], ["J1", 1, "M1", 10, 2]]
    plant = load_plant(xlsx({"Job set": jobs, "Orders": [["job", "due"], ["J1", 3]]}), "a.xlsx")
    assert read_again(plant).orders[0].due == plant.jobset.orders[0].due == 180


@pytest.mark.parametrize(
    ("name", "text", "row"),
    [
        ("availability", "Ready (h),Name,Type\n2,J9,Order\n", "job,J9,,2 hours,,,"),
        ("orders", "job;qty;due\nJ1;1.200;3/15/27 2 pm\nJ2;2,5\n", "J1,,1200,,2027-03-15 14:00,,"),
        ("shifts", "Days,Hours\n15 March 2027,6 am - 2 pm\n", ",2027-03-15,06:00,14:00"),
        ("changeovers", "(h),A,B\nA,,1.5\n", ",A,B,1.5 hours"),
    ],
)
def test_one_table_comes_in_the_standard_columns(name, text, row):
    assert load_plant(text.encode(), "table.csv", table=name).tables[name][1] == row.split(",")


def test_a_problem_knows_its_cell():
    problem = first_problem({"orders": [ORDERS, [""] * 7, ["J1", "", "0", "", "", "", ""]]})
    assert (problem.table, problem.row, problem.column) == ("orders", 2, 2)
    assert problem.startswith("Orders row 2: the quantity '0'")
    problem = first_problem({}, [MATRIX[0], ["J1", "1", "", "", "soon"]])
    assert (problem.table, problem.row, problem.column) == ("matrix", 1, 4)


def test_the_planner_settles_day_and_month():
    table = [ORDERS, ["J1", "", "", "", "04/03/2027", "", ""]]
    assert first_problem({"orders": table}, start=START).needs == "date_order"
    assert with_date_order("orders", table, True)[1][4] == "2027-03-04"
    assert with_date_order("orders", table, False)[1][4] == "2027-04-03"


def test_a_table_stored_without_the_last_column_keeps_its_meaning():
    stored = [
        ["type", "name", "copies", "ready", "down_from", "down_to"],
        ["job", "J1", "", "2 hours", "", ""],
    ]
    for table in stored, padded("availability", stored):
        assert jobset_from_tables(MATRIX, {"availability": table}).availability[0].ready == 2


def test_a_matrix_keeps_the_order_of_its_machines():
    data = b"job,operation,tool,Saw,5-axis mill,Lathe\nA,1,T1,3,,4\nA,2,T1,,5,\n"
    assert load_plant(data, "a.csv").matrix[0][4:] == ["Saw", "5-axis mill", "Lathe"]


def test_a_primary_that_is_no_machine_is_a_mistake_in_its_cell():
    with pytest.raises(InputError) as caught:
        jobset_from_tables(
            [["job", "operation", "tool", "primary", "M1"], ["A", "1", "", "7", "5"]]
        )
    (problem,) = caught.value.problems
    assert problem.startswith("Row 1 (A operation 1): the primary machine '7' has no column.")
    assert (problem.table, problem.row, problem.column) == ("matrix", 1, 3)
