"""Tables with one layout and fixed columns: availability and schedules."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from scheduler.files.cells.durations import UNITS, TimeCell
from scheduler.files.cells.grid import DASHES, Grid, Guarded, Row, listed_quoted
from scheduler.files.cells.header import Header, best_row
from scheduler.files.cells.report import Report
from scheduler.files.cells.vocabulary import heading_of, is_total, without_unit, words_of
from scheduler.model.errors import InputError

_NAME_FIELDS = ("name", "job", "operation", "machine", "tool")


@dataclass(frozen=True)
class PlainTable:
    header: Header
    columns: dict[str, int]
    units: dict[str, str]

    def cell(self, row: Row, field: str) -> str:
        """A dash stands for an empty cell, except where a name belongs."""
        text = row.cell(self.columns.get(field))
        empty = text in DASHES and field not in _NAME_FIELDS and not isinstance(text, Guarded)
        return "" if empty else text

    def time(self, row: Row, field: str) -> TimeCell:
        column = self.columns.get(field, 0)
        return TimeCell(self.cell(row, field), self.units.get(field, ""), row.number, column)

    def rows(self, report: Report) -> Iterator[Row]:
        grid, width = self.header.grid, len(self.header.texts)
        for row in self.header.body():
            if self.header.repeats(row):
                continue
            place = grid.place(row.number)
            if grid.source == "text" and any(row.cells[width:]):
                report.problem(
                    row.number,
                    f"{place} has {len(row.cells)} cells, but the header has {width}. "
                    "Put quotation marks around a name or a number that holds the separator.",
                )
            elif grid.source != "editor" and self._is_a_note(row):
                text = listed_quoted(filter(None, row.cells), 1)
                report.notice(f"{place} was left out: it is a note or a total, {text}.", "note")
            else:
                yield row

    def _is_a_note(self, row: Row) -> bool:
        """A footer, a comment or a row of totals."""
        filled = [text for column in sorted(self.columns.values()) if (text := row.cell(column))]
        if len(filled) < 2:
            return not filled or not heading_of(filled[0]).field
        return is_total(filled[0]) and not (self.cell(row, "machine") or self.cell(row, "name"))

    def ignored(self) -> list[str]:
        return [
            self.header.names[column]
            for column in self.header.columns_in_use()
            if column not in self.columns.values()
        ]


def field_of(text: str, headers: Mapping[str, str]) -> tuple[str, str]:
    """The field that a header names, and its unit."""
    rest, unit = without_unit(text)
    words = words_of(rest)
    if len(words) > 1 and words[-1] in UNITS:
        unit = UNITS[words.pop()]
    name = "".join(words)
    for field, names in headers.items():
        if name in names.split():
            return field, unit
    heading = heading_of(text)
    return (
        heading.field if heading.field in headers and not heading.rank.is_description else ""
    ), unit


def header_row(grid: Grid, headers: Mapping[str, str]) -> Row | None:
    return best_row(grid, lambda row: len({field_of(c, headers)[0] for c in row.cells} - {""}))


def plain_table(
    grid: Grid, headers: Mapping[str, str], needed: Sequence[str], noun: str
) -> PlainTable:
    """`headers` gives each field's usual headers, without their spaces."""
    row = header_row(grid, headers) or next(iter(grid.head), Row(0, []))
    header = Header(grid, (row,), row.cells)
    found = [field_of(text, headers) for text in row.cells]
    columns: dict[str, int] = {}
    for field in headers:
        candidates = [column for column, (name, _) in enumerate(found) if name == field]
        exact = [c for c in candidates if words_of(row.cells[c]) == words_of(field)]
        if len(chosen := exact or candidates) > 1:
            names = listed_quoted(header.names[column] for column in chosen)
            raise InputError(
                f"{grid.place(row.number)}: {field} could be any of {names}. Keep one."
            )
        if chosen:
            columns[field] = chosen[0]
    if missing := [field for field in needed if field not in columns]:
        raise InputError(
            f"{noun} needs a column for {' and '.join(missing)}; its headers are "
            f"{', '.join(headers)}. {header.found()}"
        )
    return PlainTable(header, columns, {field: found[c][1] for field, c in columns.items()})
