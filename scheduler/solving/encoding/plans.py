"""Plans as schedules, and schedules as plans."""

import numpy as np

from scheduler.model.jobset import JobSet
from scheduler.model.names import name_key
from scheduler.model.schedule import Schedule, ScheduledOperation
from scheduler.model.times import TICKS_PER_UNIT, from_squared_ticks, from_ticks, to_ticks
from scheduler.solving.encoding.arrays import problem_for
from scheduler.solving.encoding.numbering import Numbering, Unit
from scheduler.solving.problem import FIRST_TOOL, MACHINE, OPEN, Plan, open_plan
from scheduler.solving.replan import StartedWork


class Encoding:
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
        self.jobset, self.started = jobset, started
        numbering = Numbering(jobset, started, primary_only, lateness)
        self.operations, self.units, self._number = (
            numbering.operations,
            numbering.units,
            numbering.number,
        )
        self.problem, weight_step = problem_for(numbering)
        self._ticks_per_step = numbering.step
        self._per_lateness = numbering.step * weight_step
        finished = Schedule(jobset, started.operations).lateness if started.operations else 0
        self._fixed_lateness = round(finished * TICKS_PER_UNIT**2)

    def lateness(self, of_plan: float) -> float:
        """In the job set's terms, with that of the jobs whose work has all started."""
        whole = int(of_plan)
        rest = round((of_plan - whole) * self._per_lateness)
        return from_squared_ticks(self._fixed_lateness + whole * self._per_lateness + rest)

    def plan_lateness(self, lateness: float) -> int:
        """The inverse of `lateness`, rounded up."""
        own = round(lateness * TICKS_PER_UNIT**2) - self._fixed_lateness
        return max(-(-own // self._per_lateness), 0)

    def time(self, steps: float) -> float:
        return from_ticks(round(steps * self._ticks_per_step))

    def steps(self, time: float) -> int:
        """Rounded up."""
        return -(-to_ticks(time) // self._ticks_per_step)

    def schedule(self, plan: Plan) -> Schedule:
        planned = (
            ScheduledOperation(
                operation.job,
                operation.name,
                self.units[units[MACHINE]].name,
                self.time(start),
                self.time(end),
                operation.tools,
                tuple(self.units[u].copy for u in units[FIRST_TOOL:][: len(operation.tools)]),
            )
            for operation, units, start, end in zip(
                self.operations,
                plan.unit.tolist(),
                plan.start.tolist(),
                plan.end.tolist(),
                strict=True,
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
            if name_key(self.units[self.problem.machine[alternate]].name) == name_key(
                entry.machine
            ):
                plan.alternate[index] = alternate
        copies = dict(zip(map(name_key, entry.tools), entry.tool_copies, strict=False))
        for slot, tool in enumerate(self.operations[index].tools, start=FIRST_TOOL):
            unit = Unit("tool", tool, copies.get(name_key(tool), 0))
            plan.unit[index, slot] = self._number.get(unit, OPEN)
