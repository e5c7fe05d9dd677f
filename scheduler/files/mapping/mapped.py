"""A table's cells beside the recipe that says what its columns are."""

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from scheduler.files.cells.grid import Table, quoted
from scheduler.files.cells.headers.header import Header
from scheduler.files.cells.messages import Message
from scheduler.files.recipes.forms import JOBSET
from scheduler.files.recipes.recipe import IGNORE, TIME_FIELDS, TableRecipe, header_key
from scheduler.model.errors import InputError

Found = Mapping[str, Sequence[int | None]]


class MappedTable:
    """`given` is what the user said, and `recipe` that with the columns that were `found`.

    `columns` are by field. Only a field with a place for each alternate has None among them.
    `objections` say why the rest could not be found. A table that `has_own_shape`, as a matrix of
    changeovers does, is not read by its columns.
    """

    def __init__(
        self,
        header: Header,
        given: TableRecipe,
        found: Found,
        objections: Iterable[str] = (),
        *,
        has_own_shape: bool = False,
    ) -> None:
        self.header, self.grid, self.form, self.given = header, header.grid, header.form, given
        self.table = self.form.name
        self.sheet = self.grid.name if self.grid.source == "sheet" else None
        self.objections, self.has_own_shape = list(objections), has_own_shape
        named = {
            name: tuple("" if column is None else header.name_of(column) for column in columns)
            for name, columns in found.items()
        }
        columns = {name: named[name] for name in self.form.fields if name in named}
        for name, texts in given.columns.items():
            if name not in named or None in map(header.find, filter(None, texts)):
                columns[name] = texts
        self.recipe = replace(given, sheet=self.sheet, guess=False, columns=columns, idle=())
        self.columns = {name: list(map(header.find, texts)) for name, texts in columns.items()}
        self.read = {c for columns in self.columns.values() for c in columns if c is not None}
        if (beyond := max(self.read, default=0) + 1 - len(header.texts)) > 0:
            self.header = replace(header, texts=header.texts + [""] * beyond)

    def all_of(self, *fields: str) -> list[int]:
        return [c for name in fields for c in self.columns.get(name, ()) if c is not None]

    def column(self, *fields: str) -> int | None:
        return next(iter(self.all_of(*fields)), None)

    def unit_of(self, field: str, column: int) -> str:
        return self.recipe.units.get(field) or self.header.headings[column].unit

    def meaning_of(self, column: int) -> str:
        """Empty for a column that is neither read nor settled."""
        return self.recipe.meanings.get(header_key(self.header.name_of(column)), "")

    def settle(self, meaning: str, columns: Iterable[int]) -> None:
        self.recipe = self.recipe.with_columns(meaning, tuple(map(self.header.name_of, columns)))

    @cached_property
    def places(self) -> list[tuple[str, int, str, bool]]:
        """Each field with each of its columns, that one's unit, and whether it holds names."""
        return [
            (name, c, self.unit_of(name, c), self.form.fields[name].kind in ("name", "names"))
            for name in self.columns
            for c in self.all_of(name)
        ]

    @property
    def problems(self) -> list[str]:
        """What the recipe or its form needs, and the table lacks."""
        return [*self._lacking(), *self.objections]

    def check(self) -> None:
        if problems := self.problems:
            table = "matrix" if self.form is JOBSET else self.table
            last = Message.of(self.header.found(), needs="columns")
            raise InputError(Message.of(problem, table=table) for problem in (*problems, last))

    def _lacking(self) -> Iterator[str]:
        said = self.recipe.columns
        for name, texts in said.items():
            for text, column in zip(texts, self.columns[name], strict=True):
                if text and column is None:
                    noun = name.replace("_", " ")
                    by = "" if self.given.guess else ", which the recipe needs"
                    yield f"There is no column {quoted(text)} to use as the {noun}{by}."
        for names in map(str.split, self.form.needs):
            is_one_job = self.form is JOBSET and said.get(names[0]) == () and names == ["job"]
            if not (is_one_job or any(map(said.get, names))):
                yield f"No column is recognised as the {names[0]}."

    # What the page shows of it.

    @property
    def headers(self) -> list[str]:
        return list(map(self.header.name_of, self._shown))

    @property
    def rows(self) -> Table:
        shown = self._shown
        return [list(map(row.cell, shown)) for row in self.header.sample]

    @property
    def meanings(self) -> list[str]:
        meanings = dict.fromkeys(map(header_key, self.recipe.idle), IGNORE) | self.recipe.meanings
        return [meanings.get(header_key(name), "") for name in self.headers]

    @property
    def units(self) -> dict[str, str]:
        """Those in effect, by field. Empty where nothing says."""
        timed = (c.name for c in self.form.columns if c.kind in ("time", "moment", "end"))
        units = {name: self.unit_of(name, c) for name in timed for c in self.all_of(name)[:1]}
        times = units.keys() & TIME_FIELDS
        return units | (dict.fromkeys(times, self.recipe.unit) if self.recipe.unit else {})

    @property
    def _shown(self) -> list[int]:
        return sorted({*self.header.columns_in_use(), *self.read})


def displaced(
    header: Header, given: TableRecipe, fields: Container[str], but: Container[int] = ()
) -> TableRecipe:
    """Whoever names a field's column, or says that it has none, has settled its other ones."""
    others = [
        name
        for column, (name, heading) in enumerate(zip(header.names, header.headings, strict=True))
        if given.guess and heading.field in fields and column not in but
        if not (heading.marker or heading.names_parts or header_key(name) in given.meanings)
    ]
    return given.with_columns(IGNORE, tuple(others)) if others else given
