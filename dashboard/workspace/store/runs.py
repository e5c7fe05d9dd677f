"""The half of the store that saves and loads runs and findings."""

import json
from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, datetime
from sqlite3 import Connection
from typing import Any, TypeVar

from dashboard.workspace.store import documents, findings
from dashboard.workspace.store.database import DAMAGED, Database
from dashboard.workspace.store.pruning import Limits, make_room
from dashboard.workspace.store.records import (
    Finding,
    Origin,
    Run,
    RunSummary,
    is_workspace_id,
)
from scheduler import Clock, Replan, Result, Settings
from scheduler.model.limits import MAX_NAME_LENGTH

_ONE_RUN = "WHERE workspace = ? AND number = ?"
_ONE_FINDING = "WHERE workspace = ? AND kind = ? AND run = ?"
_ORIGIN = "source, title, compared_with, weights"
_SUMMARY = (
    "makespan, lower_bound, method, description, "
    "objective, lateness, late_jobs, lateness_bound, unit"
)

T = TypeVar("T")


class RunStore:
    def __init__(self, database: Database, limits: Limits) -> None:
        self._database = database
        self._limits = limits
        # Outlives the file, so that a number on screen never comes to mean another run.
        self._last_run: dict[str, int] = {}

    def add_run(
        self,
        workspace_id: str,
        result: Result,
        settings: Settings,
        *,
        replan: Replan | None = None,
        clock: Clock | None = None,
        name: str = "",
        origin: Origin = Origin(),  # noqa: B008
    ) -> Run:
        """Where the workspace is full, its oldest run without a name makes room."""
        name, created = _tidied(name), now()
        origin = origin._replace(title=documents.storable(origin.title))
        row = (
            name,
            created,
            *origin[:-1],
            json.dumps(dict(origin.weights)),
            *_summary(result),
            documents.pack_run(result, settings, replan, clock),
        )

        def add(connection: Connection) -> int:
            mark_used(connection, workspace_id)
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
        made = datetime.fromisoformat(created)
        return Run(number, name, made, result, settings, replan, clock, origin=origin)

    def list_runs(self, workspace_id: str) -> list[RunSummary]:
        """Newest first. No job set or schedule is read."""
        rows = self._execute(
            f"SELECT number, name, created, {_ORIGIN}, {_SUMMARY} "
            "FROM runs WHERE workspace = ? ORDER BY number DESC",
            workspace_id,
        )
        if rows:
            self._last_run.setdefault(workspace_id, rows[0][0])
        return self._unless_damaged(lambda: [_listed(*row) for row in rows]) or []

    def load_run(self, workspace_id: str, number: int) -> Run | None:
        """None if there is no such run. Its schedule is checked again as it is read."""
        query = f"SELECT name, created, document, {_ORIGIN} FROM runs {_ONE_RUN}"
        if not (rows := self._execute(query, workspace_id, number)):
            return None
        name, created, document, *origin = rows[0]

        def read() -> Run:
            run = documents.unpack_run(number, name, datetime.fromisoformat(created), document)
            return replace(run, origin=_origin(*origin))

        run = self._unless_damaged(read)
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
            mark_used(connection, workspace_id)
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


def mark_used(connection: Connection, workspace_id: str) -> None:
    if not is_workspace_id(workspace_id):
        raise ValueError("A workspace's id must come from new_workspace_id().")
    connection.execute(
        "INSERT INTO workspaces (id, used) VALUES (?, ?) "
        "ON CONFLICT (id) DO UPDATE SET used = excluded.used",
        (workspace_id, now()),
    )


def _listed(number: int, name: str, created: str, *rest: Any) -> RunSummary:
    origin, summary = _origin(*rest[:4]), rest[4:]
    return RunSummary(number, name, datetime.fromisoformat(created), *summary, origin=origin)


def _origin(source: str, title: str, compared_with: int | None, weights: str) -> Origin:
    return Origin(source, title, compared_with, tuple(json.loads(weights).items()))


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


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="microseconds")
