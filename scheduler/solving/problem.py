"""A job set as integer arrays for the solvers, and a plan for it.

A *unit* serves one operation at a time: a job, a machine or one copy of a tool. Each has a ready
time and downtime. An operation holds one unit in each of its *slots*: its job, its machine, then
its tools. A *node* is what a unit served last: an operation or, numbered after those, the unit's
own opening. Started work is left out, and only says how its units open.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Times = NDArray[np.int64]
Reals = NDArray[np.float64]
# Unsigned, which spares compiled code the test for a negative index.
Indices = NDArray[np.uint32]

JOB, MACHINE, FIRST_TOOL = 0, 1, 2
# No alternate or unit has been chosen.
OPEN = 2**32 - 1
# A machine that closes for good opens again here, so that every plan has an end to compare.
TOO_LATE = 2**52
NO_DUE = 2**60

PART, TOOL = range(2)


class Calendars(NamedTuple):
    """Working time. Beyond a machine's LIMIT, the WEEK before it repeats."""

    machine: Times  # by unit: FIRST_BUCKET, LAST_BUCKET, BUCKET_BITS, LIMIT, WEEK, WEEKLY_WORK
    window: Times  # OPENS, CLOSES, and what was WORKED before it
    bucket: Indices  # the first window that closes after the bucket's first moment


FIRST_BUCKET, LAST_BUCKET, BUCKET_BITS, LIMIT, WEEK, WEEKLY_WORK = range(6)
OPENS, CLOSES, WORKED = range(3)


class Changeovers(NamedTuple):
    """Table 0 has the rows without a machine, and family 0 is none. No row is -1."""

    table: Indices  # by unit
    family: Indices  # by node; a machine's opening has the one that it is set up for
    pair: Times  # a hash table of KEY and TIME; empty without changeovers
    side: Times  # by table and family: INTO it, and OUT_OF it or any


KEY, TIME = range(2)
INTO, OUT_OF = range(2)


def pair_key(table: int, before: int, after: int, families: int) -> int:
    """The odd factor scatters a row of neighbours, and keeps different pairs apart."""
    return ((table * families + before) * families + after) * 40_503_001


class Rules(NamedTuple):
    """Shifts, changeovers, moves, waits and assemblies. `search/timing.py` gives their meaning."""

    calendars: Calendars  # without windows where there are no shifts
    changeovers: Changeovers
    wait: Times  # by operation
    move: Times  # by PART or TOOL, from and to; machines count from 0, and one more is nowhere
    first_feeder: Indices  # by operation: the last operations of the jobs that go into it
    feeder: Indices
    first_fed: Indices  # by operation: the first operations of the jobs that it goes into
    fed: Indices
    not_before: Times  # by alternate: when the parts from started work can be there
    opening: Times  # by unit: free SINCE, a tool's PLACE, and the family that was PLANNED next


SINCE, PLACE, PLANNED = range(3)


class Problem(NamedTuple):
    """Arrays named `first_…` give ranges: item `i` owns `first[i]` up to `first[i + 1]`."""

    first_operation: Indices  # by job; the jobs are the first units, each after its feeders
    job: Indices  # by operation
    first_alternate: Indices  # by operation
    machine: Indices  # by alternate
    time: Times  # by alternate
    slots: Indices  # by operation: how many units it holds
    tool: Indices  # by operation and slot: the unit of the tool's first copy
    copies: Indices  # by unit: at a tool's first copy their number, at its others 0, else 1
    ready: Times  # by unit
    first_window: Indices  # by unit
    down_from: Times  # by window
    down_to: Times  # by window
    machine_count: int  # the machines follow the jobs
    fixed_end: int  # when started work ends
    due: Times  # by job, for its last operation's end: its wait is taken off
    weight: Times  # by job; all 0 unless lateness is sought
    rules: Rules | None  # None is compiled apart, so that a plain job set pays for no rule


class Plan(NamedTuple):
    """A solver's schedule. `order` lists each operation after all that it waits for."""

    order: Indices
    alternate: Indices
    unit: Indices  # by operation and slot
    start: Times
    end: Times
    makespan: int
    lateness: float = 0.0

    @property
    def rank(self) -> tuple[float, int]:
        """Lower is better under either objective, since without weights nothing is late."""
        return self.lateness, self.makespan

    def by_start(self) -> Indices:
        return self.order[np.argsort(self.start[self.order], kind="stable")]

    def copy(self) -> "Plan":
        choices = self.order.copy(), self.alternate.copy(), self.unit.copy()
        return Plan(*choices, self.start.copy(), self.end.copy(), self.makespan, self.lateness)


def rank_of(plan: Plan) -> tuple[float, int]:
    return plan.rank


def measured(problem: Problem, plan: Plan) -> Plan:
    """With the makespan and the lateness that its ends give."""
    late = np.maximum(plan.end[problem.first_operation[1:] - 1] - problem.due, 0)
    makespan = max(int(plan.end.max()), problem.fixed_end)
    if makespan >= TOO_LATE:  # worse than any real plan, even if the job in question has no weight
        late += TOO_LATE
    lateness = float((late * problem.weight.astype(np.float64)).sum())
    return plan._replace(makespan=makespan, lateness=lateness)


def open_plan(problem: Problem) -> Plan:
    """A plan in which nothing has been decided."""
    count = len(problem.job)
    return Plan(
        np.arange(count, dtype=np.uint32),
        np.full(count, OPEN, np.uint32),
        np.full(problem.tool.shape, OPEN, np.uint32),
        np.zeros(count, np.int64),
        np.zeros(count, np.int64),
        0,
    )
