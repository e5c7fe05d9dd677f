"""A schedule's workbook, with its lists for the shop floor."""

from scheduler.files.cells.grid import RESULT_SHEETS
from scheduler.files.export.book import workbook
from scheduler.files.export.inputs import input_sheets
from scheduler.files.export.rows import (
    Value,
    Values,
    clock_time,
    schedule_values,
)
from scheduler.model.names import natural_order
from scheduler.model.schedule import Schedule, ScheduledOperation
from scheduler.model.times import Clock, rounded
from scheduler.solving.result import Result

_SUMMARY, _SCHEDULE, _MACHINES, _TOOLS = RESULT_SHEETS


def schedule_workbook(schedule: Schedule | Result, clock: Clock | None = None) -> bytes:
    """It holds the job set too, so it can be uploaded again."""
    result = schedule if isinstance(schedule, Result) else None
    schedule = schedule.schedule if isinstance(schedule, Result) else schedule
    table = schedule_values(schedule, clock)
    return workbook(
        {
            _SUMMARY: _summary(schedule, result, clock),
            _SCHEDULE: table,
            _MACHINES: _dispatch_lists(table),
            _TOOLS: _tool_list(schedule, clock),
            **input_sheets(schedule.jobset),
        }
    )


def _summary(schedule: Schedule, result: Result | None, clock: Clock | None) -> Values:
    rows: Values = [["Summary", ""], ["Makespan", schedule.makespan]]
    rows.append(["Job set", schedule.jobset.summary()])
    if clock:
        rows.append(["Unit of the times", clock.unit])
        rows.append(["Starts at", clock_time(clock, 0)])
        rows.append(["Ends at", clock_time(clock, schedule.makespan)])
    if result:
        rows.append(["How good it is", result.verdict()])
        rows.append(["Lower bound", result.lower_bound])
        rows.append(["Found by", result.method])
        rows.append(["Seed", result.seed])
        rows.append(["Generations", result.generations])
        rows.append(["Seconds of solving", rounded(result.seconds)])
    rows += (["Notice", notice] for notice in (result or schedule.jobset).notices)
    return rows


def _dispatch_lists(schedule: Values) -> Values:
    """The schedule's rows, machine by machine, each with its place in that machine's queue."""
    header, *rows = schedule
    machine = header.index("machine")
    queues: dict[str, Values] = {}
    for row in rows:
        queues.setdefault(str(row[machine]), []).append(row[:machine] + row[machine + 1 :])
    table: Values = [["machine", "position", *header[:machine], *header[machine + 1 :]]]
    for name in sorted(queues, key=natural_order):
        table += ([name, position, *row] for position, row in enumerate(queues[name], start=1))
    return table


def _tool_list(schedule: Schedule, clock: Clock | None) -> Values:
    uses: dict[tuple[str, int], list[ScheduledOperation]] = {}
    for entry in schedule.operations:
        for unit in zip(entry.tools, entry.tool_copies, strict=True):
            uses.setdefault(unit, []).append(entry)
    header = ["tool", "copy", "start", "end", "machine", "comes_from", "job", "operation"]
    table: Values = [[*header, *(("start_at", "end_at") if clock else ())]]
    for tool, copy in sorted(uses, key=lambda unit: (natural_order(unit[0]), unit[1])):
        last = ""
        for entry in uses[tool, copy]:
            moved = "" if last == entry.machine else last or "magazine"
            row: list[Value] = [tool, copy, entry.start, entry.end, entry.machine, moved]
            row += entry.job, entry.operation
            row += (clock_time(clock, time) for time in (entry.start, entry.end) if clock)
            table.append(row)
            last = entry.machine
    return table
