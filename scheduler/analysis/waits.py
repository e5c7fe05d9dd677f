"""What holds a schedule back: what each operation waited for, the critical chain, the bottleneck.

Everything here expects a schedule that passes `check`, and all sentences are plain text.
"""

from bisect import bisect_left
from dataclasses import dataclass
from typing import Literal

from scheduler.analysis.usage import (
    Load,
    Unit,
    job_times,
    loads,
    units_of,
)
from scheduler.model.schedule import Schedule, ScheduledOperation
from scheduler.model.shop.availability import Availability
from scheduler.model.times import format_time, rounded
from scheduler.solving.replan import Replan, started_work

Cause = Literal["job", "machine", "tool", "ready", "downtime", "replan", "fixed", "nothing"]


@dataclass(frozen=True)
class Wait:
    """Why an operation starts when it does. `after` is the operation that held it up, if any."""

    cause: Cause
    sentence: str
    after: ScheduledOperation | None = None


def fixed_operations(schedule: Schedule, replan: Replan | None) -> frozenset[ScheduledOperation]:
    """The operations that a replan kept because they had started."""
    kept = {(op.job, op.operation) for op in started_work(schedule.jobset, replan).operations}
    return frozenset(op for op in schedule.operations if (op.job, op.operation) in kept)


class Waits:
    """Says for any operation of a schedule what it waited for."""

    def __init__(self, schedule: Schedule, replan: Replan | None = None) -> None:
        self._jobset = schedule.jobset
        self._now = replan.now if replan else 0
        self._fixed = fixed_operations(schedule, replan)
        # The operation before each one in its job (key None) and on each of its units.
        self._before: dict[ScheduledOperation, dict[Unit | None, ScheduledOperation]] = {}
        last_of_job: dict[str, ScheduledOperation] = {}
        last_on: dict[Unit, ScheduledOperation] = {}
        for entry in schedule.operations:
            before = self._before[entry] = {}
            if entry.job in last_of_job:
                before[None] = last_of_job[entry.job]
            last_of_job[entry.job] = entry
            for unit in units_of(entry):
                if unit in last_on:
                    before[unit] = last_on[unit]
                last_on[unit] = entry

    def of(self, entry: ScheduledOperation) -> Wait:
        """Where several things end just as it starts, its own job counts first."""
        start = format_time(entry.start)
        if entry in self._fixed:
            return Wait("fixed", f"{entry} had started before the replan, so it stays at {start}.")
        if wait := self._for_operation(entry) or self._for_availability(entry):
            return wait
        if entry.start == 0:
            return Wait("nothing", f"{entry} starts at 0 and waited for nothing.")
        if entry.start == self._now:
            return Wait("replan", f"{entry} starts at {start}, the time of the replan.")
        return Wait(
            "nothing",
            f"{entry} waited for nothing: its job, machine and tools were free before {start}.",
            self._freed_last(entry),
        )

    def _for_operation(self, entry: ScheduledOperation) -> Wait | None:
        until = format_time(entry.start)
        for unit, earlier in self._before[entry].items():
            if earlier.end != entry.start:
                continue
            if unit is None:
                reason = f"its job: operation {earlier.operation} ends at {until}"
                return Wait("job", f"{entry} waited for {reason}.", earlier)
            reason = f"{unit.kind} {unit.title(self._jobset)}, which {earlier} holds until {until}"
            return Wait(unit.kind, f"{entry} waited for {reason}.", earlier)
        return None

    def _for_availability(self, entry: ScheduledOperation) -> Wait | None:
        rules = self._rules(entry)
        for rule in rules:
            if rule.ready and rule.ready == entry.start:
                reason = f"{rule.kind} {rule.name} to be ready at {rule.ready}"
                return Wait("ready", f"{entry} waited for {reason}.")
        for rule in rules:
            index = bisect_left(rule.downtime, entry.start, key=lambda window: window.end)
            if index < len(rule.downtime) and (window := rule.downtime[index]).end == entry.start:
                reason = f"{rule.kind} {rule.name}, which is down from {window.start}"
                # Earlier work is to blame too only if the operation could have run before it.
                earliest = max(self._now, *(rule.ready for rule in rules))
                had_room = rounded(earliest + entry.duration) <= window.start
                after = self._freed_last(entry) if had_room else None
                return Wait("downtime", f"{entry} waited for {reason} to {window.end}.", after)
        return None

    def _freed_last(self, entry: ScheduledOperation) -> ScheduledOperation | None:
        return max(self._before[entry].values(), key=lambda earlier: earlier.end, default=None)

    def _rules(self, entry: ScheduledOperation) -> list[Availability]:
        rules = [self._jobset.availability_of(kind, name) for kind, name, _ in units_of(entry)]
        return [self._jobset.availability_of("job", entry.job), *rules]


def critical_chain(
    schedule: Schedule, replan: Replan | None = None
) -> tuple[ScheduledOperation, ...]:
    """The operations that set the makespan, in running order: each held up the next.

    It goes back to time 0, or to a ready time, a downtime or a replan that nothing could beat.
    """
    waits = Waits(schedule, replan)
    chain = []
    entry = max(schedule.operations, key=lambda operation: operation.end, default=None)
    while entry is not None:
        chain.append(entry)
        entry = waits.of(entry).after
    return tuple(reversed(chain))


def bottleneck(schedule: Schedule, replan: Replan | None = None) -> str:
    """One sentence. Of all that the critical chain uses, it names what has the least idle time."""
    makespan, now = schedule.makespan, replan.now if replan else 0
    if makespan == 0:
        return "There is no bottleneck: no operation takes any time."
    chain = critical_chain(schedule, replan)
    since = now if now < makespan else 0
    on_chain = {(kind, name) for entry in chain for kind, name, _ in units_of(entry)}
    ranked = loads(schedule, since)
    load = next((load for load in ranked if (load.kind, load.name) in on_chain), ranked[0])
    span = f"the time from {format_time(since)} on" if since else "the makespan"
    how_busy = _how_busy(load, rounded(makespan - since), span)
    if _is_one_job_without_waiting(schedule, chain):
        return (
            f"Job {chain[0].job} sets the makespan, running from {format_time(chain[0].start)} to "
            f"{format_time(makespan)} without waiting; the busiest that it uses is "
            f"{load.kind} {load.name}, {how_busy}."
        )
    return f"The bottleneck is {load.kind} {load.name}, {how_busy}."


def _is_one_job_without_waiting(schedule: Schedule, chain: tuple[ScheduledOperation, ...]) -> bool:
    times = next(times for times in job_times(schedule) if times.job == chain[-1].job)
    return times.waiting == 0 and all(entry.job == times.job for entry in chain)


def _how_busy(load: Load, length: float, span: str) -> str:
    words = f"busy for {load.busy / length:.0%} of {span} ({load.busy} of {length})"
    if load.copies > 1:
        words = f"whose {load.copies} copies are on average {words}"
    if load.unavailable:
        words += f" and unavailable for {load.unavailable / length:.0%}"
    return words
