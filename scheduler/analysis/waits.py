"""What each operation of a schedule waited for.

Everything here expects a schedule that passes `check`, and all sentences are plain text.
"""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Literal, NamedTuple

from scheduler.analysis.usage import Resource, queues_of, units_of
from scheduler.analysis.wording import length, moment
from scheduler.model.schedule import Schedule, ScheduledOperation
from scheduler.model.shop.availability import Kind
from scheduler.model.timeline import Timeline
from scheduler.model.times import rounded
from scheduler.solving.replan import Replan, started_work

Cause = Literal[
    "job",
    "wait",
    "part move",
    "assembly",
    "machine",
    "changeover",
    "tool",
    "tool move",
    "ready",
    "downtime",
    "closed",
    "replan",
    "fixed",
    "nothing",
]


@dataclass(frozen=True)
class Wait:
    """Why an operation starts when it does. `after` is the operation that held it up, if any.

    `name` is that of the machine, tool or job that it waited for.
    """

    cause: Cause
    sentence: str
    after: ScheduledOperation | None = None
    name: str = ""


class Hold(NamedTuple):
    """One thing that keeps an operation from starting before `until`."""

    until: float
    cause: Cause
    kind: Kind
    name: str
    after: ScheduledOperation | None = None
    copy: int = 1


def fixed_operations(schedule: Schedule, replan: Replan | None) -> frozenset[ScheduledOperation]:
    """The operations that a replan kept because they had started."""
    kept = {(op.job, op.operation) for op in started_work(schedule.jobset, replan).operations}
    return frozenset(op for op in schedule.operations if (op.job, op.operation) in kept)


