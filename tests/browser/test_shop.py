"""Availability, replanning and the studies."""

import re

from playwright.sync_api import expect

from tests.browser.test_main_path import rows_of


def test_a_breakdown_is_replanned_around_started_work(planner):
    planner.run(1)
    before = rows_of(planner.download("Download schedule CSV"))
    planner.tab("Replan")
    planner.fill("Now", 12)
    planner.choose("Machine or tool", "M3 (machine)")
    planner.fill("Down for", 18)
    planner.press("Replan from now")
    planner.sees("Run 1 and its replan, Run 2")
    planner.sees("What Run 1 started before 12 stays fixed")

    after = rows_of(planner.download("Download schedule CSV"))
    started = [row for row in before if float(row["start"]) < 12]
    kept = [row for row in started if row["machine"] != "M3" or float(row["end"]) <= 12]
    assert kept
    assert [row for row in after if float(row["start"]) < 12] == kept
    on_m3 = [row for row in after if row["machine"] == "M3"]
    assert all(float(row["end"]) <= 12 or float(row["start"]) >= 30 for row in on_m3)

    planner.view("Job set")
    planner.press("Quick changes")
    planner.click_label("Remove a job")
    planner.choose("Job", kept[0]["job"])
    planner.press("Make the change")
    planner.sees("This contradicts work started before 12")


def test_a_suggestion_is_applied_with_one_click(planner):
    planner.run(1)
    planner.sees("Optimal")
    planner.tab("What if")
    planner.press("What do the alternates gain?")
    planner.sees(re.compile(r"from 48 to 42.*12\.5%"))
    planner.press("How steady is the search?")
    planner.sees("Over 20 runs: best 42")
    planner.press("What would help most?")
    planner.sees(re.compile("helps most: 42 becomes 37.*proved"))
    planner.page.locator(".st-key-apply-0 button").click()
    expect(planner.makespan()).to_have_text("37")
    planner.sees_no("Out of date")
    assert "tool_copy" in rows_of(planner.download("Download schedule CSV"))[0]
    planner.view("Job set")
    planner.sees("1 availability rule")


def test_availability_is_uploaded_edited_and_shown_in_clock_times(planner):
    planner.tab("Shop")
    planner.unfold("availability")
    planner.upload("rules.csv", b"type,name,ready\njob,J9,15\n", "Upload availability")
    planner.sees(re.compile("has no job .J9."))
    planner.type_in(0, 1, "J2", "availability")
    planner.sees("1 availability rule")
    assert rows_of(planner.download("Download availability"))[0]["name"] == "J2"
    planner.run(1)
    expect(planner.makespan()).to_have_text("51")
    planner.press("Clock times")
    planner.click_label("Show clock times")
    planner.page.keyboard.press("Escape")
    expect(planner.chart("gantt")).to_contain_text("06:")
    assert "06:00" in rows_of(planner.download("Download schedule CSV"))[0]["start_at"]
