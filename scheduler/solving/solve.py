"""The one way in: a job set and settings give a checked result."""

import threading
from collections.abc import Callable
from dataclasses import replace

from scheduler.model.jobset import JobSet
from scheduler.model.schedule import Schedule
from scheduler.solving.compiling import warm_up
from scheduler.solving.parameters import Parameters
from scheduler.solving.repair import unsearched
from scheduler.solving.replan import Replan, started_work
from scheduler.solving.result import Progress, Result
from scheduler.solving.settings import DEFAULT_TIME_LIMIT, Settings, with_defaults


def solve(
    jobset: JobSet,
    settings: Settings | None = None,
    *,
    start_from: Schedule | None = None,
    replan: Replan | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Finds a good schedule, and bounds that say how good it is.

    `start_from` gives `hybrid` and `exact` a schedule to improve. It may belong to an earlier
    version of the job set, and is repaired to fit. `on_progress` is called on this thread after
    each generation. Setting `stop` ends the run with the best schedule so far.
    """
    settings = with_defaults(settings or Settings(), jobset)
    started = started_work(jobset, replan)
    if len(started.operations) == len(jobset.operations):
        schedule = Schedule(jobset, started.operations)
        notice = "Every operation has started, so nothing was left to plan."
        result = unsearched(schedule, settings, notice)
        return replace(result, lower_bound=schedule.makespan, lateness_bound=schedule.lateness)
    compiled = warm_up(jobset, settings, stop)
    from scheduler.solving import run  # imported late, so that reading a file does not load Numba

    replanned = replan.schedule if replan else None
    if not compiled:
        return run.stopped_while_compiling(jobset, settings, started, start_from or replanned)
    solver = run.SolverRun(jobset, settings, Parameters(), started, on_progress, stop)
    return solver.solve(start_from, replanned)


def prove(
    result: Result,
    settings: Settings | None = None,
    *,
    replan: Replan | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Tightens a result's lower bound with CP-SAT, within the settings' time limit.

    Where CP-SAT finds a shorter schedule, the new result holds it, with the method `exact`.
    `settings.primary_only` and `replan` must be those that the result was solved with.
    """
    if result.optimal:
        return result
    settings = settings or Settings()
    time_limit = settings.time_limit or DEFAULT_TIME_LIMIT
    settings = replace(settings, method="exact", objective=result.objective, time_limit=time_limit)
    jobset = result.schedule.jobset
    if not warm_up(jobset, settings, stop):
        return result
    from scheduler.solving.run import SolverRun

    started = started_work(jobset, replan)
    return SolverRun(jobset, settings, Parameters(), started, None, stop).prove(result)
