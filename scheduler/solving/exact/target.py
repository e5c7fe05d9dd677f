"""What CP-SAT is asked for, and how large a model that takes."""

from typing import Literal, NamedTuple

import numpy as np

from scheduler.solving.exact.hours import WALL_CLOCK, OpenHours
from scheduler.solving.exact.relaxation import Relaxation
from scheduler.solving.problem import TOO_LATE, TOOL, Plan, Times

# CP-SAT and a result give lateness as floats, in which one step more must still show.
LARGEST_OBJECTIVE = 2**51

# Look for schedules; refute the target's highest value; or refute low values one by one, which
# "linear" does with the help of linear programs.
Tactic = Literal["search", "from above", "from below", "linear"]


class Target(NamedTuple):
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


class Query(NamedTuple):
    """One go at a target. With `loads_only`, it only assigns the operations to machines."""

    relaxation: Relaxation
    target: Target
    seed: int
    workers: int = 1
    tactic: Tactic = "search"
    hint: Plan | None = None
    loads_only: bool = False


def horizon(relaxation: Relaxation, target: Target) -> int:
    """By then a best schedule of the model has ended, if the target allows one."""
    problem, rules = relaxation.problem, relaxation.problem.rules
    if target.objective == "makespan" and target.most < TOO_LATE - 1:
        return target.most
    # The earliest starts come from the true calendars, so they may lie beyond those written out.
    edges = [relaxation.earliest_start]
    for hours in set(relaxation.hours.values()):
        edges += hours.opens, hours.closes
    moments = [problem.ready, problem.down_to, np.array([problem.fixed_end])]
    moments += (each[each < TOO_LATE] for each in edges)
    one_by_one = int(np.maximum.reduceat(problem.time, problem.first_alternate[:-1]).sum())
    if rules:
        moments.append(rules.not_before)
        table = rules.changeovers
        longest_gap = max(rules.move.max(), table.side.max(), table.pair[:, 1].max(initial=0))
        one_by_one += int(rules.wait.sum()) + len(problem.job) * int(longest_gap)
    return min(int(np.concatenate(moments).max()) + one_by_one, TOO_LATE - 1)


def worst_lateness(relaxation: Relaxation) -> int:
    """For when no schedule is known yet."""
    problem, last = relaxation.problem, horizon(relaxation, Target("lateness", 0, 0))
    return int(np.maximum(last - problem.due, 0) @ problem.weight.astype(np.float64))


def fits_numbers(relaxation: Relaxation, target: Target) -> bool:
    return target.most_lateness * len(relaxation.problem.due) < LARGEST_OBJECTIVE


def latest_ends(relaxation: Relaxation, target: Target) -> Times:
    """By operation. No job can be later than the others' least lateness leaves room for."""
    problem, last = relaxation.problem, horizon(relaxation, target)
    alone = np.maximum(relaxation.end_alone - problem.due, 0).tolist()
    weights = problem.weight.tolist()
    spare = target.most_lateness - sum(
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


def base_clock(relaxation: Relaxation) -> OpenHours:
    """The working time that all machines share, in which nothing pauses; else the wall clock.

    Work of no length is the exception: it ends at an opening, where other work ends at a closing.
    """
    hours, *others = set(relaxation.hours.values())
    return WALL_CLOCK if others or not relaxation.shortest.all() else hours


def size_of_rules(relaxation: Relaxation, target: Target) -> int:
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
    latest = latest_ends(relaxation, target)
    for hours in set(relaxation.hours.values()) - {WALL_CLOCK}:
        own = np.isin(problem.machine, [m for m, each in relaxation.hours.items() if each is hours])
        counted = mapped & np.logical_or.reduceat(own, problem.first_alternate[:-1])
        spans = np.searchsorted(hours.opens, [relaxation.head[counted], latest[counted]])
        size += 8 * int(np.maximum(spans[1] - spans[0], 0).sum())
    return size
