"""Another reading of the file that is on the desk, with the edits that were made since."""

from collections.abc import Mapping

from dashboard.workspace import lasting, table_edits
from dashboard.workspace.handover import SHOP, said_for
from dashboard.workspace.merging import merged_state
from dashboard.workspace.state import Fields, State
from scheduler.files import Table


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
