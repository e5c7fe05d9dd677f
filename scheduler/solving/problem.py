"""A job set as integer arrays for the solvers, and their plans as schedules again.

A *unit* serves one operation at a time: a job, a machine or one copy of a tool. Each has a ready
time and downtime. An operation holds one unit in each of its *slots*: its job, its machine, then
its tools. Started work is left out, and only makes its units ready later.
"""

from collections.abc import Iterable, Sequence
from itertools import accumulate
from math import gcd
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from scheduler.model.jobset import JobSet
from scheduler.model.names import name_key, natural_order
from scheduler.model.operations import Operation
from scheduler.model.schedule import Schedule, ScheduledOperation
from scheduler.model.shop.availability import Kind
from scheduler.model.times import from_ticks, to_ticks
from scheduler.solving.replan import StartedWork

Times = NDArray[np.int64]
Reals = NDArray[np.float64]
# Unsigned, which spares compiled code the test for a negative index.
Indices = NDArray[np.uint32]

JOB, MACHINE, FIRST_TOOL = 0, 1, 2
# No alternate or unit has been chosen.
OPEN = 2**32 - 1


class Problem(NamedTuple):
    """Arrays named `first_…` give ranges: item `i` owns `first[i]` up to `first[i + 1]`."""

    first_operation: Indices  # by job; the jobs are the first units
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


class Plan(NamedTuple):
    """A solver's schedule. `order` lists each operation after all that it waits for."""

    order: Indices
    alternate: Indices
    unit: Indices  # by operation and slot
    start: Times
    makespan: int

    def copy(self) -> "Plan":
        order, alternate, unit, start, makespan = self
        return Plan(order.copy(), alternate.copy(), unit.copy(), start.copy(), makespan)


def open_plan(problem: Problem) -> Plan:
    """A plan in which nothing has been decided."""
    count = len(problem.job)
    return Plan(
        np.arange(count, dtype=np.uint32),
        np.full(count, OPEN, np.uint32),
        np.full(problem.tool.shape, OPEN, np.uint32),
        np.zeros(count, np.int64),
        0,
    )


class Unit(NamedTuple):
    kind: Kind
    name: str
    copy: int = 1


