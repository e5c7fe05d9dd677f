"""What annealing minimises: the lateness, with its edges rounded so that the search can feel them."""

from typing import NamedTuple

from scheduler.solving.problem import Problem, Rules
from scheduler.solving.search.compiled import Int, inlined
from scheduler.solving.search.working_time import closed_lately


class Goal(NamedTuple):
    """A job costs its weight for each step past its due, and `haste` for each past `target`."""

    target: int
    haste: float
    caution: float = 0.0  # the part of its weight that it costs within `margin` of its due already
    margin: int = 0
    # A night's lateness comes on over this much work, which draws jobs back from the morning.
    ramp: int = 0
    usual_machine: int = 0  # whose nights those are


@inlined
def cost_of(
    problem: Problem, rules: Rules | None, goal: Goal, job: Int, end: Int
) -> tuple[float, float]:
    """If it ends then. Also what one more step would add."""
    weight, due = float(problem.weight[job]), problem.due[job]
    late, pace = float(max(end - due, 0)), 1.0 * (end > due)
    if rules is not None and goal.ramp and end > max(due, 0):
        closed, fading = closed_lately(rules.calendars, goal.usual_machine, due, end, goal.ramp)
        late, pace = late - closed, pace + fading
    close, long = max(end + goal.margin - due, 0), max(end - goal.target, 0)
    return (
        weight * (late + goal.caution * close) + goal.haste * long,
        weight * (pace + goal.caution * (close > 0)) + goal.haste * (long > 0),
    )
