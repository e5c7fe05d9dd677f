"""Finds a table's header among titles and notes."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from hashlib import sha256
from itertools import pairwise, zip_longest

from scheduler.files.cells.durations import UNITS, parse_time
from scheduler.files.cells.grid import (
    DASHES,
    Grid,
    Row,
    column_letters,
    listed_quoted,
    quoted,
)
from scheduler.files.cells.headers.matching import match
from scheduler.files.cells.headers.vocabulary import (
    FIELDS,
    ColumnHeading,
    heading_of,
    step_in,
    words_of,
)
from scheduler.files.cells.moments import parse_date
from scheduler.files.recipes.forms import JOBSET, TableForm
from scheduler.files.recipes.recipe import TableRecipe, header_key

_SEARCHED_ROWS = 60
_NOTHING = DASHES | {""}
_STANDARD = re.compile(
    r"(job|part)\noperation\ntool\nmachine(?=\n(total_)?time)"
    r"(\n(total_)?time{0})?(\ntime_per_piece{0})?(\nsetup{0})?(\nfamily)?(\nwait{0})?".format(
        r"( \((s|min|h|d)\))?"
    )
)


@dataclass(frozen=True)
class Header:
    """`rows` are the one or two rows that it is made of; there are none if the table has none."""

    grid: Grid
    rows: tuple[Row, ...]
    texts: list[str]
    form: TableForm = JOBSET
    _values: dict[int, list[str]] = field(default_factory=dict, compare=False, repr=False)

    @cached_property
    def names(self) -> list[str]:
        """A name for each column that tells it from the others, to list and to assign it by."""
        counts = Counter(map(header_key, self.texts))
        return [
            " ".join(text.split()) if text and counts[header_key(text)] == 1 else _lettered(c, text)
            for c, text in enumerate(self.texts)
        ]

    @cached_property
    def words(self) -> list[list[str]]:
        return list(map(words_of, self.texts))

    @cached_property
    def headings(self) -> list[ColumnHeading]:
        return [match(self.form, text) for text in self.texts]

    def quoted(self, *columns: int, most: int = 8) -> str:
        return listed_quoted(map(self.name_of, columns), most)

    def name_of(self, column: int) -> str:
        """Also of a column to the right of the header."""
        return self.names[column] if column < len(self.names) else _lettered(column)

    @cached_property
    def sample(self) -> list[Row]:
        """The first rows of data."""
        return [row for row in self._below(self.grid.head) if not self.repeats(row)]

    def body(self) -> Iterator[Row]:
        return self._below(self.grid.rows())

    def _below(self, rows: Iterable[Row]) -> Iterator[Row]:
        """A row of dashes is only a rule under the header."""
        last, is_rule = self.rows[-1].number if self.rows else -1, _NOTHING.issuperset
        return (row for row in rows if row.number > last and not is_rule(row.cells))

    @cached_property
    def is_standard(self) -> bool:
        """Whether this product may have written the table, so that any text is a name."""
        return self.grid.source == "editor" or bool(_STANDARD.fullmatch("\n".join(self.texts)))

    @cached_property
    def key(self) -> str:
        return key_of(cell for row in self.rows for cell in row.cells)

    def above(self) -> list[Row]:
        return [row for row in self.grid.head if self.rows and row.number < self.rows[0].number]

    def values(self, column: int) -> list[str]:
        if column not in self._values:
            self._values[column] = [cell for row in self.sample if (cell := row.cell(column))]
        return self._values[column]

    def repeats(self, row: Row) -> bool:
        """Whether a row is the header again, as on each page of a report."""
        return any(
            header_key(row.cell(len(keys) - 1)) == keys[-1] and keys == _keys_of(row)
            for keys in self._keys
        )

    def find(self, name: str) -> int | None:
        return self._by_name.get(header_key(name))

    @cached_property
    def _by_name(self) -> dict[str, int]:
        width = max([len(self.texts), *(len(row.cells) for row in self.grid.head)])
        return {header_key(self.name_of(column)): column for column in reversed(range(width))}

    def found(self) -> str:
        where = f" on sheet {quoted(self.grid.name)}" if self.grid.source == "sheet" else ""
        return f"The columns{where} are {listed_quoted(self.names_in_use(), 30)}."

    def names_in_use(self) -> list[str]:
        return [self.names[column] for column in self.columns_in_use()]

    def columns_in_use(self) -> list[int]:
        return [column for column, text in enumerate(self.texts) if text or self.values(column)]

    @cached_property
    def _keys(self) -> list[list[str]]:
        return list(map(_keys_of, self.rows))


def _lettered(column: int, text: str = "") -> str:
    letters = column_letters(column)
    return f"{text} (column {letters})" if text else f"Column {letters}"


def key_of(names: Iterable[str]) -> str:
    """A short stand-in for a file's headers or sheets."""
    return sha256(repr(list(map(header_key, names))).encode()).hexdigest()[:16]


