"""The numbers that stand for a job set's operations and units, and the step that times count in."""

from collections.abc import Iterable, Iterator
from math import gcd
from typing import NamedTuple

import numpy as np

from scheduler.model.jobset import JobSet
from scheduler.model.names import natural_order
from scheduler.model.operations import Operation
from scheduler.model.orders import assembly_order
from scheduler.model.schedule import Schedule, ScheduledOperation
from scheduler.model.shop.availability import Kind
from scheduler.model.timeline import Timeline
from scheduler.model.times import to_ticks
from scheduler.solving.arrays import Times
from scheduler.solving.methods import has_rules
from scheduler.solving.replan import StartedWork


class Unit(NamedTuple):
    kind: Kind
    name: str
    copy: int = 1


class Numbering:
    """`operations` are those left to plan. `history` is of the started work.

    `last_on` has each unit's last started operation. `step` is the common divisor of all ticks,
    so that bounds round up to a reachable time.
    """

    def __init__(
        self, jobset: JobSet, started: StartedWork, primary_only: bool, lateness: bool
    ) -> None:
        self.jobset, self.started = jobset, started
        fixed = {(entry.job, entry.operation) for entry in started.operations}
        self.operations = [op for op in _feeders_first(jobset) if (op.job, op.name) not in fixed]
        self.jobs = list(dict.fromkeys(operation.job for operation in self.operations))
        self.machines = sorted(jobset.machines, key=natural_order)
        self.units = self._list_units()
        self.number = {unit: number for number, unit in enumerate(self.units)}
        self.history = Timeline(Schedule(jobset, started.operations))
        self.last_on = self._last_started()
        machine_number = {name: self.number[Unit("machine", name)] for name in self.machines}
        # Sorted, so that the order of a file's rows does not change the search.
        self.alternates = [
            sorted(
                (machine_number[machine], to_ticks(time))
                for machine, time in operation.alternates[: 1 if primary_only else None]
            )
            for operation in self.operations
        ]
        self.dues = [jobset.order_of(job).due if lateness else None for job in self.jobs]
        self.weights = [
            0 if due is None else to_ticks(jobset.order_of(job).weight)
            for job, due in zip(self.jobs, self.dues, strict=True)
        ]
        self.weight_step = gcd(*self.weights) or 1
        self.ready = [max(self.free_since(unit), started.now) for unit in self.units]
        self.step = gcd(*self._all_ticks()) or 1

    def steps(self, times: Iterable[float]) -> Times:
        return np.fromiter(map(to_ticks, times), np.int64) // self.step

    def free_since(self, unit: Unit) -> float:
        """When it is ready and done with started work, which may be before the replan."""
        last = self.last_on.get(unit)
        if unit.kind == "job":
            ready = self.jobset.ready_of(unit.name)
        else:
            ready = self.jobset.availability_of(unit.kind, unit.name).ready
        return max(ready, last.end) if last else ready

    def _list_units(self) -> list[Unit]:
        units = [Unit("job", job) for job in self.jobs]
        units += (Unit("machine", name) for name in self.machines)
        for tool in self.jobset.tools:
            copies = self.jobset.availability_of("tool", tool).copies
            units += (Unit("tool", tool, copy) for copy in range(1, copies + 1))
        return units

    def _last_started(self) -> dict[Unit, ScheduledOperation]:
        timeline = self.history
        last = {Unit("job", entry.job): entry for entry in self.started.operations}
        last |= {Unit("machine", name): own[-1] for name, own in timeline.on_machines.items()}
        return last | {Unit("tool", *held): own[-1] for held, own in timeline.on_tools.items()}

    def _all_ticks(self) -> Iterator[int]:
        jobset = self.jobset
        yield from (time for options in self.alternates for _, time in options)
        times = [*self.ready, *(due for due in self.dues if due is not None)]
        times.append(max((entry.end for entry in self.started.operations), default=0))
        times += (time for rule in jobset.availability for down in rule.downtime for time in down)
        if has_rules(jobset) or any(due is not None for due in self.dues):
            times += (operation.wait for operation in jobset.operations)
            times += (entry.end for entry in self.last_on.values())
            times += map(self.free_since, self.units)
            times += (row.time for table in (jobset.changeovers, jobset.moves) for row in table)
        yield from map(to_ticks, set(times))
        for calendar in filter(None, set(map(jobset.calendar_of, self.machines))):
            yield from (calendar.repeats_from, calendar.week)
            yield from (moment for window in calendar.listed for moment in window)


def _feeders_first(jobset: JobSet) -> Iterable[Operation]:
    if not any(order.after for order in jobset.orders):
        return jobset.operations
    jobs = assembly_order(map(jobset.order_of, jobset.jobs))
    return (operation for job in jobs for operation in jobset.routes[job])
