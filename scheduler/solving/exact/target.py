"""What CP-SAT is asked for, and how large a model that takes."""

from operator import mul
from typing import Literal, NamedTuple

import numpy as np

from scheduler.solving.arrays import Times
from scheduler.solving.exact.hours import WALL_CLOCK, OpenHours
from scheduler.solving.exact.relaxation import Relaxation
from scheduler.solving.problem import TOO_LATE, Plan
from scheduler.solving.rules import TOOL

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
    one_by_one = int(np.maximum.reduceat(problem.modes.work, problem.modes.first[:-1]).sum())
    if rules:
        table = rules.changeovers
        longest_gap = max(rules.move.max(), table.side.max(), table.pair[:, 1].max(initial=0))
        one_by_one += int(rules.wait.sum()) + len(problem.job) * int(longest_gap)
    return min(int(np.concatenate(moments).max()) + one_by_one, TOO_LATE - 1)


def worst_lateness(relaxation: Relaxation) -> int:
    """For when no schedule is known yet."""
    problem, last = relaxation.problem, horizon(relaxation, Target("lateness", 0, 0))
    late = np.maximum(last - problem.deadlines.time, 0)
    return int(late @ problem.deadlines.weight.astype(float))


def fits_numbers(relaxation: Relaxation, target: Target) -> bool:
    return target.most_lateness * len(relaxation.problem.deadlines.time) < LARGEST_OBJECTIVE


def latest_ends(relaxation: Relaxation, target: Target) -> Times:
    """By operation. No deadline is missed by more than the others' least lateness leaves."""
    problem, last = relaxation.problem, horizon(relaxation, target)
    deadlines, latest = problem.deadlines, np.full(len(problem.job), last)
    weights, alone = deadlines.weight.tolist(), relaxation.late_alone.tolist()
    spare = target.most_lateness - sum(map(mul, weights, alone))
    for index in np.flatnonzero(deadlines.weight).tolist():
        operation, time = deadlines.operation[index], int(deadlines.time[index])
        latest[operation] = min(time + alone[index] + spare // weights[index], latest[operation])
    in_job = latest[problem.last_operation[problem.job]] - relaxation.in_job.elapsed
    return np.asarray(np.minimum.reduce([latest, in_job, last - relaxation.tails.elapsed]))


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
    machines = slice(problem.job_count, problem.job_count + problem.machine_count)
    size = int((users[machines] ** 2).sum()) if len(rules.changeovers.pair) else 0
    if rules.move[TOOL].any():
        pairs = (users**2 * problem.copies)[machines.stop :].sum()
        size += int(pairs) * len(problem.modes.work) // len(problem.job)
    mapped = np.ones(len(problem.job), bool)
    if base_clock(relaxation) is not WALL_CLOCK and not rules.move.any():
        mapped = rules.wait > 0
        mapped[problem.deadlines.operation[problem.deadlines.weight > 0]] = True
    latest = latest_ends(relaxation, target)
    for hours in set(relaxation.hours.values()) - {WALL_CLOCK}:
        kept_by = [machine for machine, each in relaxation.hours.items() if each is hours]
        own = np.isin(problem.modes.machine, kept_by)
        counted = mapped & np.logical_or.reduceat(own, problem.modes.first[:-1])
        spans = np.searchsorted(hours.opens, [relaxation.head[counted], latest[counted]])
        size += 8 * int(np.maximum(spans[1] - spans[0], 0).sum())
    return size
