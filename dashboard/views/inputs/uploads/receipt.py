"""What was understood of a file, and all that its loading has changed or taken over."""

from collections.abc import Callable, Collection, Mapping
from functools import partial

import streamlit as st

from dashboard.views.inputs import preview
from dashboard.views.inputs.uploads import loading, other_readings
from dashboard.views.page import Page
from dashboard.views.text import plain
from dashboard.workspace.handover import Handover
from scheduler.files import SIDE_TABLES, Message, Plant, Remedy

Action = Callable[[], object]

KEPT = {"orders": "the weights that you typed", "availability": "tool copies and coming downtime"}
LEFT_OUT = {"orders": "your earlier orders", "availability": "your earlier ready times and set-ups"}


def show(page: Page) -> None:
    if not (receipt := _shown(page)):
        return
    upload = receipt.upload
    with st.container(border=True, key="receipt", horizontal=True, wrap=False):
        with st.container(gap="xxsmall"):
            if understood := _understood(page, receipt):
                st.html(understood)
            if upload and (upload.given or upload.recalled):
                how = ", ".join(upload.recalled)
                said = (
                    f"Read as last time: {how}." if how else "Your answers are kept for next time."
                )
                _remark(page, said, {"Change the answers": lambda: loading.ask_again(page, upload)})
            if upload and upload.plant:
                _other_readings(page, upload, upload.plant)
            _taken_over(page, receipt.handover)
            if facts := _facts(page, receipt):
                st.caption(plain(" ".join(facts)))
        page.button(
            "Close", lambda: loading.close_receipt(page), key="close-receipt", type="tertiary"
        )


def notices_shown(page: Page) -> Collection[str]:
    """So that they are not said again below the table."""
    receipt = _shown(page)
    plant = receipt and receipt.upload and receipt.upload.plant
    return _offers(plant).keys() if plant else ()


def _shown(page: Page) -> loading.Receipt | None:
    return None if page.memory.get("upload") else loading.receipt_of(page)


def _taken_over(page: Page, passed: Handover) -> None:
    desk = page.desk
    unchanged = [name for name in SIDE_TABLES if desk.state[name] == passed.entries.get(name)]
    if without := {name: passed.without[name] for name in unchanged if name in passed.without}:
        kept = ", ".join(KEPT.get(name, SIDE_TABLES[name].title) for name in without)
        _remark(page, f"Kept from before: {kept}.", {"Leave out": partial(desk.change, **without)})
    for name, table in passed.left_out.items():
        if name in unchanged:
            said = f"Left out: {LEFT_OUT[name]}."
            _remark(page, said, {f"Keep {name}": partial(desk.change, **{name: table})})


def _understood(page: Page, receipt: loading.Receipt) -> str:
    """It follows the edits, and stays while they have mistakes, so that the grid does not jump."""
    jobset = page.desk.reading().jobset
    if receipt.upload and jobset:
        entries = page.desk.state.entries
        receipt.understood = page.cached(
            "understood", (entries,), lambda: preview.of_jobset(jobset)
        )
    return receipt.understood


def _offers(plant: Plant) -> dict[str, tuple[Remedy, ...]]:
    """Each notice with its other readings. Doubts come first, also those that have none."""
    remedies = {notice: Message.of(notice).remedies for notice in plant.notices}
    return {notice: each for notice, each in remedies.items() if each or notice in plant.doubts}


def _other_readings(page: Page, upload: loading.Upload, plant: Plant) -> None:
    for notice, options in _offers(plant).items():
        again = {
            other_readings.label_of(each): upload.read_with(plant.key, each) for each in options
        }
        _remark(page, notice, {label: partial(loading.load, page, again[label]) for label in again})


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


def _remark(page: Page, text: str, actions: Mapping[str, Action]) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(plain(text), width="content")
        for label, action in actions.items():
            page.button(plain(label), action, key=f"receipt-{label}", type="tertiary")
