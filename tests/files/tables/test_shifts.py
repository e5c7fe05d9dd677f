"""Shifts, with days and hours as people write them."""

from datetime import date, time

import pytest

from scheduler import Shift
from scheduler.files import load_plant
from tests.files.makers import ROWS, notices, xlsx
from tests.plants import START

HEADER = "machine\tdays\tfrom\tto\n"
WEEK = (0, 1, 2, 3, 4)
EARLY = Shift(time(6), time(14), weekdays=WEEK)
MARCH_3, MARCH_15 = date(2027, 3, 3), date(2027, 3, 15)


@pytest.fixture
def shifts(read):
    return lambda text: read(shifts=text, start=START).shifts


@pytest.mark.parametrize(
    ("text", "weekdays"),
    [
        *((text, WEEK) for text in ("Mon-Fri", "Monday to Friday", "mo – fr", "Mon. - Fri.")),
        *((text, WEEK) for text in ("weekdays", "M-F", "Mon thru Fri", "Mon..Fri")),
        *((text, (5, 6)) for text in ("Sat, Sun", "Sat/Sun", "Saturday and Sunday", "weekend")),
        *(("Fri-Mon", (0, 4, 5, 6)), ("Mon-Wed; Fri", (0, 1, 2, 4)), ("Tues Thurs", (1, 3))),
        *(("daily", tuple(range(7))), ("Saturdays", (5,))),
    ],
)
def test_weekdays(shifts, text, weekdays):
    assert shifts(f"{HEADER}\t{text}\t6\t14\n")[0].weekdays == weekdays


@pytest.mark.parametrize(
    "text",
    [
        *("2027-03-03 to 2027-03-15", "2027-03-03 - 2027-03-15", "2027-03-03..2027-03-15"),
        *("2027-03-03/2027-03-15", "3.3.2027-15.3.2027", "Mar 3, 2027 – Mar 15, 2027"),
        *("46449 to 46461", "46449-46461", "46449.0 - 2027-03-15"),
    ],
)
def test_a_range_of_dates(shifts, text):
    assert shifts(f"{HEADER}\t{text}\t\t\n") == (Shift(dates=(MARCH_3, MARCH_15)),)


def test_dates_that_were_saved_as_numbers(read, shifts, refused):
    closed = tuple(Shift(dates=(day, day)) for day in (MARCH_3, MARCH_15))
    sheet = xlsx({"Shifts": [["days", "from", "to"], [46449], [46461]]})
    assert shifts(sheet) == shifts("date\n46449\n46461\n") == closed
    assert shifts(f"{HEADER}\t46449,46461\t\t\n") == closed
    assert shifts("from date,to date\n46449,46461\n") == (Shift(dates=(MARCH_3, MARCH_15)),)
    assert [row[1] for row in load_plant(sheet, "a.xlsx", table="shifts").tables["shifts"][1:]] == [
        "2027-03-03",
        "2027-03-15",
    ]
    assert "have a time of day" in refused(shifts="date\n46449.25\n", start=START)
    assert "neither weekdays nor dates" in refused(shifts="date\n12345\n", start=START)
    book = xlsx({"Job set": ROWS, "Clock": [["start", "unit"], [46447.25, "minutes"]]})
    assert read(book).start == START


def test_holidays(shifts):
    closed = tuple(Shift(dates=(day, day)) for day in (MARCH_3, MARCH_15))
    assert shifts(f"{HEADER}\t2027-03-03, 2027-03-15\tclosed\t-\n") == closed
    assert shifts("date\n3.3.2027\n15.3.2027\n") == closed


@pytest.mark.parametrize(
    ("text", "hour"),
    [
        *((text, time(6)) for text in ("6:00", "06:00:00", "6", "6 am", "6AM", "0600", "6h")),
        *((text, time(14, 30)) for text in ("2:30 p.m.", "14.30", "14h30", "1430", "0.604166667")),
        *((text, time(0)) for text in ("24:00", "12 am", "midnight", "0:00")),
        *(("12 pm", time(12)), ("noon", time(12)), ("1899-12-30 06:00:00", time(6))),
    ],
)
def test_hours(shifts, text, hour):
    assert shifts(f"{HEADER}\tMon\t5:00\t{text}\n")[0].end == hour


