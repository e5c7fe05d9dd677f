import re
from dataclasses import replace
from datetime import date, datetime, time

import pytest

from scheduler import (
    Changeover,
    Clock,
    InputError,
    JobSet,
    Move,
    Order,
    Schedule,
    read_jobset,
    read_schedule,
)
from scheduler.files import jobset_workbook, schedule_workbook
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


def summary_of(result, **options):
    return dict(sheets_of(schedule_workbook(result, **options))["Summary"])


def sheet_xmls(data):
    parts = unzipped(data)
    names = enumerate(sheets_of(data), start=1)
    return {name: parts[f"xl/worksheets/sheet{number}.xml"].decode() for number, name in names}


def test_an_out_of_date_run_says_so_first_and_on_every_printed_page(schedule):
    data = schedule_workbook(schedule, name="Week 9", outdated=True)
    assert sheets_of(data)["Summary"][1][0] == "Out of date"
    assert all("Out of date</oddHeader>" in xml for xml in sheet_xmls(data).values())
    assert load(data) == schedule.jobset
    assert b"Out of date" not in b"".join(unzipped(schedule_workbook(schedule)).values())


@pytest.mark.parametrize("own", [{}, {"unit": "hours"}, {"start": datetime(2026, 1, 5, 8)}])
@pytest.mark.parametrize("unit", ["seconds", "minutes", "hours", "days"])
def test_clock_times_are_the_same_after_uploading_it_again(own, unit):
    jobset = JobSet((operation("A", 1, M1=7.5),), orders=[Order("A", due=5)], **own)
    first = schedule_workbook(planned(jobset), Clock(datetime(2027, 3, 1, 6, 20), unit))
    again = schedule_workbook(planned(load(first)))
    for sheet in "Schedule", "Orders":
        assert records(again, sheet) == records(first, sheet)


def test_the_summary_says_what_the_bounds_mean(schedule):
    assert summary_of(result_of(schedule, 1425))["The lower bound means"] == (
        "No schedule can finish all work in under 23 h 45 min. "
        "A longer search could gain 50 min at most, and perhaps nothing."
    )
    punctual = summary_of(result_of(schedule, 1475, objective="lateness", lateness_bound=35))
    assert punctual["The lower bound means"] == (
        "No schedule with so little lateness can finish all work in under 24 h 35 min. "
        "This one reaches that."
    )
    assert "at least 35 min of lateness" in punctual["The lateness bound means"]


@pytest.mark.parametrize("letter", ["x", "😀"])
def test_a_cell_that_excel_would_cut_is_refused(letter):
    names = [f"{number:03}" + letter * (197 if letter == "x" else 98) for number in range(170)]
    operations = tuple(operation(name, 1, M1=1) for name in ("Top", *names))
    fitting = JobSet(operations, orders=[Order("Top", after=names[:160])])
    assert load(jobset_workbook(fitting)) == fitting
    with pytest.raises(InputError, match="Orders: the after of 'Top' is longer than the 32,767"):
        jobset_workbook(replace(fitting, orders=[Order("Top", after=names)]))


def test_a_notice_too_long_for_a_cell_says_that_it_is_cut(schedule):
    notice = summary_of(result_of(schedule, notices=("word " * 7_000,)))["Notice"]
    assert notice.endswith("(cut short: a cell holds no more)")


def test_sheets_with_page_breaks_are_scaled_since_fitting_would_override_them(schedule):
    for name, xml in sheet_xmls(schedule_workbook(schedule)).items():
        has_breaks = name in ("By day", "Machines")
        assert ("<rowBreaks" in xml, 'fitToPage="1"' in xml) == (has_breaks, not has_breaks)
        assert bool(re.search('<pageSetup[^>]* scale="', xml)) == has_breaks


@pytest.mark.parametrize("days", [1_024, 1_025])
def test_the_summary_names_the_first_day_without_a_page_of_its_own(days):
    schedule = planned(JobSet((operation("A", 1, M1=days),)))
    data = schedule_workbook(schedule, Clock(datetime(2027, 3, 1), "days"))
    assert sheet_xmls(data)["By day"].count("<brk ") == 1_023
    notice = dict(sheets_of(data)["Summary"]).get("Notice", "")
    assert ("from 2029-12-19 on" in notice) == (days > 1_024)


def test_carried_columns_come_last_as_text(schedule):
    carried = [
        ["job", "operation", "Customer", "Step"],
        ["Cover", "2", "", "=1+1"],
        ["B", "", "007", ""],
    ]
    schedule = replace(schedule, jobset=replace(schedule.jobset, carried=carried))
    data = schedule_workbook(schedule)
    for sheet in "Schedule", "Machines", "By day":
        (row,) = (r for r in records(data, sheet) if (r["job"], r["operation"]) == ("B", "2"))
        assert list(row.items())[-2:] == [("Customer", "007"), ("Step", "=1+1")]
    assert list(records(data, "Orders")[1].items())[-1] == ("Customer", "007")
    for book in data, jobset_workbook(schedule.jobset):
        assert [[cell or "" for cell in row] for row in sheets_of(book)["Carried"]] == carried


def test_a_workbook_is_read_again_whatever_its_carried_columns_are_called(schedule, tmp_path):
    headers = ["start", "End (h)", "Machine", "due", "Copy", "Qty", "job", "late", "Finish"]
    carried = [["job", "operation", *headers], ["B", "", *["x" * 40_000] * len(headers)]]
    jobset = replace(schedule.jobset, carried=carried)
    path = tmp_path / "plan.xlsx"
    path.write_bytes(schedule_workbook(replace(schedule, jobset=jobset)))
    assert read_jobset(path) == jobset
    assert read_schedule(path, jobset) == schedule
