"""The row above the Gantt chart. A switch is there only where it would change something."""

from datetime import datetime, time, timedelta
from math import ceil
from typing import Any, get_args

import streamlit as st

from dashboard.charts import GanttView, axis_unit, can_hide_closed_time, has_own_names
from dashboard.views.page import Page
from dashboard.views.results.shown import set_view, show_everything
from dashboard.views.text import MOMENT_FORMAT
from dashboard.workspace.store import Run
from scheduler import Clock, JobSet
from scheduler.analysis.clocks import Conversion
from scheduler.model.names import natural_order
from scheduler.model.times import SYMBOLS, TimeUnit, rounded

SHIFT_START = time(6)
WINDOW_STEP = timedelta(hours=1)


def show(page: Page, run: Run, view: GanttView) -> None:
    schedule, jobset = run.result.schedule, run.jobset
    named, closes = page.cached(
        "switches", (schedule,), lambda: (has_own_names(jobset), can_hide_closed_time(schedule))
    )
    filtered = view.jobs or view.machines or view.tools or view.window
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.selectbox(
            "Pick out a job",
            jobset.jobs,
            index=jobset.jobs.index(view.job) if view.job else None,
            placeholder="Pick out a job",
            label_visibility="collapsed",
            width=160,
            key=page.field("job", view.job, lambda job: set_view(page, job=job, operation=None)),
        )
        with st.popover("Filter (on)" if filtered else "Filter", key="filter"):
            _names(page, jobset, view)
            _window(page, run, view)
        # Dates in the tables depend on the start, so there it is set beside them.
        if not (jobset.start and (jobset.shifts or jobset.orders)):
            with st.popover("Clock times"):
                _clock(page, run)
        _switch(page, view, "Critical chain", "critical")
        if closes:
            _switch(page, view, "Hide closed time", "hide_closed")
        if named:
            _switch(page, view, "Number labels", "numbered")
        if filtered or view.job:
            page.button("Show everything", lambda: show_everything(page), key="clear-view")


def _switch(page: Page, view: GanttView, label: str, name: str) -> None:
    value: bool = getattr(view, name)
    st.toggle(label, value, key=page.field(name, value, lambda on: set_view(page, **{name: on})))


def _names(page: Page, jobset: JobSet, view: GanttView) -> None:
    def choose(kind: str) -> None:
        chosen = list(getattr(view, kind))
        st.multiselect(
            kind.capitalize(),
            sorted(getattr(jobset, kind), key=natural_order),
            chosen,
            placeholder="All",
            width=340,
            key=page.field(kind, chosen, lambda new: set_view(page, **{kind: tuple(new)})),
        )

    for kind in ("jobs", "machines", "tools"):
        choose(kind)


def _window(page: Page, run: Run, view: GanttView) -> None:
    if not (makespan := run.result.makespan):
        return
    clock, whole = run.clock, (0.0, float(makespan))
    if clock and clock.at(makespan) - clock.start < 10 * WINDOW_STEP:
        clock = None

    unit = axis_unit(run.jobset.unit, makespan, in_hours=True)
    factor = Conversion.of_units(run.jobset.unit, unit).factor

    def number(time: float) -> float:
        is_rounded_up = factor < 1 and time == makespan  # so that a step reaches the end
        return float((ceil if is_rounded_up else rounded)(time * factor))

    def shown(span: tuple[float, float]) -> tuple[Any, ...]:
        return tuple(clock.at(time) if clock else number(time) for time in span)

    def write(new: tuple[Any, ...]) -> None:
        first, last = (clock.time_of(each) if clock else rounded(each / factor) for each in new)
        chosen = first, min(last, makespan)
        set_view(page, window=chosen if chosen != whole and first < last else None)

    is_whole = makespan >= 10 and makespan == int(makespan)
    step: Any = WINDOW_STEP if clock else 0.25 if factor < 1 else 1.0 if is_whole else 0.001
    (first, last), window = shown(whole), shown(view.window or whole)
    st.slider(
        "Time window",
        first,
        last,
        window,
        step=step,
        format=MOMENT_FORMAT if clock else f"%g {SYMBOLS[unit]}" if unit else "%g",
        key=page.field("window", window, write),
    )


def _clock(page: Page, run: Run) -> None:
    desk, state = page.desk, page.desk.state
    today = datetime.combine(datetime.now().date(), SHIFT_START)
    shown = Clock(state.start or today, state.unit or "minutes")
    st.toggle(
        "Show clock times",
        bool(state.start),
        key=page.field(
            "clock", bool(state.start), lambda on: desk.change(start=shown.start if on else None)
        ),
    )
    st.datetime_input(
        "Time 0 is",
        shown.start,
        format="YYYY-MM-DD",
        required=True,
        key=page.field("clock-start", shown.start, lambda start: desk.change(start=start)),
    )
    units = get_args(TimeUnit)
    st.selectbox(
        "The times are in",
        units,
        index=units.index(shown.unit),
        key=page.field(
            "clock-unit", shown.unit, lambda unit: desk.change(start=shown.start, unit=unit)
        ),
    )
    if state.start and not run.clock:
        st.error("In this unit the schedule runs beyond the calendar. Check the unit.")
