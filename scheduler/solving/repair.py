"""Schedules made without a search: one carried over to another job set, or with a job fitted in.

What the studies guarantee rests on these, so that it does not depend on a search's luck. The
solvers are imported late, so that reading a file does not load NumPy and Numba.
"""

from scheduler.model.jobset import JobSet
from scheduler.model.schedule import Schedule
from scheduler.solving.replan import Replan, started_work
from scheduler.solving.result import Result
from scheduler.solving.settings import Settings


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
    from scheduler.solving.encoding import Encoding
    from scheduler.solving.evaluation.evaluator import evaluate

    started = started_work(jobset, replan)
    if len(started.operations) == len(jobset.operations):
        return Schedule(jobset, started.operations)
    encoding = Encoding(jobset, started, primary_only)
    plan = encoding.outline(schedule)
    plan.order[:] = sorted(plan.order, key=lambda each: encoding.operations[each].job != first)
    plan = evaluate(encoding.problem, plan)
    return encoding.checked_schedule(plan) if plan.is_feasible else None


def fitted_in(
    schedule: Schedule, jobset: JobSet, replan: Replan | None = None, primary_only: bool = False
) -> Schedule | None:
    """Nothing of `schedule` moves, and the jobs that `jobset` has besides take the best gaps."""
    from scheduler.solving.encoding import Encoding
    from scheduler.solving.search.insertion import with_open_jobs_inserted

    encoding = Encoding(jobset, started_work(jobset, replan), primary_only)
    plan = with_open_jobs_inserted(encoding.problem, encoding.outline(schedule))
    return encoding.checked_schedule(plan) if plan.is_feasible else None


def unsearched(schedule: Schedule, settings: Settings, *notices: str) -> Result:
    """Such a schedule as a result, which claims no bound."""
    return Result(
        schedule=schedule,
        lower_bound=0,
        method=settings.method,
        objective=settings.objective,
        seed=settings.seed,
        generations=0,
        seconds=0.0,
        notices=(*schedule.jobset.notices, *notices),
    )
