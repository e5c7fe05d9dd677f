"""Changes to the shop's tables: shift patterns, the start, and what a new job set keeps of them."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime, time, timedelta

from dashboard.workspace.table_edits import Tables
from scheduler.files import SIDE_TABLES, Table
from scheduler.model.names import name_key
from scheduler.model.times import TimeUnit

SHIFT_PATTERNS = {
    "One shift": (("06:00", "14:00"),),
    "Two shifts": (("06:00", "14:00"), ("14:00", "22:00")),
    "Three shifts": (("06:00", "14:00"), ("14:00", "22:00"), ("22:00", "06:00")),
}
MORNING = time(6)
SATURDAY = 5

_NUMBER = re.compile(r"-?\d+(\.\d+)?")


def with_pattern(shifts: Table, pattern: str) -> Table:
    """The pattern in place of the weekly rows for all machines. Dates and machines' own stay."""
    kept = [row for row in shifts[1:] if row[0] or any(map(str.isdigit, row[1]))]
    return [shifts[0], *(["", "Mon-Fri", *hours] for hours in SHIFT_PATTERNS[pattern]), *kept]


def with_pairs(table: Table, rows: Table, owner: Sequence[str]) -> Table:
    """Rows of `owner, from, to, time` in place of those for the same pairs.

    `owner` has the spellings of the one that rows get which name none, or `part` for want of one.
    """

    def pair(row: list[str]) -> tuple[str, ...]:
        return tuple(map(name_key, (owner[0] if row[0] in owner else row[0], *row[1:3])))

    rows = [[owner[0], *row[1:]] if row[0] in ("", "part") else row for row in rows]
    new = set(map(pair, rows))
    return [table[0], *(row for row in table[1:] if pair(row) not in new), *rows]


def suggested_start(tables: Tables, today: date | None = None) -> datetime:
    """The morning of this working day or the next, or of the day when the first order is ready."""
    day = today or date.today()
    if day.weekday() >= SATURDAY:
        day += timedelta(days=7 - day.weekday())
    column = SIDE_TABLES["orders"].header.index("ready")
    with suppress(ValueError):  # unless every order has such a date, some can start at once
        ready = [date.fromisoformat(row[column][:10]) for row in tables["orders"][1:] if any(row)]
        day = max(day, min(ready))
    return datetime.combine(day, MORNING)


def with_unit_said(name: str, table: Table, unit: TimeUnit) -> Table:
    """With `unit` behind each bare time, so that it means the same beside times in another."""
    kinds = [column.kind for column in SIDE_TABLES[name].columns]

    def said(cell: str, kind: str) -> str:
        is_bare_time = kind in ("time", "moment", "end") and _NUMBER.fullmatch(cell)
        return f"{cell} {unit}" if is_bare_time else cell

    return [table[0], *(list(map(said, row, kinds)) for row in table[1:])]
