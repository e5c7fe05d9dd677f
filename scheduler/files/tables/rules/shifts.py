"""Values to shifts."""

from collections.abc import Iterator, Mapping
from datetime import date

from scheduler.files.tables.days import parse_weekdays
from scheduler.files.tables.moments import dates_in
from scheduler.files.tables.names import Names
from scheduler.files.tables.values import THE_START, BadCellError, CellReader
from scheduler.model.errors import InputError
from scheduler.model.shop.shifts import Shift

Days = tuple[tuple[int, ...], tuple[date, date] | None]


def read_shifts(cells: CellReader, known: Mapping[str, Names]) -> Iterator[Shift]:
    records = cells.records.rows
    if records and not cells.start:
        cells.problem(records[0], "", f"shifts need {THE_START}.", "start")
        return
    for record in records:
        values, is_whole = cells.values(record)
        days: list[Days] = []
        with cells.about(record, "days"):
            days = _days(cells, record.text("days"))
        start, end = values.get("from"), values.get("to")
        if not is_whole:
            continue
        with cells.about(record, "to" if start else "from" if end else "days"):
            if (start is None) != (end is None):
                raise InputError("one time is missing. Give both, or neither for closed.")
            for machine in cells.named(record, "machine", "machine", known.get("machine")):
                for weekdays, dates in days:
                    yield Shift(start, end, weekdays=weekdays, dates=dates, machine=machine)


def _days(cells: CellReader, text: str) -> list[Days]:
    if not text:
        raise InputError("the days are missing. Type them, such as Mon-Fri or 2027-03-03.")
    if weekdays := parse_weekdays(text):
        return [(weekdays, None)]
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
    return [((), each) for each in dates]
