"""A job set's own tables as values, in the forms that read back to an equal job set."""

from collections.abc import Iterator
from datetime import time, timedelta
from typing import Any

from scheduler.files.cells.days import hour_text
from scheduler.files.cells.grid import CARRIED_SHEET, CLOCK_SHEET, JOBSET_SHEET, Table
from scheduler.files.cells.messages import Message
from scheduler.files.export.book import workbook
from scheduler.files.export.carried import carried_values
from scheduler.files.export.rows import Value, Values, as_text, clock_time
from scheduler.files.jobset.editor_form import matrix_of
from scheduler.model.errors import InputError
from scheduler.model.jobset import JobSet
from scheduler.model.operations import Operation
from scheduler.model.orders import Order
from scheduler.model.shop.availability import Availability
from scheduler.model.shop.shifts import Shift
from scheduler.model.shop.tables import AVAILABILITY, ORDERS, SIDE_TABLES, Column, SideTable
from scheduler.model.times import Clock

_UNIT_WORDS = {"seconds": "s", "minutes": "min", "hours": "h", "days": "d"}
# What an empty cell means, where that is a number.
_DEFAULTS = {"quantity": 1, "weight": 1, "copies": 1, "ready": 0}


def jobset_workbook(jobset: JobSet) -> bytes:
    return workbook(input_sheets(jobset))


def input_sheets(jobset: JobSet) -> dict[str, Values]:
    """By their titles. Orders has a row for every job."""
    sheets = {JOBSET_SHEET: jobset_values(jobset, with_unit=False)}
    for table in SIDE_TABLES.values():
        if table is AVAILABILITY or table.rows(jobset):
            sheets[table.title] = table_values(table, jobset)
    if jobset.start or jobset.unit:
        start = jobset.start.replace(tzinfo=None) if jobset.start else ""
        sheets[CLOCK_SHEET] = [["start", "unit"], [start, jobset.unit or ""]]
    if jobset.carried:
        sheets[CARRIED_SHEET] = carried_values(jobset)
    return sheets


def jobset_values(jobset: JobSet, with_unit: bool = True) -> Values:
    """A row for each alternate, with the columns that are in use.

    Programs know the five standard columns by their headers, so only a start adds a unit to them.
    """
    by_part = jobset.is_by_part
    rows = [
        row
        for operation in (jobset.routings if by_part else jobset.operations)
        for row in _alternates(operation, 1 if by_part else jobset.order_of(operation.job).quantity)
    ]
    optional = "time", "time_per_piece", "setup", "family", "wait"
    used = [name for name in optional if any(name in row for row in rows)]
    headers = {"job": "part" if by_part else "job"}
    # Writing a file does not settle the doubt whether its times are per piece.
    open_matters = {Message.of(doubt).kind for doubt in jobset.doubts}
    is_whole = _has_quantities(jobset) and "per_piece" not in open_matters
    if "setup" in used or "time_per_piece" in used or is_whole:
        headers["time"] = "total_time"
    if with_unit and jobset.unit and (used != ["time"] or jobset.start):
        for name in {"time", "time_per_piece", "setup", "wait"}:
            headers[name] = f"{headers.get(name, name)} ({_UNIT_WORDS[jobset.unit]})"
    names = ["job", "operation", "tool", "machine", *used]
    header: list[Value] = [headers.get(name, name) for name in names]
    return [header, *([row.get(name, "") for name in names] for row in rows)]


def with_order_columns(values: Values, jobset: JobSet) -> Values:
    """The job set's rows, each with what its order asks. Moments are numbers."""
    header, *orders = _values(ORDERS, jobset, None)
    used = [column for column in range(1, len(header)) if any(row[column] != "" for row in orders)]
    further = {row[0]: [row[column] for column in used] for row in orders}
    return [
        values[0] + [header[column] for column in used],
        *(row + further[row[0]] for row in values[1:]),
    ]


