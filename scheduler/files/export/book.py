"""Tables of values as the sheets of a workbook, laid out for reading and printing."""

import io
import textwrap
from collections.abc import Callable, Mapping
from datetime import date, datetime, time
from functools import cache
from typing import Any

from scheduler.files.cells.grid import RESULT_SHEETS
from scheduler.files.cells.limits import MAX_SHEET_ROWS
from scheduler.files.export.rows import Value, Values
from scheduler.model.errors import InputError

SUMMARY, _, MACHINES, _, BY_DAY = RESULT_SHEETS
_NAME_COLUMNS = {"job", "operation", "machine", "tool", "name", "part", "family", "after"}
_WIDEST_COLUMN = 60
# So that a day prints legibly. A changeover's task runs on into the empty cells beside it.
_DAY_WIDTHS = {"day": 16, "from": 7, "to": 7, "task": 7, "note": 36}
_LINE_HEIGHT = 15  # points
_LOOKS: dict[str, dict[str, Any]] = {
    "header": {"bold": True, "bg_color": "#E8EDF3", "bottom": 1},
    "text": {"num_format": "@"},
    "prose": {"text_wrap": True},
    "second": {"num_format": "yyyy-mm-dd hh:mm:ss", "align": "left"},
    "minute": {"num_format": "yyyy-mm-dd hh:mm", "align": "left"},
    "day": {"num_format": "yyyy-mm-dd", "align": "left"},
    "weekday": {"num_format": "ddd d mmm yyyy", "align": "left"},
    "hour": {"num_format": "hh:mm", "align": "left"},
    "number": {"align": "left"},
    "late": {"bg_color": "#FBE3E0"},
    "quiet": {"italic": True, "font_color": "#555555"},
    "ruled": {"top": 1},
}

Style = Callable[..., Any]  # a workbook's format for some of the looks


def workbook(sheets: Mapping[str, Values]) -> bytes:
    import xlsxwriter

    if max(map(len, sheets.values())) > MAX_SHEET_ROWS:
        raise InputError(
            f"A sheet would have more than {MAX_SHEET_ROWS:,} rows, and be too large to read "
            "again. Write a CSV file instead."
        )
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True, "remove_timezone": True}) as book:

        @cache
        def style(*looks: str) -> Any:
            merged = {key: value for look in looks for key, value in _LOOKS[look].items()}
            return book.add_format({"valign": "top", **merged})

        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            widths = _widths(name, rows)
            _fill(sheet, rows, widths, style)
            _lay_out(sheet, rows, widths, style)
    return data.getvalue()


def _widths(sheet: str, rows: Values) -> list[int]:
    fixed, room = (_DAY_WIDTHS, 2) if sheet == BY_DAY else ({}, 4)
    return [
        fixed.get(str(header))
        or min(max(len(str(row[column])) for row in rows) + room, _WIDEST_COLUMN)
        for column, header in enumerate(rows[0])
    ]


def _fill(sheet: Any, rows: Values, widths: list[int], style: Style) -> None:
    """Each value is written by its type, so that no name can become a formula or a link."""
    for row, values in enumerate(rows):
        looks = _row_looks(sheet.name, rows, row)
        for column, value in enumerate(values):
            own = style(_look(sheet.name, value), *looks)
            is_prose = sheet.name == SUMMARY or rows[0][column] in ("note", "why", "carry")
            if is_prose and len(str(value)) > widths[column]:
                lines = len(textwrap.wrap(str(value), widths[column] - 2))
                own = style("prose", *looks)
                sheet.set_row(row, lines * _LINE_HEIGHT)
            if isinstance(value, date | time):
                sheet.write_datetime(row, column, value, own)
            elif not isinstance(value, str):
                sheet.write_number(row, column, value, own)
            elif value:
                _write_text(sheet, row, column, value, own)
            elif looks:
                sheet.write_blank(row, column, None, style(*looks))


def _look(sheet: str, value: Value) -> str:
    if isinstance(value, str):
        return "text"
    if isinstance(value, datetime):
        return "second" if value.second else "minute"
    if isinstance(value, date):
        return "weekday" if sheet == BY_DAY else "day"
    return "hour" if isinstance(value, time) else "number"


def _row_looks(sheet: str, rows: Values, row: int) -> list[str]:
    """Late orders stand out. In a day's list, a rule parts the machines and changeovers recede."""
    header, values = rows[0], rows[row]
    if row == 0:
        return ["header"]
    if sheet == BY_DAY:
        is_changeover = not values[header.index("job")]
        return ["ruled"] * (values[:2] != rows[row - 1][:2]) + ["quiet"] * is_changeover
    return ["late"] if "late" in header and values[header.index("late")] else []


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own rich-text XML, and store it unescaped.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], style)
    else:
        sheet.write_string(row, column, text, style)


def _lay_out(sheet: Any, rows: Values, widths: list[int], style: Style) -> None:
    for column, (header, width) in enumerate(zip(rows[0], widths, strict=True)):
        # Formatted as text, a column keeps the zeros of a name such as 007 that is typed later.
        sheet.set_column(column, column, width, style("text") if header in _NAME_COLUMNS else None)
    sheet.set_landscape()
    sheet.set_margins(left=0.4, right=0.4, top=0.5)
    sheet.set_footer("&L&F: &A&R&P / &N")
    sheet.fit_to_pages(1, 0)
    if sheet.name == SUMMARY:
        return
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.autofilter(0, 0, len(rows) - 1, len(rows[0]) - 1)
    sheet.ignore_errors({"number_stored_as_text": f"A1:Z{len(rows)}"})
    if sheet.name in (MACHINES, BY_DAY):  # a page for each machine, or for each day
        sheet.set_h_pagebreaks([n for n in range(2, len(rows)) if rows[n][0] != rows[n - 1][0]])
