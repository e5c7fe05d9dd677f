"""Tables of values as the sheets of a workbook, laid out for reading and printing."""

import io
import textwrap
from collections.abc import Callable, Mapping
from datetime import date, datetime, time
from functools import cache
from typing import Any

from scheduler.files.cells.grid import RESULT_SHEETS, quoted
from scheduler.files.cells.limits import MAX_SHEET_ROWS
from scheduler.files.export.rows import Values
from scheduler.model.errors import InputError

SUMMARY, _, MACHINES, _, BY_DAY = RESULT_SHEETS
# Excel's limits, past which XlsxWriter leaves out the rest without a word.
MOST_PAGE_BREAKS = 1_023
_LONGEST_CELL = 32_767  # in UTF-16 units
_HIGHEST_ROW = 409  # points

_NAME_COLUMNS = {"job", "operation", "machine", "tool", "name", "part", "family", "after"}
_PROSE_COLUMNS = {"note", "why", "carry"}
_CUT = "… (cut short: a cell holds no more)"
_WIDEST_COLUMN = 60
# So that a day prints legibly. A changeover's task runs on into the empty cells beside it.
_DAY_WIDTHS = {"day": 16, "from": 7, "to": 7, "task": 7, "note": 36}
_LINE_HEIGHT = 15  # points
_PAGE_WIDTH = 128  # in characters: Letter or A4 across, less a tenth for printers' wider fonts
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
    "alert": {"bg_color": "#FBE3E0"},
    "quiet": {"italic": True, "font_color": "#555555"},
    "ruled": {"top": 1},
}

Style = Callable[..., Any]  # a workbook's format for some of the looks


def workbook(sheets: Mapping[str, Values], stamp: str = "") -> bytes:
    """`stamp` heads every printed page, and the summary's row with that title stands out."""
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
            _lay_out(sheet, rows, widths, style)
            _set_up_pages(sheet, rows, widths, stamp)
            _fill(sheet, rows, widths, style, stamp)
    return data.getvalue()


def page_breaks(rows: Values) -> list[int]:
    """Before each machine's rows, or each day's."""
    return [row for row in range(2, len(rows)) if rows[row][0] != rows[row - 1][0]]


def _widths(sheet: str, rows: Values) -> list[int]:
    fixed, room = (_DAY_WIDTHS, 2) if sheet == BY_DAY else ({}, 4)
    return [
        fixed.get(str(column[0])) or min(max(map(len, map(str, {*column}))) + room, _WIDEST_COLUMN)
        for column in zip(*rows, strict=True)
    ]


def _fill(sheet: Any, rows: Values, widths: list[int], style: Style, stamp: str) -> None:
    """Each value is written by its type, so that no name can become a formula or a link."""
    name, header = sheet.name, rows[0]
    is_prose = [name == SUMMARY or title in _PROSE_COLUMNS for title in header]
    for row, values in enumerate(rows):
        looks = _row_looks(name, rows, row, stamp)
        for column, value in enumerate(values):
            if isinstance(value, date | time):
                sheet.write_datetime(row, column, value, style(_look(name, value), *looks))
            elif not isinstance(value, str):
                sheet.write_number(row, column, value, style("number", *looks))
            elif is_prose[column] and len(value) > widths[column]:
                lines = len(textwrap.wrap(value, widths[column] - 2))
                sheet.set_row(row, min(lines * _LINE_HEIGHT, _HIGHEST_ROW))
                text = value if _fits(value) else value[: _LONGEST_CELL // 2 - len(_CUT)] + _CUT
                _write_text(sheet, row, column, text, style("prose", *looks))
            elif not _fits(value):
                raise InputError(
                    f"{name}: the {header[column]} of {quoted(str(values[0]))} is longer than the "
                    f"{_LONGEST_CELL:,} characters that a workbook's cell holds. Use shorter "
                    "names, or write CSV files."
                )
            elif value:
                _write_text(sheet, row, column, value, style("text", *looks))
            elif looks:
                sheet.write_blank(row, column, None, style(*looks))


def _fits(text: str) -> bool:
    if len(text) <= _LONGEST_CELL // 2:
        return True
    return len(text.encode("utf-16-le", "surrogatepass")) <= 2 * _LONGEST_CELL


def _look(sheet: str, value: date | time) -> str:
    if isinstance(value, datetime):
        return "second" if value.second else "minute"
    if isinstance(value, date):
        return "weekday" if sheet == BY_DAY else "day"
    return "hour"


def _row_looks(sheet: str, rows: Values, row: int, stamp: str) -> list[str]:
    """Late orders stand out. In a day's list, a rule parts the machines and changeovers recede."""
    header, values = rows[0], rows[row]
    if row == 0:
        return ["header"]
    if sheet == SUMMARY:
        return ["alert"] * (values[0] == stamp)
    if sheet == BY_DAY:
        is_changeover = not values[header.index("job")]
        return ["ruled"] * (values[:2] != rows[row - 1][:2]) + ["quiet"] * is_changeover
    return ["alert"] if "late" in header and values[header.index("late")] else []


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
    if sheet.name != SUMMARY:
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.autofilter(0, 0, len(rows) - 1, len(rows[0]) - 1)
        sheet.ignore_errors({"number_stored_as_text": f"A1:Z{len(rows)}"})


def _set_up_pages(sheet: Any, rows: Values, widths: list[int], stamp: str) -> None:
    sheet.set_landscape()
    sheet.set_margins(left=0.4, right=0.4, top=0.6)
    sheet.set_header(stamp and f"&C&B{stamp}")
    sheet.set_footer("&L&F: &A&R&P / &N")
    if sheet.name in (MACHINES, BY_DAY):
        sheet.set_h_pagebreaks(page_breaks(rows)[:MOST_PAGE_BREAKS])
        # By XlsxWriter's manual, `fit_to_pages` overrides page breaks. A scale does not.
        scale = 100 * _PAGE_WIDTH // (sum(widths) + len(widths))
        sheet.set_print_scale(max(10, min(scale, 100)))
    else:
        sheet.fit_to_pages(1, 0)