def _keys_of(row: Row) -> list[str]:
    keys = list(map(header_key, row.cells))
    while len(keys) > 1 and not keys[-1]:
        keys.pop()
    return keys


def find_header(grid: Grid, form: TableForm = JOBSET, given: TableRecipe | None = None) -> Header:
    """The first of the top rows that names most of the fields, or else the first full one."""
    if grid.source == "editor" and grid.head:
        return Header(grid, (grid.head[0],), grid.head[0].cells, form)
    said, counted = given.meanings if given else {}, FIELDS if form is JOBSET else form.fields

    def known(row: Row) -> int:
        cells = {cell for cell in row.cells if not cell.replace(".", "").isdigit()}
        named = {said.get(header_key(cell)) or match(form, cell).field for cell in cells}
        fields = {name for name in named if name in counted or name in said.values()}
        # A row of data can look like headers too: `Machine 1`, `Tool 4`.
        if fields.isdisjoint(("job", "operation")) and any(map(parse_time, row.cells)):
            return 0
        has_steps = "job" in fields and sum(bool(step_in(cell)[0]) for cell in row.cells) > 1
        return len(fields) + (has_steps and "operation" not in fields)

    widest, row = _first_full_row(grid), max(grid.head[:_SEARCHED_ROWS], key=known, default=None)
    # A line such as "Order: 17, Part: shaft" may stand above unknown headers.
    if not (row and widest) or known(row) < (3 if row.filled * 2 <= widest.filled else 2):
        row = widest if widest and not _is_data(widest, grid) else None
    if row is None:
        return Header(grid, (), [""] * max((len(row.cells) for row in grid.head), default=0), form)
    index = grid.head.index(row)
    neighbours = list(pairwise(grid.head[max(index - 1, 0) : index + 2]))
    for upper, lower in neighbours:
        fields = [heading_of(cell).field for cell in upper.cells]
        if fields.count("machine") == fields.count("time") > 1 and names_steps(upper, lower):
            cells = zip_longest(upper.cells, lower.cells, fillvalue="")
            return Header(grid, (upper, lower), [above or below for above, below in cells], form)
    pairs = [pair for pair in neighbours if pair[0].number >= row.number - 1 and _continues(*pair)]
    rows = pairs[-1] if pairs else (row,)
    texts = [_joined(cells) for cells in zip_longest(*(row.cells for row in rows), fillvalue="")]
    return Header(grid, rows, texts, form)


def names_steps(upper: Row, lower: Row) -> bool:
    """Whether all that stands below the machines and times is such as `Op 1`, `Op 2`."""
    below = zip(upper.cells, lower.cells, strict=False)
    steps = {step_in(b) for a, b in below if b and heading_of(a).field in ("machine", "time")}
    return len(steps) > 1 and all(number and not rest for number, rest in steps)


def _first_full_row(grid: Grid) -> Row | None:
    top = grid.head[:_SEARCHED_ROWS]
    most = max((row.filled for row in top), default=0)
    return next((row for row in top if row.filled >= max(most * 0.7, min(most, 3))), None)


def _is_data(row: Row, grid: Grid) -> bool:
    """Without known headers, a row that holds numbers and no more words than the next is data."""
    numbers = sum(parse_time(cell) is not None for cell in row.cells)
    later = grid.head[grid.head.index(row) + 1 :][:1]
    is_dated = parse_date(next(filter(None, row.cells))) is not None
    return is_dated or (numbers > 0 and all(_words(row) <= _words(other) for other in later))


def _words(row: Row) -> int:
    return sum(bool(cell) and parse_time(cell) is None for cell in row.cells)


def _continues(upper: Row, lower: Row) -> bool:
    """A second row belongs to the header where it only adds units, or names under a group."""
    keys = {
        c for c, cell in enumerate(upper.cells) if heading_of(cell).field in ("job", "operation")
    }
    new = [
        c for c, cell in enumerate(lower.cells) if cell not in _NOTHING and cell != upper.cell(c)
    ]
    if not keys or keys.intersection(new):
        return False
    added = list(map(lower.cell, new))
    if all(map(_is_unit, added)):
        return True
    under_a_group = any(cell and not upper.cell(column) for column, cell in enumerate(lower.cells))
    numbers = [cell for cell in added if parse_time(cell)]
    counting = numbers == added == [str(number + 1) for number in range(len(added))]
    return under_a_group and len(added) > 1 and (not numbers or counting)


def _is_unit(cell: str) -> bool:
    return cell.strip("()[]. ").lower() in UNITS


def _joined(cells: Sequence[str]) -> str:
    upper, lower = cells[0], cells[-1]
    if upper and upper != lower and _is_unit(lower):
        return f"{upper} ({lower.strip('()[]')})"
    return upper if lower in _NOTHING else lower
