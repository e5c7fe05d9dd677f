"""A finished run: its answer in sight, late orders, a promise, dates, and the sample plant."""

import re
from datetime import datetime
from zipfile import ZipFile

from playwright.sync_api import expect

from sample_jobsets import SAMPLES
from scheduler import check, read_jobset
from scheduler.files import load_jobset, read_schedule
from tests.browser.test_main_path import rows_of
from tests.browser.test_uploads import workbook

SIZES = {"width": 1440, "height": 900}, {"width": 1024, "height": 768}
CONTROLS = ":is(button, input:not([type=file]), [role=tab]):not(.fms-chart *, .tabulator *)"
# One mill. The orders take 2, 3 and 1 hours, and the second cannot be on time after the first.
WEEK = workbook(
    Orders=[
        ["Order", "Part", "Quantity", "Due", "Weight"],
        ["WO-1", "Bracket", 10, "2027-03-01 08:00", 2],
        ["WO-2", "Bracket", 16, "2027-03-01 10:00", 1],
        ["WO-3", "Bracket", 4, "2027-03-01 13:00", 1],
    ],
    Routings=[
        ["Part", "Operation", "Machine", "Setup (min)", "Time per piece (min)"],
        ["Bracket", 10, "Mill", 20, 10],
    ],
    Clock=[["start", "unit"], ["2027-03-01 06:00", "minutes"]],
)


def sees_all_without_scrolling(planner, *parts):
    for size in SIZES:
        planner.page.set_viewport_size(size)
        for part in *parts, planner.button("Run"), planner.field("Population"):
            expect(part).to_be_in_viewport(ratio=0.99)
    assert planner.page.get_by_test_id("stMain").evaluate("main => main.scrollTop") == 0


def test_one_click_brings_job_set_5s_answer_and_chart_into_sight(visit):
    planner = visit()
    expect(planner.cell(12, 0)).to_be_in_viewport(ratio=1)
    expect(planner.field("Population")).to_have_value("130")
    expect(planner.field("Generations")).to_have_value("60")
    assert planner.page.locator(CONTROLS).filter(visible=True).count() <= 22
    planner.sees_no("Least lateness")
    planner.run(1)
    expect(planner.makespan()).to_have_text("42")
    expect(planner.chart("convergence")).to_contain_text("Lower bound 42")
    sees_all_without_scrolling(
        planner,
        planner.makespan(),
        planner.text("Optimal"),
        planner.chart("gantt"),
        planner.chart("convergence"),
        planner.button("Download schedule CSV"),
    )
    with planner.page.expect_download() as chart:
        planner.press("Download chart")
    assert chart.value.suggested_filename == "paper-job-set-5-run-1-gantt.html"
    assert b"Makespan 42" in chart.value.path().read_bytes()
    planner.view("Job set")
    expect(planner.cell(0, 0)).to_be_in_viewport(ratio=1)


def test_from_a_workbook_to_the_late_order_a_promise_and_a_replan(planner):
    planner.upload("week.xlsx", WEEK)
    planner.sees("There are due dates, so the search seeks")
    planner.run(1)
    planner.sees("1 of 3 orders is late")
    planner.sees("WO-2 by 1 h")
    expect(planner.chart("convergence")).to_contain_text("Best lateness")
    planner.press("Why?")
    planner.sees(re.compile("WO-2 is 1 h late.*done at Mon 1 Mar 11:00.*2 h for machine Mill"))
    expect(planner.chart("orders").locator(".ytick")).to_have_text(["WO-2", "WO-1", "WO-3"])

    planner.tab("Promise")
    planner.fill("Quantity", 4)
    planner.press("Can we promise it?")
    safe, first = (planner.page.locator(f".st-key-offer-{kind}") for kind in ("safe", "first"))
    expect(safe).to_contain_text("Mon 1 Mar 12:00")
    expect(first).to_contain_text("Mon 1 Mar 07:00")
    expect(first).to_contain_text("WO-1: 1 h late, instead of on time")
    planner.press("Promise this date")
    planner.sees("1 of 4 orders is late")
    planner.sees_no("Out of date")
    ends = {row["job"]: row["end"] for row in rows_of(planner.download("Download schedule CSV"))}
    assert ends == {"WO-1": "120", "WO-2": "300", "WO-4": "360", "WO-3": "420"}

    planner.tab("Replan")
    planner.press("Replan from now")  # the mill is down for the first four hours
    planner.sees("Run 2 and its replan, Run 3")
    planner.sees("The last operation ends Mon 1 Mar 17:00")
    expect(planner.page.locator(".st-key-credit")).to_contain_text("Loss, proved")


