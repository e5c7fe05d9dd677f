"""How two results are weighed against each other, under either objective."""

from dataclasses import replace

from scheduler.analysis.wording import at_least
from scheduler.model.jobset import JobSet
from scheduler.model.schedule import Schedule
from scheduler.model.times import rounded
from scheduler.solving.result import Result
from scheduler.solving.settings import Objective

# As a part of the value: one search can be unlucky, and lateness swings more than a makespan.
LEAST_NOISE: dict[Objective, float] = {"makespan": 0.02, "lateness": 0.05}


def measure_of(*results: Result) -> Objective:
    """What tells these results apart. Where no order is late, that is the makespan."""
    late = any(result.objective == "lateness" and result.lateness for result in results)
    return "lateness" if late else "makespan"


def value_of(result: Result, measure: Objective) -> float:
    return result.lateness if measure == "lateness" else result.makespan


def bound_of(result: Result, measure: Objective) -> float:
    return result.lateness_bound if measure == "lateness" else result.lower_bound


def is_best_possible(result: Result, measure: Objective) -> bool:
    return value_of(result, measure) == bound_of(result, measure)


def proved_saving(base: Result, trial: Result, measure: Objective) -> float:
    """By how much the trial beats every schedule of the base's job set."""
    return rounded(bound_of(base, measure) - value_of(trial, measure))


def proved_part(jobset: JobSet, sure: float) -> str:
    """For a gain or loss of which the bounds show only `sure`."""
    return f"At least {at_least(jobset, sure)} of that is proved; the rest is found, not proved."


def better(known: Result, other: Result) -> Result:
    """Of two results for one job set and objective: the better one, with the tighter bounds."""
    return replace(
        other if other.rank < known.rank else known,
        lower_bound=max(known.lower_bound, other.lower_bound),
        lateness_bound=max(known.lateness_bound, other.lateness_bound),
    )


def with_better_schedule(known: Result, schedule: Schedule | None) -> Result:
    """For a schedule of the same job set that another search led to."""
    if schedule is None:
        return known
    other = replace(known, schedule=schedule, method="hybrid", history=(), generations=0)
    return other if other.rank < known.rank else known


def under(result: Result, objective: Objective) -> Result:
    """The same schedule, judged by this objective, with the bounds that still hold."""
    if result.objective == objective:
        return result
    holds = objective == "lateness" or not result.schedule.jobset.has_due_dates
    return replace(
        result, objective=objective, lower_bound=result.lower_bound if holds else 0, history=()
    )
