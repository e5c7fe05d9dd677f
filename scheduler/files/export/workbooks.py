"""The workbooks that are written: a job set, and a schedule with its lists for the shop floor."""

import io
from collections.abc import Mapping
from datetime import datetime
from typing import Any

from scheduler.files.cells.grid import AVAILABILITY_SHEET, JOBSET_SHEET, RESULT_SHEETS
from scheduler.files.cells.limits import MAX_SHEET_ROWS
from scheduler.files.export.rows import (
    Value,
    Values,
    availability_values,
    clock_time,
    jobset_values,
    schedule_values,
)
from scheduler.model.errors import InputError
from scheduler.model.jobset import JobSet
from scheduler.model.names import natural_order
from scheduler.model.schedule import Schedule, ScheduledOperation
from scheduler.model.times import Clock, rounded
from scheduler.solving.result import Result

_SUMMARY, _SCHEDULE, _MACHINES, _TOOLS = RESULT_SHEETS
_NAME_COLUMNS = {"job", "operation", "machine", "tool", "name"}
_WIDEST_COLUMN = 60


def jobset_workbook(jobset: JobSet) -> bytes:
    return _workbook(_input_sheets(jobset))


def schedule_workbook(schedule: Schedule | Result, clock: Clock | None = None) -> bytes:
    """It holds the job set too, so it can be uploaded again."""
    result = schedule if isinstance(schedule, Result) else None
    schedule = schedule.schedule if isinstance(schedule, Result) else schedule
    table = schedule_values(schedule, clock)
    return _workbook(
        {
            _SUMMARY: _summary(schedule, result, clock),
            _SCHEDULE: table,
            _MACHINES: _dispatch_lists(table),
            _TOOLS: _tool_list(schedule, clock),
            **_input_sheets(schedule.jobset),
        }
    )


def _input_sheets(jobset: JobSet) -> dict[str, Values]:
    return {JOBSET_SHEET: jobset_values(jobset), AVAILABILITY_SHEET: availability_values(jobset)}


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


def _workbook(sheets: Mapping[str, Values]) -> bytes:
    import xlsxwriter

    if max(map(len, sheets.values())) > MAX_SHEET_ROWS:
        raise InputError(
            f"A sheet would have more than {MAX_SHEET_ROWS:,} rows, and be too large to read "
            "again. Write a CSV file instead."
        )
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True, "remove_timezone": True}) as book:
        styles = {
            "header": book.add_format({"bold": True, "bg_color": "#E8EDF3", "bottom": 1}),
            "text": book.add_format({"num_format": "@"}),
            "date": book.add_format({"num_format": "yyyy-mm-dd hh:mm:ss", "align": "left"}),
            "left": book.add_format({"align": "left"}),
        }
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            _fill(sheet, rows, styles)
            _lay_out(sheet, rows, styles)
    return data.getvalue()


def _fill(sheet: Any, rows: Values, styles: Mapping[str, Any]) -> None:
    """Each value is written by its type, so that no name can become a formula or a link."""
    number_style = styles["left"] if sheet.name == _SUMMARY else None
    for row, values in enumerate(rows):
        for column, value in enumerate(values):
            if isinstance(value, datetime):
                sheet.write_datetime(row, column, value, styles["date"])
            elif not isinstance(value, str):
                sheet.write_number(row, column, value, number_style)
            elif value:
                _write_text(sheet, row, column, value, styles["text" if row else "header"])


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own rich-text XML, and store it unescaped.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], style)
    else:
        sheet.write_string(row, column, text, style)


def _lay_out(sheet: Any, rows: Values, styles: Mapping[str, Any]) -> None:
    for column, header in enumerate(rows[0]):
        width = min(max(len(str(row[column])) for row in rows) + 4, _WIDEST_COLUMN)
        # Formatted as text, a column keeps the zeros of a name such as 007 that is typed later.
        sheet.set_column(column, column, width, styles["text"] if header in _NAME_COLUMNS else None)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    if sheet.name == _SUMMARY:
        return
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.autofilter(0, 0, len(rows) - 1, len(rows[0]) - 1)
    sheet.ignore_errors({"number_stored_as_text": f"A1:Z{len(rows)}"})
    if sheet.name == _MACHINES:  # a page for each machine
        sheet.set_h_pagebreaks([n for n in range(2, len(rows)) if rows[n][0] != rows[n - 1][0]])
