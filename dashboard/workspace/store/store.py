"""Saving and loading workspaces, their Undo steps, runs and findings."""

import os
from collections.abc import Callable, Mapping
from datetime import UTC, datetime
from pathlib import Path
from sqlite3 import Connection
from typing import Any, TypeVar

from platformdirs import user_data_path

from dashboard.workspace.store import documents, findings
from dashboard.workspace.store.database import DAMAGED, Database
from dashboard.workspace.store.documents import Document
from dashboard.workspace.store.pruning import Limits, StoreFull, make_room
from dashboard.workspace.store.records import (
    Finding,
    Run,
    RunSummary,
    StaleWrite,
    Version,
    WorkspaceSummary,
    is_workspace_id,
    new_workspace_id,
)
from dashboard.workspace.store.schema import CONTENTS
from scheduler import Clock, Replan, Result, Settings
from scheduler.model.limits import MAX_NAME_LENGTH

_ONE_RUN = "WHERE workspace = ? AND number = ?"
_ONE_FINDING = "WHERE workspace = ? AND kind = ? AND run = ?"
_LAST_STEP = "WHERE number = (SELECT max(number) FROM steps WHERE workspace = ?)"
_SUMMARY = (
    "makespan, lower_bound, method, description, "
    "objective, lateness, late_jobs, lateness_bound, unit"
)

