"""The shop outlives job sets, and each tab has its own Undo and Redo."""

from playwright.sync_api import expect

from tests.browser.driver import Planner

M1, M2 = 4, 5


def test_each_tab_undoes_its_own_steps_also_beside_the_result_and_after_a_reload(planner, server):
    planner.type_in(0, M1, "71")
    planner.sees("(edited)")
    other = Planner(planner.page.context.new_page()).open(server.url)
    expect(other.button("Undo")).to_have_count(0)
    other.type_in(1, M2, "82")
    expect(other.button("Undo")).to_be_enabled()
    planner.run(1)
    planner.page.reload()
    planner.sees("Run 1, by")
    planner.press("Undo")
    planner.sees("Out of date")
    expect(planner.button("Undo")).to_be_disabled()
    expect(other.cell(0, M1)).to_have_text("6")
    expect(other.cell(1, M2)).to_have_text("82")
    planner.press("Redo")
    planner.sees_no("Out of date")


def test_a_sample_asks_before_it_replaces_the_shop(visit):
    planner = visit()
    planner.tab("Shop")
    planner.unfold("shifts")
    planner.press("Two shifts")
    planner.sees("Shifts (2)")
    for title, answer in ("Paper job set 2", "Keep my shop"), ("Paper job set 3", "Replace it"):
        planner.sees("with shifts")
        planner.settle()
        planner.page.get_by_role("combobox", name="Sample", exact=True).click()
        planner.page.get_by_role("option", name=title, exact=True).click()
        planner.sees(f"{title} would replace your own Shifts")
        planner.press(answer)
        planner.sees(f"{title}: ")
    planner.sees_no("with shifts")
