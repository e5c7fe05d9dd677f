"""Dates, wherever a moment is meant."""

from datetime import datetime

import pytest
import xlwt

from scheduler import Downtime
from tests.files.makers import notices, ods, xls, xlsx
from tests.plants import START

DAY = 1440
MARCH_15 = 14 * DAY - 360  # its beginning


@pytest.fixture
def due(read):
    def due(*texts, header="due"):
        rows = "".join(f"J{number}\t{text}\n" for number, text in enumerate(texts, start=1))
        return [order.due for order in read(orders=f"job\t{header}\n{rows}", start=START).orders]

    return due


@pytest.mark.parametrize(
    "day",
    [
        *("2027-03-15", "2027/03/15", "2027.3.15", "20270315", "2027年3月15日"),
        *("15/03/2027", "3/15/2027", "15.03.2027", "15.3.27", "15-03-27", "15. 3. 2027"),
        *("15 Mar 2027", "15-Mar-27", "Mar 15, 2027", "Monday, March 15th 2027", "15. März 2027"),
        *("2027-Mar-15", "15MAR2027", "Mon 15/03/2027", "15-Mar", "March 15"),
    ],
)
def test_a_day_in_any_spelling(due, day):
    assert due(day, f"{day} 14:30") == [MARCH_15 + DAY, MARCH_15 + 870]


@pytest.mark.parametrize(
    ("hour", "minutes"),
    [
        *(("T14:30", 870), (" 14:30:30", 870.5), ("T14:30:00.000Z", 870), (" 14.30", 870)),
        *((" 2:30 PM", 870), (", 2 pm", 840), (" at 2:30pm", 870), (" 12:10 am", 10)),
        *(("T14:30:00+01:00", 870), (" 24:00", DAY), (" 14:30 Uhr", 870)),
    ],
)
def test_a_time_of_day_in_any_spelling(due, hour, minutes):
    assert due(f"2027-03-15{hour}") == [MARCH_15 + minutes]


def test_a_day_begins_or_ends_by_its_column(read):
    jobset = read(
        orders="job,ready,due\nJ1,2027-03-15,2027-03-15\n",
        availability="type,name,down_from,down_to\nmachine,M1,2027-03-15,2027-03-15\n",
        start=START,
    )
    assert (jobset.orders[0].ready, jobset.orders[0].due) == (MARCH_15, MARCH_15 + DAY)
    assert jobset.availability[0].downtime == (Downtime(MARCH_15, MARCH_15 + DAY),)


def test_midnight_is_a_time_only_beside_other_times(due):
    assert due("2027-03-15 00:00", "2027-03-16 00:00:00") == [MARCH_15 + DAY, MARCH_15 + 2 * DAY]
    assert due("2027-03-15 00:00", "2027-03-15 01:00") == [MARCH_15, MARCH_15 + 60]


def _xlsx(moments):
    def finish(book):
        style = book.add_format({"num_format": "dd/mm/yyyy hh:mm"})
        for row, moment in enumerate(moments, start=1):
            book.worksheets()[0].write_datetime(row, 1, moment, style)

    return xlsx({"Any": [["Order", "Due date"], ["J1"], ["J2"]]}, finish)


def _xls(moments):
    def finish(book):
        for row, moment in enumerate(moments, start=1):
            book.get_sheet(0).write(row, 1, moment, xlwt.easyxf(num_format_str="m/d/yy h:mm"))

    return xls({"Any": [["Order", "Due date"], ["J1"], ["J2"]]}, finish)


def _ods(moments):
    cell = '<table:table-cell office:value-type="date" office:date-value="{}"/>'
    rows = [[f"J{n}", cell.format(m.isoformat()).encode()] for n, m in enumerate(moments, start=1)]
    return ods({"Any": [["Order", "Due date"], *rows]})


@pytest.mark.parametrize("make", [_xlsx, _xls, _ods])
def test_a_date_cell_at_midnight_has_no_time(read, make):
    jobset = read(orders=make([datetime(2027, 3, 2), datetime(2027, 3, 2, 14, 30)]), start=START)
    assert [order.due for order in jobset.orders] == [2 * DAY - 360, DAY + 510]


def test_day_and_month_are_never_guessed(refused):
    message = refused(orders="job,due\nJ1,03/03/2027\nJ2,04/03/2027\n", start=START)
    assert "Line 3, column B: the due date '04/03/2027' could be 4 March or 3 April" in message


@pytest.mark.parametrize(
    ("texts", "header"),
    [
        (("02/03/2027", "15/03/2027"), "due"),
        (("03/02/2027", "03/15/2027"), "due"),
        (("02/03/2027",), "Due (dd/mm/yyyy)"),
        (("03/02/2027",), "due (mm/dd)"),
        (("Tue 02/03/2027",), "due"),
    ],
)
def test_what_shows_the_order_of_day_and_month(due, texts, header):
    assert due(*texts, header=header)[0] == 2 * DAY - 360


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("J1,15/03/2027\nJ2,03/16/2027", "Use one order"),
        ("J1,2027-02-30", "'2027-02-30' is neither a date nor a number"),
        ("J1,10-12 March", "neither a date"),
        ("J1,2027-03-15 25:00", "neither a date"),
        ("J1,ASAP", "Line 2, column B: the due date 'ASAP'"),
        ("J1,#REF!", "spreadsheet error"),
        ("J1,0001-01-01", "from the start"),
    ],
)
def test_what_is_no_date(refused, rows, words):
    assert words in refused(orders=f"job,due\n{rows}\n", start=START)


def test_dates_need_the_start(refused):
    message = refused(orders="job,due\nJ1,2027-03-15\nJ2,2027-03-16\n")
    assert message.count("--start") == 1


def test_moments_before_the_start_and_far_beyond_it(read, due):
    assert due("2027-02-28", "-90") == [-360, -90]
    assert due("9999-12-31") == [100_000_000]
    rules = "type,name,ready,down_from,down_to\nmachine,M1,2027-01-01,2027-02-01,2027-02-02\n"
    jobset = read(availability=rules + "machine,M2,,2027-02-28,2027-03-01 07:00\n", start=START)
    assert [(rule.name, rule.downtime) for rule in jobset.availability] == [("M2", ((0, 60),))]


@pytest.mark.parametrize(("text", "words"), [("46461", "2027-03-15"), ("14:00", "time of day")])
def test_a_number_that_may_be_a_date_is_a_doubt(read, text, words):
    jobset = read(orders=f"job,due\nJ1,{text}\n", start=START)
    assert words in jobset.doubts[0]
    assert notices(jobset).startswith(jobset.doubts[0])


def test_date_cells_that_have_lost_their_format(read, due):
    assert due("46461", "46461.604166667") == [MARCH_15 + DAY, MARCH_15 + 870]
    assert due("46461", "500") == [46461, 500]
    assert due("46461", header="due (min)") == [46461]
    kept = read(availability="type,name,ready\njob,J1,46461\n", start=START)
    assert (kept.availability[0].ready, len(kept.doubts)) == (46461, 1)


def test_the_start_may_be_text_or_a_day(read, refused):
    assert read(start="1 March 2027 6 am").start == START
    assert read(start=START.date()).start == datetime(2027, 3, 1)
    assert "could be 1 March or 3 January" in refused(start="01/03/2027")
