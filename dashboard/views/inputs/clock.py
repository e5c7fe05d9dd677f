"""When the plan starts, and the unit of its times."""

from datetime import datetime
from typing import get_args

import streamlit as st

from dashboard.views.page import Page
from dashboard.workspace.shop_edits import suggested_start
from scheduler.model.times import TimeUnit

UNITS = get_args(TimeUnit)
EARLIEST, LATEST = datetime(1970, 1, 1), datetime(2199, 12, 31)


def show_fields(page: Page) -> None:
    """Only once dates or shifts have called for a start."""
    desk, state = page.desk, page.desk.state
    if state.start:
        _fields(
            state.start,
            state.unit,
            page.field("start", state.start, lambda new: desk.change(start=new or state.start)),
            page.field("unit", state.unit or "minutes", lambda unit: desk.change(unit=unit)),
        )
    st.space("stretch")


def ask_for_start(page: Page) -> None:
    desk, state = page.desk, page.desk.state
    st.markdown("**When does the plan start?** Dates and shifts are counted from then.")
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        start, unit = _fields(suggested_start(state.tables), state.unit)
        page.button(
            "Start then",
            lambda: desk.change(start=start, unit=unit),
            key="set-start",
            type="primary",
            disabled=start is None,
        )


def _fields(
    start: datetime,
    unit: TimeUnit | None,
    start_key: str | None = None,
    unit_key: str | None = None,
) -> tuple[datetime | None, TimeUnit]:
    st.markdown("Start", width="content")
    chosen = st.datetime_input(
        "Start of the plan",
        start,
        min(EARLIEST, start),
        max(LATEST, start),
        key=start_key,
        format="YYYY-MM-DD",
        label_visibility="collapsed",
        width=170,
    )
    return chosen, st.selectbox(
        "Unit of the times",
        UNITS,
        UNITS.index(unit or "minutes"),
        format_func="Times in {}".format,
        key=unit_key,
        label_visibility="collapsed",
        width=165,
    )
