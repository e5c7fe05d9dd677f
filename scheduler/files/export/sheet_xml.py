"""Puts the cells into a workbook that XlsxWriter has laid out.

XlsxWriter takes too long over each cell of a large schedule; see `benchmarks/writing.py`. Here each
value's XML is worked out once. Text is always a shared string, so it never becomes a formula.
"""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, time
from html import escape
from itertools import chain, islice

from scheduler.files.cells.grid import column_letters
from scheduler.files.export.rows import Value

# A row's height in points, or 0 for the usual, and for each cell what `Cells.xml` gives or "".
XmlRow = tuple[int, list[str]]

_STRINGS = "xl/sharedStrings.xml"
_NAMESPACE = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
# Letters that XML cannot hold are written as `_x000D_`, and so is the `_` of text of that form.
_UNWRITABLE = re.compile("[\0-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_DAY_ZERO = date(1899, 12, 31).toordinal()
_ROWS_AT_ONCE = 1_000


class Cells:
    """The first row of the `frame`'s first sheet has a cell of text in each of its formats."""

    def __init__(self, frame: bytes) -> None:
        with zipfile.ZipFile(io.BytesIO(frame)) as archive:
            self._parts = {name: archive.read(name).decode() for name in archive.namelist()}
        self._formats = re.findall(r'<c r="\w+" s="(\d+)"', self._parts[_sheet_part(1)])
        self._strings: dict[str, int] = {}

    def xml(self, value: Value, format_number: int) -> str:
        """All of a cell that follows its place."""
        style = f' s="{self._formats[format_number]}"'
        if value == "":
            return f"{style}/>"
        if isinstance(value, str):
            return f'{style} t="s"><v>{self._strings.setdefault(value, len(self._strings))}</v></c>'
        return (
            f"{style}><v>{_days(value) if isinstance(value, date | time) else value:.16G}</v></c>"
        )

    def workbook(self, sheets: Iterable[tuple[int, int, Iterable[XmlRow]]]) -> bytes:
        """Each of `sheets` is its numbers of rows and of columns, and then the rows."""
        filled = {
            _sheet_part(number): _sheet(self._parts[_sheet_part(number)], *sheet)
            for number, sheet in enumerate(sheets, start=1)
        }
        parts = {name: [xml] for name, xml in self._parts.items() if name != _STRINGS}
        data = io.BytesIO()
        with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for name, pieces in {**parts, **filled, _STRINGS: self._shared_strings()}.items():
                with archive.open(name, "w") as part:
                    part.writelines(piece.encode(errors="replace") for piece in pieces)
        return data.getvalue()

    def _shared_strings(self) -> Iterator[str]:
        """Lazy, since they are known only once the sheets are written."""
        texts = (_UNWRITABLE.sub(lambda m: f"_x{ord(m[0]):04X}_", text) for text in self._strings)
        items = (f'<si><t xml:space="preserve">{escape(text, False)}</t></si>' for text in texts)
        yield f'<?xml version="1.0" encoding="UTF-8"?><sst xmlns="{_NAMESPACE}">'
        yield "".join(items) + "</sst>"


def _sheet_part(number: int) -> str:
    return f"xl/worksheets/sheet{number}.xml"


def _sheet(frame: str, length: int, width: int, rows: Iterable[XmlRow]) -> Iterator[str]:
    letters = list(map(column_letters, range(width)))
    frame = re.sub('<dimension ref="[^"]*"', f'<dimension ref="A1:{letters[-1]}{length}"', frame)
    before, after = re.split("<sheetData/>|<sheetData>.*</sheetData>", frame)
    lines = (_row(str(number), letters, *row) for number, row in enumerate(rows, start=1))
    stretches = iter(lambda: "".join(islice(lines, _ROWS_AT_ONCE)), "")
    return chain([before, "<sheetData>"], stretches, ["</sheetData>", after])


def _row(number: str, letters: Sequence[str], height: int, cells: list[str]) -> str:
    sized = f' ht="{height}" customHeight="1"' if height else ""
    placed = [f'<c r="{at}{number}"{xml}' for at, xml in zip(letters, cells, strict=True) if xml]
    return f'<row r="{number}"{sized}>{"".join(placed)}</row>'


def _days(value: date | time) -> float:
    """As a spreadsheet counts them: by the wall clock, and with a 29 February 1900."""
    days = 0 if isinstance(value, time) else value.toordinal() - _DAY_ZERO
    days += days >= 60
    if isinstance(value, datetime | time):
        return days + (3_600 * value.hour + 60 * value.minute + value.second) / 86_400
    return days
