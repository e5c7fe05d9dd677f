"""What the result's parts share: the run on the page, its clock, and the planner's view of it."""

from dataclasses import replace
from typing import Any

import streamlit as st

from dashboard.charts import GanttView
from dashboard.running.queue import Task
from dashboard.views.page import Page
from dashboard.workspace.store import Run
from scheduler import Clock, InputError, Schedule

COMING = "The schedule appears here when the search ends. Stop keeps the best one so far."


def shown_run(page: Page) -> Run | None:
    """Where there is none, says so in its place."""
    if not (run := page.desk.shown()):
        st.caption(COMING if is_running(page) else "This job set has no schedule yet.")
    return run


def running_task(page: Page) -> Task | None:
    """The run that is under way, unless another job set has been loaded since it began."""
    own = (task for task in page.drawn_tasks if task.source == page.desk.state.source)
    return next((task for task in own if task.kind == "run"), None)


def is_running(page: Page) -> bool:
    return running_task(page) is not None


def is_current(page: Page, run: Run) -> bool:
    desk = page.desk
    inputs = desk.reading(), desk.replan(), run.number, run.jobset
    return page.cached("current", inputs, lambda: desk.is_current(run))


def usable_clock(page: Page, run: Run) -> Clock | None:
    """The run's clock, unless the run would end beyond the calendar."""

    def checked() -> Clock | None:
        clock, last = page.desk.clock_of(run), max(job.done for job in run.result.jobs)
        try:
            return clock if clock and clock.at(2 * last) and clock.at(-2 * last) else None
        except InputError:
            return None

    inputs = (
        page.desk.reading(),
        page.desk.state.clock,
        page.desk.is_own(run),
        run.number,
        run.jobset,
    )
    return page.cached("clock", inputs, checked)


def view_of(page: Page, schedule: Schedule) -> GanttView:
    """The planner's filters and pick, less what another run's schedule does not have."""
    view = _view(page)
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
