"""Values to changeovers and moves: a time for each pair of families, or of machines."""

from collections.abc import Iterator, Mapping
from itertools import product
from typing import Any

from scheduler.files.tables.names import Names
from scheduler.files.tables.records import Record
from scheduler.files.tables.values import CellReader
from scheduler.model.names import name_key
from scheduler.model.shop.changeovers import Changeover
from scheduler.model.shop.moves import Move


def read_changeovers(cells: CellReader, known: Mapping[str, Names]) -> Iterator[Changeover]:
    machines, families = known.get("machine"), known.get("family")
    for record, values in _timed(cells):
        for machine, before, after in product(
            cells.named(record, "machine", "machine", machines),
            cells.named(record, "from", "family", families),
            cells.named(record, "to", "family", families),
        ):
            yield Changeover(before, after, values["time"], machine=machine)


def read_moves(cells: CellReader, known: Mapping[str, Names]) -> Iterator[Move]:
    for record, values in _timed(cells):
        ends = (cells.named(record, end, "machine", known.get("machine")) for end in ("from", "to"))
        for source, target in product(*ends):
            if bool(source) != bool(target):
                missing = "to" if source else "from"
                cells.problem(record, missing, "one machine is missing. Name both, or neither.")
            elif not source or name_key(source) != name_key(target):
                yield Move(values.get("what", "part"), source, target, values["time"])
            elif values["time"]:
                cells.report.notice(
                    f"{cells.place(record)} is not used: staying on {source} takes no time.",
                    "staying",
                    1,
                )


def _timed(cells: CellReader) -> Iterator[tuple[Record, dict[str, Any]]]:
    """The rows that can be read. Of two for one pair the first holds, which gets a notice."""
    keys = cells.records.table.header[:-1]
    first: dict[tuple[str, ...], float] = {}
    for record in cells.records.rows:
        values, is_whole = cells.values(record)
        if "time" not in record.cells:
            cells.problem(record, "time", "the time is missing. Type one.")
        elif is_whole:
            pair = tuple([name_key(values.get(key, "")) for key in keys])
            time = first.setdefault(pair, values["time"])
            if time != values["time"]:
                cells.report.notice(
                    f"{cells.place(record)} is not used: an earlier row gives that pair {time}.",
                    "twice",
                )
            yield record, values