def _alternates(operation: Operation, quantity: float) -> Iterator[dict[str, Value]]:
    for machine, work in operation.alternates:
        row: dict[str, Value] = {
            "job": operation.job,
            "operation": operation.name,
            "tool": "+".join(operation.tools),
            "machine": machine,
        }
        rate = operation.rate_on(machine)
        if rate.per_piece is not None and rate.work(quantity) == work:
            row["time_per_piece"] = rate.per_piece
        else:
            row["time"] = work
        if operation.rates and 0 < rate.setup <= work:
            row["setup"] = rate.setup
        if operation.family:
            row["family"] = operation.family
        if operation.wait:
            row["wait"] = operation.wait
        yield row


def jobset_to_matrix(jobset: JobSet) -> Table:
    """For the editor. Routings by part stay so."""
    operations = jobset.routings if jobset.is_by_part else jobset.operations
    return matrix_of(operations, jobset.is_by_part, _has_quantities(jobset))


def _has_quantities(jobset: JobSet) -> bool:
    return any(order.quantity != 1 for order in jobset.orders)


def side_tables(jobset: JobSet) -> dict[str, Table]:
    """For the editor: every table, with all its columns."""
    return {
        name: as_text(_values(table, jobset, _clock(jobset))) for name, table in SIDE_TABLES.items()
    }


def padded(name: str, table: Table) -> Table:
    """A stored table, with the columns that have been added since."""
    header = SIDE_TABLES[name].header
    if table and table[0] == header:
        return table
    return [header, *(row + [""] * (len(header) - len(row)) for row in table[1:])]


def table_values(table: SideTable, jobset: JobSet) -> Values:
    """For a file. Availability's last column is only written where it is in use."""
    values = _values(table, jobset, _clock(jobset))
    if table is AVAILABILITY and not any(rule.set_up_for for rule in jobset.availability):
        return [row[:-1] for row in values]
    return values


def _clock(jobset: JobSet) -> Clock | None:
    """Dates would turn hours or days into minutes when they are read again."""
    return jobset.clock if jobset.unit in (None, "minutes", "seconds") else None


def _values(table: SideTable, jobset: JobSet, clock: Clock | None) -> Values:
    rows = table.rows(jobset)
    if table is ORDERS and rows:
        rows = tuple(map(jobset.order_of, jobset.jobs))
    values: Values = [list(table.header)]
    for row in rows:
        values += (
            [
                _cell(column, fields.get(column.field or column.name), clock)
                for column in table.columns
            ]
            for fields in _fields(row)
        )
    return values


def _fields(row: Order | Availability | Shift) -> list[dict[str, Any]]:
    """An availability rule takes a line for each window of downtime."""
    if isinstance(row, Shift):
        return [{**vars(row), "days": row.days}]
    if not isinstance(row, Availability) or not row.downtime:
        return [vars(row)]
    names = {"kind": row.kind, "name": row.name}
    return [
        {**(names if index else vars(row)), "down_from": start, "down_to": end}
        for index, (start, end) in enumerate(row.downtime)
    ]


def _cell(column: Column, value: Any, clock: Clock | None) -> Value:
    if value is None or value == _DEFAULTS.get(column.name):
        return ""
    if column.kind == "names":
        return "+".join(value)
    if column.kind == "hour":
        return hour_text(value)
    if column.kind in ("moment", "end") and clock:
        return _moment(value, clock, column.kind == "end")
    return value if isinstance(value, str) else float(value)


def _moment(value: float, clock: Clock, is_end: bool) -> Value:
    """A date where one holds it exactly. An end at midnight is the day that it closes."""
    try:
        moment = clock_time(clock, value).replace(tzinfo=None)
    except InputError:
        return value
    if clock.time_of(moment) != value or not 1950 < moment.year < 2200:
        return value
    return moment if moment.time() != time(0) else moment.date() - timedelta(days=is_end)
