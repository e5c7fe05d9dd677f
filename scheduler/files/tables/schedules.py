"""Cells to a schedule. Whether it keeps the rules is for `check` to say."""

from datetime import timedelta
from functools import partial
from itertools import islice

from scheduler.files.cells.durations import TimeReader, parse_time
from scheduler.files.cells.grid import DASHES, Grid, Guarded, Row, quoted
from scheduler.files.cells.headers.vocabulary import heading_of, is_total
from scheduler.files.cells.limits import MAX_RULES
from scheduler.files.cells.moments import parse_date
from scheduler.files.cells.report import Report
from scheduler.files.mapping.mapped import MappedTable
from scheduler.files.recipes.forms import SCHEDULE
from scheduler.files.recipes.recipe import TableRecipe
from scheduler.files.tables.names import Names
from scheduler.files.tables.proposal import propose_table
from scheduler.files.tables.records import Record
from scheduler.files.tables.rows import data_rows, record_of
from scheduler.model.errors import InputError
from scheduler.model.jobset import JobSet
from scheduler.model.limits import MAX_OPERATIONS, MAX_TIME
from scheduler.model.schedule import Schedule, ScheduledOperation
from scheduler.model.times import rounded


def is_schedule(grid: Grid) -> bool:
    """Exports of routings carry planned dates too, so a start and an end alone do not decide."""
    mapped = propose_table(SCHEDULE, grid, TableRecipe())
    if not all(map(mapped.all_of, ("job", "machine", "start", "end"))):
        return False
    cells = (row.cell(c) for row in mapped.header.sample[:1] for c in mapped.all_of("start", "end"))
    are_numbers = all(time and not time.clock_parts for time in map(parse_time, cells))
    return are_numbers or "label" in mapped.columns


def schedule_from(grid: Grid, jobset: JobSet) -> Schedule:
    mapped, report = propose_table(SCHEDULE, grid, TableRecipe()), Report()
    if mapped.problems:
        missing = " and ".join(name for name in SCHEDULE.needs if name not in mapped.columns)
        needs = f"A schedule needs a column for {missing}." if missing else "Keep one."
        raise InputError([*mapped.objections, f"{needs} {mapped.header.found()}"])
    lines = islice(data_rows(mapped, report, partial(_is_a_note, mapped)), MAX_RULES + 1)
    if len(rows := [record_of(mapped, row) for row in lines]) > MAX_RULES:
        raise InputError(f"The schedule has more than {MAX_RULES:,} rows, which is the limit.")
    if jobset.unit == "minutes" and (unit := _coarser_unit(rows)):
        for _, cells in rows:
            cells.update((n, cells[n]._replace(unit=unit)) for n in ("start", "end") if n in cells)
    timed = (row.cells[n] for row in rows for n in ("start", "end", "duration") if n in row.cells)
    times = TimeReader(timed, grid, report, jobset.unit or "", MAX_TIME * (MAX_OPERATIONS + 1))
    reader = _Rows(mapped, jobset, times, report)
    operations = tuple(filter(None, map(reader.operation, rows)))
    report.refuse_if_problems()
    return Schedule(jobset, operations)


def _is_a_note(mapped: MappedTable, row: Row) -> bool:
    """A footer, a comment or a row of totals."""
    filled = list(filter(None, map(row.cell, sorted(mapped.read))))
    if len(filled) < 2:
        return not filled or not heading_of(filled[0]).field
    return is_total(filled[0]) and not row.cell(mapped.column("machine"))


def _coarser_unit(rows: list[Record]) -> str:
    """Hours or days, if the clock times show that: a date in a table has since made it minutes."""
    for row in rows:
        start, end = (parse_time(row.text(name)) for name in ("start", "end"))
        dates = (parse_date(row.text(name)) for name in ("start_at", "end_at"))
        moments = [each.moment() for each in dates if each]
        if start and end and end.value > start.value and len(moments) == 2 and not end.unit:
            length = (moments[1] - moments[0]) / (end.value - start.value)
            units = {"hours": timedelta(hours=1), "days": timedelta(days=1)}
            return next((unit for unit, one in units.items() if 0.7 < length / one < 1.4), "")
    return ""


class _Rows:
    def __init__(
        self, mapped: MappedTable, jobset: JobSet, times: TimeReader, report: Report
    ) -> None:
        self._mapped, self._jobset, self._times, self._report = mapped, jobset, times, report
        self._jobs = Names(jobset.jobs)
        self._machines = Names(jobset.machines)
        self._tools = Names(jobset.tools)
        self._steps = {
            job: Names(operation.name for operation in route)
            for job, route in jobset.routes.items()
        }

    def operation(self, row: Record) -> ScheduledOperation | None:
        job, name, machine = (self._needed(row, field) for field in ("job", "operation", "machine"))
        start, end, copies = self._time(row, "start"), self._time(row, "end"), self._copies(row)
        if not (job and name and machine) or start is None or end is None:
            return None
        job = self._jobs(job)
        name = self._steps[job](name) if job in self._steps else name
        tools = self._tools_of(row, job, name)
        return ScheduledOperation(job, name, self._machines(machine), start, end, tools, copies)

    def _tools_of(self, row: Record, job: str, name: str) -> tuple[str, ...]:
        if "tool" not in self._mapped.columns:
            operation = self._jobset.find(job, name)
            return operation.tools if operation else ()
        text = row.text("tool")
        if text in DASHES and text not in self._jobset.tools and not isinstance(text, Guarded):
            return ()
        return tuple(self._tools(tool.strip()) for tool in text.split("+") if tool.strip())

    def _needed(self, row: Record, field: str) -> str:
        if not (text := row.text(field)):
            self._problem(row, field, f"the {field} is missing. Type it.")
        return text

    def _problem(self, row: Record, field: str, message: str) -> None:
        place = self._mapped.grid.place(row.number, self._mapped.column(field))
        self._report.problem(row.number, f"{place}: {message}")

    def _time(self, row: Record, field: str) -> float | None:
        if not (text := self._needed(row, field)):
            return None
        cell, clock = row.cells[field], self._jobset.clock
        if clock and not parse_time(text) and (day := parse_date(text)) and not day.is_open:
            return clock.time_of(day.moment(clock.start.date()))
        # A start before 0 breaks a rule, which is for the checker to list.
        sign = -1 if text[0] == "-" and parse_time(text[1:]) else 1
        cell = cell._replace(text=text[1:]) if sign < 0 else cell
        time = self._times.read(cell, f"the {field}")
        return None if time is None else rounded(sign * time)

    def _copies(self, row: Record) -> tuple[int, ...]:
        text = row.text("tool_copy")
        parts = [part.strip().removesuffix(".0") for part in text.split("+")] if text else []
        if all(part.isdecimal() and len(part) < 10 for part in parts):
            return tuple(map(int, parts))
        self._problem(
            row, "tool_copy", f"the copy {quoted(text)} is not like 2, or 1+2 for two tools."
        )
        return ()