def test_a_shift_pattern_gives_the_finish_date(planner):
    planner.upload("long.csv", b"job,operation,machine,time (min)\nShaft,10,Lathe,2500\n")
    planner.sees("long.csv: 1 job")
    planner.tab("Shop")
    planner.unfold("shifts")
    planner.press("One shift")
    planner.sees("with shifts")
    planner.run(1)
    (row,) = rows_of(planner.download("Download schedule CSV"))
    start, end = (datetime.fromisoformat(row[name]) for name in ("start_at", "end_at"))
    # Five shifts of eight hours and 100 minutes: on the same weekday, a week later.
    assert (f"{start:%H:%M}", f"{end:%H:%M}", (end - start).days) == ("06:00", "07:40", 7)
    planner.sees(f"The last operation ends {end:%a} {end.day} {end:%b} 07:40")
    bars = planner.chart("gantt").locator(".bars .point")
    expect(bars.filter(visible=True)).to_have_count(6)
    planner.click_label("Hide closed time")
    expect(bars.filter(visible=True)).to_have_count(1)
    expect(planner.chart("gantt").locator(".bartext")).to_have_text("Shaft · 10")
    planner.click_label("Number labels")
    expect(planner.chart("gantt").locator(".bartext")).to_have_text("1110")


def test_the_sample_workbook_comes_back_as_the_same_plant(planner, tmp_path):
    path = SAMPLES[-1].path
    plant = read_jobset(path)
    planner.upload(path.name, path.read_bytes())
    planner.sees(f"{path.name}: {plant.summary()}")
    planner.fill("Time limit (s)", 1)
    planner.run(1)
    answer = planner.text(re.compile(f"{len(plant.jobs)} orders (is|are) (late|on time)"))
    sees_all_without_scrolling(planner, answer, planner.makespan(), planner.chart("gantt"))

    saved = tmp_path / "schedule.xlsx"
    saved.write_bytes(planner.download("Download workbook"))
    assert load_jobset(saved.read_bytes(), saved.name) == plant
    assert check(plant, read_schedule(saved, plant)) == []
    planner.view("Job set")
    planner.upload(saved.name, saved.read_bytes())
    planner.sees(f"{saved.name}: {plant.summary()}")
    planner.press("Download")
    assert load_jobset(planner.download("Download job set workbook"), "again.xlsx") == plant


def test_the_files_follow_the_filter_and_say_when_they_are_out_of_date(planner):
    planner.run(1)
    planner.press("Filter")
    planner.page.get_by_role("combobox", name="Jobs").click()
    planner.page.get_by_role("option", name="J4").click()
    planner.sees("Filter (on)")
    planner.text("Optimal").click()  # closes the filter
    chart = planner.download("Download chart").decode()
    assert "Filtered to 2 of 13 operations: jobs J4." in chart
    assert ("J4 operation 1" in chart, "J2 operation 1" in chart) == (True, False)
    assert "Out of date" not in chart

    planner.type_in(0, 4, "99")
    planner.sees("Out of date")
    planner.view("Result")
    assert b"Out of date" in planner.download("Download chart")
    with planner.page.expect_download() as saved:
        planner.press("Download workbook")
    assert saved.value.suggested_filename.endswith("run-1-out-of-date-schedule.xlsx")
    with ZipFile(saved.value.path()) as book:
        assert any(b"out of date" in book.read(name).lower() for name in book.namelist())


def test_sentences_follow_a_clock_that_is_set_after_the_run(planner):
    planner.run(1)
    planner.press("Clock times")
    planner.click_label("Show clock times")
    planner.sees(" min of 42 min)")
    planner.choose("The times are in", "hours")
    planner.sees(" h of 42 h)")
    expect(planner.makespan()).to_have_text("42 h")


def test_a_doubt_that_no_answer_settles_stands_beside_the_verdict(planner):
    rows = "job,operation,machine,time,status\nJ1,1,M1,4,Complete\nJ1,2,M1,4,Open\n"
    planner.upload("status.csv", rows.encode())
    planner.sees("status.csv: 1 job")
    (doubt,) = load_jobset(rows.encode(), "status.csv").doubts
    planner.sees(doubt)
    planner.run(1)
    expect(planner.page.locator(".st-key-answer")).to_contain_text(doubt)
