"""The Gantt chart, its controls and the schedule's downloads."""

from dataclasses import asdict, replace
from datetime import datetime, time
from typing import Any, get_args

import streamlit as st

from dashboard.charts import (
    GanttView,
    clicked_operation,
    gantt,
    label_key,
    label_legend,
)
from dashboard.views.chart import show_chart
from dashboard.views.page import Page
from dashboard.views.text import bullets, plain
from dashboard.workspace.store import Run
from scheduler import Clock, InputError, JobSet, Schedule
from scheduler.analysis.waits import Waits, bottleneck
from scheduler.model.names import natural_order
from scheduler.model.times import TimeUnit

SHIFT_START = time(6)
COMING = "The schedule appears here when the search ends. Stop keeps the best one so far."


def show(page: Page) -> None:
    if not (run := shown_run(page)):
        return
    schedule, clock = run.result.schedule, usable_clock(page, run)
    with st.container(gap="xsmall"):
        view = _controls(page, run)
        show_chart(
            page,
            "gantt",
            "Gantt chart with a lane for each machine and each tool",
            lambda: gantt(
                schedule,
                view,
                replan=run.replan,
                clock=clock,
                dark=page.dark,
                revision=f"{run.number} {view.window} {view.machines} {view.tools} {view.jobs}",
            ),
            (schedule, view, clock),
            on_click=lambda point: _pick(page, schedule, point),
        )
        _explanation(page, run, view)


def shown_run(page: Page) -> Run | None:
    """Where there is none, says so in its place."""
    if not (run := page.desk.shown()):
        running = any(task.kind == "run" for task in page.drawn_tasks)
        st.caption(COMING if running else "This job set has no schedule yet.")
    return run


def usable_clock(page: Page, run: Run) -> Clock | None:
    """The planner's clock, unless this run would end beyond the calendar."""
    clock = page.desk.clock_of(run)
    try:
        return clock if clock and clock.at(2 * run.result.makespan) else None
    except InputError:
        return None


def _view(page: Page, schedule: Schedule) -> GanttView:
    """The planner's filters and pick, less what another run's schedule does not have."""
    view: GanttView = page.memory.get("view", GanttView())
    jobset = schedule.jobset
    return replace(
        view,
        jobs=tuple(job for job in view.jobs if job in jobset.jobs),
        machines=tuple(machine for machine in view.machines if machine in jobset.machines),
        tools=tuple(tool for tool in view.tools if tool in jobset.tools),
        job=view.job if view.job in jobset.jobs else None,
        operation=view.operation
        if view.operation and view.operation in schedule.operations
        else None,
        window=view.window if view.window and view.window[1] <= schedule.makespan else None,
    )


def _set_view(page: Page, **fields: Any) -> None:
    page.memory["view"] = replace(page.memory.get("view", GanttView()), **fields)


def _pick(page: Page, schedule: Schedule, point: dict[str, Any]) -> None:
    operation = clicked_operation(schedule, point)
    if operation is None or operation == _view(page, schedule).operation:
        _set_view(page, operation=None, job=None)
    else:
        _set_view(page, operation=operation, job=operation.job)


def _controls(page: Page, run: Run) -> GanttView:
    schedule = run.result.schedule
    view, jobs = _view(page, schedule), schedule.jobset.jobs
    with st.container(horizontal=True, vertical_alignment="center"):
        st.selectbox(
            "Pick out a job",
            jobs,
            index=jobs.index(view.job) if view.job else None,
            placeholder="Pick out a job",
            label_visibility="collapsed",
            width=200,
            key=page.field("job", view.job, lambda job: _set_view(page, job=job, operation=None)),
        )
        filtered = view.jobs or view.machines or view.tools or view.window
        with st.popover("Filter (on)" if filtered else "Filter", key="filter"):
            _filters(page, schedule.jobset, schedule.makespan, view)
        with st.popover("Clock times"):
            _clock(page, run)
        st.toggle(
            "Critical chain",
            view.critical,
            help="The operations that wait for each other, one after another, up to the makespan. "
            "The schedule gets shorter only if one of them moves.",
            key=page.field("critical", view.critical, lambda on: _set_view(page, critical=on)),
        )
        if filtered or view.job:
            page.button("Show everything", lambda: page.memory.pop("view", None), key="clear-view")
    return view


def _filters(page: Page, jobset: JobSet, makespan: float, view: GanttView) -> None:
    def names(kind: str) -> None:
        chosen = list(getattr(view, kind))
        st.multiselect(
            kind.capitalize(),
            sorted(getattr(jobset, kind), key=natural_order),
            chosen,
            placeholder="All",
            width=340,
            key=page.field(kind, chosen, lambda new: _set_view(page, **{kind: tuple(new)})),
        )

    for kind in ("jobs", "machines", "tools"):
        names(kind)
    if makespan:
        whole = (0.0, float(makespan))
        window = view.window or whole

        def write(new: tuple[float, float]) -> None:
            _set_view(page, window=new if new != whole and new[0] < new[1] else None)

        st.slider(
            "Time window",
            *whole,
            window,
            step=1.0 if makespan >= 10 and makespan == int(makespan) else 0.001,
            format="%g",
            key=page.field("window", window, write),
        )


def _clock(page: Page, run: Run) -> None:
    desk = page.desk
    clock = desk.state.clock
    shown = clock or Clock(datetime.combine(datetime.now().date(), SHIFT_START))

    def change(**fields: Any) -> None:
        desk.change(**asdict(desk.state.clock or shown) | fields)

    st.toggle(
        "Show clock times",
        bool(clock),
        key=page.field("clock", bool(clock), lambda on: change(start=shown.start if on else None)),
    )
    st.datetime_input(
        "Time 0 is",
        shown.start,
        format="YYYY-MM-DD",
        key=page.field("start", shown.start, lambda start: change(start=start or shown.start)),
    )
    units = get_args(TimeUnit)
    st.selectbox(
        "The times are in",
        units,
        index=units.index(shown.unit),
        key=page.field("unit", shown.unit, lambda unit: change(unit=unit)),
    )
    if clock and not usable_clock(page, run):
        st.error("In this unit the schedule runs beyond the calendar. Check the unit.")


def _explanation(page: Page, run: Run, view: GanttView) -> None:
    schedule = run.result.schedule
    with st.container(key="picked" if view.operation else None):
        if view.job:
            waits = page.cached("waits", (schedule,), lambda: Waits(schedule, run.replan))
            route = (entry for entry in schedule.operations if entry.job == view.job)
            picked = [view.operation] if view.operation else route
            st.info(bullets(waits.of(entry).sentence for entry in picked))
    with st.container(gap="xsmall"):
        sentence = page.cached("bottleneck", (schedule,), lambda: bottleneck(schedule, run.replan))
        st.markdown(plain(sentence))
        key, legend = page.cached(
            "labels", (schedule,), lambda: (label_key(schedule), label_legend(schedule.jobset))
        )
        st.caption(f"{plain(key)} Click a bar to see what it waited for. Drag to zoom.")
        if legend:
            with st.expander("What the numbers in the labels stand for"):
                for kind, entries in legend.items():
                    st.caption(f"**{kind}:** {plain(', '.join(entries))}")
