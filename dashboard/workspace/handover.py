"""What other tables take over from those on the desk: the shop outlives a week's orders."""

from collections.abc import Hashable, Mapping
from datetime import date, datetime
from typing import Any, NamedTuple

from dashboard.workspace import lasting, shop_edits
from dashboard.workspace.lasting import AvailabilityRows, rules_in
from dashboard.workspace.reading import read_entries
from dashboard.workspace.samples import SAMPLES_BY_TITLE
from dashboard.workspace.state import Fields, State, completed
from dashboard.workspace.table_edits import filled_rows
from scheduler import InputError
from scheduler.files import SIDE_TABLES, Table
from scheduler.model.times import TimeUnit

SHOP = tuple(name for name in SIDE_TABLES if name != "orders")


class OwnShopError(InputError):
    """The planner has to say whether these tables of theirs may be replaced."""

    def __init__(self, names: list[str]) -> None:
        super().__init__(f"This would replace your own {', '.join(names)}.")
        self.names = names


class Handover(NamedTuple):
    """The `entries` to put on the desk, and what is `borrowed` in them.

    `without` has the tables in which something of the planner's was kept, as they came. `left_out`
    has those with work that ends here. `clock` and `weights` are those that were carried over.
    """

    entries: Fields
    borrowed: dict[str, Table]
    without: dict[str, Table]
    left_out: dict[str, Table]
    clock: dict[str, Any]
    weights: dict[str, str]

    @property
    def loaded(self) -> Fields:
        """Typed weights stay edits, so that Reset takes them out."""
        return self.entries | {"orders": self.without.get("orders", self.entries["orders"])}


def handover(
    state: State,
    entries: Mapping[str, Any],
    keep_shop: bool | None,
    borrowed: Mapping[str, Table] | None = None,
    *,
    needs_start: bool = False,
    today: date | None = None,
) -> Handover:
    """Raises `OwnShopError` if the entries have another shop and `keep_shop` is None.

    An upload speaks only of the tables that it fills, and they become the planner's. A sample or a
    run speaks of all, and says what is `borrowed` in them.
    """
    new = completed(entries)
    start = new["start"] or (state.start and _moved_on(state.start, new, today or date.today()))
    unit = new["unit"] or state.unit
    own, rules = _own_tables(state, new["unit"]), _own_rules(state, start, new["unit"])
    theirs = rules_in(new["availability"], start, unit)
    mine = {name: own[name] for name in SHOP if name in own and name != "availability"}
    if rules:
        mine["availability"] = theirs._replace(lasting=theirs.lasting | rules).table

    def clock_for(kept: Mapping[str, Table]) -> Fields:
        is_down = "availability" in kept and any("down_to" in cells for cells in rules.values())
        is_dated = "shifts" in kept or is_down or (needs_start and not _has_sample_start(state))
        carried = {"start": start} if is_dated and start and not new["start"] else {}
        return carried | ({"unit": unit} if (kept or carried) and unit != new["unit"] else {})

    brought = new | {"availability": theirs._replace(passing=[]).table}
    at_stake = {n: mine[n] for n in mine if borrowed is not None or filled_rows(brought[n])}
    replaced = [] if keep_shop else _differing(at_stake, new, clock_for(mine))
    if replaced and keep_shop is None:
        raise OwnShopError(replaced)
    kept = {name: mine[name] for name in mine if name not in replaced}
    clock, weights = clock_for(kept), typed_weights(state) if borrowed is None else {}

    if borrowed is None:
        kept["orders"], given = lasting.with_weights(new["orders"], new["matrix"], weights)
        borrowed = {"orders": given}
    elif "availability" in kept and "availability" in borrowed:
        lent = rules_in(borrowed["availability"], start, unit)
        others = {key: cells for key, cells in lent.lasting.items() if rules.get(key) != cells}
        borrowed = {**borrowed, "availability": lent._replace(lasting=others).table}
    borrowed = {n: table for n, table in borrowed.items() if n == "orders" or table != kept.get(n)}
    without = {name: new[name] for name in kept if kept[name] != new[name]}
    return Handover(new | kept | clock, borrowed, without, _left_out(own, new), clock, weights)


def _differing(mine: Mapping[str, Table], new: Fields, clock: Fields) -> list[str]:
    """Those that would make another job set of the new entries. Spellings do not count."""
    names = [name for name in mine if mine[name] != new[name]]
    if not (names and (jobset := read_entries(new).jobset)):
        return names
    return [n for n in names if not read_entries(new | clock | {n: mine[n]}).says(jobset)]


def _left_out(own: Mapping[str, Table], new: Fields) -> dict[str, Table]:
    has_ready_times = "availability" in own and rules_in(own["availability"], None, None).passing
    ending = ("orders", "availability") if has_ready_times else ("orders",)
    return {name: own[name] for name in ending if name in own and not filled_rows(new[name])}


def typed_weights(state: State) -> dict[str, str]:
    return lasting.differing_weights(state["orders"], state.borrowed.get("orders", []))


def _own_tables(state: State, new_unit: TimeUnit | None) -> dict[str, Table]:
    """A sample's table becomes the planner's once they edit it."""
    borrowed = state.borrowed if state.source in SAMPLES_BY_TITLE else {}
    return {
        name: said_for(new_unit, state, name, table)
        for name, table in state.tables.items()
        if filled_rows(table) and table != borrowed.get(name)
    }


def _own_rules(
    state: State, start: datetime | None, new_unit: TimeUnit | None
) -> dict[Hashable, lasting.Cells]:
    """Availability's rows do not depend on each other, so each is the planner's or the sample's."""
    table = state["availability"]
    now, borrowed = (
        rules_in(each, state.start, state.unit).lasting
        for each in (table, state.borrowed.get("availability", table[:1]))
    )
    own = [cells for key, cells in now.items() if borrowed.get(key) != cells]
    if state.start and start != state.start:
        own = [lasting.with_dates(cells, state.start, state.unit) for cells in own]
    said = said_for(new_unit, state, "availability", AvailabilityRows({}, own).table)
    return rules_in(said, start, new_unit or state.unit).lasting


def said_for(new_unit: TimeUnit | None, state: State, name: str, table: Table) -> Table:
    """One of the state's tables, so that its times mean the same beside times in `new_unit`."""
    old_unit = state.clock.unit if state.clock else state.unit
    if old_unit and new_unit not in (None, old_unit):
        return shop_edits.with_unit_said(name, table, old_unit)
    return table


def _has_sample_start(state: State) -> bool:
    return state.source in SAMPLES_BY_TITLE and state.start == state.loaded["start"]


def _moved_on(start: datetime, tables: Mapping[str, Any], today: date) -> datetime:
    """Last week's start would plan this week's orders into the past."""
    if start.date() >= today:
        return start
    return datetime.combine(shop_edits.suggested_start(tables, today), start.time())
