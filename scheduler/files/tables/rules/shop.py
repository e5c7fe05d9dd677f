"""Values to the rows of the shop's own tables."""

from collections.abc import Callable, Iterator
from typing import Any

from scheduler.files.cells.days import parse_weekdays
from scheduler.files.cells.durations import BadCellError
from scheduler.files.cells.grid import quoted
from scheduler.files.cells.moments import dates_in
from scheduler.files.tables.records import Record
from scheduler.files.tables.values import THE_START, CellReader
from scheduler.model.errors import InputError
from scheduler.model.limits import MAX_COPIES
from scheduler.model.names import name_key
from scheduler.model.shop.availability import Availability, Downtime
from scheduler.model.shop.changeovers import Changeover
from scheduler.model.shop.moves import Move
from scheduler.model.shop.shifts import Shift


def _read_availability(cells: CellReader) -> Iterator[Availability]:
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
            for name in cells.used(record, "name", kind):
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


def _read_shifts(cells: CellReader) -> Iterator[Shift]:
    records = cells.records.rows
    if records and not cells.start:
        cells.problem(records[0], "", f"shifts need {THE_START}.", "start")
        return
    for record in records:
        values, is_whole = cells.values(record)
        days = []
        with cells.about(record, "days"):
            days = _days(cells, record.text("days"))
        start, end = values.get("from"), values.get("to")
        if not is_whole:
            continue
        with cells.about(record, "to" if start else "from" if end else "days"):
            if (start is None) != (end is None):
                raise InputError("one time is missing. Give both, or neither for closed.")
            for (machine,) in cells.combinations(record):
                yield from (Shift(start, end, machine=machine, **each) for each in days)


def _days(cells: CellReader, text: str) -> list[dict[str, Any]]:
    if not text:
        raise InputError("the days are missing. Type them, such as Mon-Fri or 2027-03-03.")
    if weekdays := parse_weekdays(text):
        return [{"weekdays": weekdays}]
    if not (ranges := dates_in(text)):
        raise BadCellError(
            "are neither weekdays nor dates. Write them like Mon-Fri, 2027-03-03, or "
            "2027-08-02 to 2027-08-13."
        )
    if any(end.hour for ends in ranges for end in ends):
        raise BadCellError("have a time of day. Put that under from and to.")
    dates = [(cells.day("days", first), cells.day("days", last)) for first, last in ranges]
    if any(first > last for first, last in dates):
        raise BadCellError("run backwards. Put the earlier date first.")
    return [{"dates": each} for each in dates]


def _read_changeovers(cells: CellReader) -> Iterator[Changeover]:
    for record, values in _timed(cells):
        for machine, before, after in cells.combinations(record):
            yield Changeover(before, after, values["time"], machine=machine)


def _read_moves(cells: CellReader) -> Iterator[Move]:
    for record, values in _timed(cells):
        for source, target in cells.combinations(record):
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


READERS: dict[str, Callable[[CellReader], Iterator[Any]]] = {
    "availability": _read_availability,
    "shifts": _read_shifts,
    "changeovers": _read_changeovers,
    "moves": _read_moves,
}
