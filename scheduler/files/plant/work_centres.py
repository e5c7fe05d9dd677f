"""A row about a work centre holds for each of its machines."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product

from scheduler.files.cells.headers.vocabulary import heading_of
from scheduler.files.tables.records import Record, Records, limited
from scheduler.model.names import name_key

_MACHINE_COLUMNS = {
    "availability": ("name",),
    "shifts": ("machine",),
    "changeovers": ("machine",),
    "moves": ("from", "to"),
}


def for_each_machine(records: Records, centres: Mapping[str, Sequence[str]]) -> Records:
    """`centres` gives the machines by the `name_key` of their centre."""
    if not (centres and (columns := _MACHINE_COLUMNS.get(records.table.name))):
        return records
    rows = (each for row in records.rows for each in _spread(row, columns, centres))
    return replace(records, rows=limited(records.table, rows))


def _spread(
    row: Record, columns: Sequence[str], centres: Mapping[str, Sequence[str]]
) -> Iterator[Record]:
    is_about_machines = heading_of(row.text("type") or "machine").field == "machine"
    named = [name for name in columns if is_about_machines and name_key(row.text(name)) in centres]
    for machines in product(*(centres[name_key(row.text(name))] for name in named)):
        pairs = zip(named, machines, strict=True)
        cells = {name: row.cells[name]._replace(text=machine) for name, machine in pairs}
        yield Record(row.number, row.cells | cells)
