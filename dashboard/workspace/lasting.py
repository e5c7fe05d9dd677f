"""The parts of Availability and Orders that outlive a job set: copies, downtime and weights.

Cells are understood by the reader itself, on a job set of one operation, and stay as typed.
"""

from collections.abc import Hashable, Mapping
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

from dashboard.workspace import table_edits
from scheduler import InputError, JobSet
from scheduler.files import MATRIX_COLUMNS, SIDE_TABLES, Table, jobset_from_tables
from scheduler.files.cells.moments import parse_date
from scheduler.model.names import name_key
from scheduler.model.times import TimeUnit

Cells = dict[str, str]

_WINDOW = "down_from", "down_to"
_ONE_OPERATION = [[*MATRIX_COLUMNS, "M"], ["J", "1", "", "", "1"]]


class AvailabilityRows(NamedTuple):
    """Availability's tool copies and downtime that is not over, by what they say; and the rest."""

    lasting: dict[Hashable, Cells]
    passing: list[Cells]

    @property
    def table(self) -> Table:
        return _table("availability", [*self.passing, *self.lasting.values()])


def rules_in(table: Table, start: datetime | None, unit: TimeUnit | None) -> AvailabilityRows:
    """A row that says several things is taken apart. One that cannot be read lasts."""
    rules = AvailabilityRows({}, [])
    for cells in _rows(table):
        subject = {name: cells.pop(name, "") for name in ("type", "name")}
        key = tuple(map(name_key, subject.values()))
        if copies := cells.pop("copies", ""):
            rules.lasting[*key, "copies"] = subject | {"copies": copies}
        window = {name: cells.get(name, "") for name in _WINDOW}
        if any(window.values()) and key[0] != "job":
            read = _downtime(*window.values(), start, unit)
            if not read or read.availability_of("machine", "M").downtime:
                rules.lasting[*key, read or tuple(window.values())] = subject | window
                cells = {name: cells[name] for name in cells if name not in window}
        if any(cells.values()):
            rules.passing.append(subject | cells)
    return rules


def with_dates(cells: Cells, start: datetime, unit: TimeUnit | None) -> Cells:
    """Downtime that is counted from `start` as dates, which mean the same under another start."""
    read = _downtime(cells.get("down_from", ""), cells.get("down_to", ""), start, unit)
    if not (read and read.clock and (downtime := read.availability_of("machine", "M").downtime)):
        return cells
    try:
        moments = [read.clock.at(time).isoformat(" ", "seconds") for time in downtime[0]]
    except InputError:
        return cells
    dated = zip(_WINDOW, moments, strict=True)
    return cells | {
        name: at.removesuffix(":00") for name, at in dated if not parse_date(cells[name])
    }


def differing_weights(orders: Table, given: Table) -> dict[str, str]:
    """Those that differ from what was `given`, by the keys of their orders' names."""
    now, was = (
        {name_key(cells["job"]): cells.get("weight") or "1" for cells in _rows(table)}
        for table in (orders, given)
    )
    return {job: text for job, text in now.items() if _weight(text) != _weight(was.get(job, "1"))}


def with_weights(orders: Table, matrix: Table, weights: Mapping[str, str]) -> tuple[Table, Table]:
    """The orders with those of the weights whose order is still there, and as they are borrowed."""
    rows = _rows(orders)
    listed = {name_key(cells["job"]) for cells in rows}
    jobs = () if table_edits.is_by_part(matrix) else table_edits.routes_of(matrix)
    rows += [{"job": job} for job in jobs if name_key(job) in weights.keys() - listed]
    typed = [cells for cells in rows if name_key(cells["job"]) in weights]
    if not typed:
        return orders, orders
    for cells in typed:  # so that it counts as typed even where this file gives the same
        cells["weight"] = "0" if _weight(weights[name_key(cells["job"])]) else "1"
    borrowed = _table("orders", rows)
    for cells in typed:
        cells["weight"] = weights[name_key(cells["job"])]
    return _table("orders", rows), borrowed


def _rows(table: Table) -> list[Cells]:
    return [dict(zip(table[0], row, strict=False)) for row in table[1:] if any(row)]


def _table(name: str, rows: list[Cells]) -> Table:
    header = SIDE_TABLES[name].header
    return [header, *([cells.get(column, "") for column in header] for cells in rows)]


def _read(name: str, cells: Cells, start: datetime | None, unit: TimeUnit | None) -> JobSet | None:
    try:
        return jobset_from_tables(
            _ONE_OPERATION, {name: _table(name, [cells])}, start=start, unit=unit
        )
    except InputError:
        return None


@lru_cache(maxsize=4096)
def _downtime(
    first: str, last: str, start: datetime | None, unit: TimeUnit | None
) -> JobSet | None:
    cells = {"type": "machine", "name": "M", "down_from": first, "down_to": last}
    return _read("availability", cells, start, unit)


@lru_cache(maxsize=4096)
def _weight(text: str) -> float | str:
    read = _read("orders", {"job": "J", "weight": text}, None, None)
    return read.order_of("J").weight if read else text
