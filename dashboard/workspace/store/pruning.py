"""Keeps the store within its limits. A named run or workspace always stays."""

from collections.abc import Callable
from dataclasses import dataclass
from sqlite3 import Connection

from dashboard.workspace.store.schema import CONTENTS

MEGABYTE = 1_000_000


class StoreFull(Exception):  # noqa: N818
    """Room could be made only by dropping named work. Nothing was saved, and nothing dropped."""


@dataclass(frozen=True, kw_only=True)
class Limits:
    runs_per_workspace: int = 100
    bytes_per_workspace: int = 100 * MEGABYTE
    undo_steps: int = 50
    undo_bytes: int = 50 * MEGABYTE
    workspaces: int = 1_000
    total_bytes: int = 500 * MEGABYTE


_OLD_STEP_HERE = """
    DELETE FROM steps WHERE number = (SELECT min(number) FROM steps WHERE workspace = :workspace)"""
_OLD_STEP_ANYWHERE = """
    DELETE FROM steps WHERE number = (SELECT min(number) FROM steps)
        AND number != (SELECT max(number) FROM steps)"""
_OLD_FINDING_ANYWHERE = """
    DELETE FROM findings WHERE rowid = (SELECT min(rowid) FROM findings)
        AND rowid != (SELECT max(rowid) FROM findings)"""
_OLD_RUN_HERE = """
    DELETE FROM runs WHERE rowid = (
        SELECT rowid FROM runs WHERE workspace = :workspace AND name = '' AND number != :run
        ORDER BY number LIMIT 1)"""
# Each workspace keeps its latest run for as long as the workspace itself is kept.
_OLD_RUN_ANYWHERE = """
    DELETE FROM runs WHERE rowid = (
        SELECT old.rowid FROM runs AS old JOIN workspaces ON id = old.workspace
        WHERE old.name = '' AND NOT (id = :workspace AND number = :run)
            AND number < (SELECT max(number) FROM runs WHERE workspace = id)
        ORDER BY used, number LIMIT 1)"""
# Workspaces that were only looked at go before any in which work was done.
_OLD_WORKSPACE = """
    DELETE FROM workspaces WHERE id = (
        SELECT id FROM workspaces WHERE id != :workspace AND name = ''
            AND NOT EXISTS (SELECT 1 FROM runs WHERE workspace = id AND runs.name != '')
        ORDER BY edited OR last_run > 0, used LIMIT 1)"""


def make_room(connection: Connection, limits: Limits, workspace: str, run: int = 0) -> None:
    """Called after a write, in its transaction. `workspace` and its `run` are what was written."""
    written = {"workspace": workspace, "run": run}

    def drop_while(too_full: Callable[[], bool], removals: list[str], refusal: str) -> None:
        while too_full():
            if not any(connection.execute(removal, written).rowcount for removal in removals):
                raise StoreFull(refusal)

    def total(query: str) -> int:
        return int(connection.execute(query, written).fetchone()[0])

    runs_here = "FROM runs WHERE workspace = :workspace"
    size = "SELECT total(length(document))"
    steps_here = "FROM steps WHERE workspace = :workspace"
    while (steps := total(f"SELECT count(*) {steps_here}")) > limits.undo_steps or (
        steps > 1 and total(f"{size} {steps_here}") > limits.undo_bytes
    ):
        connection.execute(_OLD_STEP_HERE, written)
    if run:
        drop_while(
            lambda: (
                total(f"SELECT count(*) {runs_here}") > limits.runs_per_workspace
                or total(f"{size} {runs_here}") > limits.bytes_per_workspace
            ),
            [_OLD_RUN_HERE],
            f"This run was not saved: a workspace holds at most {limits.runs_per_workspace:,} runs "
            f"and {limits.bytes_per_workspace / MEGABYTE:g} MB, and named runs take up the room. "
            "Delete a named run.",
        )
    refusal = (
        "This was not saved: the store is full of named runs and workspaces. Delete some that you "
        "no longer need, or ask whoever runs this dashboard to make room."
    )
    drop_while(
        lambda: total("SELECT count(*) FROM workspaces") > limits.workspaces,
        [_OLD_WORKSPACE],
        refusal,
    )
    drop_while(
        lambda: sum(total(f"{size} FROM {table}") for table in CONTENTS) > limits.total_bytes,
        [_OLD_STEP_ANYWHERE, _OLD_FINDING_ANYWHERE, _OLD_RUN_ANYWHERE, _OLD_WORKSPACE],
        refusal,
    )
