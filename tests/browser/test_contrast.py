"""All text can be read, in both themes. The charts' own text is tested with the charts."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

SCRIPT = Path(__file__).with_name("contrast.js").read_text("utf-8").partition("export default")[2]
ENOUGH = 4.5


def faint_texts(planner, least=ENOUGH):
    planner.settle()
    expect(planner.page.locator('[data-stale="true"]')).to_have_count(0)
    return set(planner.page.evaluate(SCRIPT, least))


def faint_texts_in_every_tab(planner):
    found = set()
    for name in planner.page.get_by_role("tab").filter(visible=True).all_inner_texts():
        planner.tab(name)
        panel = planner.page.get_by_role("tabpanel", name=name)
        expect(panel.get_by_test_id("stElementContainer").first).to_be_attached()
        found |= faint_texts(planner)
    return found


@pytest.mark.parametrize("theme", ["dark", "light"])
def test_all_text_has_enough_contrast(visit, theme):
    planner = visit(color_scheme=theme)
    assert faint_texts(planner, least=21)  # only black on white has that
    planner.type_in(0, 4, "soon")
    planner.sees("Mend this")
    planner.cell(1, 1).click(button="right")
    found = faint_texts(planner)
    planner.upload(
        "a.csv", b"Job,Op,Machine,Time,Customer,Z1\nA,1,Saw,4,Acme,7\nA,2,Saw,5,Acme,8\n"
    )
    planner.sees("How to read a.csv")
    found |= faint_texts(planner)
    planner.choose("Sample", "Machine shop week (invented)")
    planner.sees("Time limit (s)")
    found |= faint_texts_in_every_tab(planner)
    planner.fill("Time limit (s)", 0.5)
    planner.run(1)
    assert found | faint_texts_in_every_tab(planner) == set()
