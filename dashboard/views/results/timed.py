"""A run as the page tells it: by the clock that is set now, which may be newer than the run."""

from dataclasses import replace

from dashboard.views.page import Page
from dashboard.views.results.shown import shown_run, usable_clock
from dashboard.workspace.store import Run
from scheduler import JobSet
from scheduler.analysis.clocks import with_clock
from scheduler.analysis.late_orders import LateOrders
from scheduler.analysis.wording import unit_of


def timed(page: Page, run: Run, role: str = "shown") -> Run:
    """For showing only. One run is remembered for each `role`."""
    clock, own = usable_clock(page, run), run.result.schedule
    inputs = own, own.jobset.unit, clock
    schedule = page.cached(f"timed {role}", inputs, lambda: with_clock(own, clock))
    return replace(run, result=replace(run.result, schedule=schedule), clock=clock)


def timed_run(page: Page) -> Run | None:
    """The shown one. Where there is none, says so in its place."""
    run = shown_run(page)
    return run and timed(page, run)


def reads_the_same(then: JobSet, now: JobSet) -> bool:
    """Whether what was put into words for one is still true by the other's start and unit."""
    return unit_of(then) in (None, unit_of(now)) and then.start in (None, now.start)


def facts(run: Run) -> tuple[object, ...]:
    """All that a sentence or a chart about a timed run depends on."""
    return run.result.schedule, run.jobset.unit, run.clock, run.replan


def late_orders(page: Page, run: Run) -> LateOrders:
    return page.cached("late", facts(run), lambda: LateOrders(run.result.schedule, run.replan))
