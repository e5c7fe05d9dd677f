"""The tables of format 2, and bringing an earlier format up to it."""

from sqlite3 import Connection

from dashboard.workspace.store import documents

FORMAT = 2
APPLICATION_ID = 0x464D5353  # "FMSS"
CONTENTS = ("fields", "steps", "runs", "findings")  # the tables that hold a workspace's documents
TABLES = frozenset({"workspaces", *CONTENTS})
FORMAT_1_TABLES = frozenset({"workspaces", "runs"})

_OWNER = "workspace TEXT NOT NULL REFERENCES workspaces ON DELETE CASCADE"
_SCHEMA = (
    """CREATE TABLE workspaces (
    id TEXT PRIMARY KEY,
    used TEXT NOT NULL,
    edited INTEGER NOT NULL DEFAULT 0,
    last_run INTEGER NOT NULL DEFAULT 0,
    revision INTEGER NOT NULL DEFAULT 0,
    name TEXT NOT NULL DEFAULT '',
    title TEXT NOT NULL DEFAULT ''
)""",
    f"""CREATE TABLE fields (
    {_OWNER},
    name TEXT NOT NULL,
    document BLOB NOT NULL,
    PRIMARY KEY (workspace, name)
)""",
    f"""CREATE TABLE steps (
    number INTEGER PRIMARY KEY,
    {_OWNER},
    document BLOB NOT NULL
)""",
    "CREATE INDEX steps_by_workspace ON steps (workspace)",
    f"""CREATE TABLE runs (
    {_OWNER},
    number INTEGER NOT NULL,
    name TEXT NOT NULL,
    created TEXT NOT NULL,
    makespan NUMERIC NOT NULL,
    lower_bound NUMERIC NOT NULL,
    method TEXT NOT NULL,
    description TEXT NOT NULL,
    objective TEXT NOT NULL DEFAULT 'makespan',
    lateness NUMERIC,
    late_jobs INTEGER,
    lateness_bound NUMERIC NOT NULL DEFAULT 0,
    unit TEXT,
    document BLOB NOT NULL,
    PRIMARY KEY (workspace, number)
)""",
    f"""CREATE TABLE findings (
    {_OWNER},
    kind TEXT NOT NULL,
    run INTEGER NOT NULL,
    document BLOB NOT NULL,
    PRIMARY KEY (workspace, kind, run)
)""",
    """CREATE TRIGGER findings_go_with_their_run AFTER DELETE ON runs BEGIN
    DELETE FROM findings WHERE workspace = old.workspace AND run = old.number;
END""",
    f"PRAGMA application_id = {APPLICATION_ID}",
    f"PRAGMA user_version = {FORMAT}",
)


def format_of(connection: Connection) -> int:
    """0 for an empty file."""
    return int(connection.execute("PRAGMA user_version").fetchone()[0])


def bring_up_to_date(connection: Connection) -> None:
    """All or nothing, and once only if two dashboards start together."""
    is_empty = not format_of(connection)
    with connection:
        if is_empty:  # the setting takes the write lock, and has no effect once that is held
            connection.execute("BEGIN")
            connection.execute("PRAGMA auto_vacuum = FULL")
        else:
            connection.execute("BEGIN IMMEDIATE")
        found = format_of(connection)
        if found == 0:
            _create(connection)
        elif found == 1:
            _from_format_1(connection)


def _create(connection: Connection) -> None:
    for statement in _SCHEMA:
        connection.execute(statement)


def _from_format_1(connection: Connection) -> None:
    """A run's document stays as it is: format 2 only adds keys to it."""
    connection.execute("ALTER TABLE runs RENAME TO old_runs")
    connection.execute("ALTER TABLE workspaces RENAME TO old_workspaces")
    _create(connection)
    runs = "workspace, number, name, created, makespan, lower_bound, method, description, document"
    for table, columns in ("workspaces", "id, used, edited, last_run"), ("runs", runs):
        connection.execute(f"INSERT INTO {table} ({columns}) SELECT {columns} FROM old_{table}")
    query = "SELECT id, document FROM old_workspaces WHERE document IS NOT NULL"
    for workspace_id, document in connection.execute(query).fetchall():
        try:
            fields = _fields_of_format_1(documents.unpack(document))
            packed = {name: documents.pack(value) for name, value in fields.items()}
            title = documents.storable(fields["title"])
        except documents.UNREADABLE:  # kept, and named as damaged when it is opened
            packed, title = {"damaged": document}, ""
        connection.executemany(
            "INSERT INTO fields VALUES (?, ?, ?)", [(workspace_id, *row) for row in packed.items()]
        )
        connection.execute(
            "UPDATE workspaces SET revision = 1, title = ? WHERE id = ?", (title, workspace_id)
        )
    connection.execute("DROP TABLE old_runs")
    connection.execute("DROP TABLE old_workspaces")


def _fields_of_format_1(document: documents.Document) -> documents.Document:
    preferences = dict(document["preferences"])
    clock = preferences.pop("clock", None) or {"start": None, "unit": None}
    tables = "matrix", "availability"
    return {
        **preferences,
        **clock,
        **{name: document[name] for name in ("title", "settings", *tables)},
        "loaded": {name: document[f"loaded_{name}"] for name in tables} | clock,
    }
