"""Cells to a schedule. Whether it keeps the rules is for `check` to say."""

from datetime import timedelta
from itertools import islice

from scheduler.files.cells.durations import TimeReader, parse_time
from scheduler.files.cells.grid import DASHES, Grid, Guarded, Row, quoted
from scheduler.files.cells.headers.vocabulary import heading_of
from scheduler.files.cells.limits import MAX_RULES
from scheduler.files.cells.report import Report
from scheduler.files.tables.fixed_columns import (
    Match,
    PlainTable,
    header_row,
    plain_table,
    words_and_unit,
)
from scheduler.files.tables.moments import parse_date
from scheduler.files.tables.names import Names
from scheduler.model.errors import InputError
from scheduler.model.jobset import JobSet
from scheduler.model.limits import MAX_OPERATIONS, MAX_TIME
from scheduler.model.schedule import Schedule, ScheduledOperation
from scheduler.model.times import rounded

HEADERS = {
    "job": "",
    "operation": "",
    "machine": "",
    "tool": "",
    "start": "start starttime begin from",
    "end": "end endtime finish finishtime to completion",
    "duration": "duration",
    "label": "label",
    "tool_copy": "toolcopy toolcopies copy",
    "start_at": "startat",
    "end_at": "endat",
}
_NEEDED = ("job", "operation", "machine", "start", "end")


def _match(text: str) -> Match:
    words, unit = words_and_unit(text)
    name, heading = "".join(words), heading_of(text)
    for field, names in HEADERS.items():
        if name == field or name in names.split():
            return Match(field, name != field.replace("_", ""), unit)
    named = heading.field in HEADERS and not heading.rank.is_description
    return Match(heading.field if named else "", 1, unit)


def is_schedule(grid: Grid) -> bool:
    """Exports of routings carry planned dates too, so a start and an end alone do not decide."""
    if not (row := header_row(grid, _match)):
        return False
    columns = {_match(text).field: column for column, text in enumerate(row.cells)}
    if not {"job", "machine", "start", "end"} <= columns.keys():
        return False
    below = grid.head[grid.head.index(row) + 1 :][:1]
    times = [parse_time(each.cell(columns[name])) for each in below for name in ("start", "end")]
    return "label" in columns or all(time and not time.clock_parts for time in times)


def schedule_from(grid: Grid, jobset: JobSet) -> Schedule:
    table = plain_table(grid, _match)
    table.require([name for name in _NEEDED if name not in table.columns], "A schedule", _NEEDED)
    report = Report()
    rows = list(islice(table.rows(report, table.is_a_note), MAX_RULES + 1))
    if len(rows) > MAX_RULES:
        raise InputError(f"The schedule has more than {MAX_RULES:,} rows, which is the limit.")
    if jobset.unit == "minutes" and (unit := _coarser_unit(table, rows)):
        table.units.update(start=unit, end=unit)
    cells = (table.time(row, field) for row in rows for field in ("start", "end", "duration"))
    times = TimeReader(cells, grid, report, jobset.unit or "", MAX_TIME * (MAX_OPERATIONS + 1))
    reader = _Rows(table, jobset, times, report)
    operations = tuple(filter(None, map(reader.operation, rows)))
    report.refuse_if_problems()
    return Schedule(jobset, operations)


def _coarser_unit(table: PlainTable, rows: list[Row]) -> str:
    """Hours or days, if the clock times show that: a date in a table has since made it minutes."""
    for row in rows:
        start, end = (parse_time(table.cell(row, name)) for name in ("start", "end"))
        dates = (parse_date(table.cell(row, name)) for name in ("start_at", "end_at"))
        moments = [each.moment() for each in dates if each]
        if start and end and end.value > start.value and len(moments) == 2 and not end.unit:
            length = (moments[1] - moments[0]) / (end.value - start.value)
            units = {"hours": timedelta(hours=1), "days": timedelta(days=1)}
            return next((unit for unit, one in units.items() if 0.7 < length / one < 1.4), "")
    return ""


class _Rows:
    def __init__(
        self, table: PlainTable, jobset: JobSet, times: TimeReader, report: Report
    ) -> None:
        self._table, self._jobset, self._times, self._report = table, jobset, times, report
        self._grid = table.header.grid
        self._jobs = Names(jobset.jobs)
        self._machines = Names(jobset.machines)
        self._tools = Names(jobset.tools)
        self._steps = {
            job: Names(operation.name for operation in route)
            for job, route in jobset.routes.items()
        }

    def operation(self, row: Row) -> ScheduledOperation | None:
        job, name, machine = (self._needed(row, field) for field in ("job", "operation", "machine"))
        start, end, copies = self._time(row, "start"), self._time(row, "end"), self._copies(row)
        if not (job and name and machine) or start is None or end is None:
            return None
        job = self._jobs(job)
        name = self._steps[job](name) if job in self._steps else name
        tools = self._tools_of(row, job, name)
        return ScheduledOperation(job, name, self._machines(machine), start, end, tools, copies)

    def _tools_of(self, row: Row, job: str, name: str) -> tuple[str, ...]:
        if "tool" not in self._table.columns:
            operation = self._jobset.find(job, name)
            return operation.tools if operation else ()
        text = self._table.cell(row, "tool")
        if text in DASHES and text not in self._jobset.tools and not isinstance(text, Guarded):
            return ()
        return tuple(self._tools(tool.strip()) for tool in text.split("+") if tool.strip())

    def _needed(self, row: Row, field: str) -> str:
        if not (text := self._table.cell(row, field)):
            self._problem(row, field, f"the {field} is missing. Type it.")
        return text

    def _problem(self, row: Row, field: str, message: str) -> None:
        place = self._grid.place(row.number, self._table.columns[field])
        self._report.problem(row.number, f"{place}: {message}")

    def _time(self, row: Row, field: str) -> float | None:
        if not (text := self._needed(row, field)):
            return None
        cell, clock = self._table.time(row, field), self._jobset.clock
        if clock and not parse_time(text) and (day := parse_date(text)) and not day.is_open:
            return clock.time_of(day.moment(clock.start.date()))
        # A start before 0 breaks a rule, which is for the checker to list.
        sign = -1 if text[0] == "-" and parse_time(text[1:]) else 1
        cell = cell._replace(text=text[1:]) if sign < 0 else cell
        time = self._times.read(cell, f"the {field}")
        return None if time is None else rounded(sign * time)

    def _copies(self, row: Row) -> tuple[int, ...]:
        text = self._table.cell(row, "tool_copy")
        parts = [part.strip().removesuffix(".0") for part in text.split("+")] if text else []
        if all(part.isdecimal() and len(part) < 10 for part in parts):
            return tuple(map(int, parts))
        self._problem(
            row, "tool_copy", f"the copy {quoted(text)} is not like 2, or 1+2 for two tools."
        )
        return ()
