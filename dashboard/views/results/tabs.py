"""The result's tabs. Only the open one is computed, and those about orders need orders."""

from collections.abc import Callable

import streamlit as st

from dashboard.views.page import Page
from dashboard.views.results import details, orders, promise, replan, runs, schedule, what_if
from dashboard.views.results.shown import timed_run
from dashboard.views.switch import FIRST_TAB, ORDERS_TAB

TABS: dict[str, Callable[..., None]] = {
    FIRST_TAB: schedule.show,
    ORDERS_TAB: orders.show,
    "Promise": promise.show,
    "Schedule table": details.show_table,
    "Utilisation": details.show_utilisation,
    "Compare runs": runs.show,
    "What if": what_if.show,
    "Replan": replan.show,
}
OF_THE_SHOWN_RUN = FIRST_TAB, ORDERS_TAB, "Schedule table", "Utilisation"  # these are given it


def show(page: Page) -> None:
    run = page.desk.shown()
    wanted = {ORDERS_TAB: run and run.jobset.has_due_dates, "Promise": run and run.jobset.orders}
    names = [name for name in TABS if wanted.get(name, True)]
    chosen = page.memory["tab"] if page.memory.get("tab") in names else FIRST_TAB
    key = page.field(f"tab-of-{len(names)}", chosen, lambda name: page.memory.update(tab=name))
    tabs = st.tabs(names, default=chosen, key=key, on_change="rerun")
    with tabs[names.index(chosen)]:
        if chosen not in OF_THE_SHOWN_RUN:
            TABS[chosen](page)
        elif run := timed_run(page):
            TABS[chosen](page, run)
