"""The SQLite file: opening it, and carrying on in memory when it cannot be used."""

import sqlite3
import threading
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path
from typing import TypeVar

from dashboard.workspace.store import schema, soundness
from dashboard.workspace.store.schema import APPLICATION_ID, FORMAT

SECONDS_TO_WAIT_FOR_A_LOCK = 15

DAMAGED = "is damaged", "move it away"
_FOREIGN = "is damaged, or is not this program's", "move it away"
_UNWRITABLE_REMEDY = "mend that, or set FMS_SCHEDULER_HOME to another folder"
# The second comes where SQLite's own message quotes damaged text.
_FAILURES = sqlite3.Error, UnicodeDecodeError

T = TypeVar("T")


class _UnusableError(Exception):
    """Its arguments are what is wrong with the file, and what to do."""


class Database:
    """One connection, used by one thread at a time. `problem` is None while the file is in use."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.problem: str | None = None
        self._lock = threading.RLock()
        self._connection = _in_memory()
        try:
            self._open()
        except _UnusableError as error:
            self.leave_file(*error.args)
        except (OSError, *_FAILURES) as error:
            self.leave_file(*_diagnosis(error))

    def transact(self, work: Callable[[sqlite3.Connection], T]) -> T:
        """All or nothing. If the file fails, the work is done again in memory."""
        with self._lock:
            try:
                with self._connection:
                    self._connection.execute("BEGIN IMMEDIATE")
                    return work(self._connection)
            except _FAILURES as error:
                if self.problem or isinstance(error, sqlite3.ProgrammingError):
                    raise
                self.leave_file(*_diagnosis(error))
                return self.transact(work)

    def leave_file(self, fault: str, remedy: str) -> None:
        """Stops using the file for good, and keeps in memory what can be read from it."""
        with self._lock:
            if self.problem:
                return
            self.problem = (
                f"Your work is not being saved: {self.path} {fault}. The file is left as it is. "
                "Everything works until the dashboard is stopped, so download what you need. "
                f"To save again, {remedy}, then restart the dashboard."
            )
            file, self._connection = self._connection, _copy_in_memory(self._connection)
            file.close()

    def close(self) -> None:
        with self._lock:
            self._connection.close()

    def _open(self) -> None:
        self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        if not self.path.exists():
            self.path.touch(mode=0o600)  # it holds every workspace's id
        _check_header(self.path)
        self._connection.close()
        self._connection = connection = _connect(self.path)
        with connection:
            connection.execute("BEGIN")  # another dashboard may be creating or converting it
            if schema.format_of(connection) and not _is_sound(connection):
                raise _UnusableError(*DAMAGED)
        schema.bring_up_to_date(connection)
        # A trial write, so that the planner is told now and not after their first edit.
        connection.executescript(f"BEGIN IMMEDIATE; PRAGMA user_version = {FORMAT}; ROLLBACK")


def _check_header(path: Path) -> None:
    """Read without SQLite, which may write to a file just by opening it."""
    with path.open("rb") as file:
        header = file.read(100)
    if not header:
        return
    version, application = int.from_bytes(header[60:64]), int.from_bytes(header[68:72])
    if not header.startswith(b"SQLite format 3\0") or application != APPLICATION_ID or not version:
        raise _UnusableError(*_FOREIGN)
    if header[18:19] > b"\2":  # SQLite would refuse to write even to a copy
        raise _UnusableError(*DAMAGED)
    if version > FORMAT:
        raise _UnusableError(
            f"was written by a newer version (format {version}; this one reads format {FORMAT})",
            "upgrade FMS Scheduler",
        )


def _diagnosis(error: Exception) -> tuple[str, str]:
    # An error without a name is Python's, about text that it cannot decode.
    name = getattr(error, "sqlite_errorname", "" if isinstance(error, OSError) else "SQLITE_ERROR")
    if name.startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB", "SQLITE_ERROR", "SQLITE_CONSTRAINT")):
        return DAMAGED
    return f"cannot be written ({getattr(error, 'strerror', None) or error})", _UNWRITABLE_REMEDY


def _connect(target: Path | str) -> sqlite3.Connection:
    connection = sqlite3.connect(
        target, timeout=SECONDS_TO_WAIT_FOR_A_LOCK, isolation_level=None, check_same_thread=False
    )
    connection.execute("PRAGMA foreign_keys = ON")
    return connection


def _in_memory() -> sqlite3.Connection:
    connection = _connect(":memory:")
    schema.bring_up_to_date(connection)
    return connection


def _copy_in_memory(source: sqlite3.Connection) -> sqlite3.Connection:
    """Without its damaged rows. An empty store, where more than rows is damaged."""
    copy = _connect(":memory:")
    with suppress(*_FAILURES):
        source.rollback()
        source.execute("PRAGMA busy_timeout = 0")
        source.execute("BEGIN")  # holds a read lock, without which `backup` could wait for ever
        if soundness.has_sound_pages(source) and _converts(source, copy):
            for table, row in list(soundness.damaged_rows(copy)):
                copy.execute(f"DELETE FROM {table} WHERE rowid = ?", [row])
            return copy
    copy.close()
    return _in_memory()


def _is_sound(connection: sqlite3.Connection) -> bool:
    """An earlier format is converted on trial, so that a damaged file is never rewritten."""
    if not soundness.has_sound_pages(connection):
        return False
    if schema.format_of(connection) == FORMAT:
        return soundness.has_our_schema(connection) and not any(soundness.damaged_rows(connection))
    with closing(_connect(":memory:")) as trial:
        return _converts(connection, trial) and not any(soundness.damaged_rows(trial))


def _converts(source: sqlite3.Connection, copy: sqlite3.Connection) -> bool:
    source.backup(copy)
    schema.bring_up_to_date(copy)
    if schema.format_of(source) == FORMAT:
        return soundness.has_our_schema(copy)
    return soundness.is_earlier_form(source, copy)
