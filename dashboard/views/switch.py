"""Whether the wide part of the page shows the job set or the result.

It changes only at the planner's click, never when a run ends: they may be typing by then.
"""

import streamlit as st

from dashboard.views.page import Page

JOB_SET, RESULT = "Job set", "Result"
INPUTS = "inputs"  # the key of the container that holds the tables
FIRST_TAB, ORDERS_TAB = "Gantt chart", "Late orders"


def show(page: Page) -> bool:
    """True for the result. The tables are then only hidden, and keep their place and edits."""
    desk = page.desk
    if not (desk.busy or desk.shown() or desk.runs()):
        page.memory["showing"] = JOB_SET
        return False
    if "showing" not in page.memory:
        run = desk.shown()
        page.memory["showing"] = RESULT if desk.busy or (run and desk.is_current(run)) else JOB_SET
    showing: str = page.memory["showing"]
    st.segmented_control(
        "Show",
        (JOB_SET, RESULT),
        default=showing,
        required=True,
        label_visibility="collapsed",
        key=page.field("showing", showing, lambda new: page.memory.update(showing=new)),
    )
    if showing == RESULT:
        st.html(f"<style>:has(> .st-key-{INPUTS}) {{ display: none; }}</style>")
    return showing == RESULT


def open_result(page: Page, tab: str = FIRST_TAB) -> None:
    page.memory.update(showing=RESULT, tab=tab)