class Encoding:
    """The `problem` for a job set, and the way back from its numbers to names and times."""

    def __init__(self, jobset: JobSet, started: StartedWork, primary_only: bool = False) -> None:
        self.jobset = jobset
        self.started = started
        fixed = {(entry.job, entry.operation) for entry in started.operations}
        self.operations = [op for op in jobset.operations if (op.job, op.name) not in fixed]
        self._free_at = self._after_started_work()
        self._units = self._list_units()
        self._number = {unit: number for number, unit in enumerate(self._units)}
        machine_number = {name: self._number[Unit("machine", name)] for name in jobset.machines}
        # Sorted, so that the order of a file's rows does not change the search.
        alternates = [
            sorted(
                (machine_number[machine], to_ticks(time))
                for machine, time in operation.alternates[: 1 if primary_only else None]
            )
            for operation in self.operations
        ]
        self.problem, self._ticks_per_step = _in_coarsest_steps(self._problem_in_ticks(alternates))

    def time(self, steps: float) -> float:
        return from_ticks(round(steps * self._ticks_per_step))

    def steps(self, time: float) -> int:
        """Rounded up."""
        return -(-to_ticks(time) // self._ticks_per_step)

    def schedule(self, plan: Plan) -> Schedule:
        ends = plan.start + self.problem.time[plan.alternate]
        planned = (
            ScheduledOperation(
                operation.job,
                operation.name,
                self._units[units[MACHINE]].name,
                self.time(start),
                self.time(end),
                operation.tools,
                tuple(self._units[u].copy for u in units[FIRST_TOOL:][: len(operation.tools)]),
            )
            for operation, units, start, end in zip(
                self.operations, plan.unit.tolist(), plan.start.tolist(), ends.tolist(), strict=True
            )
        )
        return Schedule(self.jobset, (*self.started.operations, *planned))

    def outline(self, schedule: Schedule) -> Plan:
        """The order, machines and copies of an earlier schedule, left open where edits differ."""
        plan = open_plan(self.problem)
        earlier = {
            (name_key(entry.job), name_key(entry.operation)): (rank, entry)
            for rank, entry in enumerate(schedule.operations)
        }
        ranks = np.zeros(len(self.operations))
        for index, operation in enumerate(self.operations):
            rank, entry = earlier.get(
                (name_key(operation.job), name_key(operation.name)), (0, None)
            )
            follows = index > 0 and self.operations[index - 1].job == operation.job
            ranks[index] = max(rank, ranks[index - 1]) if follows else rank
            if entry:
                self._copy_choices(entry, index, plan)
        plan.order[:] = np.argsort(ranks, kind="stable")
        return plan

    def _copy_choices(self, entry: ScheduledOperation, index: int, plan: Plan) -> None:
        for alternate in range(*self.problem.first_alternate[index : index + 2]):
            if name_key(self._units[self.problem.machine[alternate]].name) == name_key(
                entry.machine
            ):
                plan.alternate[index] = alternate
        copies = dict(zip(map(name_key, entry.tools), entry.tool_copies, strict=False))
        for slot, tool in enumerate(self.operations[index].tools, start=FIRST_TOOL):
            unit = Unit("tool", tool, copies.get(name_key(tool), 0))
            plan.unit[index, slot] = self._number.get(unit, OPEN)

    def _after_started_work(self) -> dict[Unit, float]:
        free_at: dict[Unit, float] = {}
        for entry in self.started.operations:
            tools = (
                Unit("tool", *held) for held in zip(entry.tools, entry.tool_copies, strict=True)
            )
            for unit in Unit("job", entry.job), Unit("machine", entry.machine), *tools:
                free_at[unit] = max(free_at.get(unit, 0), entry.end)
        return free_at

    def _list_units(self) -> list[Unit]:
        units = [Unit("job", job) for job in dict.fromkeys(op.job for op in self.operations)]
        units += (Unit("machine", name) for name in sorted(self.jobset.machines, key=natural_order))
        for tool in self.jobset.tools:
            copies = self.jobset.availability_of("tool", tool).copies
            units += (Unit("tool", tool, copy) for copy in range(1, copies + 1))
        return units

    def _problem_in_ticks(self, alternates: Sequence[Sequence[tuple[int, int]]]) -> Problem:
        rules = [self.jobset.availability_of(unit.kind, unit.name) for unit in self._units]
        job = _indices(self._number[Unit("job", operation.job)] for operation in self.operations)
        return Problem(
            first_operation=_firsts(np.bincount(job).tolist()),
            job=job,
            first_alternate=_firsts(map(len, alternates)),
            machine=_indices(machine for options in alternates for machine, _ in options),
            time=np.array([time for options in alternates for _, time in options], np.int64),
            slots=_indices(FIRST_TOOL + len(operation.tools) for operation in self.operations),
            tool=self._first_copies(self.operations),
            copies=_indices(
                rule.copies if unit.copy == 1 else 0
                for unit, rule in zip(self._units, rules, strict=True)
            ),
            ready=_ticks(
                max(rule.ready, self.started.now, self._free_at.get(unit, 0))
                for unit, rule in zip(self._units, rules, strict=True)
            ),
            first_window=_firsts(len(rule.downtime) for rule in rules),
            down_from=_ticks(window.start for rule in rules for window in rule.downtime),
            down_to=_ticks(window.end for rule in rules for window in rule.downtime),
            machine_count=len(self.jobset.machines),
            fixed_end=to_ticks(max(self._free_at.values(), default=0)),
        )

    def _first_copies(self, operations: Sequence[Operation]) -> Indices:
        width = FIRST_TOOL + max((len(operation.tools) for operation in operations), default=0)
        first_copy = np.zeros((len(operations), width), np.uint32)
        for index, operation in enumerate(operations):
            for slot, tool in enumerate(operation.tools, start=FIRST_TOOL):
                first_copy[index, slot] = self._number[Unit("tool", tool)]
        return first_copy


def _in_coarsest_steps(problem: Problem) -> tuple[Problem, int]:
    """Divides all times by their common divisor, so that bounds round up to a reachable time."""
    times = np.concatenate([problem.time, problem.ready, problem.down_from, problem.down_to])
    step = gcd(int(np.gcd.reduce(times)), problem.fixed_end) or 1
    return problem._replace(
        time=problem.time // step,
        ready=problem.ready // step,
        down_from=problem.down_from // step,
        down_to=problem.down_to // step,
        fixed_end=problem.fixed_end // step,
    ), step


def _indices(values: Iterable[int]) -> Indices:
    return np.fromiter(values, np.uint32)


def _firsts(counts: Iterable[int]) -> Indices:
    return _indices(accumulate(counts, initial=0))


def _ticks(times: Iterable[float]) -> Times:
    return np.fromiter(map(to_ticks, times), np.int64)
