"""Text to cells: finds the separator, and splits lines as a spreadsheet would."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice

from scheduler.files.cells.grid import FORMULA_STARTS, Grid, Guarded, Row, trimmed
from scheduler.files.cells.headers.vocabulary import FIELDS, heading_of
from scheduler.files.cells.limits import MAX_COLUMNS, MAX_LINE_LENGTH
from scheduler.model.errors import InputError

ALIGNED = "  "
_SEPARATORS = (",", ";", "\t", "|", ALIGNED, " ")
_DECLARED = re.compile(r'"?sep=([^\r\n"])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_LINE = re.compile(r"[^\r\n]*(?:\r\r\n|\r\n|\r|\n)|[^\r\n]+")
_SAMPLE_ROWS = 60


def lines_of(text: str) -> Iterator[str]:
    for number, match in enumerate(_LINE.finditer(text), start=1):
        if match.end() - match.start() > MAX_LINE_LENGTH:
            raise InputError(
                f"Line {number} has more than {MAX_LINE_LENGTH:,} characters, which is the limit."
            )
        yield match[0]


def text_grid(text: str) -> Grid:
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=partial(_fit, text))
    return Grid(partial(_rows, text, separator), "text", separator=separator, size=len(text))


def _fit(text: str, separator: str) -> tuple[int, bool, int, int]:
    """The best separator yields known headers, and failing that rows of one width."""
    rows: list[Row] = []
    with suppress(InputError):  # The rows so far decide; it is reported if this separator wins.
        rows += islice(_rows(text[:MAX_LINE_LENGTH], separator, check=False), _SAMPLE_ROWS)
    widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
    if not widths:
        return 0, False, 0, 0
    width, count = widths.most_common(1)[0]
    spaces = separator in (ALIGNED, " ")
    header = max((row for row in rows if len(row.cells) > 1), key=_known)
    known = _known(header)
    # Spaces split any title or header into words, so they lose to a mark that runs through it all.
    below = [" ".join(row.cells) for row in rows[rows.index(header) :][:10]]
    is_tabbed = sum("\t" in line for line in below) * 2 > len(below)
    if spaces and (is_tabbed or any(all(mark in line for line in below) for mark in ",;|")):
        return 0, False, 0, 0
    usual = count * 2 > len(rows)
    return (known if known > 1 and (usual or not spaces) else 0), usual and not spaces, count, width


def _known(row: Row) -> int:
    return len({heading_of(cell).field for cell in row.cells[:50]}.intersection(FIELDS))


def _rows(text: str, separator: str, check: bool = True) -> Iterator[Row]:
    record: list[str] = []

    def remembered() -> Iterator[str]:
        for line in lines_of(text):
            record.append(line)
            if separator == ALIGNED:
                yield re.sub(r" {2,}", "\t", line.strip(" "))
            else:
                yield line.strip() if separator == " " else line

    delimiter = "\t" if separator == ALIGNED else separator
    split: Iterator[list[str]] = (line.split(delimiter) for line in remembered())
    if '"' in text or separator == " ":  # slower, and it limits the length of a cell
        split = csv.reader(remembered(), delimiter=delimiter, skipinitialspace=True)
    number, width = 1, 0
    try:
        for cells in split:
            if check and len(record) > 1:
                _check_quotes(record, delimiter, width, number)
            if not _is_ruler(record[0]) and any(cells := _cleaned(cells, number)):
                yield Row(number, cells)
                width = len(cells)
            number += len(record)
            record.clear()
    except csv.Error:
        raise InputError(
            f'Line {number}: a cell is too long, or a quotation mark (") is never closed. '
            "Remove the mark or close it."
        ) from None


def _is_ruler(line: str) -> bool:
    """A line drawn with dashes, as under the header of a printed report."""
    return not line.lstrip("-=+|:_ \t\r\n") and any(mark * 3 in line for mark in "-=_")


def _check_quotes(record: list[str], delimiter: str, width: int, number: int) -> None:
    """A stray quotation mark swallows whole rows into one cell, where they would be lost."""
    separators = (
        line.count(delimiter) - line.count(", ") * (line.count(",") > line.count(", "))
        for line in record
    )
    if sum(count >= max(width - 1, 2) for count in separators) > 1:
        raise InputError(
            f'Line {number}: a quotation mark (") opens a cell that runs on over the next rows. '
            "Remove the mark or close it."
        )


def _cleaned(cells: list[str], number: int) -> list[str]:
    if len(cells) > MAX_COLUMNS:
        if any(map(str.strip, cells[MAX_COLUMNS:])):
            raise InputError(
                f"Line {number} has more than {MAX_COLUMNS:,} columns, which is the limit."
            )
        cells = cells[:MAX_COLUMNS]
    whole = "".join(cells)
    cells = list(map(str.strip if whole.isascii() else trimmed, cells))
    return list(map(_unguarded, cells)) if "'" in whole or "=" in whole else cells


def _unguarded(cell: str) -> str:
    if cell[:1] == "'" and cell[1:].startswith(FORMULA_STARTS):
        return Guarded(cell[1:])
    # Exports write ="007" to keep a spreadsheet from dropping the zeros.
    return cell[2:-1].strip() if re.fullmatch(r'="[^"]*"', cell) else cell
