"""Values to availability rules."""

from collections.abc import Iterator, Mapping
from typing import Any

from scheduler.files.cells.grid import quoted
from scheduler.files.tables.names import Names
from scheduler.files.tables.records import Record
from scheduler.files.tables.values import CellReader
from scheduler.model.limits import MAX_COPIES
from scheduler.model.names import name_key
from scheduler.model.shop.availability import Availability, Downtime


def read_availability(cells: CellReader, known: Mapping[str, Names]) -> Iterator[Availability]:
    """A rule for what the job set does not have is checked, and then left out."""
    earlier: dict[tuple[str, str], Any] = {}
    for record in cells.records.rows:
        values, is_whole = cells.values(record)
        if not (is_whole and _is_sound(cells, record, values, earlier)):
            continue
        kind, name = values["type"], values["name"]
        if len(values) == 2:
            cells.report.notice(f"{cells.place(record)} gives {name} no rule.", "no rule")
        window = Downtime(values.get("down_from", 0), values.get("down_to", 0))
        is_over = window == (0, 0) and cells.has_date(record, "down_to")
        with cells.about(record):
            rule = Availability(
                kind,
                name,
                values.get("copies", 1),
                values.get("ready", 0),
                (window,) if "down_to" in values and not is_over else (),
                values.get("set_up_for", ""),
            )
            for name in cells.used(record, "name", kind, known.get(kind)):
                yield Availability(**{**vars(rule), "name": name})


def _is_sound(
    cells: CellReader, record: Record, values: dict[str, Any], earlier: dict[tuple[str, str], Any]
) -> bool:
    kind, name, copies = values.get("type"), values.get("name", ""), values.get("copies", 1)
    family = values.get("set_up_for", "")
    if not kind:
        column, fault = "type", "the type is missing. Use job, machine or tool."
    elif not name:
        column, fault = "name", f"the {kind}'s name is missing. Type it."
    elif copies not in range(1, MAX_COPIES + 1):
        column, text = "copies", quoted(record.text("copies"))
        fault = f"{name} has {text} copies. Use a whole number, 1 to {MAX_COPIES}."
    elif copies > 1 and (other := earlier.setdefault(("copies", name_key(name)), copies)) != copies:
        column = "copies"
        fault = f"{name} has {copies} copies here, but {other} above. Keep one number."
    elif family and kind != "machine":
        column, fault = "set_up_for", "only a machine can be set up for a family."
    elif family and name_key(
        other := earlier.setdefault(("family", name_key(name)), family)
    ) != name_key(family):
        column, fault = "set_up_for", f"{name} is set up for {other} above. Keep one family."
    elif ("down_from" in values) != ("down_to" in values):
        column = "down_to" if "down_from" in values else "down_from"
        fault = f"downtime of {kind} {name} needs both down_from and down_to."
    else:
        return True
    cells.problem(record, column, fault)
    return False
