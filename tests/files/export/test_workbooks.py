from datetime import date, datetime, time

import pytest

from scheduler import Changeover, Clock, JobSet, Move, Order, Schedule
from scheduler.files import schedule_workbook
from tests.analysis.plants import MONDAY, planned, random_plant, result_of, weekly
from tests.examples import operation
from tests.files.export.test_writing import sheets_of
from tests.files.makers import load, unzipped

MON, TUE = date(2027, 3, 1), date(2027, 3, 2)


@pytest.fixture
def schedule():
    return planned(
        JobSet(
            (
                operation("A", 1, "T1", M1=400),
                operation("B", 1, "T1", M2=100),
                operation("B", 2, M1=5),
            ),
            orders=[Order("B", part="Cover", quantity=8, due=18 * 60)],
            shifts=[weekly(6, 14)],
            changeovers=[Changeover("", "Cover", 30, machine="M2")],
            moves=[Move("tool", "", "", 10)],
            start=MONDAY,
            unit="minutes",
        )
    )


def records(data, sheet):
    header, *rows = sheets_of(data)[sheet]
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_the_summary_names_the_run_and_its_objective(schedule):
    result = result_of(schedule, objective="lateness")
    summary = dict(sheets_of(schedule_workbook(result, name="=Week 9", run=7))["Summary"])
    assert (summary["Name"], summary["Run"], summary["Objective"]) == ("=Week 9", 7, "lateness")
    assert (summary["Unit of the times"], summary["Lateness"]) == ("minutes", 395)
    assert (summary["Orders"], summary["How good it is"]) == (
        "1 of 2 orders is late",
        result.verdict(),
    )


def test_orders_have_done_and_late_with_real_dates(schedule):
    _, late = records(schedule_workbook(schedule), "Orders")
    assert (late["due"], late["done"], late["late"]) == (MON, datetime(2027, 3, 2, 6, 35), 395)
    assert late["status"] == "6 h 35 min late"
    assert "for tool T1" in late["why"]


def test_each_day_has_its_page_with_changeovers_and_work_that_goes_on(schedule):
    data = schedule_workbook(schedule)
    columns = "day", "machine", "from", "to", "task", "job", "then_to", "note"
    fetch = "Fetch T1 from M1 after 12:40. Goes on Tue 06:00"
    assert [[row[name] for name in columns] for row in records(data, "By day")] == [
        [MON, "M1", time(6), time(12, 40), "Run", "A", "", ""],
        [MON, "M2", time(6), time(6, 30), "Change over to Cover", "", "", ""],
        [MON, "M2", time(12, 50), time(14), "Run", "B", "", fetch],
        [TUE, "M1", time(6, 30), time(6, 35), "Run", "B", "", ""],
        [TUE, "M2", time(6), time(6, 30), "Go on", "B", "M1", ""],
    ]
    assert (
        b'<rowBreaks count="1" manualBreakCount="1"><brk id="4"'
        in unzipped(data)["xl/worksheets/sheet3.xml"]
    )


def test_the_lists_say_when_to_change_over_and_to_carry(schedule):
    data = schedule_workbook(schedule)
    change = records(data, "Machines")[-1]
    assert (change["change_to"], change["change_end"]) == ("Cover", datetime(2027, 3, 1, 6, 30))
    assert [row["carry"] for row in records(data, "Tools")] == [
        "",
        "From M1 to M2 (10 min): free at Mon 1 Mar 12:40, needed at Mon 1 Mar 12:50",
    ]


@pytest.mark.parametrize(("days", "rows"), [(2, 3), (500_000, 1)])
def test_work_round_the_clock_is_on_each_day_unless_they_are_too_many(days, rows):
    schedule = planned(JobSet((operation("A", 1, M1=days),)))
    data = schedule_workbook(schedule, Clock(MONDAY, "days"))
    assert len(records(data, "By day")) == rows
    assert list(sheets_of(data))[-1] == "By day"


def test_a_schedule_that_lacks_an_order_is_still_written(schedule):
    part = Schedule(schedule.jobset, schedule.operations[:1])
    assert records(schedule_workbook(part), "Orders")[1]["status"] == "not scheduled"


@pytest.mark.parametrize("seed", range(4))
def test_the_workbook_uploads_again_to_the_same_plant(seed):
    jobset = random_plant(seed)
    assert load(schedule_workbook(planned(jobset), name="Week 9", run=2)) == jobset
