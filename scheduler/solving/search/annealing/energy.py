"""What annealing minimises: the lateness, with a margin before each deadline, or the makespan."""

from typing import NamedTuple

from scheduler.solving.problem import TOO_LATE, Problem
from scheduler.solving.runtime.compiled import Int, inlined


class Energy(NamedTuple):
    """Each step past a deadline costs its weight, and each past `target` the `target_weight`."""

    target: int
    target_weight: float
    margin_weight: float = 0.0  # times its weight, for each step from `margin` before it on
    margin: int = 0


@inlined
def target_for(makespan: Int, one_in: Int) -> Int:
    """A little shorter, so that the jobs just behind the last one feel the pull too."""
    return min(makespan - makespan // one_in, TOO_LATE) - 1


@inlined
def cost_of(problem: Problem, energy: Energy, deadline: Int, end: Int) -> tuple[float, float]:
    """If its operation ends then. Also what one more step would add."""
    weight = float(problem.deadlines.weight[deadline])
    past = end - problem.deadlines.time[deadline]
    late, close, long = max(past, 0), max(past + energy.margin, 0), max(end - energy.target, 0)
    cost = weight * (late + energy.margin_weight * close)
    slope = weight * ((late > 0) + energy.margin_weight * (close > 0))
    return cost + energy.target_weight * long, slope + energy.target_weight * (long > 0)