def test_time_cells(shifts):
    def finish(book):
        book.worksheets()[0].write_row(1, 1, [0.25, 1], book.add_format({"num_format": "[h]:mm"}))

    data = xlsx({"Any": [["Days", "Start time", "End time"], ["Mon-Fri"]]}, finish)
    assert shifts(data) == (Shift(time(6), time(0), weekdays=WEEK),)


@pytest.mark.parametrize(
    "text",
    [
        "Plant hours\n\nShift;Resource;Weekday;Start time;End time\nEarly;all;Mon-Fri;6:00;14:00\n"
        "Printed by the planning office\n",
        "From day,To day,From time,To time\nMon,Fri,6:00,14:00\n",
        "Working days,Shift start time,Shift end time\nMon-Fri,6:00,14:00\n",
        "Days,Hours\nMon-Fri,06:00-14:00\n",
        "Day,Date,Opens,Closes\nMon-Fri,,6 am,2 pm\n",
    ],
)
def test_other_headers(shifts, text):
    assert shifts(text) == (EARLY,)


def test_what_would_narrow_a_shift_is_not_passed_over(read, refused):
    text = "Days,Start date,End date,From,To\nMon,2027-03-01,2027-03-31,6,14\n"
    assert "neither weekdays nor dates" in refused(shifts=text, start=START)
    assert "'Break'" in read(shifts="Days,From,To,Break\nMon,6,14,30\n", start=START).doubts[0]


def test_one_row_for_several_machines(shifts):
    assert [row.machine for row in shifts(f"{HEADER}m1, M2\tMon\t6\t14\n")] == ["M1", "M2"]


def test_a_machine_without_work_keeps_its_rows_with_a_notice(read):
    jobset = read(shifts=f"{HEADER}M22\tMon\t6\t14\nM22\tTue\t6\t14\n", start=START)
    assert len(jobset.shifts) == 2
    assert notices(jobset) == (
        "Shifts file: Line 2: the job set has no machine 'M22' (the nearest is 'M2'), "
        "so the rows about it are not used."
    )


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("\tMon-Fry\t6\t14", "column B: the days 'Mon-Fry' are neither"),
        ("\t1-5\t6\t14", "neither weekdays nor dates"),
        ("\t\t6\t14", "days are missing"),
        ("\tMon\t6\t", "column D: one time is missing"),
        ("\tMon\t25:00\t14", "column C: the start '25:00' is not a time of day"),
        ("\tMon\t6.3\t14", "decimal hours or a time on the clock"),
        ("\tMon\tdawn\t14", "not a time of day"),
        ("\t2027-03-05 to 2027-03-03\t\t", "run backwards"),
        ("\t04/03/2027\t\t", "could be 4 March or 3 April"),
    ],
)
def test_a_bad_shift_is_named(refused, row, words):
    message = refused(shifts=HEADER + row, start=START)
    assert message.startswith("Shifts file: Line 2")
    assert words in message


def test_shifts_need_the_start(refused):
    assert "--start" in refused(shifts=f"{HEADER}\tMon\t6\t14\n")


def test_too_many_shifts_are_refused(refused):
    assert "10,000 rows" in refused(shifts=HEADER + "\tMon\t6\t14\n" * 10_001, start=START)


@pytest.mark.parametrize(
    ("header", "cell", "doubts"),
    [("Break", "30", 1), ("Valid until", "2027-03-10", 1), ("Active", "yes", 0), ("Crew", "A", 0)],
)
def test_a_condition_that_is_not_read_is_a_doubt(read, header, cell, doubts):
    text = f"Days,From,To,{header}\nMon-Fri,06:00,14:00,{cell}\n"
    jobset = read(shifts=text, start=START)
    assert [f"'{header}' is not read" in doubt for doubt in jobset.doubts] == [True] * doubts
