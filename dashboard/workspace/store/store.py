"""Saving and loading workspaces and their Undo steps."""

import os
from collections.abc import Callable, Collection, Mapping
from datetime import datetime
from pathlib import Path
from sqlite3 import Connection
from typing import Any, TypeVar

from platformdirs import user_data_path

from dashboard.workspace.store import documents
from dashboard.workspace.store.database import Database
from dashboard.workspace.store.documents import Document
from dashboard.workspace.store.pruning import Limits, StoreFull, make_room
from dashboard.workspace.store.records import (
    Stack,
    StaleWrite,
    Version,
    WorkspaceSummary,
    is_workspace_id,
    new_workspace_id,
)
from dashboard.workspace.store.runs import RunStore, mark_used, now
from dashboard.workspace.store.schema import CONTENTS

_STACK = "FROM steps WHERE workspace = ? AND tab = ? AND undone = ?"
_LAST_STEP = f"WHERE number = (SELECT max(number) {_STACK})"

T = TypeVar("T")


def default_path() -> Path:
    home = os.environ.get("FMS_SCHEDULER_HOME")
    folder = Path(home).expanduser() if home else user_data_path("fms-scheduler", appauthor=False)
    return folder / "workspaces.sqlite3"


class Store(RunStore):
    """Thread-safe; keep one for the process. Each write is on disk when its call returns.

    A file that cannot be used raises nothing: `problem` then has a message for the planner, and
    the store goes on in memory. A write that would pass the limits raises `StoreFull`.
    """

    def __init__(self, path: Path | None = None, limits: Limits | None = None) -> None:
        super().__init__(Database(path or default_path()), limits or Limits())

    @property
    def problem(self) -> str | None:
        return self._database.problem

    def close(self) -> None:
        self._database.close()

    def save_workspace(
        self,
        workspace_id: str,
        revision: int,
        fields: Mapping[str, Any],
        *,
        edited: bool = False,
        step: tuple[Stack, Document] | None = None,
        turned: Stack | None = None,
    ) -> Version:
        """Replaces some fields, or raises `StaleWrite` if `revision` is no longer the latest.

        With it a `step` goes on its stack: for the last of the stack that was `turned` back, or
        else for all that its tab could redo. Revision 0 creates the workspace, whose id must come
        from `new_workspace_id`.
        """
        rows = [(workspace_id, name, documents.pack(value)) for name, value in fields.items()]
        packed_step = step and (workspace_id, *step[0], documents.pack(step[1]))
        listed = [
            documents.storable(fields[name]) if name in fields else None
            for name in ("name", "title")
        ]

        def save(connection: Connection) -> Version:
            mark_used(connection, workspace_id)
            if not connection.execute(
                "UPDATE workspaces SET revision = revision + 1, edited = ?, "
                "name = coalesce(?, name), title = coalesce(?, title) "
                "WHERE id = ? AND revision = ?",
                (edited, *listed, workspace_id, revision),
            ).rowcount:
                raise StaleWrite
            connection.executemany("REPLACE INTO fields VALUES (?, ?, ?)", rows)
            if turned:
                connection.execute(f"DELETE FROM steps {_LAST_STEP}", (workspace_id, *turned))
            elif step:
                connection.execute(f"DELETE {_STACK}", (workspace_id, step[0].tab, True))
            if packed_step:
                connection.execute("INSERT INTO steps VALUES (NULL, ?, ?, ?, ?)", packed_step)
            make_room(connection, self._limits, workspace_id)
            return _version(connection, workspace_id)

        return self._database.transact(save)

    def load_workspace(
        self, workspace_id: str, read: Callable[[Document], T]
    ) -> tuple[T, Version] | None:
        """What `read` makes of its fields. None for an unknown id. Loading counts as using it."""
        if not is_workspace_id(workspace_id):
            return None

        def load(connection: Connection) -> tuple[list[Any], Version]:
            connection.execute("UPDATE workspaces SET used = ? WHERE id = ?", (now(), workspace_id))
            query = "SELECT name, document FROM fields WHERE workspace = ?"
            rows = connection.execute(query, (workspace_id,)).fetchall()
            return rows, _version(connection, workspace_id)

        rows, version = self._database.transact(load)
        if not rows:
            return None
        return self._unless_damaged(
            lambda: (read({name: documents.unpack(data) for name, data in rows}), version)
        )

    def version(self, workspace_id: str) -> Version:
        return self._database.transact(lambda connection: _version(connection, workspace_id))

    def last_step(self, workspace_id: str, stack: Stack, read: Callable[[Document], T]) -> T | None:
        rows = self._execute(f"SELECT document FROM steps {_LAST_STEP}", workspace_id, *stack)
        return self._unless_damaged(lambda: read(documents.unpack(rows[0][0]))) if rows else None

    def pass_steps_on(self, workspace_id: str, tabs: Collection[str], heir: str) -> None:
        update = "UPDATE steps SET tab = ? WHERE workspace = ? AND tab = ?"
        rows = [(heir, workspace_id, tab) for tab in tabs]
        self._database.transact(lambda connection: connection.executemany(update, rows))

    def list_workspaces(self, ids: list[str] | None = None) -> list[WorkspaceSummary]:
        """Those with these ids, or all; the latest used first."""
        rows = self._execute(
            "SELECT id, name, title, used, (SELECT count(*) FROM runs WHERE workspace = id) "
            "FROM workspaces WHERE revision ORDER BY used DESC"
        )
        wanted = [row for row in rows if ids is None or row[0] in ids]
        summaries = self._unless_damaged(
            lambda: [
                WorkspaceSummary(key, name, title, datetime.fromisoformat(used), runs)
                for key, name, title, used, runs in wanted
            ]
        )
        return summaries or []

    def copy_workspace(self, workspace_id: str) -> str:
        """With its runs, findings and Undo steps. Returns the copy's id."""
        copy_id = new_workspace_id()

        def copy(connection: Connection) -> None:
            mark_used(connection, workspace_id)  # so that it is the last to make room for its copy
            for table in "workspaces", *CONTENTS:
                key = "id" if table == "workspaces" else "workspace"
                new = {key: "?1"} | ({"number": "NULL"} if table == "steps" else {})
                names = (row[1] for row in connection.execute(f"PRAGMA table_info({table})"))
                values = ", ".join(new.get(name, name) for name in names)
                connection.execute(
                    f"INSERT INTO {table} SELECT {values} FROM {table} WHERE {key} = ?2 "
                    "ORDER BY rowid",
                    (copy_id, workspace_id),
                )
            make_room(connection, self._limits, copy_id)
            if not _version(connection, workspace_id).revision:
                raise StoreFull("There is no room for a copy. Delete some runs or workspaces.")

        self._database.transact(copy)
        return copy_id

    def delete_workspace(self, workspace_id: str) -> None:
        """With all its runs, named or not."""
        self._execute("DELETE FROM workspaces WHERE id = ?", workspace_id)


def _version(connection: Connection, workspace_id: str) -> Version:
    key = (workspace_id,)
    row = connection.execute("SELECT revision FROM workspaces WHERE id = ?", key).fetchone()
    stacks = connection.execute("SELECT DISTINCT tab, undone FROM steps WHERE workspace = ?", key)
    return Version(row[0] if row else 0, frozenset(map(Stack._make, stacks)))
