"""The lists for the shop floor: by machine, by tool and by day."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from functools import cache, partial
from itertools import pairwise

from scheduler.analysis.usage import Resource
from scheduler.analysis.wording import length, moment
from scheduler.files.cells.limits import MAX_SHEET_ROWS
from scheduler.files.export.rows import Value, Values, clock_time
from scheduler.model.jobset import JobSet
from scheduler.model.names import natural_order
from scheduler.model.schedule import Schedule, ScheduledOperation
from scheduler.model.timeline import Timeline, ToolMove
from scheduler.model.times import Clock

_DAY = timedelta(days=1)
_DAY_COLUMNS = "day machine from to task job operation part quantity tool then_to note"


def machine_list(
    schedule: Schedule, values: Values, timeline: Timeline, clock: Clock | None
) -> Values:
    """The schedule's `values`, each with its place in its machine's queue and its changeover."""
    header, *rows = values
    row_of = dict(zip(schedule.operations, rows, strict=True))
    at = header.index("machine")
    more = ["change_to", "change_start", "change_end"] if schedule.jobset.changeovers else []
    table: Values = [["machine", "position", *header[:at], *header[at + 1 :], *more]]
    for machine in sorted(timeline.on_machines, key=natural_order):
        for position, entry in enumerate(timeline.on_machines[machine], start=1):
            row = [machine, position, *row_of[entry][:at], *row_of[entry][at + 1 :]]
            if change := timeline.changeovers.get(entry):
                row += change.to_family, when(clock, change.start), when(clock, change.end)
            table.append(row + [""] * (len(table[0]) - len(row)))
    return table


def tool_list(schedule: Schedule, timeline: Timeline, clock: Clock | None) -> Values:
    jobset, uses = schedule.jobset, timeline.on_tools
    moves = {(move.tool, move.needed_by): move for move in timeline.tool_moves}
    header = ["tool", "copy", "start", "end", "machine", "comes_from", "job", "operation"]
    header += ("start_at", "end_at") if clock else ()
    table: Values = [[*header, *["carry"] * bool(jobset.moves)]]
    for tool, copy in sorted(uses, key=lambda unit: (natural_order(unit[0]), unit[1])):
        for index, entry in enumerate(uses[tool, copy]):
            move = moves.get((tool, entry))
            source = move.from_machine if move else "" if index else "magazine"
            row: list[Value] = [tool, copy, entry.start, entry.end, entry.machine, source]
            row += entry.job, entry.operation
            row += (when(clock, entry.start), when(clock, entry.end)) if clock else ()
            table.append(row + [_carrying(jobset, move) if move else ""] * bool(jobset.moves))
    return table


def when(clock: Clock | None, number: float) -> Value:
    return clock_time(clock, number) if clock else number


def _carrying(jobset: JobSet, move: ToolMove) -> str:
    way = f"From {move.from_machine} to {move.to_machine}"
    if move.end > move.start:
        way += f" ({length(jobset, move.end - move.start)})"
    free, needed = moment(jobset, move.start), moment(jobset, move.needed_by.start)
    return f"{way}: free at {free}, needed at {needed}"


class DayList:
    """Each day's changeovers and work, machine by machine. What goes on is on each of its days."""

    def __init__(self, schedule: Schedule, timeline: Timeline, clock: Clock) -> None:
        self._jobset, self._timeline = schedule.jobset, timeline
        self._at = cache(partial(clock_time, Clock(clock.start.replace(tzinfo=None), clock.unit)))
        routes = sorted(schedule.operations, key=lambda entry: entry.job)
        self._then_to = {a: b.machine for a, b in pairwise(routes) if a.job == b.job}
        self._moves: dict[ScheduledOperation, list[ToolMove]] = defaultdict(list)
        for move in timeline.tool_moves:
            self._moves[move.needed_by].append(move)
        days = (clock.at(schedule.makespan) - clock.start).days + 1
        self._fits_a_sheet = days * len(timeline.on_machines) < MAX_SHEET_ROWS / 2

    def values(self) -> Values:
        days: dict[Value, Values] = defaultdict(list)
        for machine in sorted(self._timeline.on_machines, key=natural_order):
            for entry in self._timeline.on_machines[machine]:
                for row in self._rows(machine, entry):
                    days[row[0]].append(row)
        return [[*_DAY_COLUMNS.split()], *(r for day in sorted(days, key=str) for r in days[day])]

    def _rows(self, machine: str, entry: ScheduledOperation) -> Iterator[list[Value]]:
        if change := self._timeline.changeovers.get(entry):
            for times, first, goes_on in self._days(machine, change.start, change.end):
                task = f"{'Change' if first else 'Go on changing'} over to {change.to_family}"
                yield [*times, task, *[""] * 6, goes_on]
        order = self._jobset.order_of(entry.job)
        quantity = order.quantity if order.part or order.quantity != 1 else ""
        tools = "+".join(
            self._title(*held) for held in zip(entry.tools, entry.tool_copies, strict=False)
        )
        work: list[Value] = [entry.job, entry.operation, order.part, quantity, tools]
        for times, first, goes_on in self._days(machine, entry.start, entry.end):
            fetch = [self._fetching(move) for move in self._moves[entry] if first]
            note = ". ".join(filter(None, [*fetch, goes_on]))
            then_to = "" if goes_on else self._then_to.get(entry, "")
            yield [*times, "Run" if first else "Go on", *work, then_to, note]

    def _days(
        self, machine: str, start: float, end: float
    ) -> Iterator[tuple[list[Value], bool, str]]:
        """For each day: four cells, whether it is the first day, and a note if more follow."""
        if not self._fits_a_sheet:
            opens, closes = self._at(start), self._at(end)
            yield (
                [opens.date(), machine, opens.time(), closes.time()],
                True,
                f"Ends {closes.date()}",
            )
            return
        days: dict[date, tuple[time, time]] = {}
        for piece in self._timeline.pieces(machine, start, end):
            opens, closes = map(self._at, piece)
            while True:
                day = opens.date()
                until = closes if closes.date() == day else datetime.combine(day + _DAY, time(0))
                days[day] = days.get(day, (opens.time(),))[0], until.time()
                if (opens := until) == closes:
                    break
        notes = [f"Goes on {day:%a} {days[day][0]:%H:%M}" for day in list(days)[1:]]
        for index, (day, goes_on) in enumerate(zip(days, [*notes, ""], strict=False)):
            yield [day, machine, *days[day]], index == 0, goes_on

    def _fetching(self, move: ToolMove) -> str:
        free, needed = self._at(move.start), self._at(move.needed_by.start)
        since = f" after {free.hour:02}:{free.minute:02}" if free.date() == needed.date() else ""
        return f"Fetch {self._title(move.tool, move.copy)} from {move.from_machine}{since}"

    def _title(self, tool: str, copy: int) -> str:
        return Resource("tool", tool, copy).title(self._jobset)
