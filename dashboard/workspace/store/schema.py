"""The tables of the current format, and bringing an earlier format up to it."""

from sqlite3 import Connection

from dashboard.workspace.store import upgrades

FORMAT = 3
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
    tab TEXT NOT NULL DEFAULT '',
    undone INTEGER NOT NULL DEFAULT 0,
    document BLOB NOT NULL
)""",
    "CREATE INDEX steps_by_workspace ON steps (workspace)",
    f"""CREATE TABLE runs (
    {_OWNER},
    number INTEGER NOT NULL,
    name TEXT NOT NULL,
    created TEXT NOT NULL,
    source TEXT NOT NULL DEFAULT '',
    title TEXT NOT NULL DEFAULT '',
    compared_with INTEGER,
    weights TEXT NOT NULL DEFAULT '{{}}',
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
        if (found := format_of(connection)) < FORMAT:
            _rebuild(connection, found)


def _rebuild(connection: Connection, found: int) -> None:
    """Every table is made anew and takes the columns that it had. Then the documents follow."""
    present = () if not found else FORMAT_1_TABLES if found == 1 else TABLES
    tables = [table for table in ("workspaces", *CONTENTS) if table in present]
    connection.execute("DROP INDEX IF EXISTS steps_by_workspace")
    connection.execute("DROP TRIGGER IF EXISTS findings_go_with_their_run")
    for table in reversed(tables):
        connection.execute(f"ALTER TABLE {table} RENAME TO old_{table}")
    for statement in _SCHEMA:
        connection.execute(statement)
    for table in tables:
        old, new = (_columns(connection, name) for name in (f"old_{table}", table))
        shared = ", ".join(old & new)
        connection.execute(f"INSERT INTO {table} ({shared}) SELECT {shared} FROM old_{table}")
    if found == 1:
        upgrades.from_format_1(connection)
    if found <= 2:
        upgrades.from_format_2(connection)
    for table in reversed(tables):
        connection.execute(f"DROP TABLE old_{table}")


def _columns(connection: Connection, table: str) -> set[str]:
    return {row[1] for row in connection.execute(f"PRAGMA table_info({table})")}
