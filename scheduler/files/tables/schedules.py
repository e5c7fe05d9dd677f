"""Cells to a schedule. Whether it keeps the rules is for `check` to say."""

from itertools import islice

from scheduler.files.cells.durations import TimeReader, parse_time
from scheduler.files.cells.grid import DASHES, Grid, Guarded, Row, quoted
from scheduler.files.cells.limits import MAX_RULES
from scheduler.files.cells.report import Report
from scheduler.files.tables.fixed_columns import PlainTable, field_of, header_row, plain_table
from scheduler.model.errors import InputError
from scheduler.model.jobset import JobSet
from scheduler.model.limits import MAX_OPERATIONS, MAX_TIME
from scheduler.model.names import name_key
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
}


def is_schedule(grid: Grid) -> bool:
    """Exports of routings carry planned dates too, so a start and an end alone do not decide."""
    if not (row := header_row(grid, HEADERS)):
        return False
    columns = {field_of(text, HEADERS)[0]: column for column, text in enumerate(row.cells)}
    if not {"job", "machine", "start", "end"} <= columns.keys():
        return False
    below = grid.head[grid.head.index(row) + 1 :][:1]
    times = [parse_time(each.cell(columns[name])) for each in below for name in ("start", "end")]
    return "label" in columns or all(time and not time.clock_parts for time in times)


def schedule_from(grid: Grid, jobset: JobSet) -> Schedule:
    table = plain_table(
        grid, HEADERS, ("job", "operation", "machine", "start", "end"), "A schedule"
    )
    report = Report()
    rows = list(islice(table.rows(report), MAX_RULES + 1))
    if len(rows) > MAX_RULES:
        raise InputError(f"The schedule has more than {MAX_RULES:,} rows, which is the limit.")
    cells = (table.time(row, field) for row in rows for field in ("start", "end", "duration"))
    times = TimeReader(cells, grid, report, most=MAX_TIME * (MAX_OPERATIONS + 1))
    reader = _Rows(table, jobset, times, report)
    operations = tuple(filter(None, map(reader.operation, rows)))
    report.refuse_if_problems()
    return Schedule(jobset, operations)


class _Rows:
    def __init__(
        self, table: PlainTable, jobset: JobSet, times: TimeReader, report: Report
    ) -> None:
        self._table, self._jobset, self._times, self._report = table, jobset, times, report
        self._grid = table.header.grid
        self._jobs = _Spelling(jobset.jobs)
        self._machines = _Spelling(jobset.machines)
        self._tools = _Spelling(jobset.tools)
        self._steps = {
            job: _Spelling(tuple(operation.name for operation in route))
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
        cell = self._table.time(row, field)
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


class _Spelling:
    """The job set's spelling of a name, also after a spreadsheet has turned `0010` into `10`."""

    def __init__(self, names: tuple[str, ...]) -> None:
        unpadded: dict[str, list[str]] = {}
        for name in filter(str.isdecimal, names):
            unpadded.setdefault(name.lstrip("0") or "0", []).append(name)
        self._names = {key: found[0] for key, found in unpadded.items() if len(found) == 1}
        self._names.update((name_key(name), name) for name in names)

    def __call__(self, name: str) -> str:
        return self._names.get(name_key(name), str(name))
