"""What CP-SAT is asked for, and how large a model that takes."""

from typing import Literal, NamedTuple

import numpy as np

from scheduler.solving.exact.hours import WALL_CLOCK, Hours
from scheduler.solving.exact.relaxation import Relaxation
from scheduler.solving.problem import TOO_LATE, TOOL, Times

# CP-SAT reports objectives and bounds as floats.
LARGEST_OBJECTIVE = 2**53

# Look for schedules; refute the goal's highest value; or refute low values one by one, which
# "linear" does with the help of linear programs.
Tactic = Literal["search", "from above", "from below", "linear"]


class Goal(NamedTuple):
    """The objective from `least`, which is proved, up to `most`.

    A makespan is sought among the schedules with no more than `lateness`.
    """

    objective: Literal["lateness", "makespan"]
    least: int
    most: int
    lateness: int = 0

    @property
    def most_lateness(self) -> int:
        return self.most if self.objective == "lateness" else self.lateness


def horizon(relaxation: Relaxation, goal: Goal) -> int:
    """By then a best schedule has ended, if the goal allows one."""
    problem, rules = relaxation.problem, relaxation.problem.rules
    if goal.objective == "makespan" and goal.most < TOO_LATE - 1:
        return goal.most
    moments = [problem.ready, problem.down_to, np.array([problem.fixed_end])]
    moments += (hours.opens[hours.opens < TOO_LATE] for hours in set(relaxation.hours.values()))
    moments += (hours.closes[hours.closes < TOO_LATE] for hours in set(relaxation.hours.values()))
    one_by_one = int(np.maximum.reduceat(problem.time, problem.first_alternate[:-1]).sum())
    if rules:
        moments.append(rules.not_before)
        table = rules.changeovers
        longest_gap = max(rules.move.max(), table.side.max(), table.pair[:, 1].max(initial=0))
        one_by_one += int(rules.wait.sum()) + len(problem.job) * int(longest_gap)
    return min(int(np.concatenate(moments).max()) + one_by_one, TOO_LATE - 1)


def worst_lateness(relaxation: Relaxation) -> int:
    """For when no schedule is known yet."""
    problem, last = relaxation.problem, horizon(relaxation, Goal("lateness", 0, 0))
    return int(np.maximum(last - problem.due, 0) @ problem.weight.astype(np.float64))


def fits_numbers(relaxation: Relaxation, goal: Goal) -> bool:
    return goal.most_lateness * len(relaxation.problem.due) < LARGEST_OBJECTIVE


def latest_ends(relaxation: Relaxation, goal: Goal) -> Times:
    """By operation. No job can be later than the others' least lateness leaves room for."""
    problem, last = relaxation.problem, horizon(relaxation, goal)
    alone = np.maximum(relaxation.end_alone - problem.due, 0).tolist()
    weights = problem.weight.tolist()
    spare = goal.most_lateness - sum(
        weight * late for weight, late in zip(weights, alone, strict=True)
    )
    deadline = np.array(
        [
            min(due + late + spare // weight, last) if weight else last
            for due, late, weight in zip(problem.due.tolist(), alone, weights, strict=True)
        ]
    )
    return np.asarray(
        np.minimum(
            deadline[problem.job] - relaxation.in_job.elapsed, last - relaxation.tails.elapsed
        )
    )


def base_clock(relaxation: Relaxation) -> Hours:
    """The working time that all machines share, in which nothing pauses; else the wall clock.

    Work of no length is the exception: it ends at an opening, where other work ends at a closing.
    """
    hours, *others = set(relaxation.hours.values())
    return WALL_CLOCK if others or not relaxation.shortest.all() else hours


def size_of_rules(relaxation: Relaxation, goal: Goal) -> int:
    """About how many constraints the pauses, changeovers and tool moves take."""
    problem, rules = relaxation.problem, relaxation.problem.rules
    if not rules:
        return 0
    users = np.bincount(relaxation.used, minlength=len(problem.ready))
    machines = slice(len(problem.due), len(problem.due) + problem.machine_count)
    size = int((users[machines] ** 2).sum()) if relaxation.changeovers.table else 0
    if rules.move[TOOL].any():
        pairs = (users**2 * problem.copies)[machines.stop :].sum()
        size += int(pairs) * len(problem.time) // len(problem.job)
    mapped = np.ones(len(problem.job), bool)
    if base_clock(relaxation) is not WALL_CLOCK and not rules.move.any():
        mapped = rules.wait > 0
        mapped[relaxation.last_operation] |= problem.weight > 0
    latest = latest_ends(relaxation, goal)
    for hours in set(relaxation.hours.values()) - {WALL_CLOCK}:
        own = np.isin(problem.machine, [m for m, each in relaxation.hours.items() if each is hours])
        counted = mapped & np.logical_or.reduceat(own, problem.first_alternate[:-1])
        spans = np.searchsorted(hours.opens, [relaxation.head[counted], latest[counted]])
        size += 8 * int(np.maximum(spans[1] - spans[0], 0).sum())
    return size
