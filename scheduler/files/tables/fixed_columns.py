"""Tables with a header and fixed columns: the side tables and schedules."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from scheduler.files.cells.durations import UNITS, TimeCell
from scheduler.files.cells.grid import DASHES, Grid, Row, listed_quoted
from scheduler.files.cells.headers.header import Header, best_row
from scheduler.files.cells.headers.vocabulary import heading_of, is_total, without_unit, words_of
from scheduler.files.cells.report import Report
from scheduler.model.errors import InputError

_NAME_FIELDS = ("name", "job", "operation", "machine", "tool", "from", "to", "after")


class Match(NamedTuple):
    """The field that a header names, if any. Of several for a field, the lowest rank wins."""

    field: str
    rank: int
    unit: str
    is_loose: bool = False


@dataclass(frozen=True)
class PlainTable:
    """`matches` has what each header names, also where another column won that field."""

    header: Header
    matches: list[Match]
    columns: dict[str, int]
    units: dict[str, str]

    def cell(self, row: Row, field: str) -> str:
        """A dash stands for an empty cell, except where a name belongs."""
        text = row.cell(self.columns.get(field))
        return "" if text in DASHES and field not in _NAME_FIELDS else text

    def time(self, row: Row, field: str) -> TimeCell:
        column = self.columns.get(field, 0)
        return TimeCell(self.cell(row, field), self.units.get(field, ""), row.number, column)

    def rows(self, report: Report, is_a_note: Callable[[Row], bool]) -> Iterator[Row]:
        grid, width = self.header.grid, len(self.header.texts)
        for row in self.header.body():
            if self.header.repeats(row):
                continue
            if grid.source == "text" and any(row.cells[width:]):
                report.problem(
                    row.number,
                    f"{grid.place(row.number)} has {len(row.cells)} cells, but the header has "
                    f"{width}. Put quotation marks around a name or a number that holds the "
                    "separator.",
                )
            elif grid.source != "editor" and is_a_note(row):
                report_note(grid, row, report)
            else:
                yield row

    def filled(self, row: Row) -> list[str]:
        """The cells that are read, from left to right."""
        return list(filter(None, map(row.cell, sorted(self.columns.values()))))

    def is_a_note(self, row: Row) -> bool:
        """A footer, a comment or a row of totals, where every row of data has two cells."""
        filled = self.filled(row)
        if len(filled) < 2:
            return not filled or not heading_of(filled[0]).field
        return is_total(filled[0]) and not (self.cell(row, "machine") or self.cell(row, "name"))

    def ignored(self) -> dict[int, str]:
        """The names of the columns that are not read."""
        return {
            column: self.header.names[column]
            for column in self.header.columns_in_use()
            if column not in self.columns.values()
        }

    def require(self, missing: Sequence[str], noun: str, headers: Sequence[str]) -> None:
        if missing:
            raise InputError(
                f"{noun} needs a column for {' and '.join(missing)}; its headers are "
                f"{', '.join(headers)}. {self.header.found()}"
            )


def report_note(grid: Grid, row: Row, report: Report) -> None:
    place, text = grid.place(row.number), listed_quoted(filter(None, row.cells), 1)
    report.notice(f"{place} was left out: it is a note or a total, {text}.", "note")


def words_and_unit(text: str) -> tuple[list[str], str]:
    rest, unit = without_unit(text)
    words = words_of(rest)
    if len(words) > 1 and words[-1] in UNITS:
        unit = UNITS[words.pop()]
    return words, unit


def header_row(grid: Grid, match: Callable[[str], Match]) -> Row | None:
    return best_row(grid, lambda row: len({match(cell).field for cell in row.cells} - {""}))


def plain_table(grid: Grid, match: Callable[[str], Match]) -> PlainTable:
    if grid.source == "editor":
        row = grid.head[0]
    else:
        row = header_row(grid, match) or next(iter(grid.head), Row(0, []))
    header = Header(grid, (row,), row.cells)
    found = list(map(match, row.cells))
    columns: dict[str, int] = {}
    for field in dict.fromkeys(each.field for each in found if each.field):
        best = min(each.rank for each in found if each.field == field)
        chosen = [column for column, each in enumerate(found) if each[:2] == (field, best)]
        if len(chosen) > 1:
            names = listed_quoted(header.names[column] for column in chosen)
            raise InputError(
                f"{grid.place(row.number)}: {field} could be any of {names}. Keep one."
            )
        columns[field] = chosen[0]
    units = {field: found[column].unit for field, column in columns.items()}
    return PlainTable(header, found, columns, units)
