"""A workbook's sheets as cells."""

import marshal
import subprocess
import sys
from collections.abc import Callable, Collection, Iterator
from functools import cache, partial
from itertools import chain
from pathlib import Path
from typing import Any

from scheduler.files.cells import limits
from scheduler.files.cells.grid import (
    Grid,
    Number,
    Row,
    column_letters,
    listed_quoted,
    quoted,
    trimmed,
)
from scheduler.files.cells.headers.vocabulary import words_of
from scheduler.model.errors import InputError
from scheduler.model.names import name_key

# A zip archive, an .xls file, and the bare .xls streams that some old exports write.
_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x09\x08\x10\x00", b"\x09\x00\x04\x00")
_READER = Path(__file__).parent / "cells/workbook_process.py"
_LONGEST_READ_SECONDS = 60
_REFUSALS = {
    "damaged": "The file is damaged, or is not an .xlsx, .xls or .ods workbook. "
    "Open it in a spreadsheet, and save it again.",
    "password": "The workbook is protected by a password. Save a copy without one.",
    "unpacked": f"The workbook unpacks to more than {limits.MAX_UNPACKED_BYTES // limits.MEGABYTE} "
    "MB, which is the limit. Copy the table into a new workbook, or save it as CSV.",
    "sheets": f"The workbook has more than {limits.MAX_SHEETS} sheets, which is the limit. "
    "Copy the table into a new workbook.",
    "memory": "The workbook is damaged, or too large to read. Copy the table into a new workbook.",
}


def is_workbook(data: bytes) -> bool:
    return data.startswith(_SIGNATURES)


class Workbook:
    def __init__(self, data: bytes) -> None:
        self.sheets = [_grid(*sheet) for sheet in _read_apart(data)]

    def named(self, name: str) -> Grid | None:
        """`Job set` also finds `jobset` and `JOB_SET`."""
        for key in str, name_key, lambda text: "".join(words_of(text)) or text:
            for grid in self.sheets:
                if key(grid.name) == key(name):
                    return grid
        return None

    def sheet_for(self, name: str, fits: Callable[[Grid], bool]) -> Grid:
        if grid := self.named(name):
            return grid
        found = self.candidates(fits)
        if len(found) > 1:
            raise InputError(
                f"It could be on any of the sheets {listed_quoted(grid.name for grid in found)}. "
                f"Name the right one {quoted(name)}."
            )
        return found[0]

    def candidates(self, fits: Callable[[Grid], bool], leave: Collection[Grid] = ()) -> list[Grid]:
        """The sheets that fit, or else those with a table. Visible ones come before hidden ones."""
        sheets = [grid for grid in self.sheets if grid not in leave] or self.sheets
        if not sheets:
            raise InputError("The workbook is empty.")
        for group in [grid for grid in sheets if not grid.hidden], sheets:
            for test in fits, _holds_a_table:
                if found := [grid for grid in group if passes(test, grid)]:
                    # A sheet past the limits may be the one that is meant, so it is offered too.
                    return [grid for grid in group if grid in found or not passes(opens, grid)]
        return [grid for grid in sheets if not passes(opens, grid)] or sheets[:1]


def passes(test: Callable[[Grid], bool], grid: Grid) -> bool:
    try:
        return test(grid)
    except InputError:
        return False


def opens(grid: Grid) -> bool:
    return grid.head is not None


def _holds_a_table(grid: Grid) -> bool:
    return sum(row.filled >= 3 for row in grid.head) >= 2


def _read_apart(data: bytes) -> list[Any]:
    """A damaged workbook can make a reader hang or abort, so it runs in a process of its own."""
    bounds = (
        limits.MAX_UNPACKED_BYTES,
        limits.MAX_SHEETS,
        limits.MAX_SHEET_ROWS,
        limits.MAX_SHEET_CELLS,
    )
    try:
        done = subprocess.run(
            [sys.executable, "-P", str(_READER), *map(str, bounds)],
            input=data,
            capture_output=True,
            timeout=_LONGEST_READ_SECONDS,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise InputError(_REFUSALS["memory"]) from None
    answer = marshal.loads(done.stdout) if done.returncode == 0 else "memory"
    if isinstance(answer, str):
        raise InputError(_REFUSALS.get(answer, answer))
    return list(answer)


def _grid(
    name: str, hidden: bool, hides_cells: bool, extent: tuple[int, int] | None, batches: list[bytes]
) -> Grid:
    notices = ("Hidden or filtered rows and columns were read too.",) * hides_cells
    rows, size = partial(_rows, name, extent, batches), sum(map(len, batches))
    return Grid(rows, "sheet", name, size=size, hidden=hidden, notices=notices)


def _rows(name: str, extent: tuple[int, int] | None, batches: list[bytes]) -> Iterator[Row]:
    if extent:
        rows, columns = extent
        raise InputError(
            f"Sheet {quoted(name)} has values as far as row {rows:,} and column "
            f"{column_letters(columns - 1)}; the limit is {limits.MAX_SHEET_CELLS:,} cells for a "
            f"workbook, and {limits.MAX_SHEET_ROWS:,} rows. "
            "Delete stray cells, or split the job set."
        )
    text_of = cache(_text)
    for number, values in chain.from_iterable(map(marshal.loads, batches)):
        cells = [*map(text_of, values)]
        if any(cells):
            yield Row(number, cells)


def _text(value: str | float) -> str:
    if isinstance(value, str):
        return trimmed(value)
    # A spreadsheet shows 15 digits; beyond them is only the noise of binary fractions.
    return Number(f"{value:.15g}" if abs(value) < 1e15 else f"{value:.0f}")
