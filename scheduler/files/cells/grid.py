"""Cells: what every kind of table becomes before it is understood."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Literal

Table = list[list[str]]

JOBSET_COLUMNS = ("job", "operation", "tool", "machine", "time")
MATRIX_COLUMNS = ("job", "operation", "tool", "primary")
JOBSET_SHEET = "Job set"
CLOCK_SHEET = "Clock"
CARRIED_SHEET = "Carried"
SCHEDULE_SHEET = "Schedule"
RESULT_SHEETS = ("Summary", SCHEDULE_SHEET, "Machines", "Tools", "By day")

# A spreadsheet would run text that starts with one of these, so a CSV guards it with an apostrophe.
FORMULA_STARTS = ("=", "+", "-", "@", "'")

# The last is not a spreadsheet's own: it stands for a formula that was saved without a value.
FORMULA_ERROR = re.compile(r"#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NULL!|NUM!|SPILL!|CALC!|UNSAVED!)")
DASHES = frozenset({"-", "--", "---", "–", "—", "−"})
DITTO = frozenset({'"', "''", "〃", "”", "″", "ditto"})

HEAD_ROWS = 1_000
_MOST_LISTED = 8
_LONGEST_QUOTE = 60


class Number(str):
    """A cell stored as a number, so that its point can only be a decimal point."""


class Guarded(str):
    """Text that came behind an apostrophe: it is a name, whatever it looks like."""


@dataclass(slots=True)
class Row:
    """`number` counts from 1, as an editor or a spreadsheet shows it."""

    number: int
    cells: list[str]

    @property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


@dataclass(frozen=True)
class Grid:
    """A table's rows that hold anything. They are made on demand, so that a refusal comes early.

    `size` is roughly its number of characters. `places` names the cells of a table that was
    rewritten from another shape.
    """

    rows: Callable[[], Iterator[Row]]
    source: Literal["text", "sheet", "editor", "notation"]
    name: str = ""
    separator: str = ""
    size: int = 0
    hidden: bool = False
    notices: tuple[str, ...] = ()
    places: Callable[[int, int | None], str] | None = None

    @cached_property
    def head(self) -> list[Row]:
        return list(islice(self.rows(), HEAD_ROWS))

    def place(self, row: int, column: int | None = None) -> str:
        if self.places:
            return self.places(row, column)
        if self.source == "sheet":
            cell = f"row {row}" if column is None else f"cell {column_letters(column)}{row}"
            return f"Sheet {quoted(self.name)}, {cell}"
        if self.source == "editor":
            return f"{self.name} row {row}" if self.name else f"Row {row}"
        if column is None or self.source == "notation":
            return f"Line {row}"
        return f"Line {row}, column {column_letters(column)}"


def editor_grid(table: Table, name: str = "") -> Grid:
    """The header is row 0, so that the rows below have the numbers that the editor shows."""
    rows = [Row(number, _stripped(row)) for number, row in enumerate(table)]
    return Grid(lambda: (row for row in rows if any(row.cells)), "editor", name)


def _stripped(cells: list[str]) -> list[str]:
    """Most rows hold no space at all, and are shared with the editor as they are."""
    return cells if len(f".{''.join(cells)}.".split(None, 1)) == 1 else list(map(str.strip, cells))


def trimmed(cell: str) -> str:
    """Without outer spaces, including the invisible ones that come with pasted text."""
    cell = cell.strip()
    return cell if cell.isascii() else cell.strip("\u200b\u200e\u200f\u2060\ufeff").strip()


def column_letters(column: int) -> str:
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def quoted(text: str) -> str:
    """A value as messages show it: on one line, and cut short."""
    short = text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…"
    return "'" + "".join(letter if letter.isprintable() else " " for letter in short) + "'"


def listed(items: Sequence[str], most: int = _MOST_LISTED) -> str:
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(items[:most]) + more


def listed_quoted(items: Iterable[str], most: int = _MOST_LISTED) -> str:
    return listed([quoted(item) for item in items], most)
