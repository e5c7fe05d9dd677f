"""From a job set to a downloaded schedule."""

import csv
import io
import re

from playwright.sync_api import expect

from scheduler import check
from scheduler.files import load_jobset, read_schedule

JOBSET = """job,operation,tool,primary,M1,M2
J1,1,T1,M1,4,6
J1,2,T2,M2,,5
J2,1,T2,M2,7,3
J2,2,T1,M1,2,
"""
EDITED = JOBSET.replace("M1,4,6", "M1,9,8").replace("M1,2,", "M1,2.5,")
M1, M2 = 4, 5


def rows_of(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))


def test_upload_edit_run_and_download(planner, tmp_path):
    planner.upload("week.csv", JOBSET.encode())
    planner.sees("week.csv: 2 jobs, 4 operations, 2 machines, 2 tools")
    planner.ask_for_a_long_run()
    planner.type_in(0, M1, "9")
    planner.type_in(0, M2, "8")
    planner.cell(3, M1).click()
    planner.grid().keys("2.5")
    planner.press("Run")  # at once, with the cell still open
    planner.generations_drawn(more_than=planner.generations_drawn(more_than=0))
    expect(planner.chart("convergence")).to_contain_text("Population mean")
    planner.press("Stop")

    planner.sees("Optimal: no shorter schedule exists")
    planner.sees_no("Out of date")
    download = tmp_path / "schedule.csv"
    download.write_bytes(planner.download("Download schedule CSV"))
    edited = load_jobset(EDITED.encode(), "edited.csv")
    schedule = read_schedule(download, edited)
    assert check(edited, schedule) == []
    expect(planner.makespan()).to_have_text(str(schedule.makespan))
    for row in rows_of(download.read_bytes()):
        labels = planner.chart("gantt").locator(".bartext", has_text=row["label"])
        expect(labels.filter(visible=True)).to_have_count(
            2
        )  # in its machine's lane and in its tool's

    planner.view("Job set")
    planner.press("Download")
    assert load_jobset(planner.download("Download job set CSV"), "again.csv") == edited


def test_an_edit_during_a_run_is_kept(planner):
    planner.start_long_run()
    planner.generations_drawn(more_than=0)
    planner.type_in(0, M1, "99")
    planner.sees("(edited)")
    planner.press("Stop")
    planner.sees("stopped early")
    planner.sees("Out of date")
    expect(planner.cell(0, M1)).to_have_text("99")
    planner.press("Undo")
    expect(planner.cell(0, M1)).not_to_have_text("99")
    planner.sees_no("Out of date")


def test_bad_input_is_named_and_loses_nothing(planner):
    planner.run(1)
    planner.type_in(0, M1, "soon")
    planner.sees(re.compile("J1 operation 1.*soon"))
    expect(planner.button("Run")).to_be_disabled()
    planner.upload("photo.csv", b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR\x00\x00")
    planner.sees("photo.csv was not loaded")
    expect(planner.cell(0, M1)).to_have_text("soon")
    expect(planner.makespan()).to_have_text("42")
    planner.press("Reset")
    expect(planner.button("Run")).to_be_enabled()


def test_a_shorter_exact_schedule_is_offered_under_its_own_name(planner):
    planner.fill("Population", 3)
    planner.fill("Generations", 1)
    planner.run(1)
    planner.sees("The exact solver (CP-SAT) found a shorter schedule: makespan 42")
    planner.sees("Run 1, by SOS")
    expect(planner.makespan()).not_to_have_text("42")
    planner.press("Use it")
    planner.sees("Run 2, by the exact solver (CP-SAT)")
    expect(planner.makespan()).to_have_text("42")


def test_a_job_set_from_an_empty_table(planner):
    planner.press("Empty table")
    planner.sees("Give each operation a row")
    for column, text in ((0, "Shaft"), (1, "10"), (M2, "7")):
        planner.type_in(0, column, text)
    planner.sees("1 job, 1 operation, 1 machine")
    planner.press("Quick changes")
    planner.click_label("Add a machine")
    planner.field("Name of the new machine").fill("Lathe")
    planner.press("Make the change")
    planner.type_in(0, 7, "3")
    planner.run(1)
    expect(planner.makespan()).to_have_text("3")


def test_rows_are_removed_and_added_in_the_grid(planner):
    planner.grid().number(0).click(button="right")
    planner.page.get_by_role("menuitem", name="Remove rows").click()
    planner.sees("5 jobs, 12 operations")
    for column, text in ((0, "J6"), (1, "1"), (M1, "4")):
        planner.type_in(12, column, text)
    planner.sees("6 jobs, 13 operations")
    planner.press("Quick changes")
    planner.press("Make the change")  # takes M1 out
    planner.sees("J6 operation 1 can run only on M1")


def test_names_are_not_markup(planner):
    name = "*x* <b>y</b> :red[z] :smile: $a$ www.a.example -> b"
    planner.upload("**a**.csv", f"job,operation,machine,time\n{name},1,M1,4\n".encode())
    planner.sees("**a**.csv: 1 job")
    planner.type_in(0, M1, "?")
    alert = planner.page.get_by_role("alert").filter(has_text="Mend this")
    assert name in alert.inner_text().replace("\N{WORD JOINER}", "")
    expect(alert.locator("a, em, b")).to_have_count(0)


def test_charts_follow_the_theme_and_keep_their_zoom_when_a_bar_is_picked(planner):
    planner.run(1)
    gantt = planner.chart("gantt")
    tick = gantt.locator(".xtick text").first
    light = tick.evaluate("text => getComputedStyle(text).fill")
    planner.page.get_by_test_id("stMainMenu").get_by_role("button").click()
    planner.text("Dark").click()
    expect(tick).not_to_have_css("fill", light)
    planner.page.keyboard.press("Escape")

    gantt.hover()
    gantt.locator('[data-title="Zoom in"]').click()
    expect(tick).not_to_have_text("0")
    zoomed = gantt.evaluate("chart => chart.layout.xaxis.range")
    planner.click_bar_at(0.45)
    planner.sees(re.compile("operation .* (waited|started)"))
    planner.page.wait_for_function("c => c.drawn === c.wanted.figure", arg=gantt.element_handle())
    assert gantt.evaluate("chart => chart.layout.xaxis.range") == zoomed
    planner.press("Filter")
    planner.page.get_by_role("combobox", name="Machines").click()
    planner.page.get_by_role("option", name="M2").click()
    expect(gantt.locator(".ytick", has_text="M1")).to_have_count(0)
    expect(gantt.locator(".ytick", has_text="M2")).to_have_count(1)
