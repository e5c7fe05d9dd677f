"""Tables of values as the sheets of a workbook, laid out for reading and printing."""

import io
import re
from collections import ChainMap
from collections.abc import Iterator, Mapping
from datetime import date, datetime, time
from functools import cache, partial
from typing import Any

from scheduler.files.cells.grid import RESULT_SHEETS, quoted
from scheduler.files.cells.limits import MAX_SHEET_ROWS
from scheduler.files.export.rows import Value, Values
from scheduler.files.export.sheet_xml import Cells, XmlRow
from scheduler.model.errors import InputError
from scheduler.model.shop.tables import ORDERS

SUMMARY, _, MACHINES, _, BY_DAY = RESULT_SHEETS
# Excel's limits.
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

_CELL_LOOKS = "text", "prose", "second", "minute", "day", "weekday", "hour", "number"
_ROW_LOOKS: list[tuple[str, ...]] = [
    (),
    ("header",),
    ("alert",),
    ("ruled",),
    ("quiet",),
    ("ruled", "quiet"),
]
_FORMATS = [(cell, *row) for row in _ROW_LOOKS for cell in _CELL_LOOKS]


def workbook(sheets: Mapping[str, Values], stamp: str = "") -> bytes:
    """`stamp` heads every printed page, and the summary's row with that title stands out."""
    if max(map(len, sheets.values())) > MAX_SHEET_ROWS:
        raise InputError(
            f"A sheet would have more than {MAX_SHEET_ROWS:,} rows, and be too large to read "
            "again. Write a CSV file instead."
        )
    widths = {name: _widths(name, rows) for name, rows in sheets.items()}
    cells = Cells(_frame(sheets, widths, stamp))
    return cells.workbook(
        (len(rows), len(rows[0]), _xml_rows(name, rows, widths[name], cells, stamp))
        for name, rows in sheets.items()
    )


def _frame(sheets: Mapping[str, Values], widths: Mapping[str, list[int]], stamp: str) -> bytes:
    """The workbook without its cells."""
    import xlsxwriter

    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        formats = [
            book.add_format(dict(ChainMap({"valign": "top"}, *map(_LOOKS.__getitem__, looks))))
            for looks in _FORMATS
        ]
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            _lay_out(sheet, rows, widths[name], formats[_FORMATS.index(("text",))])
            _set_up_pages(sheet, rows, widths[name], stamp)
        for column, each in enumerate(formats):
            book.worksheets()[0].write_string(0, column, "sample", each)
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


def _xml_rows(
    sheet: str, rows: Values, widths: list[int], cells: Cells, stamp: str
) -> Iterator[XmlRow]:
    header, numbers = rows[0], {looks: number for number, looks in enumerate(_FORMATS)}
    prose = [at for at, title in enumerate(header) if sheet == SUMMARY or title in _PROSE_COLUMNS]

    def xml(looks: tuple[str, ...], value: Value) -> str:
        if isinstance(value, str) and not _fits(value):
            raise InputError(
                f"{sheet}: the {header[values.index(value)]} of {quoted(str(values[0]))} is longer "
                f"than the {_LONGEST_CELL:,} characters that a workbook's cell holds. Use shorter "
                "names, or write CSV files."
            )
        is_blank = value == "" and not looks
        return "" if is_blank else cells.xml(value, numbers[_look(sheet, value), *looks])

    known = {looks: cache(partial(xml, looks)) for looks in _ROW_LOOKS}
    for row, values in enumerate(rows):
        looks = _row_looks(sheet, rows, row, stamp)
        long = {at: v for at in prose if isinstance(v := values[at], str) and len(v) > widths[at]}
        if long:
            values = ["" if at in long else value for at, value in enumerate(values)]
        found, lines = list(map(known[looks], values)), 0
        for at, text in long.items():
            lines = max(lines, _lines(text, widths[at] - 2))
            found[at] = cells.xml(fitting(text), numbers["prose", *looks])
        yield min(lines * _LINE_HEIGHT, _HIGHEST_ROW), found


def _lines(text: str, width: int) -> int:
    """When wrapped at its spaces. `textwrap` would take longer than all the rest."""
    return len(re.findall(rf"\S.{{0,{width - 1}}}(?!\S)|\S{{{width}}}", text))


def fitting(text: str) -> str:
    return text if _fits(text) else text[: _LONGEST_CELL // 2 - len(_CUT)] + _CUT


def _fits(text: str) -> bool:
    if len(text) <= _LONGEST_CELL // 2:
        return True
    return len(text.encode("utf-16-le", "surrogatepass")) <= 2 * _LONGEST_CELL


def _look(sheet: str, value: Value) -> str:
    if isinstance(value, str):
        return "text"
    if isinstance(value, datetime):
        return "second" if value.second else "minute"
    if isinstance(value, date):
        return "weekday" if sheet == BY_DAY else "day"
    return "hour" if isinstance(value, time) else "number"


def _row_looks(sheet: str, rows: Values, row: int, stamp: str) -> tuple[str, ...]:
    """Late orders stand out. In a day's list, a rule parts the machines and changeovers recede."""
    header, values = rows[0], rows[row]
    if row == 0:
        return ("header",)
    if sheet == SUMMARY:
        return ("alert",) * (values[0] == stamp)
    if sheet == BY_DAY:
        is_changeover = not values[header.index("job")]
        return ("ruled",) * (values[:2] != rows[row - 1][:2]) + ("quiet",) * is_changeover
    return (
        ("alert",)
        if sheet == ORDERS.title and "late" in header and values[header.index("late")]
        else ()
    )


def _lay_out(sheet: Any, rows: Values, widths: list[int], as_text: Any) -> None:
    for column, (header, width) in enumerate(zip(rows[0], widths, strict=True)):
        # Formatted as text, a column keeps the zeros of a name such as 007 that is typed later.
        sheet.set_column(column, column, width, as_text if header in _NAME_COLUMNS else None)
    if sheet.name != SUMMARY:
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.autofilter(0, 0, len(rows) - 1, len(rows[0]) - 1)
        sheet.ignore_errors({"number_stored_as_text": f"A1:ZZ{len(rows)}"})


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
