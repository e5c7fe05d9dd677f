"""Judges a schedule against a job set. It shares no code with any solver."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from scheduler.checker.shop import Shop
from scheduler.model.jobset import JobSet
from scheduler.model.names import name_key
from scheduler.model.operations import Operation
from scheduler.model.running_order import in_running_order
from scheduler.model.schedule import Schedule, ScheduledOperation
from scheduler.model.shop.availability import Availability
from scheduler.model.times import format_time, from_ticks, to_ticks


@dataclass(frozen=True)
class Violation:
    """A broken rule: `rule` is a fixed word for programs, `message` a sentence for people."""

    rule: str
    message: str

    def __str__(self) -> str:
        return self.message


class _Step(NamedTuple):
    operation: Operation
    entry: ScheduledOperation


Violations = Iterator[Violation]
Gap = Callable[[ScheduledOperation | None, ScheduledOperation], Violations]


def check(jobset: JobSet, schedule: Schedule) -> list[Violation]:
    """Every rule of `jobset` that `schedule` breaks. An empty list means that it is valid."""
    violations = []
    shop = Shop(jobset)
    placed: dict[tuple[str, str], _Step] = {}
    for entry in schedule.operations:
        operation = jobset.find(entry.job, entry.operation)
        if operation is None:
            violations.append(Violation("unknown", f"{entry} is not in the job set."))
        elif (operation.job, operation.name) in placed:
            violations.append(Violation("repeated", f"{entry} is scheduled more than once."))
        else:
            placed[operation.job, operation.name] = _Step(operation, entry)
            for rule in _machine_and_time, _shift, _tools, _ready, _downtime:
                violations += rule(shop, operation, entry)
    violations += (
        Violation("missing", f"{operation} is not scheduled.")
        for operation in jobset.operations
        if (operation.job, operation.name) not in placed
    )
    routes = {
        job: [placed.get((job, op.name)) for op in route] for job, route in jobset.routes.items()
    }
    for route in routes.values():
        violations += _job_order(jobset, route)
    violations += _assemblies(jobset, routes)
    entries = [step.entry for step in placed.values()]
    violations += _overlaps(shop, entries)
    if jobset.changeovers:
        violations += _changeovers(shop, entries)
    if jobset.moves:
        violations += _tool_moves(jobset, entries)
    return violations


def _span(entry: ScheduledOperation) -> str:
    return f"{entry} ({format_time(entry.start)} to {format_time(entry.end)})"


def _machine_and_time(shop: Shop, operation: Operation, entry: ScheduledOperation) -> Violations:
    machine = name_key(entry.machine)
    time = next((time for name, time in operation.alternates if name_key(name) == machine), None)
    if time is None:
        yield Violation("machine", f"{entry} is on {entry.machine}, which cannot do it.")
        return
    start, work = to_ticks(entry.start), to_ticks(time)
    hours = shop.hours(machine)
    if (end := hours.end_of(start, work) if hours else start + work) != to_ticks(entry.end):
        message = f"{_span(entry)} must take {format_time(time)} on {entry.machine}"
        if end is None:
            message += ", which closes for good before that"
        elif end != start + work:
            message += f", so with its pauses it ends at {from_ticks(end)}"
        yield Violation("duration", f"{message}.")


def _shift(shop: Shop, _: Operation, entry: ScheduledOperation) -> Violations:
    start = to_ticks(entry.start)
    if start >= 0 and (hours := shop.hours(entry.machine)) and hours.next_open(start) != start:
        yield Violation("shift", f"{_span(entry)} starts while {entry.machine} is closed.")


def _tools(shop: Shop, operation: Operation, entry: ScheduledOperation) -> Violations:
    if sorted(map(name_key, entry.tools)) != sorted(map(name_key, operation.tools)):
        needed, given = ("+".join(tools) or "no tool" for tools in (operation.tools, entry.tools))
        yield Violation("tool", f"{entry} needs {needed} but has {given}.")
    if len(entry.tool_copies) != len(entry.tools):
        yield Violation("copy", f"{entry} must name one copy for each of its tools.")
    for tool, copy in zip(entry.tools, entry.tool_copies, strict=False):
        if not 1 <= copy <= shop.copies(tool):
            yield Violation(
                "copy", f"{entry} uses copy {copy} of {tool}, which has {shop.copies(tool)}."
            )


def _availability(shop: Shop, entry: ScheduledOperation) -> Iterable[Availability]:
    tools = (shop.rule("tool", tool) for tool in entry.tools)
    return filter(None, (shop.rule("machine", entry.machine), *tools))


def _ready(shop: Shop, operation: Operation, entry: ScheduledOperation) -> Violations:
    if entry.start < 0:
        yield Violation("ready", f"{_span(entry)} starts before time 0.")
    held = [("job", operation.job, shop.jobset.ready_of(operation.job))]
    held += ((rule.kind, rule.name, rule.ready) for rule in _availability(shop, entry))
    for kind, name, ready in held:
        if ready and to_ticks(entry.start) < to_ticks(ready):
            yield Violation(
                "ready",
                f"{_span(entry)} starts before {kind} {name} is ready at {format_time(ready)}.",
            )


def _downtime(shop: Shop, _: Operation, entry: ScheduledOperation) -> Violations:
    for rule in _availability(shop, entry):
        if window := rule.downtime_within(to_ticks(entry.start), to_ticks(entry.end)):
            yield Violation(
                "downtime",
                f"{_span(entry)} overlaps the downtime of {rule.kind} {rule.name} "
                f"({window.start} to {window.end}).",
            )


def _job_order(jobset: JobSet, route: list[_Step | None]) -> Violations:
    for (_, earlier), (_, later) in pairwise(filter(None, route)):
        if to_ticks(later.start) < to_ticks(earlier.end):
            yield Violation("order", f"{_span(later)} starts before {_span(earlier)} has ended.")
    for step, following in pairwise(route):
        if step and following:
            yield from _wait_and_move(jobset, step, following.entry)


def _assemblies(jobset: JobSet, routes: dict[str, list[_Step | None]]) -> Violations:
    for order in jobset.orders:
        for job in order.after:
            if (last := routes[job][-1]) and (first := routes[order.job][0]):
                if to_ticks(first.entry.start) < to_ticks(last.entry.end):
                    yield Violation(
                        "after",
                        f"{_span(first.entry)} starts before {_span(last.entry)}, "
                        "which goes into it, has ended.",
                    )
                yield from _wait_and_move(jobset, last, first.entry)


def _wait_and_move(jobset: JobSet, step: _Step, later: ScheduledOperation) -> Violations:
    operation, earlier = step
    gap, wait = to_ticks(later.start) - to_ticks(earlier.end), to_ticks(operation.wait)
    move = to_ticks(jobset.move_times.between("part", earlier.machine, later.machine))
    if 0 <= gap < wait:
        yield Violation(
            "wait",
            f"{_span(later)} starts before the wait of {from_ticks(wait)} after "
            f"{_span(earlier)} is over.",
        )
    elif wait <= gap < wait + move:
        yield Violation(
            "move",
            f"{_span(later)} starts before the part has come from {earlier.machine} to "
            f"{later.machine}, at {from_ticks(to_ticks(earlier.end) + wait + move)}.",
        )


def _overlaps(shop: Shop, entries: list[ScheduledOperation]) -> Violations:
    """`entries` are sorted by start and then end, so a time of 0 may touch either end."""
    latest: dict[tuple[str, str, int], ScheduledOperation | None] = defaultdict(lambda: None)
    for entry in entries:
        copies = zip(entry.tools, entry.tool_copies, strict=False)
        units = [("machine", entry.machine, 1), *(("tool", tool, copy) for tool, copy in copies)]
        for kind, name, copy in units:
            unit = kind, name_key(name), copy
            holder = latest[unit]
            if holder and to_ticks(entry.start) < to_ticks(holder.end):
                which = f" (copy {copy})" if kind == "tool" and shop.copies(name) > 1 else ""
                yield Violation(
                    "overlap", f"{_span(holder)} and {_span(entry)} both use {kind} {name}{which}."
                )
            if not holder or entry.end > holder.end:
                latest[unit] = entry


def _changeovers(shop: Shop, entries: list[ScheduledOperation]) -> Violations:
    on_machines = defaultdict(list)
    for entry in entries:
        on_machines[name_key(entry.machine)].append(entry)
    for own in on_machines.values():
        yield from _gaps(own, partial(_changeover, shop), shop.family)


def _changeover(
    shop: Shop, earlier: ScheduledOperation | None, entry: ScheduledOperation
) -> Violations:
    rule = shop.rule("machine", entry.machine)
    if earlier:
        free, family = earlier.end, shop.family(earlier)
    else:
        free, family = (rule.ready, rule.set_up_for) if rule else (0, "")
    time = shop.jobset.changeover_times.between(entry.machine, family, shop.family(entry))
    start = to_ticks(entry.start)
    if not time or start < to_ticks(free):
        return
    span = shop.fitted(rule.name if rule else entry.machine, free, time)
    if span is None or start < to_ticks(span.end):
        origin = f" from {family}" if family else ""
        ending = f"it ends at {span.end}" if span else "it never finds the time"
        yield Violation(
            "changeover",
            f"{_span(entry)} starts before {entry.machine} has changed over{origin} to "
            f"{shop.family(entry)}. That takes {format_time(time)}, and {ending}.",
        )


def _tool_moves(jobset: JobSet, entries: list[ScheduledOperation]) -> Violations:
    on_copies, spelling = defaultdict(list), {name_key(tool): tool for tool in jobset.tools}
    for entry in entries:
        for tool, copy in zip(entry.tools, entry.tool_copies, strict=False):
            on_copies[spelling.get(name_key(tool), tool), copy].append(entry)
    for (tool, _), own in on_copies.items():
        yield from _gaps(own, partial(_tool_move, jobset, tool), lambda entry: entry.machine)


def _tool_move(
    jobset: JobSet, tool: str, earlier: ScheduledOperation | None, entry: ScheduledOperation
) -> Violations:
    if earlier:
        move = jobset.move_times.between("tool", earlier.machine, entry.machine)
        arrival = to_ticks(earlier.end) + to_ticks(move)
        if to_ticks(earlier.end) <= to_ticks(entry.start) < arrival:
            yield Violation(
                "move",
                f"{_span(entry)} starts before tool {tool} has come from {earlier.machine} to "
                f"{entry.machine}, at {from_ticks(arrival)}.",
            )


def _gaps(
    entries: list[ScheduledOperation], gap: Gap, kind: Callable[[ScheduledOperation], str]
) -> Violations:
    """Judges each of a unit's operations against the one before it."""
    ordered = in_running_order(entries, lambda *pair: not any(gap(*pair)), kind)
    for earlier, entry in zip([None, *ordered], ordered, strict=False):
        yield from gap(earlier, entry)
