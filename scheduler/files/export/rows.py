"""Job sets and schedules as tables, for the editor and for files."""

from datetime import date, datetime, time, timedelta

from scheduler.files.cells.grid import MATRIX_COLUMNS, Table
from scheduler.model.jobset import JobSet
from scheduler.model.names import natural_order
from scheduler.model.schedule import Schedule
from scheduler.model.times import Clock, format_time, rounded

Value = str | float | date | time
Values = list[list[Value]]

SCHEDULE_COLUMNS = ("job", "operation", "machine", "tool", "start", "end", "duration", "label")


def as_text(values: Values) -> Table:
    return [[_text(value) for value in row] for row in values]


def _text(value: Value) -> str:
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds")
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)


def jobset_to_matrix(jobset: JobSet) -> Table:
    machines = sorted(jobset.machines, key=natural_order)
    table = [[*MATRIX_COLUMNS, *machines]]
    for operation in jobset.operations:
        times = {machine: format_time(work) for machine, work in operation.alternates}
        tools, primary = "+".join(operation.tools), operation.alternates[0].machine
        cells = (times.get(machine, "") for machine in machines)
        table.append([operation.job, operation.name, tools, primary, *cells])
    return table


def schedule_values(schedule: Schedule, clock: Clock | None = None) -> Values:
    copies = any(rule.copies > 1 for rule in schedule.jobset.availability)
    header = [
        *SCHEDULE_COLUMNS,
        *["tool_copy"] * copies,
        *(("start_at", "end_at") if clock else ()),
    ]
    rows: Values = [list(header)]
    for entry in schedule.operations:
        row: list[Value] = [entry.job, entry.operation, entry.machine, "+".join(entry.tools)]
        row += rounded(entry.start), rounded(entry.end), entry.duration, schedule.label(entry)
        if copies:
            row.append("+".join(map(str, entry.tool_copies)))
        if clock:
            row += clock_time(clock, entry.start), clock_time(clock, entry.end)
        rows.append(row)
    return rows


def clock_time(clock: Clock, when: float) -> datetime:
    """To the nearest second."""
    moment = clock.at(when)
    return moment.replace(microsecond=0) + timedelta(seconds=moment.microsecond >= 500_000)


def schedule_rows(schedule: Schedule, clock: Clock | None = None) -> list[dict[str, str | float]]:
    """The schedule's columns, with times as numbers and clock times as text."""
    header, *rows = schedule_values(schedule, clock)
    return [
        {
            str(name): _text(value) if isinstance(value, date | time) else value
            for name, value in zip(header, row, strict=True)
        }
        for row in rows
    ]
