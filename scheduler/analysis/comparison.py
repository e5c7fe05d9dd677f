"""What differs between two job sets, or two schedules, in plain words."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from scheduler.model.jobset import JobSet
from scheduler.model.names import counted, name_key
from scheduler.model.operations import Operation
from scheduler.model.schedule import Schedule, ScheduledOperation
from scheduler.model.shop.availability import Availability, Downtime, Kind
from scheduler.model.times import format_time, rounded

# A machine that comes or goes for more operations than this gets one line, not one for each.
MOST_OPERATIONS_NAMED = 3


@dataclass(frozen=True)
class Move:
    """An operation that is in both schedules, on another machine, tool copy or time."""

    job: str
    operation: str
    before: ScheduledOperation
    after: ScheduledOperation

    @property
    def shift(self) -> float:
        """How much later it starts; below 0 if earlier."""
        return rounded(self.after.start - self.before.start)

    @property
    def changes(self) -> str:
        """For example "from M3 to M1, starts 4 later (6 to 10)"."""
        before, after, parts = self.before, self.after, []
        if name_key(before.machine) != name_key(after.machine):
            parts.append(f"from {before.machine} to {after.machine}")
        if self.shift:
            way = "later" if self.shift > 0 else "earlier"
            times = f"{format_time(before.start)} to {format_time(after.start)}"
            parts.append(f"starts {abs(self.shift)} {way} ({times})")
        elif before.end != after.end:
            parts.append(f"ends at {format_time(after.end)}, not {format_time(before.end)}")
        copies = dict(zip(map(name_key, before.tools), before.tool_copies, strict=True))
        for tool, copy in zip(after.tools, after.tool_copies, strict=True):
            if (earlier := copies.get(name_key(tool), copy)) != copy:
                parts.append(f"uses copy {copy} of {tool}, not copy {earlier}")
        return ", ".join(parts)

    @property
    def sentence(self) -> str:
        return f"{self.after}: {self.changes}"


def moved_operations(before: Schedule, after: Schedule) -> list[Move]:
    """In the order in which they start in `after`. Added and removed operations are left out."""
    earlier = {_key(entry.job, entry.operation): entry for entry in before.operations}
    moves = (
        Move(entry.job, entry.operation, earlier[key], entry)
        for entry in after.operations
        if (key := _key(entry.job, entry.operation)) in earlier
    )
    return [move for move in moves if move.changes]


def makespan_change(before: Schedule, after: Schedule) -> str:
    """For example "The makespan goes from 42 to 44: 2 longer (4.8%)"."""
    old, new = rounded(before.makespan), rounded(after.makespan)
    if old == new:
        return f"The makespan stays at {new}."
    change = f"{rounded(abs(new - old))} {'longer' if new > old else 'shorter'}"
    share = f" ({percent(abs(new - old), old)})" if old else ""
    return f"The makespan goes from {old} to {new}: {change}{share}."


def percent(part: float, whole: float) -> str:
    share = round(100 * part / whole, 1)
    return "under 0.1%" if part and not share else f"{share:g}%"


def describe_edits(before: JobSet, after: JobSet) -> list[str]:
    """One line for each edit, such as "J2 operation 1: M3 and M2 removed". None if they match."""
    lines, summarised = _machine_edits(before, after)
    old_routes = {name_key(job): route for job, route in before.routes.items()}
    for job, route in after.routes.items():
        if old_route := old_routes.pop(name_key(job), None):
            lines += _route_edits(old_route, route, summarised)
        else:
            lines.append(f"Job {job} added, with {counted(len(route), 'operation')}")
    lines += (f"Job {route[0].job} removed" for route in old_routes.values())
    return lines + list(_availability_edits(before, after))


def _key(job: str, operation: str) -> tuple[str, str]:
    return name_key(job), name_key(operation)


def _listed(names: Sequence[str]) -> str:
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]}"


def _machine_edits(before: JobSet, after: JobSet) -> tuple[list[str], set[str]]:
    """Lines for the machines that came or went as a whole, and those machines' keys."""
    lines, summarised = [], set()
    for own, other, verb in (before, after, "removed from"), (after, before, "added to"):
        shared = set(map(name_key, other.machines))
        uses = Counter(machine for op in own.operations for machine, _ in op.alternates)
        for machine, operations in uses.items():
            if name_key(machine) not in shared and operations > MOST_OPERATIONS_NAMED:
                lines.append(f"Machine {machine} {verb} the shop ({operations:,} operations)")
                summarised.add(name_key(machine))
    return lines, summarised


def _route_edits(
    before: Sequence[Operation], after: Sequence[Operation], summarised: set[str]
) -> Iterator[str]:
    old, new = ({name_key(op.name): op for op in route} for route in (before, after))
    for key, operation in new.items():
        if key not in old:
            yield f"{operation} added"
        elif changes := list(_operation_edits(old[key], operation, summarised)):
            yield f"{operation}: {'; '.join(changes)}"
    yield from (f"{operation} removed" for key, operation in old.items() if key not in new)
    if [key for key in old if key in new] != [key for key in new if key in old]:
        yield f"Job {after[0].job} now runs in the order {', '.join(op.name for op in after)}"


def _operation_edits(before: Operation, after: Operation, summarised: set[str]) -> Iterator[str]:
    old, new = ({name_key(a.machine): a for a in op.alternates} for op in (before, after))
    if removed := [a.machine for key, a in old.items() if key not in new and key not in summarised]:
        yield f"{_listed(removed)} removed"
    added = [a for key, a in new.items() if key not in old and key not in summarised]
    if added:
        yield f"{_listed([f'{machine} (time {time})' for machine, time in added])} added"
    for key, (machine, time) in new.items():
        if key in old and old[key].time != time:
            yield f"time on {machine} changed from {old[key].time} to {time}"
    old_primary, new_primary = next(iter(old)), next(iter(new))
    if old_primary != new_primary and old_primary in new:
        yield f"primary machine is {new[new_primary].machine}, not {old[old_primary].machine}"
    if set(map(name_key, before.tools)) != set(map(name_key, after.tools)):
        was, now = ("+".join(op.tools) or "none" for op in (before, after))
        yield f"tool changed from {was} to {now}"


def _availability_edits(before: JobSet, after: JobSet) -> Iterator[str]:
    old = {(rule.kind, name_key(rule.name)): rule for rule in before.availability}
    names: dict[Kind, Iterable[str]] = {
        "job": after.jobs,
        "machine": after.machines,
        "tool": after.tools,
    }
    for kind, members in names.items():
        for name in members:
            was = old.get((kind, name_key(name))) or Availability(kind, name)
            if changes := list(_rule_edits(was, after.availability_of(kind, name))):
                yield f"{kind.capitalize()} {name}: {'; '.join(changes)}"


def _rule_edits(before: Availability, after: Availability) -> Iterator[str]:
    if before.copies != after.copies:
        yield f"copies changed from {before.copies} to {after.copies}"
    if before.ready != after.ready:
        yield f"ready at {after.ready}, not {before.ready}"
    if added := _windows_only_in(after.downtime, before.downtime):
        yield f"downtime {added} added"
    if removed := _windows_only_in(before.downtime, after.downtime):
        yield f"downtime {removed} removed"


def _windows_only_in(own: Iterable[Downtime], other: Iterable[Downtime]) -> str:
    windows = [f"from {start} to {end}" for start, end in sorted(set(own) - set(other))]
    return _listed(windows) if windows else ""
