"""Judges a schedule against a job set. It shares no code with any solver."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from scheduler.model.jobset import JobSet
from scheduler.model.names import name_key
from scheduler.model.operations import Operation
from scheduler.model.schedule import Schedule, ScheduledOperation
from scheduler.model.shop.availability import Availability, Kind
from scheduler.model.times import format_time, to_ticks


@dataclass(frozen=True)
class Violation:
    """A broken rule: `rule` is a fixed word for programs, `message` a sentence for people."""

    rule: str
    message: str

    def __str__(self) -> str:
        return self.message


def check(jobset: JobSet, schedule: Schedule) -> list[Violation]:
    """Every rule of `jobset` that `schedule` breaks. An empty list means that it is valid."""
    violations = []
    rules = _Rules(jobset)
    placed: dict[tuple[str, str], ScheduledOperation] = {}
    for entry in schedule.operations:
        operation = jobset.find(entry.job, entry.operation)
        if operation is None:
            violations.append(Violation("unknown", f"{entry} is not in the job set."))
        elif (operation.job, operation.name) in placed:
            violations.append(Violation("repeated", f"{entry} is scheduled more than once."))
        else:
            placed[operation.job, operation.name] = entry
            violations += _machine_and_time(operation, entry)
            violations += _tools(operation, entry, rules)
            violations += _availability(entry, rules)
    violations += (
        Violation("missing", f"{operation} is not scheduled.")
        for operation in jobset.operations
        if (operation.job, operation.name) not in placed
    )
    for job, route in jobset.routes.items():
        violations += _job_order([placed[job, op.name] for op in route if (job, op.name) in placed])
    violations += _overlaps(list(placed.values()), rules)
    return violations


class _Rules:
    """Availability by name, however the schedule spells it."""

    def __init__(self, jobset: JobSet) -> None:
        self._rules = {(rule.kind, name_key(rule.name)): rule for rule in jobset.availability}

    def of(self, kind: Kind, name: str) -> Availability | None:
        return self._rules.get((kind, name_key(name))) if self._rules else None

    def copies(self, tool: str) -> int:
        rule = self.of("tool", tool)
        return rule.copies if rule else 1


def _span(entry: ScheduledOperation) -> str:
    return f"{entry} ({format_time(entry.start)} to {format_time(entry.end)})"


def _machine_and_time(operation: Operation, entry: ScheduledOperation) -> Iterator[Violation]:
    machine = name_key(entry.machine)
    time = next((time for name, time in operation.alternates if name_key(name) == machine), None)
    if time is None:
        yield Violation("machine", f"{entry} is on {entry.machine}, which cannot do it.")
    elif to_ticks(entry.end) - to_ticks(entry.start) != to_ticks(time):
        yield Violation(
            "duration", f"{_span(entry)} must take {format_time(time)} on {entry.machine}."
        )
    if entry.start < 0:
        yield Violation("ready", f"{_span(entry)} starts before time 0.")


def _tools(operation: Operation, entry: ScheduledOperation, rules: _Rules) -> Iterator[Violation]:
    if sorted(map(name_key, entry.tools)) != sorted(map(name_key, operation.tools)):
        needed, given = ("+".join(tools) or "no tool" for tools in (operation.tools, entry.tools))
        yield Violation("tool", f"{entry} needs {needed} but has {given}.")
    if len(entry.tool_copies) != len(entry.tools):
        yield Violation("copy", f"{entry} must name one copy for each of its tools.")
    for tool, copy in zip(entry.tools, entry.tool_copies, strict=False):
        if not 1 <= copy <= rules.copies(tool):
            yield Violation(
                "copy", f"{entry} uses copy {copy} of {tool}, which has {rules.copies(tool)}."
            )


def _availability(entry: ScheduledOperation, rules: _Rules) -> Iterator[Violation]:
    used = [rules.of("job", entry.job), rules.of("machine", entry.machine)]
    used += (rules.of("tool", tool) for tool in entry.tools)
    start, end = to_ticks(entry.start), to_ticks(entry.end)
    for rule in filter(None, used):
        if rule.ready and start < to_ticks(rule.ready):
            yield Violation(
                "ready",
                f"{_span(entry)} starts before {rule.kind} {rule.name} is ready "
                f"at {format_time(rule.ready)}.",
            )
        index = bisect_right(rule.downtime, start, key=lambda window: to_ticks(window.end))
        if index < len(rule.downtime) and to_ticks((window := rule.downtime[index]).start) < end:
            yield Violation(
                "downtime",
                f"{_span(entry)} overlaps the downtime of {rule.kind} {rule.name} "
                f"({format_time(window.start)} to {format_time(window.end)}).",
            )


def _job_order(route: list[ScheduledOperation]) -> Iterator[Violation]:
    for earlier, later in pairwise(route):
        if to_ticks(later.start) < to_ticks(earlier.end):
            yield Violation("order", f"{_span(later)} starts before {_span(earlier)} has ended.")


def _overlaps(entries: list[ScheduledOperation], rules: _Rules) -> Iterator[Violation]:
    """`entries` are sorted by start and then end, so a time of 0 may touch either end."""
    latest: dict[tuple[str, str, int], ScheduledOperation | None] = defaultdict(lambda: None)
    for entry in entries:
        copies = zip(entry.tools, entry.tool_copies, strict=False)
        units = [("machine", entry.machine, 1), *(("tool", tool, copy) for tool, copy in copies)]
        for kind, name, copy in units:
            unit = kind, name_key(name), copy
            holder = latest[unit]
            if holder and to_ticks(entry.start) < to_ticks(holder.end):
                which = f" (copy {copy})" if kind == "tool" and rules.copies(name) > 1 else ""
                yield Violation(
                    "overlap", f"{_span(holder)} and {_span(entry)} both use {kind} {name}{which}."
                )
            if not holder or entry.end > holder.end:
                latest[unit] = entry
