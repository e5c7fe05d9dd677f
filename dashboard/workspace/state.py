"""Everything that a planner has entered or chosen, as one immutable value, and its stored form.

Changes are given as `Fields`: by the name of a field of `State`, or of a side table.
"""

import secrets
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, fields, replace
from datetime import datetime
from typing import Any, NamedTuple, get_type_hints

from dashboard.workspace.store import documents
from scheduler import Clock, JobSet, Settings
from scheduler.files import SIDE_TABLES, Message, Table, jobset_to_matrix, side_tables
from scheduler.model.times import TimeUnit
from scheduler.solving.settings import Objective

Fields = dict[str, Any]

TABLE_NAMES = ("matrix", *SIDE_TABLES)
ENTRIES = (*TABLE_NAMES, "start", "unit", "carried")  # the fields that make up the job set


class Conflict(NamedTuple):
    """Two versions of one field, made at the same time. `places` says where they differ."""

    name: str
    kept: Any
    other: Any
    places: tuple[str, ...]


class Note(NamedTuple):
    """What was said when `table` was read. A doubt could change the schedule."""

    text: str
    table: str = ""
    is_doubt: bool = False


class KeptRecipe(NamedTuple):
    """As TOML `text`, for files of one `table`. `title` is the file that it was last saved for."""

    title: str
    table: str
    text: str


class KeptFile(NamedTuple):
    """An upload and the `recipe` that read it, so that it can be read in another way.

    `data` is empty for one too large to keep. `weights` had been typed before, and were kept.
    """

    name: str
    data: bytes
    recipe: str
    weights: tuple[tuple[str, str], ...] = ()


class UnderWay(NamedTuple):
    """A run or study that has begun and not ended. `began` is in seconds since 1970."""

    kind: str
    title: str
    began: float


@dataclass(frozen=True, kw_only=True)
class State:
    """`name` is the workspace's and `title` its job set's. `loaded` has the entries, for a reset.

    `source` is the job set's identity, which edits keep: a sample's title, or a token for each
    other load. `borrowed` has the tables that are not the planner's own: a sample's shop, and the
    orders with the weights that a file gave them.

    `unit` is that of bare numbers. `shown` and `replan_run` are run numbers. `files` are the
    uploads on the desk, by their table. `answers` are what format 2 had in place of `recipes`.
    """

    source: str = ""
    title: str
    matrix: Table
    tables: Mapping[str, Table]
    start: datetime | None = None
    unit: TimeUnit | None = None
    carried: Table = field(default_factory=list)
    loaded: Mapping[str, Any]
    settings: Settings
    chosen_objective: Objective | None = None
    notices: tuple[Note, ...] = ()
    files: Mapping[str, KeptFile] = field(default_factory=dict)
    recipes: tuple[KeptRecipe, ...] = ()
    shown: int | None = None
    replan_run: int | None = None
    replan_now: float = 0
    paced: bool = True
    from_previous: bool = True
    name: str = ""
    borrowed: Mapping[str, Table] = field(default_factory=dict)
    under_way: UnderWay | None = None
    answers: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    conflicts: tuple[Conflict, ...] = ()

    def __getitem__(self, name: str) -> Any:
        return self.tables[name] if name in SIDE_TABLES else getattr(self, name)

    def table(self, name: str) -> Table:
        return self.matrix if name == "matrix" else self.tables[name]

    @property
    def entries(self) -> Fields:
        return {name: self[name] for name in ENTRIES}

    @property
    def edited(self) -> bool:
        return self.entries != self.loaded

    @property
    def doubts(self) -> tuple[str, ...]:
        return tuple(notice.text for notice in self.notices if notice.is_doubt)

    @property
    def clock(self) -> Clock | None:
        return Clock(self.start, self.unit or "minutes") if self.start else None

    def updated(self, changes: Mapping[str, Any]) -> "State":
        return replace(self, **_nested({**self.tables, **changes}))

    def changes_from(self, earlier: "State") -> Fields:
        return {
            name: self[name]
            for name in FIELD_NAMES
            if self[name] is not earlier[name] and self[name] != earlier[name]
        }


FIELD_NAMES = (*(each.name for each in fields(State) if each.name != "tables"), *SIDE_TABLES)


def _nested(flat: Mapping[str, Any]) -> Fields:
    tables = {name: flat[name] for name in SIDE_TABLES}
    return {name: flat[name] for name in flat if name not in SIDE_TABLES} | {"tables": tables}


def new_state(flat: Mapping[str, Any]) -> State:
    return State(**_nested(flat))


def entries_of(jobset: JobSet) -> Fields:
    tables = {"matrix": jobset_to_matrix(jobset), **side_tables(jobset)}
    carried = list(map(list, jobset.carried))
    return tables | {"start": jobset.start, "unit": jobset.unit, "carried": carried}


def notices_of(
    said: Collection[str], doubts: Collection[str] = (), table: str = ""
) -> tuple[Note, ...]:
    """With a `table`, they are all about that one."""
    messages = map(Message.of, dict.fromkeys((*doubts, *said)))
    return tuple(Note(str(each), table or each.table, each in doubts) for each in messages)


def completed(given: Mapping[str, Any]) -> Fields:
    """The entries among these fields, and empty ones for the rest."""
    empty = {name: [list(table.header)] for name, table in SIDE_TABLES.items()}
    empty["carried"] = []
    return {name: given.get(name, empty.get(name)) for name in ENTRIES}


def loading(title: str, given: Mapping[str, Any]) -> Fields:
    """The fields that change when other tables are loaded."""
    entries = completed(given)
    fresh: Fields = dict.fromkeys(("shown", "replan_run", "chosen_objective"))
    fresh |= {"source": secrets.token_hex(8), "notices": (), "files": {}, "borrowed": {}}
    return {"title": title, **fresh, **entries, "loaded": entries, **given}


def from_stored(document: documents.Document) -> Fields:
    return {name: _read(name, value) for name, value in document.items() if name in FIELD_NAMES}


def stored_state(document: documents.Document) -> State:
    flat = from_stored(document)
    return new_state(completed(flat) | flat)


_TYPES = get_type_hints(State) | dict.fromkeys(SIDE_TABLES, Table)


def _read(name: str, stored: Any) -> Any:
    """By the field's annotation. Two fields hold versions of other fields."""
    value = documents.read(stored, _TYPES[name])
    if name == "conflicts":
        return tuple(
            each._replace(kept=_read(each.name, each.kept), other=_read(each.name, each.other))
            for each in value
        )
    return completed(from_stored(value)) if name == "loaded" else value
