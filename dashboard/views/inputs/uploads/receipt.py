"""What was understood of a file, and all that its loading has changed or taken over."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard.views.inputs import preview
from dashboard.views.inputs.uploads import loading, other_readings
from dashboard.views.page import Page
from dashboard.views.text import plain
from scheduler.files import SIDE_TABLES, Plant

Action = Callable[[], object]


def show(page: Page) -> None:
    if not (receipt := loading.receipt_of(page)) or page.memory.get("upload"):
        return
    desk, state, upload = page.desk, page.desk.state, receipt.upload
    kept, left_out, _ = receipt.handover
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
            if names := [name for name in kept if state.table(name) == kept[name]]:
                empty = {name: [SIDE_TABLES[name].header] for name in names}
                said = f"Kept from before: {_titles(names)}."
                _remark(page, said, {"Leave out": lambda: desk.change(**empty)})
            for name, table in left_out.items():
                if len(state.table(name)) == 1:
                    said = f"Your earlier {_titles([name])} table was left out."
                    _remark(page, said, {f"Keep {name}": partial(desk.change, **{name: table})})
            if facts := _facts(page, receipt):
                st.caption(plain(" ".join(facts)))
        page.button(
            "Close", lambda: page.memory.pop("receipt"), key="close-receipt", type="tertiary"
        )


def _understood(page: Page, receipt: loading.Receipt) -> str:
    """It follows the edits, and stays while they have mistakes, so that the grid does not jump."""
    jobset = page.desk.reading().jobset
    if not (receipt.upload and jobset):
        return receipt.understood
    entries = page.desk.state.entries
    understood = page.cached("understood", (entries,), lambda: preview.of_jobset(jobset))
    page.memory["receipt"] = replace(receipt, understood=understood)
    return understood


def _other_readings(page: Page, upload: loading.Upload, plant: Plant) -> None:
    """The doubts come first, also those that only an edit can settle."""
    doubts = other_readings.without_options(plant.doubts)
    offers: dict[str, dict[str, Action]] = {doubt: {} for doubt in doubts}
    for option, notice in other_readings.options_in(plant.notices).items():
        again = partial(loading.load, page, upload.read_with(plant.key, option))
        offers.setdefault(notice, {})[other_readings.label_of(option)] = again
    for notice, actions in offers.items():
        _remark(page, notice, actions)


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


def _titles(names: Iterable[str]) -> str:
    return ", ".join(SIDE_TABLES[name].title for name in names)
