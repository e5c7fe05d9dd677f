"""Each earlier format's documents, as the next format has them. A run's document never changes."""

import re
from contextlib import suppress
from sqlite3 import Connection

from dashboard.workspace.store import documents
from dashboard.workspace.store.documents import Document
from sample_jobsets import SAMPLES

_SHOP = "availability", "shifts", "changeovers", "moves"
# Format 2 kept a notice as the command words it, with the options that would answer it.
_ADVICE = re.compile(
    r" \(--start\)|(?<=\.) (?:(?:(?!\. ).)*? )?"
    r"--(?:across|colons|column|lists|per-piece|repeats|unit|zeros)\b.*"
)


def from_format_1(connection: Connection) -> None:
    query = "SELECT id, document FROM old_workspaces WHERE document IS NOT NULL"
    for workspace_id, document in connection.execute(query).fetchall():
        try:
            fields = _fields_of_format_1(documents.unpack(document))
            packed = {name: documents.pack(value) for name, value in fields.items()}
            title = documents.storable(fields["title"])
        except documents.UNREADABLE:  # kept, and named as damaged when it is opened
            packed, title = {"damaged": document}, ""
        _put_fields(connection, workspace_id, packed)
        connection.execute(
            "UPDATE workspaces SET revision = 1, title = ? WHERE id = ?", (title, workspace_id)
        )


def _fields_of_format_1(document: Document) -> Document:
    preferences = dict(document["preferences"])
    clock = preferences.pop("clock", None) or {"start": None, "unit": None}
    tables = "matrix", "availability"
    return {
        **preferences,
        **clock,
        **{name: document[name] for name in ("title", "settings", *tables)},
        "loaded": {name: document[f"loaded_{name}"] for name in tables} | clock,
    }


def from_format_2(connection: Connection) -> None:
    """It knew a job set only by its title, so that becomes its source."""
    for (workspace_id,) in connection.execute("SELECT id FROM workspaces").fetchall():
        query = "SELECT name, document FROM fields WHERE workspace = ?"
        rows = connection.execute(query, (workspace_id,)).fetchall()
        with suppress(*documents.UNREADABLE):  # named as damaged when it is opened
            fields = {name: documents.unpack(document) for name, document in rows}
            added = _provenance(fields) | _notices(fields)
            _put_fields(connection, workspace_id, {n: documents.pack(added[n]) for n in added})
            _trace_runs(connection, workspace_id, fields)
            _complete_steps(connection, workspace_id, fields | _provenance(fields))
            connection.execute(
                "DELETE FROM fields WHERE workspace = ? AND name IN ('sources', 'doubts')",
                (workspace_id,),
            )


def _provenance(fields: Document) -> Document:
    title, loaded = fields["title"], fields["loaded"]
    names = ["orders", *(_SHOP if any(sample.title == title for sample in SAMPLES) else ())]
    borrowed = {name: loaded[name] for name in names if name in loaded}
    return {"source": documents.storable(title), "borrowed": borrowed}


def _notices(fields: Document) -> Document:
    """They were only text, which began with its table's title."""
    doubts, titles = fields.get("doubts", []), {f"{n.title()}:": n for n in ("orders", *_SHOP)}
    return {
        "notices": [
            [_ADVICE.sub("", text), titles.get(text.partition(" ")[0], ""), text in doubts]
            for text in dict.fromkeys([*doubts, *fields.get("notices", [])])
        ]
    }


def _trace_runs(connection: Connection, workspace_id: str, fields: Document) -> None:
    latest: dict[str, int] = {}
    query = "SELECT number FROM runs WHERE workspace = ? ORDER BY number"
    for (number,) in connection.execute(query, (workspace_id,)).fetchall():
        title = documents.storable(fields.get("sources", {}).get(str(number), fields["title"]))
        connection.execute(
            "UPDATE runs SET source = ?, title = ?, compared_with = ? "
            "WHERE workspace = ? AND number = ?",
            (title, title, latest.get(title), workspace_id, number),
        )
        latest[title] = number


def _complete_steps(connection: Connection, workspace_id: str, fields: Document) -> None:
    """A step had only what it replaced. What it left follows from the steps after it."""
    query = "SELECT number, document FROM steps WHERE workspace = ? ORDER BY number DESC"
    for number, document in connection.execute(query, (workspace_id,)).fetchall():
        before = {"source": fields["source"]} | documents.unpack(document)
        if "loaded" in before:
            before |= _provenance(fields | before)
        step = {"before": before, "after": {n: fields[n] for n in before if n in fields}}
        if before.keys() & {"notices", "doubts"}:
            step["before"] = before | _notices(fields | before)
            step["after"] |= _notices(fields)
        connection.execute(
            "UPDATE steps SET document = ? WHERE number = ?", (documents.pack(step), number)
        )
        fields = fields | before


def _put_fields(connection: Connection, workspace_id: str, packed: dict[str, bytes]) -> None:
    rows = [(workspace_id, *row) for row in packed.items()]
    connection.executemany("REPLACE INTO fields VALUES (?, ?, ?)", rows)
