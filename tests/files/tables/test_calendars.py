"""Calendars as people keep them give the working time of their plain equivalents."""

from datetime import timedelta
from random import Random

import pytest

from scheduler import Downtime
from scheduler.files import jobset_from_tables, load_plant
from scheduler.model.shop.shifts import Roster
from tests.files.makers import CLEAN, ROWS, table, xlsx
from tests.plants import START

WEEK = "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"


def half_hours(shifts, machine):
    """Those that are worked in the three weeks from the start's midnight."""
    roster, worked = Roster(shifts, machine), set()
    for day in range(-1, 21):
        for row in roster.on(START.date() + timedelta(day)):
            if row.start is not None:
                first, last = (hour.hour * 2 + hour.minute // 30 for hour in (row.start, row.end))
                worked.update(range(48 * day + first, 48 * day + last + 48 * (last <= first)))
    return {each for each in worked if 0 <= each < 48 * 21}


def hours_of(jobset):
    return [half_hours(jobset.shifts, machine) for machine in ("M1", "M2")]


@pytest.mark.parametrize(
    ("kept", "plain"),
    [
        ("Day,From,To,Closed / Mon,6,14,no / Tue,6,14,yes", ",Mon,6,14"),
        ("Day,From,To,Working / Mon,6,14,x / Tue,6,14,", ",Mon,6,14"),
        ("Day,From,To,Active / Mon,6,14,1 / Mon,10,18,0", ",Mon,6,14"),
        (
            "Machine,Days,Begin,End,Period / ,Mon,6,14,Early / M2,Mon,10,11,Lunch",
            ",Mon,6,14 / M2,Mon,6,10 / M2,Mon,11,14",
        ),
        (
            "Days,From,To,Kind / Mon,22:00,06:00,Night / Mon,02:00,02:30,Break",
            ",Mon,22,2 / ,Tue,02:30,6",
        ),
        (
            "Days,From,To,Kind / Tue,6,14,Work / 2027-03-09,8,9,Maintenance",
            ",Tue,6,14 / ,2027-03-09,6,8 / ,2027-03-09,9,14",
        ),
        ("Shift,Start,End,Mo,Tu,We / Early,6,14,x,,x", ",Mon,6,14 / ,Wed,6,14"),
        ("Machine,Mon,Tue / M1,6-10; 11-14,off", "M1,Mon,6,10 / M1,Mon,11,14"),
        ("Mon end,Mon start,Tue start,Tue end / 14:00,06:00,,", ",Mon,6,14"),
        ("Start,Monday,Tuesday / 07:00,8,4.5", ",Mon,7,15 / ,Tue,7,11:30"),
        ("Days,From,To / Mon,6.5,14.5", ",Mon,06:30,14:30"),
        ("Days,From,To / Mon,6.30,14.30", ",Mon,06:30,14:30"),
        ("Start,End / 46447.25,46447.75", ",2027-03-01,6,18"),
        ("Day,From,To,No work / Mon,6,14, / Tue,6,14,X", ",Mon,6,14"),
        ("Shift,Day,From,To / Before lunch,Mon,8,12 / Weekend,Sat,8,9", ",Mon,8,12 / ,Sat,8,9"),
        (",Mon-Tue,Fri,Sat / M1,6-14,6-12,x", "M1,Mon-Tue,6,14 / M1,Fri,6,12"),
        ("Start,End,Mon,Tue / 07:00,15:00,8,1", ",Mon,7,15 / ,Tue,7,8"),
        ("A,B,C / Mon,06:00,14:00 / Tue,06:00,15:00", ",Mon,6,14 / ,Tue,6,15"),
        (
            "Start,End / 2027-03-01 22:00,2027-03-02 06:00 / 2027-03-04 06:00,2027-03-05 12:00",
            ",2027-03-01,22,6 / ,2027-03-02 to 2027-03-03,, / ,2027-03-04,6,0 / ,2027-03-05,0,12",
        ),
    ],
)
def test_a_shape_is_read_as_its_plain_rows(read, kept, plain):
    jobset = read(shifts=table(kept), start=START)
    expected = hours_of(read(shifts=table(f"machine,days,from,to / {plain}"), start=START))
    assert (hours_of(jobset), jobset.doubts) == (expected, ())
    typed = load_plant(table(kept).encode(), "a.csv", table="shifts").tables
    matrix = load_plant(CLEAN.encode(), "a.csv").matrix
    assert hours_of(jobset_from_tables(matrix, typed, start=START)) == expected


@pytest.mark.parametrize("seed", range(40))
def test_breaks_close_exactly_their_time(read, seed):
    random = Random(seed)

    def row(longest):
        day = random.choice([*WEEK[:3], "Mon-Fri", "2027-03-02", "2027-03-08 to 2027-03-10"])
        first = random.randrange(5, 14)
        return f"{random.choice(['', 'M1'])},{day},{first},{first + random.randint(1, longest)}"

    def shifts(rows, header="machine,days,from,to"):
        return read(shifts="\n".join([header, *rows]), start=START).shifts

    worked, breaks = [",Mon-Fri,6,14", row(9), row(9)], [row(2), row(2)]
    marked = [*(f"{each},Work" for each in worked), *(f"{each},Break" for each in breaks)]
    both = shifts(marked, "machine,days,from,to,type")
    for machine in "M1", "M2":
        own = (each[each.index(",") :] for each in breaks if each.split(",")[0] in ("", machine))
        closed = [half_hours(shifts([",Sun,,", each]), machine) for each in own]
        assert half_hours(both, machine) == half_hours(shifts(worked), machine).difference(*closed)


def test_shifts_for_a_name_that_looks_like_a_machines_are_a_doubt(read):
    for name, kinds in ("M-01", ["misspelt_name"]), ("M7", []):
        jobset = read(shifts=table(f"machine,days,from,to / {name},Mon,6,14"), start=START)
        assert [doubt.kind for doubt in jobset.doubts] == kinds


@pytest.mark.parametrize(
    ("rows", "naming"),
    [
        ("Days,From,To,Overtime / Mon,6,14,no / Sat,6,12,yes", "'Overtime'"),
        ("Days,From,To,Paid break / Mon,6,14,yes", "'Paid break'"),
        ("Days,From,To,Note / Mon,6,14,Early / Mon,10,11,Tea break", "'Note'"),
        ("Days,From,To,Applies to / Mon,6,14,M1", "'Applies to'"),
        ("Machine,Days,From,To,Working / M1,Mon,6,14,yes / M2,Mon,6,14,no", "No row of M2"),
    ],
)
def test_an_unclear_mark_closes_nothing_else_and_is_a_doubt(read, rows, naming):
    jobset = read(shifts=table(rows), start=START)
    assert naming in jobset.doubts[0]
    assert set(range(12, 28)) <= half_hours(jobset.shifts, "M1")


@pytest.mark.parametrize(
    ("name", "header", "start"),
    [
        ("Staff holidays", "Name", START),
        ("Holidays", "Employee", START),
        ("Maintenance contracts", "Machine", START),
        ("Maintenance", "Machine", None),
    ],
)
def test_a_sheet_that_may_be_about_something_else_is_a_doubt(read, name, header, start):
    rows = [[header, "From", "To"], ["M1", "2027-03-02", "2027-03-05"]]
    jobset = read(xlsx({"Job set": ROWS, name: rows}), start=start)
    assert (jobset.shifts, jobset.availability, jobset.doubts[0].kind) == ((), (), "unread_sheet")


def test_midnight_to_midnight_is_all_day_and_a_doubt_unless_this_product_wrote_it(read, tmp_path):
    rows = " / ,Mon,6,14 / ,Sun,00:00,00:00"
    own = read(shifts=table(f"machine,days,from,to{rows}"), start=START)
    other = {"shifts": table(f"Machine,Day,Start,End{rows}"), "start": START}
    assert (read(**other), own.doubts) == (own, ())
    assert 'midnight = "closed" under [shifts]' in read(**other).doubts[0]
    (tmp_path / "r").write_text('[shifts]\nmidnight = "closed"')
    assert read(**other, recipe=tmp_path / "r").shifts[1].start is None


def test_sheets_of_holidays_and_downtime_add_to_the_tables(read):
    sheets = {
        "Job set": ROWS,
        "Shifts": [["Days", "From", "To"], ["Mon-Fri", "06:00", "14:00"]],
        "Bank holidays 2027": [["2027-03-03", "Founders' day"], ["2027-03-05", "Bridge day"]],
        "Availability": [["type", "name", "copies"], ["tool", "T1", 2]],
        "Maintenance": [["Asset", "Date", "From", "To"], ["M2", "2027-03-01", "07:00", "08:00"]],
    }
    jobset = read(xlsx(sheets), start=START)
    assert [shift.days for shift in jobset.shifts] == ["Mon-Fri", "2027-03-03", "2027-03-05"]
    assert jobset.availability_of("machine", "M2").downtime == (Downtime(60, 120),)
    assert (jobset.availability_of("tool", "T1").copies, jobset.doubts) == (2, ())
    assert read(shifts=xlsx(sheets), start=START).shifts == jobset.shifts
    plant = load_plant(xlsx(sheets), "a.xlsx")
    assert jobset_from_tables(plant.matrix, plant.tables, start=START) == jobset


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ("Mon,6,14,1 / Tue,6,14,0 / Wed,6,14,#N/A", "Line 4, column D: '#N/A' is neither"),
        ("Mon,6,14,1 / Tue,dawn,14,0", "Line 3: 'Tue dawn 14' is not days and hours"),
    ],
)
def test_a_bad_row_among_marked_ones_is_named(refused, rows, said):
    assert said in refused(shifts=table(f"Day,From,To,Workday / {rows}"), start=START)
