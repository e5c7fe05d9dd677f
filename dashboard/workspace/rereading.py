"""A side table's file, or another reading of a file on the desk with the edits made since."""

from collections.abc import Mapping, Sequence

from dashboard.workspace import lasting, table_edits
from dashboard.workspace.handover import SHOP, said_for, typed_weights
from dashboard.workspace.merging import merged_state
from dashboard.workspace.state import Fields, State, notices_of
from scheduler.files import Plant, Table
from scheduler.files.mapping.carried import side_by_side


def read_again(state: State, first: Fields, second: Fields, weights: Mapping[str, str]) -> Fields:
    """The fields that change. `first` and `second` are the two readings' entries and notices.

    `weights` were carried over into the first, and so into the second. Where a cell was edited
    that the readings differ in, the edit is shown, with a conflict.
    """
    had, _ = lasting.with_weights(first["orders"], first["matrix"], weights)
    orders, borrowed = lasting.with_weights(second["orders"], second["matrix"], weights)
    columns = table_edits.optional_columns
    gone = set(columns(first["matrix"])) - set(columns(second["matrix"]))

    def without_gone(matrix: Table) -> Table:
        return table_edits.rearranged(matrix, set(columns(matrix)) - gone, ()) if gone else matrix

    def joined(own: State) -> State:
        fields = {"matrix": without_gone(own.matrix)}
        if second["unit"] != first["unit"]:
            others = (name for name in SHOP if not table_edits.filled_rows(first[name]))
            fields |= {name: said_for(second["unit"], own, name, own[name]) for name in others}
        before = state.updated(first | {"matrix": without_gone(first["matrix"]), "orders": had})
        return merged_state(before, own.updated(fields), state.updated(second | {"orders": orders}))

    loaded = joined(state.updated(state.loaded)).entries | {"orders": second["orders"]}
    fields = joined(state).changes_from(state) | {"loaded": loaded}
    return fields if orders == had else fields | {"borrowed": {"orders": borrowed}}


def read_table(
    state: State, name: str, first: Plant | None, second: Plant, said: Sequence[str] = ()
) -> Fields:
    """The fields that change when a side table is replaced, or its `first` reading is.

    What was said of the earlier table goes, and so do the carried columns that come anew.
    """

    def table_in(plant: Plant) -> Fields:
        if name != "orders":
            return {name: plant.tables[name]}
        weights = typed_weights(state)
        orders, borrowed = lasting.with_weights(plant.tables[name], state.matrix, weights)
        return {name: orders, "borrowed": {**state.borrowed, name: borrowed}}

    fields = table_in(second)
    if first:
        merged = merged_state(state.updated(table_in(first)), state, state.updated(fields))
        fields |= {name: merged[name], "conflicts": merged.conflicts}
    kept = _without_columns(
        state.carried, [*(first.carried[:1] if first else ()), *second.carried[:1]]
    )
    fields["carried"] = side_by_side([kept, second.carried])
    others = tuple(notice for notice in state.notices if notice.table != name)
    return fields | {"notices": others + notices_of([*said, *second.notices], second.doubts, name)}


def _without_columns(carried: Table, headers: Table) -> Table:
    gone = {title for header in headers for title in header[2:]}
    columns = enumerate(zip(*table_edits.squared(carried), strict=True)) if carried else ()
    kept = (cells for at, cells in columns if at < 2 or cells[0] not in gone)
    return [list(row) for row in zip(*kept, strict=True) if any(row[2:])]
