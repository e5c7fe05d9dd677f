"""A workspace's state, kept in step with the store: saving, Undo, and edits made elsewhere."""

import threading
from collections.abc import Collection, Mapping
from typing import Any

from dashboard.workspace.merging import merged_state
from dashboard.workspace.state import (
    FIELD_NAMES,
    Conflict,
    State,
    from_stored,
    stored_state,
    to_stored,
)
from dashboard.workspace.store import StaleWrite, Store, StoreFull, Version
from scheduler.files import SIDE_TABLES, Table

MOST_ANSWERS = 200


class SavedState:
    """When a change returns it is in the store, or `storage_problem` says why not."""

    def __init__(self, workspace_id: str, state: State, version: Version, store: Store) -> None:
        self.id = workspace_id
        self.state = state
        self.store = store
        self.lock = threading.RLock()
        self.storage_problem: str | None = None
        self.deleted = False
        self._saved, self._version = state, version  # as the store has it

    def set(self, **fields: Any) -> None:
        with self.lock:
            self._write(self.state, fields)

    def change(self, **fields: Any) -> None:
        """Like `set`, and Undo takes it back."""
        with self.lock:
            if self.state.updated(fields) != self.state:
                self._write(self.state, fields, undoable=fields)

    def edit(self, name: str, before: Table, after: Table) -> bool:
        """Takes a tab's edit of the table as it saw it. False if that made a conflict."""
        with self.lock:
            known = self.state.conflicts
            if after not in (before, self.state[name]):
                self._write(self.state.updated({name: before}), {name: after}, undoable=[name])
            return all(conflict in known for conflict in self.state.conflicts)

    def settle(self, conflict: Conflict, use_other: bool) -> None:
        """Edits made since the conflict stay, whichever version is chosen."""
        with self.lock:
            if conflict not in self.state.conflicts:  # settled in another tab
                return
            name, kept, other, _ = conflict
            rest = tuple(each for each in self.state.conflicts if each != conflict)
            fields = {"conflicts": rest, name: other if use_other else kept}
            self._write(self.state.updated({name: kept}), fields, undoable=fields)

    def remember(self, key: str, answers: Mapping[str, Any]) -> None:
        """An upload's answers, for the next file with the same headers."""
        with self.lock:
            others = [pair for pair in self.state.answers.items() if pair[0] != key]
            self.set(answers=dict([*others, (key, dict(answers))][-MOST_ANSWERS:]))

    @property
    def stored(self) -> bool:
        return self._version.revision > 0

    @property
    def can_undo(self) -> bool:
        return self._version.undo_steps > 0 or self.state is not self._saved

    def undo(self) -> None:
        """Changes that the store had no room for go back together."""
        with self.lock:
            if self.state is not self._saved:
                self.state, self.storage_problem = self._saved, None
                return
            self.catch_up()
            while step := self.store.last_step(self.id, from_stored):
                try:
                    self._save(self.state.updated(step), undone=True)
                    return
                except StaleWrite:
                    self._reload()

    def catch_up(self) -> None:
        """Takes in what another dashboard has saved."""
        with self.lock:
            version = self.store.version(self.id)
            if version.revision == self._version.revision:
                self._version = version
            else:
                self._reload()

    def _write(
        self, seen: State, fields: Mapping[str, Any], undoable: Collection[str] = ()
    ) -> None:
        """`fields` were worked out from the state `seen`, which may be behind."""
        mine = seen.updated(fields)
        names = {*undoable, *(SIDE_TABLES if "tables" in undoable else ())} - {"tables"}
        while True:
            state = merged_state(seen, mine, self.state)
            if names and state.conflicts != self.state.conflicts:
                names.add("conflicts")
            try:
                return self._save(state, step={name: self._saved[name] for name in names})
            except StaleWrite:
                self._reload()

    def _save(
        self, state: State, step: Mapping[str, Any] | None = None, undone: bool = False
    ) -> None:
        if self.deleted:
            return
        revision = self._version.revision
        names = state.changes_from(self._saved) if revision else FIELD_NAMES
        try:
            self._version = self.store.save_workspace(
                self.id,
                revision,
                to_stored({name: state[name] for name in names}),
                edited=state.edited or bool(state.conflicts),
                step=to_stored(step or {}),
                undone=undone,
            )
            self._saved, self.storage_problem = state, None
        except StoreFull as error:
            self.storage_problem = f"Your last change was not saved. {error}"
        self.state = state

    def _reload(self) -> None:
        if not (stored := self.store.load_workspace(self.id, stored_state)):
            # Deleted elsewhere, or damaged: the next change stores it anew.
            if self.store.problem:
                self.store.delete_workspace(self.id)  # from the copy in memory
            self._version = Version()
            return
        theirs, self._version = stored
        # What is unchanged stays the same object, so that it need not be read or drawn again.
        theirs = self._saved.updated(theirs.changes_from(self._saved))
        unsaved = self.state is not self._saved
        self.state = merged_state(self._saved, self.state, theirs) if unsaved else theirs
        self._saved = theirs
