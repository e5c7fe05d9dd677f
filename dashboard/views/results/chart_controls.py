"""The planner's view of the Gantt chart, and the row of controls that sets it."""

from dataclasses import replace
from datetime import datetime, timedelta
from math import ceil
from typing import Any

import streamlit as st

from dashboard.charts.gantt.key import has_own_names
from dashboard.charts.gantt.lanes import GanttView
from dashboard.charts.gantt.time_axis import can_hide_closed_time
from dashboard.charts.style import axis_unit
from dashboard.views.inputs.clock import UNITS
from dashboard.views.page import Page
from dashboard.views.text import MOMENT_FORMAT
from dashboard.workspace.shop_edits import MORNING
from dashboard.workspace.store import Run
from scheduler import JobSet, Schedule
from scheduler.analysis.clocks import Conversion
from scheduler.model.names import natural_order
from scheduler.model.times import SYMBOLS, rounded

WINDOW_STEP = timedelta(hours=1)


def view_of(page: Page, schedule: Schedule) -> GanttView:
    """The planner's filters and pick, less what another run's schedule does not have."""
    view = _view(page)
    jobset, picked = schedule.jobset, view.operation
    return replace(
        view,
        jobs=tuple(job for job in view.jobs if job in jobset.jobs),
        machines=tuple(machine for machine in view.machines if machine in jobset.machines),
        tools=tuple(tool for tool in view.tools if tool in jobset.tools),
        job=view.job if view.job in jobset.jobs else None,
        operation=picked if picked and picked in schedule.operations else None,
        window=view.window if view.window and view.window[1] <= schedule.makespan else None,
    )


def set_view(page: Page, **fields: Any) -> None:
    page.memory["view"] = page.desk.state.source, replace(_view(page), **fields)


def show_everything(page: Page, **picked: Any) -> None:
    page.memory["view"] = page.desk.state.source, _unfiltered(_view(page), **picked)


def _view(page: Page) -> GanttView:
    """The filters and the pick belong to the job set in which they were chosen."""
    view: GanttView
    source, view = page.memory.get("view", (None, GanttView()))
    return view if source == page.desk.state.source else _unfiltered(view)


def _unfiltered(view: GanttView, **picked: Any) -> GanttView:
    """How the chart is drawn stays."""
    return GanttView(numbered=view.numbered, hide_closed=view.hide_closed, **picked)


def show(page: Page, run: Run, view: GanttView) -> None:
    """A switch is there only where it would change something."""
    schedule, jobset = run.result.schedule, run.jobset
    named, closes = page.cached(
        "switches", (schedule,), lambda: (has_own_names(jobset), can_hide_closed_time(schedule))
    )
    filtered = view.jobs or view.machines or view.tools or view.window
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        page.select(
            "Pick out a job",
            jobset.jobs,
            view.job,
            lambda job: set_view(page, job=job, operation=None),
            placeholder="Pick out a job",
            label_visibility="collapsed",
            width=160,
        )
        with st.popover("Filter (on)" if filtered else "Filter", key="filter"):
            for kind in "jobs", "machines", "tools":
                _names(page, jobset, view, kind)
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
    page.toggle(label, getattr(view, name), lambda on: set_view(page, **{name: on}))


def _names(page: Page, jobset: JobSet, view: GanttView, kind: str) -> None:
    names, chosen = sorted(getattr(jobset, kind), key=natural_order), list(getattr(view, kind))
    key = page.field(kind, chosen, lambda new: set_view(page, **{kind: tuple(new)}))
    st.multiselect(kind.capitalize(), names, chosen, key=key, placeholder="All", width=340)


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
    today = datetime.combine(datetime.now().date(), MORNING)
    start, unit = state.start or today, state.unit or "minutes"
    is_on = bool(state.start)
    page.toggle("Show clock times", is_on, lambda on: desk.change(start=start if on else None))
    key = page.field("clock-start", start, lambda new: desk.change(start=new))
    st.datetime_input("Time 0 is", start, key=key, format="YYYY-MM-DD", required=True)
    page.select("The times are in", UNITS, unit, lambda new: desk.change(start=start, unit=new))
    if state.start and not run.clock:
        st.error("In this unit the schedule runs beyond the calendar. Check the unit.")
