"""What was edited between two job sets, in plain words."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from scheduler.analysis.clocks import Conversion
from scheduler.analysis.wording import deadline, listed, moment, unit_of
from scheduler.model.jobset import JobSet
from scheduler.model.names import counted, name_key
from scheduler.model.operations import Operation
from scheduler.model.shop.availability import Availability, Downtime
from scheduler.model.shop.tables import AVAILABILITY, ORDERS, SIDE_TABLES, Column, SideTable
from scheduler.model.times import SYMBOLS

# A machine that comes or goes for more operations than this gets one line, not one for each.
MOST_OPERATIONS_NAMED = 3


def describe_edits(before: JobSet, after: JobSet) -> list[str]:
    """One line for each edit, such as "J2 operation 1: M3 and M2 removed". None if they match.

    Without shifts, another start or unit by itself only changes how the same plan is shown. Beside
    anything else it is an edit, and times are then compared by the calendar.
    """
    lines, conversion = (
        _Edits(before, after, Conversion()).lines(),
        Conversion.between(before, after),
    )
    if conversion == Conversion() or not (lines or after.shifts):
        return lines
    return [*_clock_edits(before, after), *_Edits(before, after, conversion).lines()]


def _clock_edits(before: JobSet, after: JobSet) -> Iterator[str]:
    if before.start and after.start and before.start != after.start:
        yield f"The plan starts at {moment(after, 0)}, not {moment(before, 0)}"
    was, now = unit_of(before), unit_of(after)
    if was and now and was != now:
        yield f"Times are in {now}, not {was}"


class _Edits:
    def __init__(self, before: JobSet, after: JobSet, conversion: Conversion) -> None:
        self._before, self._after, self._conversion = before, after, conversion
        self._machine_lines, self._summarised = _machine_edits(before, after)

    def lines(self) -> list[str]:
        before, after, lines, orders = self._before, self._after, [*self._machine_lines], []
        old_routes = {name_key(job): route for job, route in before.routes.items()}
        for job, route in after.routes.items():
            if not (old_route := old_routes.pop(name_key(job), None)):
                lines.append(f"Job {job} added, with {counted(len(route), 'operation')}")
                continue
            was, now = before.order_of(old_route[0].job), after.order_of(job)
            if was.quantity != now.quantity:  # the order's line stands for the times that follow
                old_route = tuple(op.for_order(op.job, now.quantity) for op in old_route)
            lines += self._route(old_route, route)
            if changes := list(self._cells(ORDERS.columns, was, now)):
                orders.append(f"Order {job}: {'; '.join(changes)}")
        lines += (f"Job {route[0].job} removed" for route in old_routes.values())
        lines += (*orders, *self._availability())
        for table in SIDE_TABLES.values():
            if table not in (ORDERS, AVAILABILITY):
                lines += self._rows(table)
        return lines

    def _route(self, before: Sequence[Operation], after: Sequence[Operation]) -> Iterator[str]:
        old, new = ({name_key(op.name): op for op in route} for route in (before, after))
        for key, operation in new.items():
            if key not in old:
                yield f"{operation} added"
            elif changes := list(self._operation(old[key], operation)):
                yield f"{operation}: {'; '.join(changes)}"
        yield from (f"{operation} removed" for key, operation in old.items() if key not in new)
        if [key for key in old if key in new] != [key for key in new if key in old]:
            yield f"Job {after[0].job} now runs in the order {', '.join(op.name for op in after)}"

    def _operation(self, before: Operation, after: Operation) -> Iterator[str]:
        old, new = ({name_key(a.machine): a for a in op.alternates} for op in (before, after))
        in_one = (old.keys() ^ new.keys()) - self._summarised
        if removed := [a.machine for key, a in old.items() if key in in_one]:
            yield f"{listed(removed)} removed"
        if added := [a for key, a in new.items() if key in in_one]:
            times = [f"{machine} (time {self._time(self._after, time)})" for machine, time in added]
            yield f"{listed(times)} added"
        for key, (machine, time) in new.items():
            if key in old:
                yield from self._time_edit(f"time on {machine}", old[key].time, time)
        old_primary, new_primary = next(iter(old)), next(iter(new))
        if old_primary != new_primary and old_primary in new:
            yield f"primary machine is {new[new_primary].machine}, not {old[old_primary].machine}"
        if set(map(name_key, before.tools)) != set(map(name_key, after.tools)):
            was, now = ("+".join(op.tools) or "none" for op in (before, after))
            yield f"tool changed from {was} to {now}"
        if name_key(before.family) != name_key(after.family):
            yield f"family changed from {before.family or 'none'} to {after.family or 'none'}"
        yield from self._time_edit("wait", before.wait, after.wait)

    def _time_edit(self, what: str, old: float, new: float) -> Iterator[str]:
        if self._conversion.longer(old, new):
            was, now = self._time(self._before, old), self._time(self._after, new)
            yield f"{what} changed from {was} to {now}"

    def _availability(self) -> Iterator[str]:
        before, after = self._before, self._after
        old = {(rule.kind, name_key(rule.name)): rule for rule in before.availability}
        columns = [column for column in AVAILABILITY.columns if not column.name.startswith("down")]
        for kind, members in after.names.items() if old or after.availability else ():
            for name in members:
                was = old.get((kind, name_key(name))) or Availability(kind, name)
                now = after.availability_of(kind, name)
                if changes := [*self._cells(columns, was, now), *self._downtime(was, now)]:
                    yield f"{kind.capitalize()} {name}: {'; '.join(changes)}"

    def _downtime(self, was: Availability, now: Availability) -> Iterator[str]:
        """What is over before the later of the two starts is left out."""
        later = self._conversion.later_in_both
        old = [window for window in was.downtime if later(window.end, 0)]
        new = [window for window in now.downtime if later(0, window.end)]
        gone, come = list[Downtime](), list[Downtime]()
        while old and new:
            gap = later(old[-1].start, new[-1].start) or later(old[-1].end, new[-1].end)
            if not gap:
                del old[-1], new[-1]
            elif gap > 0:
                come.append(new.pop())
            else:
                gone.append(old.pop())
        sides = (self._after, come + new, "added"), (self._before, gone + old, "removed")
        for jobset, own, verb in sides:
            if spans := [
                f"from {moment(jobset, a)} to {moment(jobset, b)}" for a, b in sorted(own)
            ]:
                yield f"downtime {listed(spans)} {verb}"

    def _rows(self, table: SideTable) -> Iterator[str]:
        """A row is known by its names and days. Its times are what can change."""
        if self._conversion.factor == 1 and table.rows(self._before) == table.rows(self._after):
            return
        naming = [column for column in table.columns if column.kind in ("name", "choice", "days")]
        timing = [column for column in table.columns if column not in naming]
        titles: dict[str, str] = {}
        old: dict[str, dict[str, object]] = defaultdict(dict)
        new: dict[str, dict[str, object]] = defaultdict(dict)
        for jobset, rows in (self._before, old), (self._after, new):
            for row in table.rows(jobset):
                cells = ((column.name, _cell(column, row)) for column in naming)
                title = ", ".join(f"{name} {cell}" for name, cell in cells if cell) or "any other"
                titles[key := name_key(title)] = title
                # Windows add up, but of several times for one thing only the first counts.
                if not rows[key] or len(timing) > 1:
                    rows[key][" to ".join(self._words(c, jobset, row) for c in timing)] = row
        for key, title in titles.items():
            was, now = (
                ", ".join(sorted(t[key])).replace("none to none", "closed") for t in (old, new)
            )
            differs = was != now
            if len(old[key]) == len(new[key]) == 1:  # other words may be the same in another unit
                differs = any(self._cells(timing, *old[key].values(), *new[key].values()))
            if differs:
                change = f"{now}, not {was}" if was and now else f"{now} added" if now else ""
                yield f"{table.title} ({title}): {change or f'{was} removed'}"

    def _cells(self, columns: Sequence[Column], old: object, new: object) -> Iterator[str]:
        for column in columns:
            if self._differs(column, _cell(column, old), _cell(column, new)):
                was = self._words(column, self._before, old)
                now = self._words(column, self._after, new)
                if column.kind == "moment":
                    yield f"{column.name} at {now}, not {was}"
                else:
                    yield f"{column.title.lower()} changed from {was} to {now}"

    def _differs(self, column: Column, old: Any, new: Any) -> object:
        match column.kind if old is not None and new is not None else None:
            case "time":
                return self._conversion.longer(old, new)
            case "moment":
                return self._conversion.later_in_both(old, new)
            case "end":
                return self._conversion.later(old, new)
        return old != new and _key(old) != _key(new)

    def _time(self, jobset: JobSet, time: float) -> str:
        """As it stands in the table."""
        unit = unit_of(jobset) if self._conversion.factor != 1 else None
        return f"{time:.15g} {SYMBOLS[unit]}" if unit else f"{time:.15g}"

    def _words(self, column: Column, jobset: JobSet, row: object) -> str:
        cell = _cell(column, row)
        if cell in (None, "", ()):
            return "none"
        match column.kind:
            case "time":
                return self._time(jobset, cell)
            case "moment":
                return moment(jobset, cell)
            case "end":
                return deadline(jobset, cell)
            case "names":
                return "+".join(cell)
            case "hour":
                return f"{cell:%H:%M:%S}".removesuffix(":00")
        return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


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


def _cell(column: Column, row: object) -> Any:
    return getattr(row, column.field or column.name)


def _key(cell: object) -> object:
    if isinstance(cell, tuple):
        return set(map(name_key, cell))
    return name_key(cell) if isinstance(cell, str) else cell
