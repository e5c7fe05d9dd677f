"""Saving and loading workspaces and their runs."""

import os
from datetime import UTC, datetime
from pathlib import Path
from sqlite3 import Connection
from typing import Any

from platformdirs import user_data_path

from dashboard.workspace.store import documents
from dashboard.workspace.store.database import DAMAGED, Database
from dashboard.workspace.store.pruning import Limits, make_room
from dashboard.workspace.store.records import Run, RunSummary, Workspace, is_workspace_id
from scheduler import Clock, Replan, Result, Settings
from scheduler.model.limits import MAX_NAME_LENGTH

_ONE_RUN = "WHERE workspace = ? AND number = ?"


def default_path() -> Path:
    home = os.environ.get("FMS_SCHEDULER_HOME")
    folder = Path(home).expanduser() if home else user_data_path("fms-scheduler", appauthor=False)
    return folder / "workspaces.sqlite3"


class Store:
    """Thread-safe; keep one for the process. Each write is on disk when its call returns.

    A file that cannot be used raises nothing: `problem` then has a message for the planner, and
    the store goes on in memory. A write that would pass the limits raises `StoreFull`.
    """

    def __init__(self, path: Path | None = None, limits: Limits | None = None) -> None:
        self._database = Database(path or default_path())
        self._limits = limits or Limits()
        # Outlives the file, so that a number on screen never comes to mean another run.
        self._last_run: dict[str, int] = {}

    @property
    def problem(self) -> str | None:
        return self._database.problem

    def close(self) -> None:
        self._database.close()

    def save_workspace(self, workspace_id: str, workspace: Workspace) -> None:
        """Creates it if need be. The id must come from `new_workspace_id`."""
        document = documents.pack_workspace(workspace)
        loaded = workspace.loaded_matrix, workspace.loaded_availability
        edited = (workspace.matrix, workspace.availability) != loaded

        def save(connection: Connection) -> None:
            _use(connection, workspace_id)
            connection.execute(
                "UPDATE workspaces SET edited = ?, document = ? WHERE id = ?",
                (edited, document, workspace_id),
            )
            make_room(connection, self._limits, workspace_id)

        self._database.transact(save)

    def load_workspace(self, workspace_id: str) -> Workspace | None:
        """None for an id that is unknown or malformed. Loading counts as using it."""
        if not is_workspace_id(workspace_id):
            return None
        self._execute("UPDATE workspaces SET used = ? WHERE id = ?", _now(), workspace_id)
        rows = self._execute(
            "SELECT document FROM workspaces WHERE id = ? AND document IS NOT NULL", workspace_id
        )
        try:
            return documents.unpack_workspace(rows[0][0]) if rows else None
        except documents.UNREADABLE:
            self._database.leave_file(*DAMAGED)
            return None

    def delete_workspace(self, workspace_id: str) -> None:
        """With all its runs, named or not."""
        self._execute("DELETE FROM workspaces WHERE id = ?", workspace_id)

    def add_run(
        self,
        workspace_id: str,
        result: Result,
        settings: Settings,
        *,
        replan: Replan | None = None,
        clock: Clock | None = None,
        name: str = "",
    ) -> Run:
        """Where the workspace is full, its oldest run without a name makes room."""
        name, created = _tidied(name), _now()
        row = (
            name,
            created,
            *_summary(result),
            documents.pack_run(result, settings, replan, clock),
        )

        def add(connection: Connection) -> int:
            _use(connection, workspace_id)
            (stored,) = connection.execute(
                "SELECT last_run FROM workspaces WHERE id = ?", (workspace_id,)
            ).fetchone()
            number = max(int(stored), self._last_run.get(workspace_id, 0)) + 1
            connection.execute(
                "UPDATE workspaces SET last_run = ? WHERE id = ?", (number, workspace_id)
            )
            connection.execute(
                "INSERT INTO runs VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", (workspace_id, number, *row)
            )
            make_room(connection, self._limits, workspace_id, number)
            self._last_run[workspace_id] = number
            return number

        number = self._database.transact(add)
        return Run(number, name, datetime.fromisoformat(created), result, settings, replan, clock)

    def list_runs(self, workspace_id: str) -> list[RunSummary]:
        """Newest first. No job set or schedule is read."""
        rows = self._execute(
            "SELECT number, name, created, makespan, lower_bound, method, description "
            "FROM runs WHERE workspace = ? ORDER BY number DESC",
            workspace_id,
        )
        if rows:
            self._last_run.setdefault(workspace_id, rows[0][0])
        try:
            return [
                RunSummary(number, name, datetime.fromisoformat(created), *rest)
                for number, name, created, *rest in rows
            ]
        except documents.UNREADABLE:
            self._database.leave_file(*DAMAGED)
            return []

    def load_run(self, workspace_id: str, number: int) -> Run | None:
        """None if there is no such run. Its schedule is checked again as it is read."""
        query = f"SELECT name, created, document FROM runs {_ONE_RUN}"
        if not (rows := self._execute(query, workspace_id, number)):
            return None
        name, created, document = rows[0]
        try:
            return documents.unpack_run(number, name, datetime.fromisoformat(created), document)
        except documents.UNREADABLE:
            self._database.leave_file(*DAMAGED)
            self.delete_run(workspace_id, number)  # from the copy in memory
            return None

    def update_result(self, workspace_id: str, number: int, result: Result) -> None:
        """Such as with a tighter bound. A run that was deleted meanwhile stays deleted."""
        if not (run := self.load_run(workspace_id, number)):
            return
        document = documents.pack_run(result, run.settings, run.replan, run.clock)

        def update(connection: Connection) -> None:
            connection.execute(
                "UPDATE runs SET makespan = ?, lower_bound = ?, method = ?, description = ?, "
                f"document = ? {_ONE_RUN}",
                (*_summary(result), document, workspace_id, number),
            )
            make_room(connection, self._limits, workspace_id, number)

        self._database.transact(update)

    def rename_run(self, workspace_id: str, number: int, name: str) -> None:
        """A named run is never dropped to make room. An empty name takes that away."""
        self._execute(f"UPDATE runs SET name = ? {_ONE_RUN}", _tidied(name), workspace_id, number)

    def delete_run(self, workspace_id: str, number: int) -> None:
        self._execute(f"DELETE FROM runs {_ONE_RUN}", workspace_id, number)

    def _execute(self, statement: str, *values: object) -> list[Any]:
        return self._database.transact(lambda db: db.execute(statement, values).fetchall())


def _use(connection: Connection, workspace_id: str) -> None:
    if not is_workspace_id(workspace_id):
        raise ValueError("A workspace's id must come from new_workspace_id().")
    connection.execute(
        "INSERT INTO workspaces (id, used) VALUES (?, ?) "
        "ON CONFLICT (id) DO UPDATE SET used = excluded.used",
        (workspace_id, _now()),
    )


def _summary(result: Result) -> tuple[float, float, str, str]:
    description = result.schedule.jobset.summary()
    return float(result.makespan), float(result.lower_bound), result.method, description


def _tidied(name: str) -> str:
    return name.strip()[:MAX_NAME_LENGTH].encode(errors="replace").decode()


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="microseconds")