class Waits:
    """Says for any operation of a schedule what it waited for."""

    def __init__(self, schedule: Schedule, replan: Replan | None = None) -> None:
        self._jobset = jobset = schedule.jobset
        self._at, self._length = partial(moment, jobset), partial(length, jobset)
        self.now = replan.now if replan else 0
        self.fixed = fixed_operations(schedule, replan)
        self.timeline = Timeline(schedule, self.now)
        self.routes = self.timeline.routes
        queues = queues_of(self.timeline)
        self._in_job = {b: a for route in self.routes.values() for a, b in pairwise(route)}
        self._on_unit = {(b, unit): a for unit, own in queues.items() for a, b in pairwise(own)}

    def held_up_by(self, entry: ScheduledOperation) -> list[ScheduledOperation]:
        """Every operation that would have to end sooner for this one to start sooner."""
        if entry in self.fixed:
            return []
        tight = [
            hold.after
            for hold in self.holds(entry)
            if hold.after and hold.until >= self.now and self._opens_for(entry, hold.until)
        ]
        return tight or list(filter(None, [self.of(entry).after]))

    def holds(self, entry: ScheduledOperation) -> list[Hold]:
        """Its job's, its machine's and its tools' earlier work, and then their ready times."""
        jobset, units = self._jobset, units_of(entry)
        return [
            *self._parts(entry),
            *self._machine(entry),
            *(hold for unit in units[1:] for hold in self._tool(entry, unit)),
            Hold(jobset.ready_of(entry.job), "ready", "job", entry.job),
            *(Hold(jobset.availability_of(k, n).ready, "ready", k, n) for k, n, _ in units),
        ]

    def of(self, entry: ScheduledOperation) -> Wait:
        """Where several things end just as it starts, all are named, and its job is the cause."""
        start = self._at(entry.start)
        if entry in self.fixed:
            return Wait("fixed", f"{entry} had started before the replan, so it stays at {start}.")
        holds = self.holds(entry)
        last = max(holds, key=lambda hold: hold.until)
        if last.until == entry.start and (last.after or last.until):
            tied: dict[ScheduledOperation | None, Hold] = {}
            for hold in holds:
                if hold.until == last.until and (hold.after or hold.until):
                    tied.setdefault(hold.after, hold)
            reason = ". It also waited for ".join(self._reason(entry, h) for h in tied.values())
            return Wait(last.cause, f"{entry} waited for {reason}.", last.after, last.name)
        if wait := self._for_downtime(entry, holds):
            return wait
        if entry.start == 0:
            return Wait("nothing", f"{entry} starts at {start} and waited for nothing.")
        if entry.start == self.now:
            return Wait("replan", f"{entry} starts at {start}, the time of the replan.")
        if self._opens_for(entry, max(last.until, self.now)):
            sentence = f"{entry} waited for machine {entry.machine}, which is closed until {start}."
            after = last.after if last.until >= self.now else None
            return Wait("closed", sentence, after, entry.machine)
        return Wait(
            "nothing",
            f"{entry} waited for nothing: its job, machine and tools were free before {start}.",
            _freed_last(holds),
        )

    def _parts(self, entry: ScheduledOperation) -> Iterator[Hold]:
        own = self._in_job.get(entry)
        parts = self._jobset.order_of(entry.job).after
        for earlier in [own] if own else (self.routes[job][-1] for job in parts):
            until = self.timeline.part_arrival(earlier, entry.machine)
            cause: Cause = "job"
            if until > earlier.end:
                cause = "wait" if self.timeline.wait_after(earlier) else "part move"
            yield Hold(until, cause if own else "assembly", "job", earlier.job, earlier)

    def _machine(self, entry: ScheduledOperation) -> Iterator[Hold]:
        earlier = self._on_unit.get((entry, Resource("machine", entry.machine)))
        if change := self.timeline.changeovers.get(entry):
            put_off = earlier and earlier.end < self.now <= change.start
            yield Hold(
                change.end, "changeover", "machine", entry.machine, None if put_off else earlier
            )
        elif earlier:
            yield Hold(earlier.end, "machine", "machine", entry.machine, earlier)

    def _tool(self, entry: ScheduledOperation, unit: Resource) -> Iterator[Hold]:
        if earlier := self._on_unit.get((entry, unit)):
            until = self.timeline.tool_arrival(earlier, entry)
            cause: Cause = "tool move" if until > earlier.end else "tool"
            yield Hold(until, cause, "tool", unit.name, earlier, unit.copy)

    def _reason(self, entry: ScheduledOperation, hold: Hold) -> str:
        until, earlier = self._at(hold.until), hold.after
        if hold.cause == "changeover":
            change = self.timeline.changeovers[entry]
            was = f" from {change.from_family}" if change.from_family else ""
            return (
                f"machine {hold.name} to change over{was} to {change.to_family}, "
                f"which takes {self._length(change.time)} and ends at {until}"
            )
        if earlier is None:
            return f"{hold.kind} {hold.name} to be ready at {until}"
        if hold.kind == "job":
            return self._reason_in_job(entry, hold, earlier)
        unit = f"{hold.kind} {Resource(hold.kind, hold.name, hold.copy).title(self._jobset)}"
        held = f"which {earlier} holds until {self._at(earlier.end)}"
        if hold.cause == "tool move":
            return f"{unit}, {held}, to arrive from {earlier.machine} at {until}"
        return f"{unit}, {held}"

    def _reason_in_job(
        self, entry: ScheduledOperation, hold: Hold, earlier: ScheduledOperation
    ) -> str:
        until, wait = self._at(hold.until), self.timeline.wait_after(earlier)
        moves = rounded(earlier.end + wait) < hold.until
        arrives = f"arrives from {earlier.machine} at {until}"
        if hold.cause == "assembly":
            there = arrives if moves else f"is done at {until}"
            return f"job {earlier.job}, which goes into {entry.job} and {there}"
        if hold.cause == "wait":
            rest = f"and {arrives}" if moves else f"until {until}"
            step = f"operation {earlier.operation}"
            return f"its part, which must wait {self._length(wait)} after {step}, {rest}"
        if moves:
            return f"its part, which {arrives}"
        return f"its job: operation {earlier.operation} ends at {until}"

    def _for_downtime(self, entry: ScheduledOperation, holds: list[Hold]) -> Wait | None:
        free = max(hold.until for hold in holds)
        for kind, name, _ in units_of(entry):
            windows = self._jobset.availability_of(kind, name).downtime
            if not (index := bisect_right(windows, entry.start, key=lambda window: window.end)):
                continue
            start, end = windows[index - 1]
            if end > free and end >= self.now and self._opens_for(entry, end):
                # Earlier work is to blame too only if the operation could have run before it.
                earliest = max(self.now, *(h.until for h in holds if h.cause == "ready"))
                work = self.timeline.worked(entry.machine, entry.start, entry.end)
                alone = self.timeline.fitted(entry.machine, earliest, work)
                after = _freed_last(holds) if alone and alone.end <= start else None
                reason = f"{kind} {name}, which is down from {self._at(start)} to {self._at(end)}"
                return Wait("downtime", f"{entry} waited for {reason}.", after, name)
        return None

    def _opens_for(self, entry: ScheduledOperation, since: float) -> bool:
        """Whether its machine has no working time from this moment until it starts."""
        return not self.timeline.worked(entry.machine, since, entry.start)


def _freed_last(holds: list[Hold]) -> ScheduledOperation | None:
    return max(holds, key=lambda hold: (bool(hold.after), hold.until)).after
