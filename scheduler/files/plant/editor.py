"""Between files and the page's editor: uploads as editable tables, and those as a job set."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple, cast

from scheduler.files.cells.answers import Answers
from scheduler.files.cells.collector import collector_paused
from scheduler.files.cells.grid import Table
from scheduler.files.cells.limits import check_size
from scheduler.files.cells.messages import Message
from scheduler.files.cells.refusals import OpenDoubt
from scheduler.files.cells.report import Report
from scheduler.files.export.inputs import side_tables
from scheduler.files.plant.joining import joined
from scheduler.files.plant.sources import (
    Sources,
    from_editor,
    from_files,
    grid_in_file,
    without_priorities,
)
from scheduler.files.tables.editable import editable
from scheduler.files.tables.finding import records_of
from scheduler.model.errors import InputError
from scheduler.model.jobset import JobSet
from scheduler.model.names import name_key
from scheduler.model.shop.tables import CHANGEOVERS, ORDERS, SIDE_TABLES
from scheduler.model.times import TimeUnit


@dataclass(frozen=True, kw_only=True)
class Plant:
    """A file as the editor's tables, with its unused rows and its bad cells.

    `tables` has those that the file has. `jobset` is None while there are `problems`. `key` is
    the same for files with the same headers.
    """

    matrix: Table
    tables: Mapping[str, Table]
    start: datetime | None
    unit: TimeUnit | None
    notices: tuple[str, ...]
    doubts: tuple[str, ...]
    jobset: JobSet | None
    problems: tuple[str, ...]
    key: str


@collector_paused()
def jobset_from_tables(
    matrix: Table,
    tables: Mapping[str, Table] | None = None,
    *,
    start: datetime | None = None,
    unit: TimeUnit | None = None,
) -> JobSet:
    """`unit` is that of bare numbers. With shifts or dates, the job set's may be minutes."""
    return joined(from_editor(matrix, tables or {}, start, Answers(unit=unit)))


@collector_paused()
def load_plant(data: bytes, filename: str, answers: Answers | None = None) -> Plant:
    """Raises `InputError` only where the file has no clear shape."""
    check_size(len(data), filename)
    sources = from_files(data, filename, {}, None, answers or Answers())
    jobset, problems = None, tuple[str, ...]()
    try:
        jobset = joined(sources, mendable=True)
    except OpenDoubt:
        raise
    except InputError as error:
        problems = error.problems
        if any(cell.text != "1" for each in sources.tables for cell in each.column("quantity")):
            sources.draft.doubt_per_piece()
    tables = _tables(sources)
    if jobset and sources.draft.changeovers:
        tables.setdefault(CHANGEOVERS.name, side_tables(jobset)[CHANGEOVERS.name])
    said = jobset or sources.report
    return Plant(
        matrix=sources.draft.matrix(),
        tables=tables,
        start=sources.start,
        unit=cast(TimeUnit, sources.draft.unit) or None,
        notices=_lasting(said.notices),
        doubts=_lasting(said.doubts),
        jobset=jobset,
        problems=problems,
        key=sources.draft.key,
    )


def _lasting(notices: Iterable[str]) -> tuple[str, ...]:
    return tuple(notice for notice in notices if not Message.of(notice).is_said_again)


class LoadedTable(NamedTuple):
    rows: Table
    notices: tuple[str, ...]
    doubts: tuple[str, ...]


def load_table(name: str, data: bytes, filename: str) -> LoadedTable:
    """One uploaded table, not yet held against a job set."""
    check_size(len(data), filename)
    table, report = SIDE_TABLES[name], Report()
    records = without_priorities(records_of(table, grid_in_file(table, data, report), "file"), {})
    records.report.refuse_if_problems()
    notices = *records.report.notices, *report.notices
    return LoadedTable(editable(records), notices, records.report.doubts)


def _tables(sources: Sources) -> dict[str, Table]:
    tables: dict[str, Table] = {}
    for records in sources.tables:
        table = editable(records, sources.draft.bare_unit, sources.draft.unit)
        if records.origin == "columns":
            table = [table[0], *_merged(table[1:])]
        elif records.table is ORDERS and ORDERS.name in tables:
            table = [table[0], *_with_own_columns(table[1:], tables[ORDERS.name][1:])]
        tables[records.table.name] = table
    return tables


def _merged(rows: Iterable[list[str]]) -> Table:
    """A job's rows become one. Those that disagree stay apart, so that the editor names them."""
    first: dict[str, list[str]] = {}
    merged = []
    for row in rows:
        earlier = first.setdefault(name_key(row[0]), row)
        pairs = list(zip(earlier, row, strict=True))
        if earlier is row or any(a and b and name_key(a) != name_key(b) for a, b in pairs):
            merged.append(row)
        else:
            earlier[:] = [a or b for a, b in pairs]
    return [row for row in merged if any(row[1:])]


def _with_own_columns(orders: Table, own: Table) -> Table:
    """The job set's columns fill what the orders leave empty."""
    by_job = {name_key(row[0]): row for row in own}
    filled = [
        [a or b for a, b in zip(row, by_job.pop(name_key(row[0]), row), strict=True)]
        for row in orders
    ]
    parts = {name_key(row[1]) for row in orders}
    return filled + (list(by_job.values()) if parts.isdisjoint(by_job) else [])
