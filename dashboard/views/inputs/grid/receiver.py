"""Takes a tab's edits, each once and in order, on the version of the table that the tab saw."""

import secrets
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from dashboard.views.inputs.grid.forms import Form, ShownTable
from dashboard.workspace.table_edits import squared
from scheduler.files import Table

VERSIONS_KEPT = 8

Edit = Mapping[str, Any]
Parcel = Mapping[str, Any]  # a chain of edits, and the version that they were made on


class Receiver:
    """The other end of `draft.js`. A chain is the edits that were made on one version."""

    def __init__(self) -> None:
        self.id = secrets.token_hex(4)
        self.chain, self.taken = "", 0
        self._offered: dict[str, ShownTable] = {}
        self._tip: ShownTable | None = None  # what the chain has made of its version

    def offer(self, form: Form, table: Table) -> tuple[str, ShownTable]:
        """The version to show, and its name. Cells stay where they were typed, while they can."""
        latest = next(reversed(self._offered.items()), None)
        known = (self._tip, latest and latest[1])
        version = next((v for v in known if v and (v.form, v.table) == (form, table)), None)
        if latest and latest[1] is version:
            return latest
        name = secrets.token_hex(4)
        self._offered[name] = version or ShownTable(form, form.shown(table), table)
        self._offered = dict(list(self._offered.items())[-VERSIONS_KEPT:])
        return name, self._offered[name]

    def new_edits(
        self, message: Parcel, present: Callable[[], Table]
    ) -> Iterator[tuple[Edit, Table, Table]]:
        """Each edit that has not been taken yet, with the table before and after it.

        What was typed after an action, such as Undo, is meant for the table that the action left,
        though the tab did not show that yet. `present` gives the desk's table.
        """
        if message["receiver"] != self.id:
            return
        if message["chain"] != self.chain:
            if not (first := self._first_version(message)):
                self.id = secrets.token_hex(4)  # to another receiver, the tab sends its table too
                return
            self._tip, self.chain, self.taken = first, message["chain"], 0
        while self._tip and self.taken < len(message["edits"]):
            edit, before = message["edits"][self.taken], self._tip
            self.taken += 1
            if "action" not in edit:
                self._tip = before.with_view(_edited(before.view, edit))
                yield edit, before.table, self._tip.table
                continue
            earlier = present()
            yield edit, before.table, before.table
            if (table := present()) != earlier:
                self._tip = ShownTable(before.form, before.form.shown(table), table)

    def _first_version(self, message: Parcel) -> ShownTable | None:
        if message["version"] in self._offered:
            return self._offered[message["version"]]
        if message["base"] is None:
            return None
        return next(reversed(self._offered.values())).with_view(message["base"])


def _edited(view: Table, edit: Edit) -> Table:
    """With some `cells` typed, or rows removed and inserted."""
    rows = list(view)
    if "at" in edit:
        rows[edit["at"] : edit["at"] + edit["remove"]] = [[]] * edit["insert"]
    for row, column, text in edit.get("cells", ()):
        rows += [[]] * (row + 1 - len(rows))
        cells = rows[row] + [""] * (column - len(rows[row]))
        rows[row] = [*cells[:column], text, *cells[column + 1 :]]
    return squared(rows)
