"""What annealing minimises: the lateness, with a warning before each due date, or the makespan."""

from typing import NamedTuple

from scheduler.solving.problem import TOO_LATE, Problem
from scheduler.solving.search.compiled import Int, inlined


class Goal(NamedTuple):
    """A job costs its weight for each step past its due, and `haste` for each past `target`."""

    target: int
    haste: float
    caution: float = 0.0  # times its weight, for each step from `margin` before its due on
    margin: int = 0


@inlined
def target_for(makespan: Int) -> Int:
    """A little shorter, so that the jobs just behind the last one feel the pull too."""
    return min(makespan - makespan // 100, TOO_LATE) - 1


@inlined
def cost_of(problem: Problem, goal: Goal, job: Int, end: Int) -> tuple[float, float]:
    """If it ends then. Also what one more step would add."""
    weight, past_due = float(problem.weight[job]), end - problem.due[job]
    late, close, long = max(past_due, 0), max(past_due + goal.margin, 0), max(end - goal.target, 0)
    return (
        weight * (late + goal.caution * close) + goal.haste * long,
        weight * ((late > 0) + goal.caution * (close > 0)) + goal.haste * (long > 0),
    )
