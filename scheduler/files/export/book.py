"""Tables of values as the sheets of a workbook, laid out for reading and printing."""

import io
from collections.abc import Mapping
from datetime import date, datetime
from typing import Any

from scheduler.files.cells.grid import RESULT_SHEETS
from scheduler.files.cells.limits import MAX_SHEET_ROWS
from scheduler.files.export.rows import Values
from scheduler.model.errors import InputError

SUMMARY, _, MACHINES, _ = RESULT_SHEETS
_NAME_COLUMNS = {"job", "operation", "machine", "tool", "name", "part", "family", "after"}
_WIDEST_COLUMN = 60


def workbook(sheets: Mapping[str, Values]) -> bytes:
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
            "day": book.add_format({"num_format": "yyyy-mm-dd", "align": "left"}),
            "left": book.add_format({"align": "left"}),
        }
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            _fill(sheet, rows, styles)
            _lay_out(sheet, rows, styles)
    return data.getvalue()


def _fill(sheet: Any, rows: Values, styles: Mapping[str, Any]) -> None:
    """Each value is written by its type, so that no name can become a formula or a link."""
    number_style = styles["left"] if sheet.name == SUMMARY else None
    for row, values in enumerate(rows):
        for column, value in enumerate(values):
            if isinstance(value, date):
                style = styles["date" if isinstance(value, datetime) else "day"]
                sheet.write_datetime(row, column, value, style)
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
    if sheet.name == SUMMARY:
        return
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.autofilter(0, 0, len(rows) - 1, len(rows[0]) - 1)
    sheet.ignore_errors({"number_stored_as_text": f"A1:Z{len(rows)}"})
    if sheet.name == MACHINES:  # a page for each machine
        sheet.set_h_pagebreaks([n for n in range(2, len(rows)) if rows[n][0] != rows[n - 1][0]])
