"""A job set's file is read even where it holds columns or sheets that cannot be used."""

import pytest

from scheduler import Availability, InputError, Order, Settings, solve
from tests.files.makers import ROUTES, ROWS, notices, routes, times, xlsx
from tests.plants import START

HEADER = "job,operation,machine,Time (h),{}\n"
SHIFTS = [["days", "from", "to"], ["Mon-Fri", "06:00", "14:00"]]


def with_column(name, first, second):
    return HEADER.format(name) + f"J1,1,M1,6,{first}\nJ1,2,M2,7,{second}\n"


@pytest.mark.parametrize(
    ("name", "cells", "words"),
    [
        ("Due date", ("2027-03-04", "2027-03-04"), "--start"),
        ("Due date", (10, 20), "Line 3, column E: J1 has the due '20' here"),
        ("Weight", ("heavy", "heavy"), "'heavy'"),
    ],
)
def test_due_dates_and_weights_are_an_error_only_for_lateness(read, name, cells, words):
    jobset = read(with_column(name, *cells))
    assert (times(jobset), jobset.orders) == ([6, 7], ())
    assert f"Column '{name}' was left out" in notices(jobset)
    with pytest.raises(InputError, match=words):
        solve(jobset, Settings(objective="lateness"))


@pytest.mark.parametrize(
    ("name", "cells"),
    [("Qty", (5, 4)), ("Qty", (0, 0)), ("Release", ("soon", "")), ("After", ("J1", "J1"))],
)
def test_other_columns_are_left_out(read, name, cells):
    jobset = read(with_column(name, *cells))
    assert (times(jobset), jobset.orders, jobset.lateness_problems) == ([6, 7], (), ())
    assert f"Column '{name}' was left out" in notices(jobset)


def test_quantities_are_needed_for_times_per_piece(refused):
    assert "Line 3, column E" in refused(with_column("Qty", 5, 4), per_piece=True)


def test_a_bad_column_is_not_needed_where_the_orders_replace_it(read):
    jobset = read(with_column("Due", "soon", ""), orders="job,due\nJ1,9\n")
    assert (jobset.orders[0].due, jobset.lateness_problems) == (9, ())


def test_an_availability_table_with_further_columns_is_still_read(read):
    rules = "type,name,copies,Start date,End date,Set up for\ntool,T2,2,2027-03-01,2027-03-02,A\n"
    jobset = read(availability=rules)
    assert jobset.availability == (Availability("tool", "T2", copies=2),)
    assert [doubt.split("'")[1] for doubt in jobset.doubts] == [
        "Start date",
        "End date",
        "Set up for",
    ]


def test_dates_that_are_left_out_do_not_change_the_unit(read):
    assert read(with_column("Due", "2027-03-04", "2027-03-05"), start=START).unit == "hours"


def test_thousands_of_bad_cells_are_left_out_too(read):
    rows = "".join(f"J1,{number},M1,1,{number}\n" for number in range(10_002))
    assert read(HEADER.format("Due") + rows).orders == ()


@pytest.mark.parametrize(
    ("sheet", "rows", "words"),
    [
        ("Shifts", SHIFTS, "--start"),
        ("Shifts", [["Name", "Team"], ["Early", "A"]], "No column is recognised"),
        ("Moves", [["from", "to", "time"], ["M1", "M2", "long"]], "cell C2"),
    ],
)
def test_a_sheet_that_cannot_be_used_is_a_doubt(read, sheet, rows, words):
    jobset = read(xlsx({"Job set": ROWS, sheet: rows}))
    assert routes(jobset) == ROUTES
    assert jobset.doubts[0].startswith(f"The sheet '{sheet}' was left out")
    assert words in jobset.doubts[0]


def test_the_orders_sheet_loses_only_what_is_bad(read):
    orders = [["job", "due", "ready"], ["J1", 5, "soon"], ["J9", 6]]
    jobset = read(xlsx({"Job set": ROWS, "Orders": orders}))
    assert jobset.orders == (Order("J1", due=5),)
    assert jobset.doubts[0].startswith("Column 'ready' was left out")
    assert "J9" in jobset.doubts[1]


def test_a_workbook_of_this_product_must_be_right(refused):
    clock = [["start", "unit"], ["", "minutes"]]
    assert "--start" in refused(xlsx({"Job set": ROWS, "Shifts": SHIFTS, "Clock": clock}))


def test_a_job_set_on_a_sheet_called_orders(read):
    jobset = read(xlsx({"Orders": ROWS}))
    assert (routes(jobset), jobset.notices) == (ROUTES, ())
