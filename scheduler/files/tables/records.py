"""A side table's filled cells by the columns of its declaration, whatever its shape was."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Literal, NamedTuple, TypeVar

from scheduler.files.cells.durations import TimeCell
from scheduler.files.cells.grid import Grid, Row, Table, listed_quoted
from scheduler.files.cells.limits import MAX_CHANGEOVERS, MAX_RULES, MAX_SHIFTS
from scheduler.files.cells.messages import Message
from scheduler.files.cells.report import Report
from scheduler.files.mapping.mapped import MappedTable
from scheduler.model.errors import InputError
from scheduler.model.limits import MAX_OPERATIONS
from scheduler.model.shop.tables import SideTable

# A file of its own, a sheet beside the job set, columns of the job set, or the page's grid.
Origin = Literal["file", "sheet", "columns", "editor"]

Item = TypeVar("Item")

_LARGE = 2_000_000  # characters
_MOST_ROWS = {"orders": MAX_OPERATIONS, "shifts": MAX_SHIFTS, "changeovers": MAX_CHANGEOVERS}


class Record(NamedTuple):
    number: int
    cells: dict[str, TimeCell]

    def text(self, name: str) -> str:
        return cell.text if (cell := self.cells.get(name)) else ""


@dataclass(frozen=True, eq=False)
class Records:
    """`columns` say where each of the table's was found. `report` is about the shape."""

    table: SideTable
    mapped: MappedTable
    origin: Origin
    rows: list[Record]
    columns: Mapping[str, int]
    report: Report = field(default_factory=Report)
    carried: Table = field(default_factory=list)

    @property
    def grid(self) -> Grid:
        return self.mapped.grid

    @property
    def headers(self) -> dict[str, str]:
        return {name: self.mapped.header.name_of(column) for name, column in self.columns.items()}

    def cells(self, *kinds: str) -> Iterator[TimeCell]:
        form = self.mapped.form
        for column in form.columns if form.table else self.table.columns:
            if column.kind in kinds:
                yield from self.column(column.name)

    def column(self, name: str) -> Iterator[TimeCell]:
        return (row.cells[name] for row in self.rows if name in row.cells)

    def without(self, name: str) -> "Records":
        rows = [
            Record(number, {key: cell for key, cell in cells.items() if key != name})
            for number, cells in self.rows
        ]
        columns = {key: column for key, column in self.columns.items() if key != name}
        return replace(self, rows=rows, columns=columns)

    def name_of(self, problem: Message) -> str:
        """The column that a problem is in, or nothing if it is about a whole row."""
        return next((name for name, at in self.columns.items() if at == problem.column), "")

    def introduced(self, message: str) -> Message:
        """A line's number alone does not say which of several files it is in."""
        is_elsewhere = self.origin == "file" and message.startswith(("Line ", "Sheet "))
        return Message.of(
            in_file(self.table.title, message) if is_elsewhere else message, table=self.table.name
        )


def in_file(title: str, message: str) -> Message:
    return Message.of(f"{title} file: {message}", message, names_its_file=True)


def report_note(grid: Grid, row: Row, report: Report) -> None:
    place, text = grid.place(row.number), listed_quoted(filter(None, row.cells), 1)
    report.notice(f"{place} was left out: it is a note or a total, {text}.", "note")


def refuse_far_too_many(table: SideTable, grid: Grid) -> None:
    """Counting rows is much quicker than reading them. A tenth may be headers, totals or notes."""
    most = _MOST_ROWS.get(table.name, MAX_RULES)
    if grid.size > _LARGE:
        filled = (None for row in grid.rows() if row.filled > 1)
        limited(table, islice(filled, most // 10, None))


def limited(table: SideTable, rows: Iterable[Item]) -> list[Item]:
    """Refuses as soon as the limit is passed, before the rest is read."""
    most = _MOST_ROWS.get(table.name, MAX_RULES)
    if len(kept := list(islice(rows, most + 1))) > most:
        raise InputError(f"The {table.name} table has more than {most:,} rows, the limit.")
    return kept
