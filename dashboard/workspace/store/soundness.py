"""Finds damage in a store's pages, schema and rows. The documents have checksums of their own."""

import json
from collections.abc import Iterator
from contextlib import closing
from datetime import datetime
from math import inf
from sqlite3 import Connection, connect
from typing import get_args

from dashboard.workspace.store import schema
from scheduler.model.times import TimeUnit
from scheduler.solving.settings import Method, Objective

_CHOICES = {"method": Method, "objective": Objective, "unit": TimeUnit}
_CONVERTED_AWAY = {("workspaces", "document")}


def has_sound_pages(connection: Connection) -> bool:
    return connection.execute("PRAGMA integrity_check(1)").fetchall() == [("ok",)]


def has_our_schema(connection: Connection) -> bool:
    """That of a new store, however its statements are laid out."""
    with closing(connect(":memory:", isolation_level=None)) as new:
        schema.bring_up_to_date(new)
        return _layout(new).items() <= _layout(connection).items()


def is_earlier_form(earlier: Connection, converted: Connection) -> bool:
    """It lacks some columns, and has none that converting would drop, as it does a misspelt one."""
    return _columns(earlier).keys() - _CONVERTED_AWAY < _columns(converted).keys()


def damaged_rows(connection: Connection) -> Iterator[tuple[str, int]]:
    """The table and the rowid of each that has a value which we cannot have written."""
    for (table, name), kind in _columns(connection).items():
        value = {"BLOB": "0", "TEXT": f"CAST({name} AS BLOB)"}.get(kind, f"{name} + 0")
        types = ("integer", "real") if kind == "NUMERIC" else (kind.lower(),)
        query = f"SELECT rowid, typeof({name}), {value} FROM {table} WHERE {name} NOT NULL"
        for row, stored_as, content in connection.execute(query).fetchall():
            if stored_as not in types or not _is_possible(name, content):
                yield table, row


def _is_possible(column: str, value: bytes | float) -> bool:
    if not isinstance(value, bytes):
        return 0 <= value < inf
    try:
        text = value.decode()
        if column in ("used", "created"):
            return datetime.fromisoformat(text).tzinfo is not None
        if column == "weights":
            return isinstance(json.loads(text), dict)
    except ValueError:
        return False
    return column not in _CHOICES or text in get_args(_CHOICES[column])


def _columns(connection: Connection) -> dict[tuple[str, str], str]:
    """The declared types, by table and column."""
    return {
        (table, name): kind
        for table in schema.TABLES
        for _, name, kind, *_ in connection.execute(f"PRAGMA table_info({table})").fetchall()
    }


def _layout(connection: Connection) -> dict[str, object]:
    def described(kind: str, name: str, statement: str) -> object:
        if kind == "trigger":
            return statement.split()
        views = ("table_xinfo", "foreign_key_list") if kind == "table" else ("index_info",)
        return [
            connection.execute(f"SELECT * FROM pragma_{view}(?)", [name]).fetchall()
            for view in views
        ]

    entries = connection.execute("SELECT type, name, sql FROM sqlite_master").fetchall()
    return {entry[1]: described(*entry) for entry in entries}
