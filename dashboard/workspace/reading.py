"""What a workspace's tables say, and the way back from an edited job set to its tables."""

from collections.abc import Iterator
from dataclasses import dataclass

from dashboard.workspace import shop_edits, table_edits
from dashboard.workspace.state import TABLE_NAMES, Fields, entries_of
from scheduler import InputError, JobSet
from scheduler.analysis.differences import describe_edits
from scheduler.files import SIDE_TABLES, Table, jobset_from_tables
from scheduler.model.names import name_key


@dataclass(frozen=True)
class Reading:
    """`jobset` is None while the tables have an `error`."""

    jobset: JobSet | None
    error: InputError | None = None

    @property
    def problems(self) -> tuple[str, ...]:
        return self.error.problems if self.error else ()

    def says(self, jobset: JobSet) -> bool:
        """The same as `jobset`, in whatever order."""
        own = self.jobset
        return own is not None and (own == jobset or not describe_edits(jobset, own))


def read_entries(entries: Fields) -> Reading:
    tables = {name: entries[name] for name in SIDE_TABLES}
    rest = {name: entries[name] for name in ("start", "unit", "carried")}
    try:
        return Reading(jobset_from_tables(entries["matrix"], tables, **rest))
    except InputError as error:
        return Reading(None, error.with_traceback(None))


def ways_to_enter(jobset: JobSet, typed: Fields, current: JobSet | None) -> Iterator[Fields]:
    """Entries that may say `jobset`, in place of those `typed`, which say `current`.

    The first keep the planner's spellings, and the next their unused rules. The last is sure.
    """
    written = _written(jobset, typed)
    if current:
        was = _written(current, typed)
        patched = {name: _patched(typed[name], was[name], written[name]) for name in TABLE_NAMES}
        yield _with_unused_rules(typed | patched, typed, current)
        yield _with_unused_rules(written, typed, current)
    yield written


def _with_unused_rules(entries: Fields, typed: Fields, current: JobSet) -> Fields:
    """A job set lacks the copies and downtime of what it does not use, but the shop has them."""
    used = {name_key(name) for names in current.names.values() for name in names}
    table = typed["availability"]
    if typed["unit"] not in (None, entries["unit"]):
        table = shop_edits.with_unit_said("availability", table, typed["unit"])
    has = entries["availability"]
    unused = [
        row for row in table[1:] if row[1] and name_key(row[1]) not in used and row not in has
    ]
    return entries | {"availability": [*has, *unused]}


def _written(jobset: JobSet, typed: Fields) -> Fields:
    return entries_of(jobset) | {"matrix": table_edits.matrix_like(jobset, typed["matrix"])}


def _patched(typed: Table, was: Table, new: Table) -> Table:
    """The table as typed, with the rows in which `new` differs from `was`, where they are found."""
    if was == new:
        return typed
    if typed == was or not typed[0] == was[0] == new[0]:
        return new
    rows = list(filter(any, typed))
    if len(rows) == len(was) == len(new):
        return [own if old == row else row for own, old, row in zip(rows, was, new, strict=True)]
    had, has, stand = (set(map(tuple, table)) for table in (was, new, rows))
    if not (gone := had - has) <= stand:
        return new
    kept = [row for row in rows if tuple(row) not in gone]
    return kept + [row for row in new if tuple(row) not in had]
