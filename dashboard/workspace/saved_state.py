"""A workspace's state, kept in step with the store: saving, Undo, Redo, and others' edits."""

import threading
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from dashboard.workspace.merging import merged_state, merged_table, without_step
from dashboard.workspace.state import (
    FIELD_NAMES,
    Conflict,
    Fields,
    State,
    from_stored,
    stored_state,
)
from dashboard.workspace.store import Stack, StaleWrite, Store, StoreFull, Version
from scheduler import InputError
from scheduler.files import Table

_acting_tab = ContextVar("acting_tab", default="")


@contextmanager
def acting_as(tab: str) -> Iterator[None]:
    """The steps that are made, undone or redone inside are this tab's."""
    token = _acting_tab.set(tab)
    try:
        yield
    finally:
        _acting_tab.reset(token)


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
        self._turned = "", state, state  # the last Undo or Redo: by which tab, from what, to what

    def set(self, **fields: Any) -> None:
        with self.lock:
            self._write(self.state, fields)

    def change(self, **fields: Any) -> None:
        """Like `set`, and Undo takes it back."""
        with self.lock:
            if self.state.updated(fields) != self.state:
                self._write(self.state, fields, undoable=fields)

    def edit(self, name: str, before: Table, after: Table) -> None:
        """Takes a tab's edit of the table as it saw it."""
        with self.lock:
            tab, was, became = self._turned
            if (tab, was[name], became[name]) == (_acting_tab.get(), before, self.state[name]):
                # Typed before its own Undo was drawn, which is no clash.
                before, after = became[name], merged_table(before, after, became[name]).kept
            if after not in (before, self.state[name]):
                self._write(self.state.updated({name: before}), {name: after}, undoable=[name])

    def settle(self, conflict: Conflict, use_other: bool) -> None:
        """Edits made since the conflict stay, whichever version is chosen."""
        with self.lock:
            if conflict not in self.state.conflicts:  # settled in another tab
                return
            name, kept, other, _ = conflict
            rest = tuple(each for each in self.state.conflicts if each != conflict)
            fields = {"conflicts": rest, name: other if use_other else kept}
            self._write(self.state.updated({name: kept}), fields, undoable=fields)

    @property
    def stored(self) -> bool:
        return self._version.revision > 0

    def can_undo(self, tab: str = "") -> bool:
        return Stack(tab) in self._version.stacks or self.state is not self._saved

    def can_redo(self, tab: str = "") -> bool:
        return Stack(tab, undone=True) in self._version.stacks

    def undo(self) -> None:
        """Changes that the store had no room for go back together."""
        with self.lock:
            if self.state is not self._saved:
                self.state, self.storage_problem = self._saved, None
            else:
                self._turn_back(Stack(_acting_tab.get()))

    def redo(self) -> None:
        with self.lock:
            self._turn_back(Stack(_acting_tab.get(), undone=True))

    def _turn_back(self, stack: Stack) -> None:
        """Taking a step back is itself a step, on the tab's other stack."""
        self.catch_up()
        while step := self.store.last_step(self.id, stack, _read_step):
            was = self.state
            try:
                state = without_step(was, *step)
                self._save(state, step[0], turned=stack)
                self._turned = stack.tab, was, state
                return
            except StaleWrite:
                self._reload()
            except InputError as error:
                word = "redone" if stack.undone else "undone"
                raise InputError(f"Nothing was {word}: {error}") from None

    def inherit_steps(self, tab: str, open_tabs: Collection[str]) -> None:
        """A tab that opens carries on where closed ones left off, as after a reload."""
        with self.lock:
            if closed := {stack.tab for stack in self._version.stacks} - {tab, *open_tabs}:
                self.store.pass_steps_on(self.id, closed, tab)
                self.catch_up()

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
        names = set(undoable)
        while True:
            state = merged_state(seen, mine, self.state)
            if names and state.conflicts != self.state.conflicts:
                names.add("conflicts")
            try:
                return self._save(state, names)
            except StaleWrite:
                self._reload()

    def _save(self, state: State, undoable: Collection[str], turned: Stack | None = None) -> None:
        if self.deleted:
            return
        revision = self._version.revision
        names = state.changes_from(self._saved) if revision else FIELD_NAMES
        stack = Stack(_acting_tab.get(), undone=turned is not None and not turned.undone)
        step = {
            when: {name: version[name] for name in ("source", *undoable)}
            for when, version in (("before", self._saved), ("after", state))
        }
        try:
            self._version = self.store.save_workspace(
                self.id,
                revision,
                {name: state[name] for name in names},
                edited=state.edited or bool(state.conflicts),
                step=(stack, step) if undoable else None,
                turned=turned,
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


def _read_step(document: Mapping[str, Any]) -> tuple[Fields, Fields]:
    return from_stored(document["before"]), from_stored(document["after"])
