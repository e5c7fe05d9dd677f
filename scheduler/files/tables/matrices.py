"""Changeovers and moves as a matrix: from down the side, and to across the top."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from scheduler.files.cells.durations import TimeCell, parse_time
from scheduler.files.cells.grid import DASHES, Grid, Row, quoted
from scheduler.files.cells.headers.vocabulary import heading_of, is_remark, without_unit, words_of
from scheduler.files.cells.report import Report
from scheduler.files.tables.records import Record, report_note
from scheduler.model.names import name_key
from scheduler.model.shop.tables import CHANGEOVERS, SideTable

_SEARCHED_ROWS = 20
_SEARCHED_COLUMNS = 4
_NO_TIME = DASHES | {"", "x", "X", "n/a", "N/A"}


class _Corner(NamedTuple):
    """The row of names across the top, and the column of names down the side."""

    top: Row
    side: int


def matrix_records(table: SideTable, grid: Grid, report: Report) -> Iterable[Record]:
    return _Matrix(table, grid, corner, report).records() if (corner := corner_in(grid)) else ()


def corner_in(grid: Grid) -> _Corner | None:
    """None unless a name across the top is also down the side, or the corner marks it as one."""
    best, most = None, 0
    for index, top in enumerate(grid.head[:_SEARCHED_ROWS]):
        for side in range(min(_SEARCHED_COLUMNS, len(top.cells) - 1)):
            below = [row for row in grid.head[index + 1 :] if any(row.cells[side + 1 :])]
            down = {_key(row.cell(side)) for row in below} - {""}
            shared = len(down.intersection(map(_key, top.cells[side + 1 :])))
            words = set(words_of(top.cell(side)))
            is_blank = not any(top.cells[: side + 1]) and top.filled > 1
            says_so = bool(down) and ({"from", "to"} <= words or is_blank)
            if shared + says_so > most and any(map(parse_time, _cells(below, side))):
                best, most = _Corner(top, side), shared + says_so
    return best


def _cells(rows: list[Row], side: int) -> Iterator[str]:
    return (cell for row in rows for cell in row.cells[side + 1 :])


def _is_zero(text: str) -> bool:
    return (time := parse_time(text)) is not None and time.value == 0


def _key(name: str) -> str:
    return name_key(name) if name not in DASHES else ""


class _Matrix:
    def __init__(self, table: SideTable, grid: Grid, corner: _Corner, report: Report) -> None:
        self._table, self._grid, self._report = table, grid, report
        self._top, self._side = top, side = corner
        words = [word for word in words_of(top.cell(side)) if word in ("from", "to")]
        self._down, self._across = ("to", "from") if words[:1] == ["to"] else ("from", "to")
        titles = [cell for row in grid.head if row.number < top.number for cell in row.cells]
        units = (without_unit(text)[1] for text in (*top.cells[: side + 1], *titles))
        self._unit = next(filter(None, units), "")
        # Left of the side, a column may say which machine a row is for, or what is moved.
        self._owner = table.header[0]
        wanted = ("machine", "resource") if table is CHANGEOVERS else ("what", "type")
        self._owner_column = next(
            (
                column
                for column, text in enumerate(top.cells[:side])
                if text.lower() in wanted or heading_of(text).field == self._owner
            ),
            None,
        )
        self._for_tools = table is not CHANGEOVERS and heading_of(top.cell(side)).field == "tool"
        cargo = "tools" if self._for_tools else "parts"
        subject = "for all machines" if table is CHANGEOVERS else f"as the {cargo}' moves"
        report.notice(
            f"{table.title}: read as a matrix, with '{self._down}' down the side"
            f"{f', {subject}' * (self._owner_column is None)}."
        )

    def records(self) -> Iterator[Record]:
        seen = set()
        for row in self._grid.rows():
            if row.number <= self._top.number or self._is_left_out(row):
                continue
            key = name_key(row.cell(self._owner_column)), name_key(row.cell(self._side))
            if key in seen or not key[1]:
                fault = f"{quoted(row.cell(self._side))} has two rows" if key[1] else "no name"
                self._report.problem(
                    row.number,
                    f"{self._grid.place(row.number, self._side)}: {fault}. Give each row its own "
                    f"name, or add a first column {quoted(self._owner)}.",
                )
            seen.add(key)
            yield from self._records_in(row)

    def _is_left_out(self, row: Row) -> bool:
        name = row.cell(self._side)
        if row.cells[self._side + 1 :] == self._top.cells[self._side + 1 :] and (
            name == self._top.cell(self._side)
        ):
            return True
        if any(row.cells[self._side + 1 :]) and not is_remark(name):
            return False
        if name not in self._top.cells or not name:
            report_note(self._grid, row, self._report)
        return True

    def _records_in(self, row: Row) -> Iterator[Record]:
        number, owner = row.number, row.cell(self._owner_column)
        names = {self._down: TimeCell(row.cell(self._side), "", number, self._side)}
        if owner and self._owner_column is not None:
            names[self._owner] = TimeCell(owner, "", number, self._owner_column)
        elif self._for_tools:
            names[self._owner] = TimeCell("tool", "", number, self._side)
        names = {name: cell for name, cell in names.items() if cell.text}
        own = None if owner else _key(row.cell(self._side))
        for column in range(self._side + 1, len(row.cells)):
            text, other = row.cells[column], self._top.cell(column)
            if text in _NO_TIME or is_remark(other):
                continue
            if not other:
                place = self._grid.place(number, column)
                self._report.problem(number, f"{place}: {quoted(text)} has no name above it.")
            elif _key(other) != own or not _is_zero(text):
                cells = names.copy()
                cells[self._across] = TimeCell(other, "", number, column)
                cells["time"] = TimeCell(text, self._unit, number, column)
                yield Record(number, cells)
