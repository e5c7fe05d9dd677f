"""A side table as text for the page's grid. Nothing is judged, so that nothing is lost."""

from datetime import timedelta

from scheduler.files.cells.days import hour_text, parse_hour
from scheduler.files.cells.durations import MINUTES_AND_SECONDS, TimeCell, TimeReader, parse_time
from scheduler.files.cells.grid import Number, Table, editor_grid
from scheduler.files.cells.moments import WrittenDate, dates_in
from scheduler.files.cells.report import Report
from scheduler.files.recipes.forms import FORMS
from scheduler.files.recipes.recipe import TableRecipe
from scheduler.files.tables.column_dates import ColumnDates
from scheduler.files.tables.proposal import propose_table
from scheduler.files.tables.records import Records
from scheduler.files.tables.rows import records_of
from scheduler.files.tables.values import MOMENTS, TIMES, choice_of
from scheduler.model.shop.tables import Column
from scheduler.model.times import format_time


def editable(records: Records, bare_unit: str = "", unit: str = "") -> Table:
    """In the standard columns. What a header or the file's kind said moves into the cells.

    The file's bare numbers are in `bare_unit`, and the grid's will be in `unit`.
    """
    texts = _EditorTexts(records, bare_unit, unit)
    columns = records.table.columns
    rows = (
        [texts.of(c, row.cells[c.name]) if c.name in row.cells else "" for c in columns]
        for row in records.rows
    )
    return [records.table.header, *rows]


def with_date_order(name: str, table: Table, day_first: bool) -> Table:
    """The editor's table with its dates spelled out, now that the planner has said their order."""
    grid = editor_grid(table)
    mapped = propose_table(FORMS[name], grid, TableRecipe(day_first=day_first))
    return editable(records_of(mapped, "editor", {}))


class _EditorTexts:
    def __init__(self, records: Records, bare_unit: str, unit: str) -> None:
        self._grid, self._bare_unit, self._unit = records.grid, bare_unit, unit
        self._dates = ColumnDates(records, None)
        numbers = (cell._replace(unit="") for cell in records.cells("number", *TIMES))
        self._numbers = TimeReader(numbers, records.grid, Report(), "minutes")

    def of(self, column: Column, cell: TimeCell) -> str:
        text = str(cell.text)
        if column.kind == "choice":
            return choice_of(column, text) or text
        if column.kind == "hour":
            return text if (hour := parse_hour(cell.text)) is None else hour_text(hour)
        if column.kind == "days":
            return self._days(text)
        if column.kind in MOMENTS and (written := self._dates.written(cell)):
            return self._date(column.name, written) or text
        return self._number(column, cell) if column.kind in ("number", *TIMES) else text

    def _days(self, text: str) -> str:
        spelled = []
        for ends in dates_in(text) or ():
            first, last = (self._dates.day("days", end) for end in ends)
            if not (first and last and all(end.has_year and not end.hour for end in ends)):
                return text
            spelled.append(str(first) if first == last else f"{first} to {last}")
        return ", ".join(spelled) or text

    def _date(self, name: str, written: WrittenDate) -> str:
        if not (written.has_year and (day := self._dates.day(name, written))):
            return ""
        if (hour := self._dates.hour(name, written)) is None:
            return str(day)
        minutes, seconds = divmod(round(hour / timedelta(seconds=1)), 60)
        return f"{day} {minutes // 60:02}:{minutes % 60:02}" + f":{seconds:02}" * bool(seconds)

    def _number(self, column: Column, cell: TimeCell) -> str:
        text = str(cell.text)
        written = parse_time(text.removeprefix("-"))
        if written and written.clock_parts == 2 and cell.unit == MINUTES_AND_SECONDS:
            return f"{format_time(written.value / 60)} minutes"
        if not written or written.unit:
            return text
        if written.two_ways and not isinstance(cell.text, Number):
            if column.name == "quantity" and self._grid.separator == ",":
                return text.replace(",", "")
            value = self._numbers.read(cell._replace(unit=""))
            # The grid takes a point for a decimal point, so an open number keeps a comma.
            text = text.replace(".", ",") if value is None else format_time(value)
        unit = "minutes" if cell.unit == MINUTES_AND_SECONDS else cell.unit or self._bare_unit
        return f"{text} {unit}" if column.kind in TIMES and unit not in ("", self._unit) else text
