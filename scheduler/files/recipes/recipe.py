"""How an export is read, and the edits by which that is said. Columns go by their headers."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from functools import lru_cache
from typing import Any, NamedTuple, Self, get_args

from scheduler.files.recipes.forms import FOR_EACH, FORMS, SEVERAL
from scheduler.model.errors import InputError
from scheduler.model.names import name_key
from scheduler.model.times import TimeUnit

CARRY, IGNORE, IDLE = "carry", "ignore", "idle"
TIME_FIELDS = "time", "time_per_piece", "machine_time"
UNIT_NAMES = get_args(TimeUnit)
# Each matter that a word settles, with its readings. The first is taken without an answer.
ANSWERS: dict[str, dict[str | bool, str]] = {
    "across": {
        "alternates": "Alternates: each job needs only one of them",
        "steps": "Steps: each job goes through all of them, from left to right",
    },
    "colons": {"h:mm": "Hours and minutes", "mm:ss": "Minutes and seconds"},
    "lists": {"names": "One machine's name", "alternates": "A list of alternates"},
    "repeats": {"alternates": "Alternates of one step", "steps": "Separate steps"},
    "zeros": {"times": "A 0 is a time", "cannot": "A 0 means that it cannot be done there"},
    "per_piece": {False: "The whole order", True: "One piece"},
    "day_first": {True: "Day first", False: "Month first"},
    "numbers": {"dates": "A spreadsheet's numbers for dates", "times": "Times from the start"},
    "hours": {"decimal": "6.3 is 06:18", "clock": "6.3 is 06:30"},
    "midnight": {"all day": "Open all day", "closed": "Closed"},
}


@lru_cache(maxsize=4096)
def header_key(text: str) -> str:
    return " ".join(name_key(text).split())


@dataclass(frozen=True, kw_only=True)
class TableRecipe:
    """`columns` gives headers by field; none at all says that the table has no such column.

    Without `guess`, a job set's jobs, operations, machines and times are where it says and nowhere
    else. `steps` numbers a row's machines, where some are alternates for one step. `idle` columns
    have said nothing so far, and are judged anew each time.
    """

    sheet: str | None = None
    guess: bool = True
    columns: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    carry: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    idle: tuple[str, ...] = ()
    steps: tuple[str, ...] = ()
    across: str | None = None
    colons: str | None = None
    lists: str | None = None
    repeats: str | None = None
    zeros: str | None = None
    per_piece: bool | None = None
    day_first: bool | None = None
    numbers: str | None = None
    hours: str | None = None
    midnight: str | None = None

    @property
    def unit(self) -> str:
        """That of a job set's times."""
        return next((self.units[name] for name in TIME_FIELDS if name in self.units), "")

    @property
    def meanings(self) -> dict[str, str]:
        """By the keys of the headers that it names."""
        lists = {IGNORE: self.ignore, CARRY: self.carry, **dict(reversed([*self.columns.items()]))}
        return {header_key(text): name for name, texts in lists.items() for text in texts if text}

    def likeness(self, headers: Iterable[str]) -> float:
        """The share of headers in common, or 0 if a table with these is of another kind."""
        names, own = set(map(header_key, headers)), {*self.meanings, *map(header_key, self.idle)}
        needed = {header_key(text) for texts in self.columns.values() for text in texts if text}
        share = len(names & own) / max(len(names | own), 1)
        return share if needed and share >= (0.75 if needed <= names else 0.85) else 0

    def with_columns(self, meaning: str, headers: tuple[str, ...]) -> Self:
        """They lose any other meaning. A field's earlier columns lose theirs, and their unit."""
        keys = set(map(header_key, headers))

        def rest(name: str, texts: tuple[str, ...]) -> tuple[str, ...]:
            kept = (text if header_key(text) not in keys else None for text in texts)
            return tuple(text or "" for text in kept if text is not None or name in FOR_EACH)

        columns = {n: rest(n, texts) for n, texts in self.columns.items()}
        columns = {n: texts for n, texts in columns.items() if any(texts) or not self.columns[n]}
        lists = {name: rest(name, getattr(self, name)) for name in (CARRY, IGNORE, IDLE)}
        if meaning in lists:
            lists[meaning] += headers
        elif meaning:
            columns[meaning] = headers
        moved = {name for name, texts in self.columns.items() if any(texts)} - {
            name for name, texts in columns.items() if set(texts) & set(self.columns.get(name, ()))
        }
        units = {name: unit for name, unit in self.units.items() if name not in moved}
        carry, ignore, idle = lists.values()
        return replace(self, columns=columns, units=units, carry=carry, ignore=ignore, idle=idle)


