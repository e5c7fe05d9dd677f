"""Runs are kept and compared, and no work is lost or shown to somebody else."""

import re

from playwright.sync_api import expect

from tests.browser.driver import Planner, Served

M1, M2 = 4, 5


def test_edit_rerun_compare_and_restore(planner):
    planner.setting("Local search")
    expect(planner.field("Time limit (s)")).to_be_enabled()
    planner.run(1)
    expect(planner.makespan()).to_have_text("42")
    planner.view("Job set")
    planner.press("Quick changes")
    planner.click_label("Hold to one machine")
    planner.choose("Job", "J2")
    with planner.replacing("Machine"):
        planner.choose("Operation", "1")
    planner.choose("Machine", "M1")
    planner.press("Make the change")
    planner.sees("Out of date")
    planner.run(2)
    expect(planner.makespan()).to_have_text("44")
    planner.sees("Loss, proved")

    planner.tab("Compare runs")
    planner.sees(re.compile("J2 operation 1: M[23] and M[23] removed"))
    expect(planner.chart("pair")).to_contain_text("Run 1")
    expect(planner.chart("overlay")).to_contain_text("Run 2")
    for choice in ("Run 1 (makespan 42)", "Run 2 (makespan 44)", "Run 1 (makespan 42)"):
        with planner.replacing("Name"):
            planner.choose("Kept run", choice)
    planner.fill("Name", "Before the hold")
    expect(planner.chart("pair")).to_contain_text("Before the hold")
    planner.press("Restore")
    planner.sees("Before the hold, by")
    expect(planner.makespan()).to_have_text("42")
    planner.sees_no("Out of date")
    planner.press("Delete")
    planner.press("Delete for good")
    planner.sees("Change something and run again")


def test_a_reload_picks_up_the_run_and_then_its_result(planner):
    planner.start_long_run()
    reached = planner.generations_drawn(more_than=0)
    planner.page.reload()
    planner.generations_drawn(more_than=reached)
    planner.press("Stop")
    planner.sees("Run 1, by SOS")
    planner.page.reload()
    assert planner.download("Download schedule CSV").count(b"\n") == 1 + 13


def test_two_browsers_keep_apart_and_take_turns(visit):
    first = visit()
    first.type_in(0, M1, "77")
    first.sees("(edited)")
    second = visit()
    first.start_long_run()
    reached = first.generations_drawn(more_than=0)

    assert second.page.url != first.page.url
    expect(second.cell(0, M1)).to_have_text("6")
    expect(second.button("Stop")).to_have_count(0)
    second.press("Run")
    second.sees("Waiting for a free solver: number 1 in line")
    second.press("Stop")
    expect(second.button("Run")).to_be_enabled()
    first.generations_drawn(more_than=first.generations_drawn(more_than=reached))

    second.press("Run")
    second.sees("Waiting for a free solver")
    first.press("Stop")
    expect(second.makespan()).to_have_text("42")


def test_two_tabs_on_one_workspace_keep_both_edits_even_of_one_cell(planner, server):
    planner.type_in(0, M1, "71")
    planner.sees("(edited)")
    other = Planner(planner.page.context.new_page()).open(server.url)
    assert other.page.url == planner.page.url
    other.type_in(1, M2, "oops")
    other.sees("Mend this")
    expect(planner.cell(1, M2)).to_have_text("oops")
    expect(other.cell(0, M1)).to_have_text("71")

    other.type_in(1, M2, "8")
    planner.sees_no("Mend this")
    other.cell(0, M1).click()
    other.grid().keys("73")  # and goes to the other tab before pressing Enter
    planner.type_in(0, M1, "soon")
    other.sees("Mend this")
    other.grid().keys("\n")
    for tab in other, planner:
        tab.sees("Row 1, M1: '73' is shown; the other version has 'soon'.")
    expect(planner.cell(0, M1)).to_have_text("73")
    planner.press("Use the other version")
    expect(other.cell(0, M1)).to_have_text("soon")
    other.sees_no("Both versions are kept")


def test_an_untouched_page_comes_back_after_a_restart(chromium, tmp_path):
    server = Served(tmp_path)
    try:
        with chromium.new_context() as context:
            planner = Planner(context.new_page()).open(server.url)
            link = planner.page.url
            server.kill()
            planner.connected(False)
            server.start()
            planner.page.wait_for_url(lambda url: url != link)
            planner.settle()
            planner.sees_no("not here")
    finally:
        server.kill()


def test_work_survives_a_closed_tab_and_a_killed_server(chromium, tmp_path):
    server = Served(tmp_path)
    context = chromium.new_context(viewport={"width": 1440, "height": 900})
    try:
        planner = Planner(context.new_page()).open(server.url)
        planner.fill("Generations", 70)
        planner.run(1)
        planner.type_in(0, M1, "half")
        planner.sees("Mend this")
        server.kill()
        planner.connected(False)
        server.start()

        planner.connected()
        planner.type_in(1, M1, "done")  # at once: the new server has not drawn the page yet
        planner.sees("'done'")
        planner.page.close()
        planner = Planner(context.new_page()).open(server.url)  # without the link
        expect(planner.cell(0, M1)).to_have_text("half")
        expect(planner.cell(1, M1)).to_have_text("done")
        expect(planner.field("Generations")).to_have_value("70")
        expect(planner.makespan()).to_have_text("42")
        planner.view("Result")
        assert planner.download("Download schedule CSV").count(b"\n") == 1 + 13
    finally:
        context.close()
        server.kill()
