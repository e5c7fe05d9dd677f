"""What a column's dates show together: whether the day comes first, and whether they have times."""

from datetime import date, datetime, timedelta

from scheduler.files.cells.durations import TimeCell, is_inexact, parse_time
from scheduler.files.cells.headers.vocabulary import words_of
from scheduler.files.cells.moments import (
    WrittenDate,
    date_of_serial,
    dates_in,
    order_named,
    orders_shown,
    parse_date,
    serial_of,
)
from scheduler.files.tables.records import Records
from scheduler.model.shop.tables import AVAILABILITY


class ColumnDates:
    """A column that does not show its order follows the table's other columns, if they do."""

    def __init__(self, records: Records, start: datetime | None) -> None:
        self._recipe = records.mapped.recipe
        self._near = start.date() if start else None
        # Without a start, 20270304 has always been a number in this table.
        self._takes_digits = bool(start) or records.table is not AVAILABILITY
        self.serials: list[tuple[TimeCell, date | None]] = []
        self._serial_columns: set[int] = set()
        for column in records.table.columns:
            if column.kind in ("moment", "end"):
                self._look_for_serials(records, column.name)
        found = {
            column.name: [
                written
                for cell in records.column(column.name)
                for written in self._all_in(cell, column.kind)
            ]
            for column in records.table.columns
            if column.kind in ("moment", "end", "days")
        }
        self.any = any(found.values())
        shown = {name: orders_shown(dates) for name, dates in found.items()}
        elsewhere = set().union(*shown.values())
        self.day_first = min(elsewhere) if len(elsewhere) == 1 else self._recipe.day_first
        elsewhere = elsewhere or {each for each in [self.day_first] if each is not None}
        self._orders = {}
        for name in found:
            named = order_named(records.headers.get(name, ""))
            self._orders[name] = (shown[name] or elsewhere) if named is None else {named}
        self._timed = {name for name, dates in found.items() if any(each.hour for each in dates)}

    def _look_for_serials(self, records: Records, name: str) -> None:
        """Where a number may be a time too, only a whole column of them near the start is dates.

        Availability has always taken such numbers as times, unless they are too fine for that.
        """
        answer, header = self._recipe.numbers, records.headers.get(name, "")
        if answer == "times" or not (answer or self._near or "date" in words_of(header)):
            return
        today = serial_of(self._near) if self._near else 0
        least, most = (today - 366, min(today + 1100, 10**6)) if today > 366 else (43_000, 55_000)
        cells = [cell for cell in records.column(name) if not parse_date(cell.text)]
        days = [day for cell in cells if (day := _number(cell)) and least < day < most]
        if cells and len(days) == len(cells):
            self.serials += [] if answer else [(cells[0], date_of_serial(days[0]).day_first)]
            is_too_fine = self._near and any(map(is_inexact, days))
            if answer or records.table is not AVAILABILITY or is_too_fine:
                self._serial_columns.add(cells[0].column)

    def _all_in(self, cell: TimeCell, kind: str) -> list[WrittenDate]:
        if kind == "days":
            return [end for ends in dates_in(cell.text) or () for end in ends]
        return [written] if (written := self.written(cell)) else []

    def written(self, cell: TimeCell) -> WrittenDate | None:
        if cell.column in self._serial_columns and (days := _number(cell)) and days < 10**6:
            return date_of_serial(days)
        if cell.text.isdecimal() and (cell.unit or not self._takes_digits):
            return None
        return parse_date(cell.text)

    def day(self, name: str, written: WrittenDate) -> date | None:
        """None where the order is open, or where the cell contradicts its column."""
        orders = self._orders[name]
        if own := orders_shown([written]):
            return written.day(None, self._near) if own == orders else None
        return written.day(min(orders) if len(orders) == 1 else None, self._near)

    def hour(self, name: str, written: WrittenDate) -> timedelta | None:
        """A column that is all at 00:00 has no times."""
        return written.hour if name in self._timed else None

    def objection(self, name: str) -> str:
        if len(self._orders[name]) > 1:
            return "is among dates with the day first and with the month first. Use one order."
        return "is no date in this year, or in its column's order. Write it like 2027-03-04."


def _number(cell: TimeCell) -> float | None:
    written = parse_time(cell.text)
    return written.value if written and not (written.unit or cell.unit) else None
