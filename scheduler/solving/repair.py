"""Schedules made without a search: one carried over to another job set, or with a job fitted in.

What the studies guarantee rests on these, so that it does not depend on a search's luck. The
solvers are imported late, so that reading a file does not load NumPy and Numba.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING

from scheduler.model.jobset import JobSet
from scheduler.model.schedule import Schedule
from scheduler.solving.replan import Replan, started_work

if TYPE_CHECKING:
    from scheduler.solving.encoding import Encoding
    from scheduler.solving.problem import Plan


def carried(
    schedule: Schedule,
    jobset: JobSet,
    replan: Replan | None = None,
    primary_only: bool = False,
    first: str = "",
) -> Schedule | None:
    """The same machines, tool copies and order on each, with every start as early as can be.

    So where `jobset` is no stricter than the schedule's own, nothing ends later. The job `first`
    goes before all. None if there is no room.
    """
    from scheduler.solving.evaluation.evaluator import evaluate

    def in_order(encoding: "Encoding") -> "Plan":
        plan = encoding.outline(schedule)
        plan.order[:] = sorted(plan.order, key=lambda each: encoding.operations[each].job != first)
        return evaluate(encoding.problem, plan)

    return _planned(jobset, replan, primary_only, in_order)


def fitted_in(
    schedule: Schedule, jobset: JobSet, replan: Replan | None = None, primary_only: bool = False
) -> Schedule | None:
    """Nothing of `schedule` moves, and the jobs that `jobset` has besides take the best gaps."""
    from scheduler.solving.search.insertion import with_open_jobs_inserted

    def in_gaps(encoding: "Encoding") -> "Plan":
        return with_open_jobs_inserted(encoding.problem, encoding.outline(schedule))

    return _planned(jobset, replan, primary_only, in_gaps)


def _planned(
    jobset: JobSet, replan: Replan | None, primary_only: bool, make: Callable[["Encoding"], "Plan"]
) -> Schedule | None:
    from scheduler.solving.encoding import Encoding

    started = started_work(jobset, replan)
    if len(started.operations) == len(jobset.operations):
        return Schedule(jobset, started.operations)
    encoding = Encoding(jobset, started, primary_only)
    plan = make(encoding)
    return encoding.checked_schedule(plan) if plan.is_feasible else None
