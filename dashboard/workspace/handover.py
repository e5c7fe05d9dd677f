"""What a new job set takes over from the one before: the shop outlives a week's orders."""

from collections.abc import Mapping
from datetime import date, datetime
from typing import Any, NamedTuple

from dashboard.workspace import shop_edits, table_edits
from dashboard.workspace.state import State
from scheduler.files import Table
from scheduler.model.names import name_key

LASTING = ("shifts", "changeovers", "moves")


class Handover(NamedTuple):
    """The planner's tables that the new job set does not bring. `clock` is a start and a unit."""

    kept: dict[str, Table]
    left_out: dict[str, Table]
    clock: dict[str, Any]

    @property
    def fields(self) -> dict[str, Any]:
        return self.kept | self.clock


def handover(
    state: State,
    entries: Mapping[str, Any],
    is_a_sample: bool,
    needs_start: bool = False,
    today: date | None = None,
) -> Handover:
    """`entries` are the new job set's. Nothing that came with a sample is the planner's."""
    own = {
        name: table
        for name, table in state.tables.items()
        if table_edits.filled_rows(table) and name not in entries
        if not (is_a_sample and table == state.loaded[name])
    }
    old_unit = state.clock.unit if state.clock else state.unit
    if old_unit and entries.get("unit") not in (None, old_unit):
        own = {name: shop_edits.with_unit_said(name, own[name], old_unit) for name in own}
    same_shop = "matrix" in entries and _is_same_shop(state.matrix, entries["matrix"])
    kept = {name: table for name, table in own.items() if same_shop and name in LASTING}
    clock: dict[str, Any] = {}
    own_start = None if is_a_sample and state.start == state.loaded["start"] else state.start
    if not entries.get("start") and ("shifts" in kept or (needs_start and same_shop)):
        start = state.start if "shifts" in kept else own_start
        if start:
            clock["start"] = _moved_on(start, {**state.tables, **entries}, today or date.today())
    if (kept or clock) and state.unit and not entries.get("unit"):
        clock["unit"] = state.unit
    return Handover(kept, {name: own[name] for name in own if name not in kept}, clock)


def _is_same_shop(old: Table, new: Table) -> bool:
    if not (table_edits.filled_rows(old) and table_edits.filled_rows(new)):
        return True
    known = set(map(name_key, table_edits.machines_of(old)))
    return not known.isdisjoint(map(name_key, table_edits.machines_of(new)))


def _moved_on(start: datetime, tables: Mapping[str, Any], today: date) -> datetime:
    """Last week's start would plan this week's orders into the past."""
    if start.date() >= today:
        return start
    return datetime.combine(shop_edits.suggested_start(tables, today), start.time())