T = TypeVar("T")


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

    def save_workspace(
        self,
        workspace_id: str,
        revision: int,
        fields: Mapping[str, Any],
        *,
        edited: bool = False,
        step: Document | None = None,
        undone: bool = False,
    ) -> Version:
        """Replaces some fields, or raises `StaleWrite` if `revision` is no longer the latest.

        With it, `step` is added for Undo, or the last step is `undone` and goes. Revision 0 creates
        the workspace, whose id must come from `new_workspace_id`.
        """
        rows = [(workspace_id, name, documents.pack(value)) for name, value in fields.items()]
        packed_step = documents.pack(step) if step else None
        listed = [
            documents.storable(fields[name]) if name in fields else None
            for name in ("name", "title")
        ]

        def save(connection: Connection) -> Version:
            _use(connection, workspace_id)
            if not connection.execute(
                "UPDATE workspaces SET revision = revision + 1, edited = ?, "
                "name = coalesce(?, name), title = coalesce(?, title) "
                "WHERE id = ? AND revision = ?",
                (edited, *listed, workspace_id, revision),
            ).rowcount:
                raise StaleWrite
            connection.executemany("REPLACE INTO fields VALUES (?, ?, ?)", rows)
            if undone:
                connection.execute(f"DELETE FROM steps {_LAST_STEP}", (workspace_id,))
            if packed_step:
                connection.execute(
                    "INSERT INTO steps VALUES (NULL, ?, ?)", (workspace_id, packed_step)
                )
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
            connection.execute(
                "UPDATE workspaces SET used = ? WHERE id = ?", (_now(), workspace_id)
            )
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

    def last_step(self, workspace_id: str, read: Callable[[Document], T]) -> T | None:
        rows = self._execute(f"SELECT document FROM steps {_LAST_STEP}", workspace_id)
        return self._unless_damaged(lambda: read(documents.unpack(rows[0][0]))) if rows else None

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
            _use(connection, workspace_id)  # so that it is the last to make room for its copy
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
            values = workspace_id, number, *row
            connection.execute(f"INSERT INTO runs VALUES ({_marks(values)})", values)
            make_room(connection, self._limits, workspace_id, number)
            self._last_run[workspace_id] = number
            return number

        number = self._database.transact(add)
        return Run(number, name, datetime.fromisoformat(created), result, settings, replan, clock)

    def list_runs(self, workspace_id: str) -> list[RunSummary]:
        """Newest first. No job set or schedule is read."""
        rows = self._execute(
            f"SELECT number, name, created, {_SUMMARY} "
            "FROM runs WHERE workspace = ? ORDER BY number DESC",
            workspace_id,
        )
        if rows:
            self._last_run.setdefault(workspace_id, rows[0][0])
        summaries = self._unless_damaged(
            lambda: [
                RunSummary(number, name, datetime.fromisoformat(created), *rest)
                for number, name, created, *rest in rows
            ]
        )
        return summaries or []

    def load_run(self, workspace_id: str, number: int) -> Run | None:
        """None if there is no such run. Its schedule is checked again as it is read."""
        query = f"SELECT name, created, document FROM runs {_ONE_RUN}"
        if not (rows := self._execute(query, workspace_id, number)):
            return None
        name, created, document = rows[0]
        run = self._unless_damaged(
            lambda: documents.unpack_run(number, name, datetime.fromisoformat(created), document)
        )
        if run is None:
            self.delete_run(workspace_id, number)  # from the copy in memory
        return run

    def update_result(self, workspace_id: str, run: Run, result: Result) -> None:
        """Such as with a tighter bound. A run that was deleted meanwhile stays deleted."""
        values = *_summary(result), documents.pack_run(result, run.settings, run.replan, run.clock)

        def update(connection: Connection) -> None:
            connection.execute(
                f"UPDATE runs SET ({_SUMMARY}, document) = ({_marks(values)}) {_ONE_RUN}",
                (*values, workspace_id, run.number),
            )
            make_room(connection, self._limits, workspace_id, run.number)

        self._database.transact(update)

    def rename_run(self, workspace_id: str, number: int, name: str) -> None:
        """A named run is never dropped to make room. An empty name takes that away."""
        self._execute(f"UPDATE runs SET name = ? {_ONE_RUN}", _tidied(name), workspace_id, number)

    def delete_run(self, workspace_id: str, number: int) -> None:
        self._execute(f"DELETE FROM runs {_ONE_RUN}", workspace_id, number)

    def save_finding(self, workspace_id: str, kind: str, run: int, finding: Finding) -> None:
        """One of each kind is kept for the workspace (`run` 0), and for each run that it has."""
        document = findings.pack_finding(finding)

        def save(connection: Connection) -> None:
            _use(connection, workspace_id)
            query = f"SELECT 1 FROM runs {_ONE_RUN}"
            if not run or connection.execute(query, (workspace_id, run)).fetchall():
                row = workspace_id, kind, run, document
                connection.execute("REPLACE INTO findings VALUES (?, ?, ?, ?)", row)
                make_room(connection, self._limits, workspace_id)

        self._database.transact(save)

    def load_finding(self, workspace_id: str, kind: str, run: int) -> Finding | None:
        """One that cannot be read counts as none, since a study can be made again."""
        query = f"SELECT document FROM findings {_ONE_FINDING}"
        rows = self._execute(query, workspace_id, kind, run)
        try:
            return findings.unpack_finding(rows[0][0]) if rows else None
        except documents.UNREADABLE:
            return None

    def delete_finding(self, workspace_id: str, kind: str, run: int) -> None:
        self._execute(f"DELETE FROM findings {_ONE_FINDING}", workspace_id, kind, run)

    def _unless_damaged(self, read: Callable[[], T]) -> T | None:
        try:
            return read()
        except documents.UNREADABLE:
            self._database.leave_file(*DAMAGED)
            return None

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


def _version(connection: Connection, workspace_id: str) -> Version:
    row = connection.execute(
        "SELECT revision, (SELECT count(*) FROM steps WHERE workspace = id) "
        "FROM workspaces WHERE id = ?",
        (workspace_id,),
    ).fetchone()
    return Version(*(row or ()))


def _summary(result: Result) -> tuple[object, ...]:
    jobset = result.schedule.jobset
    late = (float(result.lateness), int(result.late_jobs)) if jobset.has_due_dates else (None, None)
    makespan = float(result.makespan), float(result.lower_bound)
    aim = result.objective, *late, float(result.lateness_bound)
    return *makespan, result.method, jobset.summary(), *aim, jobset.unit


def _marks(values: tuple[object, ...]) -> str:
    return ", ".join("?" * len(values))


def _tidied(name: str) -> str:
    return documents.storable(name.strip()[:MAX_NAME_LENGTH])


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="microseconds")
