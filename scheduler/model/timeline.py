"""What a valid schedule implies: its pauses, changeovers and moves."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property, partial
from itertools import pairwise
from typing import NamedTuple

from scheduler.model.names import name_key
from scheduler.model.running_order import in_running_order
from scheduler.model.schedule import Schedule, ScheduledOperation
from scheduler.model.times import from_ticks, rounded, to_ticks


class Span(NamedTuple):
    start: float
    end: float


class MachineChange(NamedTuple):
    """A changeover. From `start` to `end` it does `time` of work, and may pause."""

    machine: str
    from_family: str
    to_family: str
    start: float
    end: float
    time: float


class ToolMove(NamedTuple):
    tool: str
    copy: int
    from_machine: str
    to_machine: str
    start: float
    end: float
    needed_by: ScheduledOperation


class Timeline:
    """After a replan at `now`, a changeover begins no sooner than that, where it has the room."""

    def __init__(self, schedule: Schedule, now: float = 0) -> None:
        self._schedule, self._jobset, self._now = schedule, schedule.jobset, now

    def pieces(self, machine: str, start: float, end: float) -> list[Span]:
        """The parts of a span in which the machine works."""
        calendar = self._jobset.calendar_of(machine)
        if calendar is None or start == end:
            return [Span(start, end)]
        windows = calendar.windows(to_ticks(start), to_ticks(end))
        return [Span(from_ticks(opens), from_ticks(closes)) for opens, closes in windows]

    def worked(self, machine: str, start: float, end: float) -> float:
        """The machine's working time within a span."""
        calendar = self._jobset.calendar_of(machine)
        if calendar is None:
            return rounded(end - start)
        return from_ticks(calendar.worked(to_ticks(end)) - calendar.worked(to_ticks(start)))

    def fitted(
        self, machine: str, ready: float, work: float, tools: Sequence[str] = ()
    ) -> Span | None:
        """The first span from `ready` on that shifts and downtime leave for this work."""
        calendar = self._jobset.calendar_of(machine)
        rules = [self._jobset.availability_of("tool", tool) for tool in tools]
        rules.append(self._jobset.availability_of("machine", machine))
        ticks, earliest = to_ticks(work), to_ticks(ready)
        while True:
            start = calendar.next_open(earliest) if calendar else earliest
            if start is None:
                return None
            if (end := calendar.end_of(start, ticks) if calendar else start + ticks) is None:
                return None
            cuts = [window.end for rule in rules if (window := rule.downtime_within(start, end))]
            if not cuts:
                return Span(from_ticks(start), from_ticks(end))
            earliest = to_ticks(max(cuts))

    @cached_property
    def routes(self) -> dict[str, list[ScheduledOperation]]:
        """Each job's operations in running order."""
        routes = defaultdict(list)
        for entry in self._schedule.operations:
            routes[entry.job].append(entry)
        return routes

    @cached_property
    def on_machines(self) -> dict[str, list[ScheduledOperation]]:
        """Each machine's operations in running order."""
        spelling = {name_key(machine): machine for machine in self._jobset.machines}
        entries = defaultdict(list)
        for entry in self._schedule.operations:
            entries[spelling.get(name_key(entry.machine), entry.machine)].append(entry)
        return {
            machine: in_running_order(own, partial(self._has_changed_over, machine), self.family)
            for machine, own in entries.items()
        }

    @cached_property
    def on_tools(self) -> dict[tuple[str, int], list[ScheduledOperation]]:
        """The operations of each tool and copy, in running order."""
        entries = defaultdict(list)
        for entry in self._schedule.operations:
            for held in zip(entry.tools, entry.tool_copies, strict=False):
                entries[held].append(entry)
        return {
            held: in_running_order(own, self._has_arrived, lambda entry: entry.machine)
            for held, own in entries.items()
        }

    @cached_property
    def changeovers(self) -> dict[ScheduledOperation, MachineChange]:
        """By the operation that each comes before. Those that take no time are left out."""
        return {
            entry: change
            for machine, entries in (self.on_machines.items() if self._jobset.changeovers else ())
            for earlier, entry in zip([None, *entries], entries, strict=False)
            if (change := self.changeover(machine, earlier, entry))
        }

    @cached_property
    def tool_moves(self) -> list[ToolMove]:
        """Every change of machine, from the moment that the tool is free, even if it takes 0."""
        return [
            ToolMove(
                *held, last.machine, entry.machine, last.end, self.tool_arrival(last, entry), entry
            )
            for held, entries in self.on_tools.items()
            for last, entry in pairwise(entries)
            if last.machine != entry.machine
        ]

    def family(self, entry: ScheduledOperation) -> str:
        operation = self._jobset.find(entry.job, entry.operation)
        return self._jobset.family_of(operation) if operation else entry.job

    def changeover(
        self, machine: str, earlier: ScheduledOperation | None, entry: ScheduledOperation
    ) -> MachineChange | None:
        rule = self._jobset.availability_of("machine", machine)
        families = self.family(earlier) if earlier else rule.set_up_for, self.family(entry)
        if not (time := self._jobset.changeover_times.between(machine, *families)):
            return None
        free = earlier.end if earlier else rule.ready
        span = self.fitted(machine, max(free, self._now), time)
        if self._now > free and not (span and span.end <= entry.start):
            span = self.fitted(machine, free, time)
        return MachineChange(machine, *families, *(span or (free, rounded(free + time))), time)

    def tool_arrival(self, last: ScheduledOperation, entry: ScheduledOperation) -> float:
        return rounded(
            last.end + self._jobset.move_times.between("tool", last.machine, entry.machine)
        )

    def waiting(self, job: str) -> float:
        """The time from when a job is ready to its end in which nothing is done to it."""
        route = self.routes[job]
        working = sum(self.worked(entry.machine, entry.start, entry.end) for entry in route)
        return rounded(route[-1].end - self._jobset.ready_of(job) - working)

    def wait_after(self, entry: ScheduledOperation) -> float:
        operation = self._jobset.find(entry.job, entry.operation)
        return operation.wait if operation else 0

    def part_arrival(self, last: ScheduledOperation, machine: str) -> float:
        move = self._jobset.move_times.between("part", last.machine, machine)
        return rounded(last.end + self.wait_after(last) + move)

    def _has_changed_over(
        self, machine: str, earlier: ScheduledOperation | None, entry: ScheduledOperation
    ) -> bool:
        change = self.changeover(machine, earlier, entry)
        return change is None or change.end <= entry.start

    def _has_arrived(self, last: ScheduledOperation | None, entry: ScheduledOperation) -> bool:
        return last is None or self.tool_arrival(last, entry) <= entry.start
