"""Plans as schedules, and schedules as plans."""

from collections.abc import Sequence
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from math import ulp

import numpy as np

from scheduler.checker import check
from scheduler.model.errors import InputError
from scheduler.model.jobset import JobSet
from scheduler.model.names import name_key
from scheduler.model.schedule import Schedule, ScheduledOperation
from scheduler.model.timeline import Timeline
from scheduler.model.times import TICKS_PER_UNIT, from_squared_ticks, from_ticks, to_ticks
from scheduler.solving.encoding.numbering import Numbering, Unit
from scheduler.solving.encoding.problems import problem_for
from scheduler.solving.problem import FIRST_TOOL, MACHINE, OPEN, TOO_LATE, Plan, open_plan
from scheduler.solving.replan import StartedWork


class Encoding(Numbering):
    """The `problem` for a job set, and the way back from its numbers to names and times.

    With `lateness`, the problem has the due dates and weights of the jobs that are left to plan.
    """

    def __init__(
        self,
        jobset: JobSet,
        started: StartedWork,
        primary_only: bool = False,
        lateness: bool = False,
    ) -> None:
        super().__init__(jobset, started, primary_only, lateness)
        self.problem = problem_for(self)
        self._per_lateness = self.step * self.weight_step
        finished = Schedule(jobset, started.operations).jobs if started.operations else ()
        self._fixed_lateness = sum(
            to_ticks(jobset.order_of(each.job).weight) * to_ticks(each.late) for each in finished
        )

    def lateness(self, of_plan: float) -> float:
        """In the job set's terms, with that of the jobs whose work has all started."""
        whole = int(of_plan)
        rest = round((of_plan - whole) * self._per_lateness)
        return from_squared_ticks(self._fixed_lateness + whole * self._per_lateness + rest)

    def plan_lateness(self, lateness: float) -> int:
        """The inverse of `lateness`. Where a float is too coarse it errs low, as a bound must."""
        least = Fraction(lateness) - Fraction(ulp(lateness))
        own = least * TICKS_PER_UNIT**2 - self._fixed_lateness
        return max(-(-own // self._per_lateness), 0)

    def time(self, steps: float) -> float:
        return from_ticks(round(steps * self.step))

    def steps_to_reach(self, time: float) -> int:
        return -(-to_ticks(time) // self.step)

    def schedule(self, plan: Plan) -> Schedule:
        entries, starts, ends = [*self.started.operations], plan.start.tolist(), plan.end.tolist()
        for op, held, *steps in zip(self.operations, plan.unit.tolist(), starts, ends, strict=True):
            machine, (start, end) = self.units[held[MACHINE]].name, map(self.time, steps)
            copies = tuple(self.units[unit].copy for unit in held[FIRST_TOOL:][: len(op.tools)])
            entry = ScheduledOperation(op.job, op.name, machine, start, end, op.tools, copies)
            entries.append(entry)
        return Schedule(self.jobset, tuple(entries))

    def checked_schedule(self, plan: Plan) -> Schedule:
        if not plan.is_feasible:
            raise self.lack_of_time(plan)
        schedule = self.schedule(plan)
        if violations := check(schedule.jobset, schedule):
            raise RuntimeError(f"The solver made an invalid schedule: {violations[0]}")
        return schedule

    def lack_of_time(self, plan: Plan) -> InputError:
        first = next(operation for operation in plan.order if plan.end[operation] >= TOO_LATE)
        machine = self.units[plan.unit[first, MACHINE]].name
        return InputError(
            f"No working time was found for {self.operations[first]}: machine {machine} has too "
            "little of it, outside downtime and beside its other work. Give it weekly shifts, or "
            "the operation another machine."
        )

    def outline(self, schedule: Schedule) -> Plan:
        """An earlier schedule's order, machines, copies and starts; open where edits differ.

        A new operation follows the one before it in its job, and a new job comes last.
        """
        plan, entries = open_plan(self.problem), _in_sequence(schedule)
        earlier = {_key(entry.job, entry.operation): rank for rank, entry in enumerate(entries)}
        known_jobs = {job for job, _ in earlier}
        ranks = np.zeros(len(self.operations))
        for index, operation in enumerate(self.operations):
            job, _ = key = _key(operation.job, operation.name)
            rank = earlier.get(key, 0 if job in known_jobs else len(entries))
            follows = index > 0 and self.operations[index - 1].job == operation.job
            ranks[index] = max(rank, ranks[index - 1]) if follows else rank
            if key in earlier:
                self._copy_choices(entries[rank], index, plan)
        plan.order[:] = np.argsort(ranks, kind="stable")
        return plan

    def _copy_choices(self, entry: ScheduledOperation, index: int, plan: Plan) -> None:
        modes = self.problem.modes
        plan.start[index] = to_ticks(entry.start) // self.step
        for mode in modes.of(index):
            if name_key(self.units[modes.machine[mode]].name) == name_key(entry.machine):
                plan.mode[index] = mode
        copies = dict(zip(map(name_key, entry.tools), entry.tool_copies, strict=False))
        for slot, tool in enumerate(self.operations[index].tools, start=FIRST_TOOL):
            unit = Unit("tool", tool, copies.get(name_key(tool), 0))
            plan.unit[index, slot] = self.number.get(unit, OPEN)


def _key(job: str, operation: str) -> tuple[str, str]:
    return name_key(job), name_key(operation)


def _in_sequence(schedule: Schedule) -> Sequence[ScheduledOperation]:
    """By start. Operations without length that share a moment follow their order on each unit."""
    if all(entry.duration for entry in schedule.operations):
        return schedule.operations
    timeline = Timeline(schedule)
    by_job = pairwise(sorted(schedule.operations, key=lambda entry: entry.job))
    on_tools = (pair for queue in timeline.on_tools.values() for pair in pairwise(queue))
    graph = TopologicalSorter[ScheduledOperation](dict.fromkeys(schedule.operations, ()))
    for earlier, later in (
        *(pair for queue in timeline.on_machines.values() for pair in pairwise(queue)),
        *((one, other) for one, other in on_tools if one.machine != other.machine),
        *((one, other) for one, other in by_job if one.job == other.job),
    ):
        graph.add(later, earlier)
    try:
        return sorted(graph.static_order(), key=lambda entry: (entry.start, entry.end))
    except CycleError:
        return schedule.operations
