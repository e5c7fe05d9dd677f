"""The run on the page, as it is told: by the clock that is set now, which may be newer than it."""

from dataclasses import replace

import streamlit as st

from dashboard.running.queue import Task
from dashboard.views.page import Page
from dashboard.workspace.store import Run
from scheduler import Clock, InputError, JobSet
from scheduler.analysis.clocks import with_clock
from scheduler.analysis.late_orders import LateOrders
from scheduler.analysis.wording import unit_of

COMING = "The schedule appears here when the search ends. Stop keeps the best one so far."


def running_task(page: Page) -> Task | None:
    """The run that is under way, unless another job set has been loaded since it began."""
    own = (task for task in page.drawn_tasks if task.source == page.desk.state.source)
    return next((task for task in own if task.kind == "run"), None)


def is_current(page: Page, run: Run) -> bool:
    desk = page.desk
    inputs = desk.reading(), desk.replan(), run.number, run.jobset
    return page.cached("current", inputs, lambda: desk.is_current(run))


def usable_clock(page: Page, run: Run) -> Clock | None:
    """The run's clock, unless the run would end beyond the calendar."""
    desk = page.desk

    def checked() -> Clock | None:
        clock, last = desk.clock_of(run), max(job.done for job in run.result.jobs)
        try:
            return clock if clock and clock.at(2 * last) and clock.at(-2 * last) else None
        except InputError:
            return None

    inputs = desk.reading(), desk.state.clock, desk.is_own(run), run.number, run.jobset
    return page.cached("clock", inputs, checked)


def timed(page: Page, run: Run, role: str = "shown") -> Run:
    """For showing only. One run is remembered for each `role`."""
    clock, own = usable_clock(page, run), run.result.schedule
    inputs = own, own.jobset.unit, clock
    schedule = page.cached(f"timed {role}", inputs, lambda: with_clock(own, clock))
    return replace(run, result=replace(run.result, schedule=schedule), clock=clock)


def timed_run(page: Page) -> Run | None:
    """The shown one. Where there is none, says so in its place."""
    if not (run := page.desk.shown()):
        st.caption(COMING if running_task(page) else "This job set has no schedule yet.")
    return run and timed(page, run)


def reads_the_same(then: JobSet, now: JobSet) -> bool:
    """Whether what was put into words for one is still true by the other's start and unit."""
    return unit_of(then) in (None, unit_of(now)) and then.start in (None, now.start)


def facts(run: Run) -> tuple[object, ...]:
    """All that a sentence or a chart about a timed run depends on."""
    return run.result.schedule, run.jobset.unit, run.clock, run.replan


def late_orders(page: Page, run: Run) -> LateOrders:
    return page.cached("late", facts(run), lambda: LateOrders(run.result.schedule, run.replan))
