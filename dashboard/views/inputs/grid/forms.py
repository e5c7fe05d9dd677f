"""The forms in which a grid shows a table, and the way back from each to the table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple

from dashboard.workspace.table_edits import without_blank_end
from scheduler.files import SIDE_TABLES, Table, padded
from scheduler.model.names import name_key

ANY = "Any"

_KINDS = {"number": "time", "time": "time", "moment": "moment", "end": "moment"}


class Heading(NamedTuple):
    """A grid's column. A `time` stands to the right, a `moment` has a calendar, and a pasted
    block may lack the `primary`.
    """

    title: str
    kind: str = "name"
    help: str = ""
    choices: Sequence[str] = ()
    renamable: bool = False


@dataclass(frozen=True)
class Form:
    """The table `name` as it is. Every cell is text, so a mistyped one stays, to be mended."""

    name: str

    pinned: ClassVar[int] = 0  # columns that stay in sight
    spare: ClassVar[tuple[Heading, ...]] = ()  # empty columns, in which typing makes new ones
    closed: ClassVar[bool] = False  # whether its rows and their names are given

    @property
    def id(self) -> str:
        """Edits that were made in one form mean nothing in another."""
        return self.name

    def shown(self, table: Table) -> Table:
        return table

    def tidied(self, view: Table) -> Table:
        """The view with names for its new columns."""
        return view

    def stored(self, view: Table, before: "ShownTable") -> Table:
        return without_blank_end(view)

    def headings(self, view: Table) -> list[Heading]:
        raise NotImplementedError

    def place(self, version: "ShownTable", row: int, column: int | None) -> tuple[int, int | None]:
        """Where a cell of the table is shown."""
        return row, column


@dataclass(frozen=True)
class ShownTable:
    """A table, and the view of it that a tab has."""

    form: Form
    view: Table
    table: Table

    def with_view(self, view: Table) -> "ShownTable":
        view = self.form.tidied(view)
        return ShownTable(self.form, view, self.form.stored(view, self))


@dataclass(frozen=True)
class Rows(Form):
    """A side table as it is declared. `choices` are the names to offer in some columns."""

    choices: Mapping[str, Sequence[str]] = field(default_factory=dict, compare=False)

    def shown(self, table: Table) -> Table:
        return padded(self.name, table)

    def headings(self, view: Table) -> list[Heading]:
        return [
            Heading(
                column.title,
                _KINDS.get(column.kind, "name"),
                column.help,
                column.choices or self.choices.get(column.name, ()),
            )
            for column in SIDE_TABLES[self.name].columns
        ]


@dataclass(frozen=True)
class Pairs(Form):
    """Those rows of `owner, from, to, time` that have this `owner`, as a matrix of `names`.

    An empty name stands for any. `owner` is the first of the spellings that mean it.
    """

    owner: tuple[str, ...]
    names: tuple[str, ...]

    pinned = 1
    closed = True

    @property
    def id(self) -> str:
        return f"{self.name}-{self.owner[0].encode().hex()}-pairs"

    def shown(self, table: Table) -> Table:
        titles = [name or ANY for name in self.names]
        view = [["", *titles], *([title] + [""] * len(titles) for title in titles)]
        for (row, column), index in self._rows_by_place(table).items():
            view[row][column] = table[index][3]
        return view

    def stored(self, view: Table, before: ShownTable) -> Table:
        rows = dict(enumerate(before.table))
        index_at = self._rows_by_place(before.table)
        added = []
        for row, (new, old) in enumerate(zip(view, before.view, strict=False)):
            for column in range(1, min(len(new), len(old)) if row and new != old else 0):
                index = index_at.get((row, column))
                if new[column] == old[column]:
                    continue
                if index is None:
                    pair = self.names[row - 1], self.names[column - 1]
                    added.append([self.owner[0], *pair, new[column]])
                elif new[column]:
                    rows[index] = [*rows[index][:3], new[column]]
                else:
                    del rows[index]
        return [*rows.values(), *added]

    def headings(self, view: Table) -> list[Heading]:
        return [Heading("From ↓  To →", "label"), *(Heading(name, "time") for name in view[0][1:])]

    def place(self, version: ShownTable, row: int, column: int | None) -> tuple[int, int | None]:
        places = self._rows_by_place(version.table)
        return next((place for place, index in places.items() if index == row), (0, None))

    def _rows_by_place(self, table: Table) -> dict[tuple[int, int], int]:
        """The first row for a pair is the one that counts."""
        position = {name_key(name): index for index, name in enumerate(self.names, 1)}
        owners = set(map(name_key, self.owner))
        found: dict[tuple[int, int], int] = {}
        for index, cells in enumerate(table[1:], 1):
            owner, source, target = map(name_key, cells[:3])
            if any(cells) and owner in owners and source in position and target in position:
                found.setdefault((position[source], position[target]), index)
        return found
