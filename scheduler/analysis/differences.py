"""What was edited between two job sets, in plain words."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from scheduler.analysis.wording import deadline, listed, moment, unit_of
from scheduler.model.jobset import JobSet
from scheduler.model.names import counted, name_key
from scheduler.model.operations import Operation
from scheduler.model.shop.availability import Availability
from scheduler.model.shop.tables import AVAILABILITY, ORDERS, SIDE_TABLES, Column, SideTable

# A machine that comes or goes for more operations than this gets one line, not one for each.
MOST_OPERATIONS_NAMED = 3


def describe_edits(before: JobSet, after: JobSet) -> list[str]:
    """One line for each edit, such as "J2 operation 1: M3 and M2 removed". None if they match."""
    lines, summarised = _machine_edits(before, after)
    old_routes = {name_key(job): route for job, route in before.routes.items()}
    orders = []
    for job, route in after.routes.items():
        if not (old_route := old_routes.pop(name_key(job), None)):
            lines.append(f"Job {job} added, with {counted(len(route), 'operation')}")
            continue
        was, now = before.order_of(old_route[0].job), after.order_of(job)
        if was.quantity != now.quantity:  # the order's line stands for the times that follow
            old_route = tuple(op.for_order(op.job, now.quantity) for op in old_route)
        lines += _route_edits(old_route, route, summarised)
        if was != now and (changes := list(_cell_edits(ORDERS.columns, before, was, after, now))):
            orders.append(f"Order {job}: {'; '.join(changes)}")
    lines += (f"Job {route[0].job} removed" for route in old_routes.values())
    lines += (*orders, *_availability_edits(before, after))
    for table in SIDE_TABLES.values():
        if table not in (ORDERS, AVAILABILITY) and table.rows(before) != table.rows(after):
            lines += _row_edits(table, before, after)
    return [*_clock_edits(before, after, bool(lines)), *lines]


def _clock_edits(before: JobSet, after: JobSet, others: bool) -> Iterator[str]:
    """By themselves they only change how the same plan is shown, unless there are shifts."""
    old, new = before.clock, after.clock
    if after.shifts or others or _moments(before) != _moments(after):
        if old and new and old.start != new.start:
            yield f"The plan starts at {new.start:%Y-%m-%d %H:%M}, not {old.start:%Y-%m-%d %H:%M}"
        was, now = unit_of(before), unit_of(after)
        if was and now and was != now:
            yield f"Times are in {now}, not {was}"


def _moments(jobset: JobSet) -> set[object]:
    rules = {(name_key(r.name), r.ready, r.downtime) for r in jobset.availability}
    return rules | {(name_key(order.job), order.ready, order.due) for order in jobset.orders}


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
        yield f"{listed(removed)} removed"
    added = [a for key, a in new.items() if key not in old and key not in summarised]
    if added:
        yield f"{listed([f'{machine} (time {time})' for machine, time in added])} added"
    for key, (machine, time) in new.items():
        if key in old and old[key].time != time:
            yield f"time on {machine} changed from {old[key].time} to {time}"
    old_primary, new_primary = next(iter(old)), next(iter(new))
    if old_primary != new_primary and old_primary in new:
        yield f"primary machine is {new[new_primary].machine}, not {old[old_primary].machine}"
    if set(map(name_key, before.tools)) != set(map(name_key, after.tools)):
        was, now = ("+".join(op.tools) or "none" for op in (before, after))
        yield f"tool changed from {was} to {now}"
    if name_key(before.family) != name_key(after.family):
        yield f"family changed from {before.family or 'none'} to {after.family or 'none'}"
    if before.wait != after.wait:
        yield f"wait changed from {before.wait} to {after.wait}"


def _availability_edits(before: JobSet, after: JobSet) -> Iterator[str]:
    old = {(rule.kind, name_key(rule.name)): rule for rule in before.availability}
    columns = [column for column in AVAILABILITY.columns if not column.name.startswith("down")]
    for kind, members in after.names.items() if old or after.availability else ():
        for name in members:
            was = old.get((kind, name_key(name))) or Availability(kind, name)
            now = after.availability_of(kind, name)
            changes = list(_cell_edits(columns, before, was, after, now))
            gone, come = _downtime(before, was), _downtime(after, now)
            for own, other, verb in (come, gone, "added"), (gone, come, "removed"):
                kept = set(other.values()) if _start_moved(before, after) else ()
                if windows := [t for w, t in own.items() if w not in other and t not in kept]:
                    changes.append(f"downtime {listed(windows)} {verb}")
            if changes:
                yield f"{kind.capitalize()} {name}: {'; '.join(changes)}"


def _downtime(jobset: JobSet, rule: Availability) -> dict[object, str]:
    return {
        window: f"from {moment(jobset, window.start)} to {moment(jobset, window.end)}"
        for window in rule.downtime
    }


def _row_edits(table: SideTable, before: JobSet, after: JobSet) -> Iterator[str]:
    """A row is known by its names and days. Its times are what can change."""
    naming = [column for column in table.columns if column.kind in ("name", "choice", "days")]
    timing = [column for column in table.columns if column not in naming]
    titles: dict[str, str] = {}
    old: dict[str, list[str]] = defaultdict(list)
    new: dict[str, list[str]] = defaultdict(list)
    for jobset, times in (before, old), (after, new):
        for row in table.rows(jobset):
            cells = ((column.name, _cell(column, row)) for column in naming)
            title = ", ".join(f"{name} {cell}" for name, cell in cells if cell) or "any other"
            titles[key := name_key(title)] = title
            words = " to ".join(_words(column, jobset, row) for column in timing)
            # Windows add up, but of several times for one thing only the first counts.
            if not times[key] or (len(timing) > 1 and words not in times[key]):
                times[key].append(words)
    for key, title in titles.items():
        was, now = (", ".join(sorted(t[key])).replace("none to none", "closed") for t in (old, new))
        if was != now:
            change = f"{now}, not {was}" if was and now else f"{now} added" if now else ""
            yield f"{table.title} ({title}): {change or f'{was} removed'}"


def _cell_edits(
    columns: Sequence[Column], before: JobSet, old: object, after: JobSet, new: object
) -> Iterator[str]:
    for column in columns:
        if _key(_cell(column, old)) == _key(_cell(column, new)):
            continue
        was, now = _words(column, before, old), _words(column, after, new)
        if was == now and _start_moved(before, after):
            continue
        if column.kind == "moment":
            yield f"{column.name} at {now}, not {was}"
        else:
            yield f"{column.title.lower()} changed from {was} to {now}"


def _start_moved(before: JobSet, after: JobSet) -> bool:
    """Then one date is another number, which is no edit of its own."""
    return bool(before.clock and after.clock and before.clock != after.clock)


def _cell(column: Column, row: object) -> Any:
    return getattr(row, column.field or column.name)


def _key(cell: object) -> object:
    if isinstance(cell, tuple):
        return set(map(name_key, cell))
    return name_key(cell) if isinstance(cell, str) else cell


def _words(column: Column, jobset: JobSet, row: object) -> str:
    cell = _cell(column, row)
    if cell in (None, "", ()):
        return "none"
    match column.kind:
        case "moment":
            return moment(jobset, cell)
        case "end":
            return deadline(jobset, cell)
        case "names":
            return "+".join(cell)
        case "hour":
            return f"{cell:%H:%M:%S}".removesuffix(":00")
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)
