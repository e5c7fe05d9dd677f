"""A job set as integer arrays for the solvers, and a plan for it.

A *unit* serves one operation at a time: a job, a machine or one copy of a tool. An operation holds
one unit in each of its *slots*: its job, its machine, then its tools. A *node* is what a unit
served last: an operation or, numbered after those, the unit's own opening. Started work is left
out, and only says how its units open.

Arrays named `first…` give ranges: item `i` owns `first[i]` up to `first[i + 1]`.
"""

from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from scheduler.solving.arrays import Indices, Reals, Times
from scheduler.solving.rules import Rules

JOB, MACHINE, FIRST_TOOL = 0, 1, 2
# No mode or unit has been chosen.
OPEN = 2**32 - 1
# A machine that closes for good opens again here, so that every plan has an end to compare.
TOO_LATE = 2**52
NO_DEADLINE = 2**60

Values = TypeVar("Values", Times, Reals)


class Modes(NamedTuple):
    """The ways to do the operations."""

    first: Indices  # by operation; the rest are by mode
    operation: Indices
    needs: Indices  # and by slot: the unit, or the first of its copies. Unused slots have 0
    work: Times
    release: Times  # it starts no sooner

    @property
    def machine(self) -> Indices:
        return self.needs[:, MACHINE]

    def of(self, operation: int) -> range:
        return range(self.first[operation], self.first[operation + 1])

    def least(self, by_mode: Values) -> Values:
        """By operation."""
        return np.minimum.reduceat(by_mode, self.first[:-1])


class Deadlines(NamedTuple):
    """An operation that ends after one costs its weight for each step.

    Each job's last operation has one, if only without weight, so the makespan is among their ends.
    """

    first: Indices  # by operation; the rest are by deadline
    operation: Indices
    time: Times
    weight: Times


class Problem(NamedTuple):
    job_count: int  # the jobs are the first units, each after its feeders
    machine_count: int  # the machines follow the jobs
    first_operation: Indices  # by job
    job: Indices  # by operation, as is the next
    slots: Indices  # how many units it holds
    modes: Modes
    deadlines: Deadlines
    copies: Indices  # by unit: at a tool's first copy their number, at its others 0, else 1
    ready: Times  # by unit
    first_window: Indices  # by unit
    down_from: Times  # by window of downtime
    down_to: Times
    fixed_end: int  # when started work ends
    rules: Rules | None  # None is compiled apart, so that a plain job set pays for no rule

    @property
    def last_operation(self) -> Times:
        """By job."""
        return self.first_operation[1:].astype(np.int64) - 1

    @property
    def machines(self) -> range:
        return range(self.job_count, self.job_count + self.machine_count)

    @property
    def width(self) -> int:
        """The most slots that an operation has."""
        return int(self.modes.needs.shape[1])

    @property
    def assembly_links(self) -> list[tuple[int, int]]:
        """Each feeder and the operation that it goes into, in the order of the latter."""
        if not self.rules:
            return []
        ranges, link = pairwise(self.rules.first_feeder.tolist()), self.rules.link.tolist()
        return [(link[each], later) for later, own in enumerate(ranges) for each in range(*own)]

    @property
    def seeks_lateness(self) -> bool:
        return bool(self.deadlines.weight.any())


class Plan(NamedTuple):
    """A solver's schedule. `order` lists each operation after all that it waits for."""

    order: Indices
    mode: Indices
    unit: Indices  # by operation and slot
    start: Times
    end: Times
    makespan: int
    lateness: float = 0.0

    @property
    def rank(self) -> tuple[float, int]:
        """Lower is better under either objective, since without weights nothing is late."""
        return self.lateness, self.makespan

    @property
    def is_feasible(self) -> bool:
        """Whether all its work found working time."""
        return self.makespan < TOO_LATE

    def by_start(self) -> Indices:
        return self.order[np.argsort(self.start[self.order], kind="stable")]

    def copy(self) -> "Plan":
        choices = self.order.copy(), self.mode.copy(), self.unit.copy()
        return Plan(*choices, self.start.copy(), self.end.copy(), self.makespan, self.lateness)


def rank_of(plan: Plan) -> tuple[float, int]:
    return plan.rank


def open_plan(problem: Problem) -> Plan:
    """A plan in which nothing has been decided."""
    count = len(problem.job)
    return Plan(
        np.arange(count, dtype=np.uint32),
        np.full(count, OPEN, np.uint32),
        np.full((count, problem.width), OPEN, np.uint32),
        np.zeros(count, np.int64),
        np.zeros(count, np.int64),
        0,
    )
