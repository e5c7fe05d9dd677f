"""What was understood of a file, and all that its loading has changed or taken over."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dashboard.views.inputs import preview
from dashboard.views.inputs.uploads import loading
from dashboard.views.inputs.uploads.upload import JOBSET
from dashboard.views.page import Page
from dashboard.views.text import plain
from dashboard.workspace.handover import Handover
from scheduler.files import SIDE_TABLES

KEPT = {"orders": "the weights that you typed", "availability": "tool copies and coming downtime"}
LEFT_OUT = {"orders": "your earlier orders", "availability": "your earlier ready times and set-ups"}


def show(page: Page) -> None:
    if not (receipt := loading.receipt_of(page)):
        return
    with st.container(border=True, key="receipt", horizontal=True, wrap=False):
        with st.container(gap="xxsmall"):
            if understood := _understood(page, receipt):
                st.html(understood)
            if loading.data_of(page, JOBSET):
                is_recalled = receipt.recalled == page.desk.state.files[JOBSET]
                said = "Read as last time." if is_recalled else "Not as you meant it?"
                _remark(page, said, "Map columns", partial(loading.map_again, page, JOBSET))
            _taken_over(page, receipt.handover)
            if facts := _facts(page, receipt):
                st.caption(plain(" ".join(facts)))
        page.button(
            "Close", lambda: loading.close_receipt(page), key="close-receipt", type="tertiary"
        )


def _taken_over(page: Page, passed: Handover) -> None:
    desk = page.desk
    unchanged = [name for name in SIDE_TABLES if desk.state[name] == passed.entries.get(name)]
    if without := {name: passed.without[name] for name in unchanged if name in passed.without}:
        kept = ", ".join(KEPT.get(name, SIDE_TABLES[name].title) for name in without)
        _remark(page, f"Kept from before: {kept}.", "Leave out", partial(desk.change, **without))
    for name, table in passed.left_out.items():
        if name in unchanged:
            said = f"Left out: {LEFT_OUT[name]}."
            _remark(page, said, f"Keep {name}", partial(desk.change, **{name: table}))


def _understood(page: Page, receipt: loading.Receipt) -> str:
    """It follows the edits, and stays while they have mistakes, so that the grid does not jump."""
    state = page.desk.state

    def sentence() -> str:
        jobset = preview.jobset_of(page.desk, state.entries)
        return preview.of_jobset(jobset) if jobset else receipt.understood

    if JOBSET in state.files:
        receipt.understood = page.cached("understood", (state.entries,), sentence)
    return receipt.understood


def _facts(page: Page, receipt: loading.Receipt) -> list[str]:
    state, carried = page.desk.state, receipt.handover.clock
    facts = []
    if state.start and state.start == carried.get("start"):
        facts.append(
            f"The plan starts on {state.start:%a %d %b %Y at %H:%M}; see Shop to change it."
        )
    if state.unit and state.unit == carried.get("unit"):
        facts.append(f"Times are taken as {state.unit}, as before.")
    if receipt.settings:
        facts.append(f"The settings have changed to suit it: {receipt.settings}.")
    return facts


def _remark(page: Page, text: str, label: str, action: Callable[[], object]) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(plain(text), width="content")
        page.button(label, action, key=f"receipt-{label}", type="tertiary")
