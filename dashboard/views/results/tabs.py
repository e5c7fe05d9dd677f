"""Everything off the main path. Only the open tab is computed."""

import streamlit as st

from dashboard.views.page import Page
from dashboard.views.results import details, replan, runs, what_if

TABS = {
    "Schedule table": details.show_table,
    "Utilisation": details.show_utilisation,
    "Compare runs": runs.show,
    "What if": what_if.show,
    "Replan": replan.show,
}


def show(page: Page) -> None:
    tabs = st.tabs(list(TABS), key="tab", on_change="rerun")
    for tab, show_tab in zip(tabs, TABS.values(), strict=True):
        if tab.open:
            # Tall enough that the page does not jump when a shorter tab opens.
            with tab, st.container(key="tab-content"):
                show_tab(page)