@dataclass(frozen=True)
class Recipe:
    """`tables` are by their forms' names."""

    tables: Mapping[str, TableRecipe] = field(default_factory=dict)
    ignored_sheets: tuple[str, ...] = ()

    def __getitem__(self, table: str) -> TableRecipe:
        return self.tables.get(table) or TableRecipe()

    def with_table(self, table: str, recipe: TableRecipe) -> Self:
        return replace(self, tables={**self.tables, table: recipe})

    def with_meaning(self, table: str, header: str, meaning: str) -> Self:
        """`meaning` is a field, `carry`, `ignore` or empty. Most fields have one column."""
        own = self[table]
        others = own.columns.get(meaning, ()) if meaning in SEVERAL else ()
        edited = own.with_columns(meaning, (*(each for each in others if each != header), header))
        if meaning in TIME_FIELDS and (was := own.meanings.get(header_key(header))) in TIME_FIELDS:
            unit = {meaning: own.units[was]} if was in own.units else {}
            per_piece = False if (was, meaning) == ("time_per_piece", "time") else None
            edited = replace(edited, units={**edited.units, **unit}, per_piece=per_piece)
        return self.with_table(table, edited)

    def with_unit(self, table: str, name: str, unit: str) -> Self:
        """All the times of a job set have one. An empty `unit` leaves it to the header."""
        alike = TIME_FIELDS if name in TIME_FIELDS else (name,)
        units = {each: old for each, old in self[table].units.items() if each not in alike}
        return self.with_answer(table, "units", units | ({name: unit} if unit else {}))

    def with_answer(self, table: str, name: str, value: Any) -> Self:
        return self.with_table(table, replace(self[table], **{name: value}))

    def with_sheet(self, sheet: str, table: str) -> Self:
        """Without a `table` it is ignored, and so is the sheet that this one takes the place of."""
        before = self[table].sheet
        if before == sheet:
            return self
        tables = {name: each for name, each in self.tables.items() if each.sheet != sheet}
        ignored = {*self.ignored_sheets, sheet}
        if table:
            tables[table] = TableRecipe(sheet=sheet)
            ignored = {*self.ignored_sheets, before or ""} - {sheet}
        return replace(self, tables=tables, ignored_sheets=tuple(sorted(filter(None, ignored))))

    def settling(self, doubts: Iterable[str]) -> "Recipe":
        """With each doubt answered as it was read, where an answer can say so."""
        recipe: Recipe = self
        for confirm in filter(None, (getattr(doubt, "confirm", None) for doubt in doubts)):
            recipe = confirm.applied_to(recipe)
        return recipe


class Remedy(NamedTuple):
    """One edit of a recipe, which the command words as an option and the page as a button.

    `edit` is one of `ANSWERS`, or `columns`, `unit` or `sheet`. `field` is the meaning that the
    columns get, or what the unit is of. A sheet without a `table` is ignored.
    """

    edit: str
    value: Any
    field: str = ""
    table: str = "jobset"

    @classmethod
    def column(cls, meaning: str, *headers: str, table: str = "jobset") -> "Remedy":
        """Without a header it says that the table has no such column."""
        return cls("columns", headers, meaning, table)

    def applied_to(self, recipe: Recipe) -> Recipe:
        own = recipe[self.table]
        if self.edit == "columns":
            # One column's times are either for the order or for a piece.
            rivals = [*TIME_FIELDS[:2]] if self.field in TIME_FIELDS else [self.field]
            rivals += ["own_setup"] * (self.field == "setup")
            earlier = tuple(text for name in rivals for text in own.columns.get(name, ()) if text)
            own = own.with_columns(IGNORE, earlier) if earlier != self.value else own
            return recipe.with_table(self.table, own.with_columns(self.field, self.value))
        if self.edit == "unit":
            return recipe.with_unit(self.table, self.field, self.value)
        if self.edit == "sheet":
            for sheet in self.value:
                recipe = recipe.with_sheet(sheet, self.table)
            return recipe
        return recipe.with_answer(self.table, self.edit, self.value)

    @property
    def label(self) -> str:
        noun = self.field.replace("_", " ").replace("setup", "set-up")
        if self.edit in ANSWERS:
            return ANSWERS[self.edit][self.value]
        if self.edit == "unit":
            return f"Read the {noun}s as {self.value}"
        named = ", ".join(f"'{each}'" for each in self.value)
        if self.field == IGNORE or not self.table:
            return f"Ignore {named}"
        if self.edit == "sheet":
            return f"Read the sheet {named}"
        if self.value:
            return f"Read {named} as the {noun}"
        is_needed = FORMS[self.table].fields[self.field].needed
        return f"There is no {noun} column" if is_needed else f"Leave out the {noun}"

    @property
    def option(self) -> str:
        is_main = self.table == "jobset"
        if self.edit == "columns":
            name = self.field if is_main else f"{self.table}.{self.field}"
            header = f"'{name}={self.value[0]}'" if self.value else f"{name}="
            return f"--column {f'{name}=HEADER' if self.value[1:] else header}"
        if self.edit == "sheet":
            return f"--sheet '{self.value[0]}'" if is_main else "ignored_sheets in a recipe"
        if self.edit == "per_piece":
            return "--per-piece" if self.value else "--per-order"
        if is_main and self.edit in ("unit", "across", "colons", "lists", "repeats", "zeros"):
            return f"--{self.edit} {self.value}"
        value = str(self.value).lower() if isinstance(self.value, bool) else f'"{self.value}"'
        return f"{self.edit} = {value} under [{self.table}] in a recipe"


def check_name(name: str, known: Collection[str], noun: str) -> None:
    if name not in known:
        nearest = "".join(f" (the nearest is '{n}')" for n in get_close_matches(name, known, 1))
        raise InputError(f"'{name}' is not a {noun}{nearest}. Use {', '.join(known)}.")


def check_word(name: str, word: Any, words: Collection[Any]) -> None:
    if not any(word == each and type(word) is type(each) for each in words):
        allowed = " or ".join(str(each).lower() for each in words)
        bare = ", without quotation marks" * (True in words)
        raise InputError(f"{name} is '{word}'. Use {allowed}{bare}.")
