"""What the result's parts share: the run on the page, its clock, and the planner's view of it."""

from dataclasses import replace
from typing import Any

import streamlit as st

from dashboard.charts import GanttView
from dashboard.views.page import Page
from dashboard.workspace.store import Run
from scheduler import Clock, InputError, Schedule
from scheduler.analysis.late_orders import LateOrders, WhyLate

COMING = "The schedule appears here when the search ends. Stop keeps the best one so far."


def shown_run(page: Page) -> Run | None:
    """Where there is none, says so in its place."""
    if not (run := page.desk.shown()):
        st.caption(COMING if is_running(page) else "This job set has no schedule yet.")
    return run


def is_running(page: Page) -> bool:
    return any(task.kind == "run" for task in page.drawn_tasks)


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

    inputs = page.desk.reading(), page.desk.state.clock, run.number, run.jobset
    return page.cached("clock", inputs, checked)


def why(page: Page, run: Run, job: str) -> WhyLate:
    schedule = run.result.schedule
    return page.cached("why", (schedule,), lambda: LateOrders(schedule, run.replan)).why(job)


def view_of(page: Page, schedule: Schedule) -> GanttView:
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


def set_view(page: Page, **fields: Any) -> None:
    page.memory["view"] = replace(page.memory.get("view", GanttView()), **fields)


def show_everything(page: Page, **picked: Any) -> None:
    """Drops the filters and the pick. How the chart is drawn stays."""
    view: GanttView = page.memory.get("view", GanttView())
    page.memory["view"] = GanttView(numbered=view.numbered, hide_closed=view.hide_closed, **picked)
