"""Job sets and schedules as tables, for the editor and for files."""

from collections.abc import Callable
from datetime import date, datetime, time, timedelta

from scheduler.files.cells.grid import Table
from scheduler.model.schedule import Schedule, ScheduledOperation
from scheduler.model.timeline import Timeline
from scheduler.model.times import Clock, rounded

Value = str | float | date | time
Values = list[list[Value]]

SCHEDULE_COLUMNS = ("job", "operation", "machine", "tool", "start", "end", "duration", "label")


def as_text(values: Values) -> Table:
    return [[_text(value) for value in row] for row in values]


def _text(value: Value) -> str:
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds")
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)


def schedule_values(
    schedule: Schedule, clock: Clock | None = None, timeline: Timeline | None = None
) -> Values:
    """The standard columns, and then those that apply to this job set."""
    jobset, timeline = schedule.jobset, timeline or Timeline(schedule)
    further: dict[str, Callable[[ScheduledOperation], Value]] = {}
    if any(rule.copies > 1 for rule in jobset.availability):
        further["tool_copy"] = lambda entry: "+".join(map(str, entry.tool_copies))
    if jobset.shifts:
        further["work"] = lambda entry: timeline.worked(entry.machine, entry.start, entry.end)
    if jobset.changeovers:
        changes = timeline.changeovers
        further["changeover"] = lambda entry: changes[entry].time if entry in changes else 0
    if clock:
        further["start_at"] = lambda entry: clock_time(clock, entry.start)
        further["end_at"] = lambda entry: clock_time(clock, entry.end)
    rows: Values = [[*SCHEDULE_COLUMNS, *further]]
    for entry in schedule.operations:
        row: list[Value] = [entry.job, entry.operation, entry.machine, "+".join(entry.tools)]
        row += rounded(entry.start), rounded(entry.end), entry.duration, schedule.label(entry)
        rows.append(row + [value(entry) for value in further.values()])
    return rows


def clock_time(clock: Clock, when: float) -> datetime:
    """To the nearest second."""
    if not (moment := clock.at(when)).microsecond:
        return moment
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
