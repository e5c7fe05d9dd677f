"""What all visitors share: the store, the runner, and the desks that are open."""

import atexit
import threading
from functools import cache
from weakref import WeakValueDictionary

from dashboard.running.queue import Runner
from dashboard.workspace.desk import Desk
from dashboard.workspace.samples import sample_fields
from dashboard.workspace.state import State, new_state, stored_state
from dashboard.workspace.store import Store, StoreFull, Version, new_workspace_id
from scheduler.model.limits import MAX_NAME_LENGTH

FIRST_SAMPLE = "Paper job set 5"


class Server:
    def __init__(self, store: Store, runner: Runner) -> None:
        self.store = store
        self.runner = runner
        # A desk stays open for as long as a tab or a solve uses it.
        self._desks: WeakValueDictionary[str, Desk] = WeakValueDictionary()
        self._lock = threading.Lock()

    def find(self, workspace_id: str) -> Desk | None:
        """None for an unknown id. A visitor never chooses one, so none can be guessed."""
        with self._lock:
            if desk := self._desks.get(workspace_id):
                return desk
            stored = self.store.load_workspace(workspace_id, stored_state)
            return self._open(workspace_id, *stored) if stored else None

    def new(self, like: Desk | None = None) -> Desk:
        """A desk on the first sample. It is stored once something on it changes.

        It has the recipes of the desk `like`.
        """
        known = {"recipes": like.state.recipes, "answers": like.state.answers} if like else {}
        state = new_state(sample_fields(FIRST_SAMPLE) | known)
        with self._lock:
            return self._open(new_workspace_id(), state, Version())

    def likely_desk(self) -> Desk:
        """The one used last, or else what a first visitor gets. Never for showing to a visitor."""
        latest = (self.find(each.id) for each in self.store.list_workspaces())
        return next(latest, None) or self.new()

    def copy(self, desk: Desk) -> Desk | None:
        with desk.lock:
            desk.set()
            if desk.storage_problem:
                raise StoreFull(desk.storage_problem)
            copy_id = self.store.copy_workspace(desk.id)
        if copy := self.find(copy_id):
            name = f"Copy of {desk.state.name or desk.state.title}"[:MAX_NAME_LENGTH]
            copy.set(name=name, under_way=None)
        return copy

    def delete(self, desk: Desk) -> None:
        with self._lock, desk.lock:
            desk.deleted = True
            desk.stop()
            self._desks.pop(desk.id, None)
            self.store.delete_workspace(desk.id)

    def _open(self, workspace_id: str, state: State, version: Version) -> Desk:
        desk = Desk(workspace_id, state, version, self.store, self.runner)
        self._desks[workspace_id] = desk
        return desk


_starting = threading.Lock()


def shared_server() -> Server:
    with _starting:
        return _only_server()


@cache
def _only_server() -> Server:
    runner = Runner()
    atexit.register(runner.shut_down)
    return Server(Store(), runner)
