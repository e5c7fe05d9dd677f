"""The one way in: a job set and settings give a checked result."""

import threading
from collections.abc import Callable
from dataclasses import replace

from scheduler.model.jobset import JobSet
from scheduler.model.operations import Alternate, Operation
from scheduler.model.schedule import Schedule
from scheduler.solving.replan import Replan, StartedWork, started_work
from scheduler.solving.result import Progress, Result
from scheduler.solving.settings import DEFAULT_TIME_LIMIT, Method, Settings, with_defaults

_warm: set[Method] = set()


def solve(
    jobset: JobSet,
    settings: Settings | None = None,
    *,
    start_from: Schedule | None = None,
    replan: Replan | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Finds a short schedule, and a lower bound that says how short it is.

    `start_from` gives `hybrid` and `exact` a schedule to improve. It may belong to an earlier
    version of the job set, and is repaired to fit. `on_progress` is called on this thread after
    each generation. Setting `stop` ends the run with the best schedule so far.
    """
    settings = with_defaults(settings or Settings(), jobset)
    started = started_work(jobset, replan)
    if len(started.operations) == len(jobset.operations):
        return _nothing_left(jobset, settings, started)
    warm_up(settings.method)
    from scheduler.solving.run import (
        Run,  # imported late, so that reading a file does not load Numba
    )

    return Run(jobset, settings, started, on_progress, stop).solve(start_from)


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
    settings = replace(settings, prove=True, time_limit=settings.time_limit or DEFAULT_TIME_LIMIT)
    jobset = result.schedule.jobset
    warm_up("exact")
    from scheduler.solving.run import Run

    return Run(jobset, settings, started_work(jobset, replan), None, stop).prove(result)


def warm_up(method: Method = "hybrid") -> None:
    """Compiles a method, or loads it from the cache, so that no run's clock has to count it.

    The hybrid comes last, so the other methods can run while it is still compiling.
    """
    if is_warm(method):
        return
    from scheduler.solving.run import compile_kernels

    tiny = JobSet((Operation("J1", "1", (Alternate("M1", 1),)),))
    compile_kernels(tiny, hybrid=False)
    _warm.update(("sos", "exact"))
    if method == "hybrid":
        compile_kernels(tiny, hybrid=True)
        _warm.add(method)


def is_warm(method: Method = "hybrid") -> bool:
    return method in _warm


def _nothing_left(jobset: JobSet, settings: Settings, started: StartedWork) -> Result:
    schedule = Schedule(jobset, started.operations)
    return Result(
        schedule=schedule,
        lower_bound=schedule.makespan,
        method=settings.method,
        seed=settings.seed,
        generations=0,
        seconds=0.0,
        notices=(*jobset.notices, "Every operation has started, so nothing was left to plan."),
    )
