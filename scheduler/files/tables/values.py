"""Reads a side table's cells by the kinds of their columns."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple, cast

from scheduler.files.cells.days import parse_hour
from scheduler.files.cells.durations import BadCellError, TimeCell, TimeReader, parse_time
from scheduler.files.cells.grid import DASHES, Number, quoted
from scheduler.files.cells.headers.vocabulary import heading_of, words_of
from scheduler.files.cells.messages import Message, offering
from scheduler.files.cells.moments import WrittenDate, two_readings
from scheduler.files.cells.report import Report
from scheduler.files.mapping.doubts import doubt, undecided
from scheduler.files.tables.column_dates import ColumnDates
from scheduler.files.tables.names import Names
from scheduler.files.tables.records import Record, Records
from scheduler.model.errors import InputError
from scheduler.model.limits import MAX_NAME_LENGTH, MAX_QUANTITY, MAX_TIME
from scheduler.model.names import name_key
from scheduler.model.shop.tables import Column
from scheduler.model.times import Clock, TimeUnit

MOMENTS = ("moment", "end")
TIMES = ("time", *MOMENTS)
THE_START = "the date and time at which the plan starts"

_NOUNS = {"ready": "the ready time", "due": "the due date", "from": "the start", "to": "the end"}
_WEIGHTS = {"high": 4, "medium": 2, "low": 1, "med": 2}
_PIECES = re.compile(r" ?(pcs?|pieces?|ea|each|units?|off|stk?|x)\.?$", re.IGNORECASE)
_CLOSED = frozenset({"closed", "off", "holiday", "none", "n/a", "x"}) | DASHES
_PARTS = frozenset({"part", "parts", "job", "jobs", "workpiece", "workpieces", "material"})


class Units(NamedTuple):
    """Bare numbers are in `bare`, and all is converted to `result`. Either may be unknown."""

    bare: str = ""
    result: str = ""
    start: datetime | None = None


def choice_of(column: Column, text: str) -> str | None:
    is_part = "part" in column.choices and "".join(words_of(text)) in _PARTS
    word = "part" if is_part else heading_of(text).field
    return word if word in column.choices else None


class CellReader:
    """Problems go to `report`, each with its cell. `known` has the job set's names by kind."""

    def __init__(
        self, records: Records, units: Units, report: Report, known: Mapping[str, Names]
    ) -> None:
        self.records, self.report, self.start = records, report, units.start
        self._units, self._grid, self._known = units, records.grid, known
        self._referring = [column for column in records.table.columns if column.refers_to]
        self.dates = ColumnDates(records, units.start)
        self._times = TimeReader(
            map(self._unsigned, records.cells(*TIMES)), records.grid, report, units.result
        )
        if self._times.unit and not units.result:
            report.notice(
                f"The {records.table.name}'s times were read as {self._times.unit}. "
                "The job set's times must be in that unit too."
            )
        self._readers: dict[str, Callable[[Column, TimeCell], Any]] = {
            "name": self._name,
            "choice": self._choice,
            "number": self._number,
            "time": self._time,
            "moment": self._moment,
            "end": self._moment,
            "hour": self._hour,
        }
        self._named: dict[tuple[str, str], list[str]] = {}
        self._raised: set[tuple[str, str]] = set()
        self._doubt_serial_numbers()

    def values(self, record: Record) -> tuple[dict[str, Any], bool]:
        """The cells that can be read, by their columns' names, and whether all could."""
        values = {}
        for column in self.records.table.columns:
            if cell := record.cells.get(column.name):
                reader = self._readers.get(column.kind)
                try:
                    values[column.name] = reader(column, cell) if reader else cell.text
                except (BadCellError, InputError) as error:
                    self._refuse(record, column.name, error)
        return values, len(values) == len(record.cells)

    @contextmanager
    def about(self, record: Record, name: str = "") -> Iterator[None]:
        """Reports a refusal as a problem of this row, or of its cell in the column `name`."""
        try:
            yield
        except (BadCellError, InputError) as error:
            self._refuse(record, name, error)

    def _refuse(self, record: Record, name: str, error: BadCellError | InputError) -> None:
        if isinstance(error, InputError):
            for problem in error.problems:
                self.problem(record, name, problem)
        elif error.args:
            subject = f"{self._noun(name)} {quoted(record.text(name))}"
            self.problem(record, name, f"{subject} {error.args[0]}", *error.args[1:])

    def problem(self, record: Record, name: str, message: str, needs: str = "") -> None:
        column = self._column(record, name)
        said = Message.of(f"{self.place(record, name)}: {message}", message)
        if needs == "date_order":
            said = undecided(said, "day_first", self.records.mapped.table)
        self.report.problem(record.number, said, column, needs)

    def place(self, record: Record, name: str = "") -> str:
        return self._grid.place(record.number, self._column(record, name))

    def combinations(self, record: Record) -> Iterator[tuple[str, ...]]:
        """Each that a row's names give, where cells hold lists. "" stands for any."""
        return product(*[self._names(record, c.name, c.refers_to) for c in self._referring])

    def _names(self, record: Record, name: str, noun: str) -> list[str]:
        """An unknown name gets a notice."""
        text, known = record.text(name), self._known.get(noun)
        if (noun, text) not in self._named:
            names = (known or Names(())).meant_by(text)
            if known and names[0] and names[0] not in known:
                self._report_unused(record, noun, text, known)
            self._named[noun, text] = names
        return self._named[noun, text]

    def used(self, record: Record, name: str, noun: str) -> list[str]:
        """What a cell names, without what the job set does not have."""
        names, known = self._names(record, name, noun), self._known.get(noun)
        if known and names == [""]:
            self._report_unused(record, noun, record.text(name), known)
        return [each for each in names if known and each in known]

    def _report_unused(self, record: Record, noun: str, text: str, known: Names) -> None:
        if not self.is_first(name_key(text), noun):
            return
        said = (
            f"{self.place(record)}: the job set has no {noun} {quoted(text)}{known.hint(text)}, "
            "so the rows about it are not used."
        )
        said = Message.of(said, is_said_again=True)
        if known.has_one_like(text):
            self.report.doubt("misspelt_name", said)
        else:
            self.report.notice(said, f"unused {noun}")

    def has_date(self, record: Record, name: str) -> bool:
        return name in record.cells and self.dates.written(record.cells[name]) is not None

    def day(self, name: str, written: WrittenDate) -> date:
        if day := self.dates.day(name, written):
            if not written.has_year:
                self.report.notice("A date without a year was read as the nearest to the start.")
            return day
        if not written.is_open:
            raise BadCellError(self.dates.objection(name))
        hint = ", or add (dd/mm) or (mm/dd) to the header" * (self._grid.source != "editor")
        raise self._once(name, f"{two_readings(written)}{hint}.", "date_order")

    def _once(self, name: str, message: str, needs: str) -> BadCellError:
        return BadCellError(message, needs) if self.is_first(name, needs) else BadCellError()

    def is_first(self, name: str, matter: str) -> bool:
        """What holds for a whole column, or for a name, is said for its first cell only."""
        is_first = (name, matter) not in self._raised
        self._raised.add((name, matter))
        return is_first

    def _column(self, record: Record, name: str) -> int | None:
        return record.cells[name].column if name in record.cells else self.records.columns.get(name)

    @staticmethod
    def _noun(name: str) -> str:
        return _NOUNS.get(name) or (name if "_" in name else f"the {name}")

    def _name(self, _: Column, cell: TimeCell) -> str:
        if len(cell.text) > MAX_NAME_LENGTH:
            raise InputError(
                f"{quoted(cell.text)} is longer than {MAX_NAME_LENGTH} characters. Shorten it."
            )
        return str(cell.text)

    def _choice(self, column: Column, cell: TimeCell) -> str:
        if choice := choice_of(column, cell.text):
            return choice
        *others, last = column.choices
        subject = "the type" if column.name == "type" else "what is moved"
        raise InputError(f"{subject} is {quoted(cell.text)}. Use {', '.join(others)} or {last}.")

    def _number(self, column: Column, cell: TimeCell) -> float:
        if column.name == "weight" and cell.text.lower() in _WEIGHTS:
            return _WEIGHTS[cell.text.lower()]
        text = _PIECES.sub("", cell.text) if column.name != "weight" else cell.text
        sign = -1 if text[:1] in ("-", "−") else 1
        written = parse_time(text[sign < 0 :])
        if not written or written.unit:
            words = ", or High, Medium or Low" * (column.name == "weight")
            raise BadCellError(f"is not a number. Type one, such as 2{words}.")
        value = written.value
        if written.two_ways and sign > 0 and not isinstance(cell.text, Number):
            value = self._two_ways(column, cell._replace(text=text, unit=""))
        return sign * (int(value) if float(value).is_integer() else value)

    def _two_ways(self, column: Column, cell: TimeCell) -> float:
        if column.name == "quantity" and "," in cell.text and self._grid.separator == ",":
            whole = cell.text.replace(",", "")
            self.report.notice(f"The quantity {quoted(cell.text)} was read as {whole}.", "1,000", 1)
            return float(whole)
        if (value := self._numbers.read(cell, self._noun(column.name))) is None:
            raise BadCellError
        return value

    @cached_property
    def _numbers(self) -> TimeReader:
        cells = (cell._replace(unit="") for cell in self.records.cells("number"))
        return TimeReader(cells, self._grid, self.report, most=MAX_QUANTITY)

    def _unsigned(self, cell: TimeCell) -> TimeCell:
        """Only orders may lie before the start. A bare number gets the job set's unit."""
        if cell.text[0] in "-−" and self.records.table.name == "orders" and cell.text[1:]:
            cell = cell._replace(text=type(cell.text)(cell.text[1:]))
        text, unit, row, column = cell
        return TimeCell(text, unit or self._units.bare, row, column)

    def _time(self, column: Column, cell: TimeCell) -> float:
        unsigned = self._unsigned(cell)
        if (value := self._times.read(unsigned, self._noun(column.name))) is None:
            raise BadCellError
        return value if unsigned.text == cell.text else -value

    def _moment(self, column: Column, cell: TimeCell) -> float:
        if written := self.dates.written(cell):
            return self._date(column, written)
        if not (number := parse_time(cell.text.lstrip("-−"))) and cell.text[0] != "#":
            raise BadCellError(
                "is neither a date nor a number. Type a date such as 2027-03-04, or the time from "
                "the start."
            )
        if number and number.clock_parts and self.start and self.is_first(column.name, "hour"):
            self.report.doubt(
                "time_of_day",
                f"{self._grid.place(cell.row, cell.column)}: {quoted(cell.text)} was read as that "
                "long after the start. If it is a time of day, write its date too.",
            )
        return self._time(column, cell)

    def _date(self, column: Column, written: WrittenDate) -> float:
        if not self.start:
            raise self._once(column.name, f"is a date, so it needs {THE_START}.", "start")
        day, hour = self.day(column.name, written), self.dates.hour(column.name, written)
        if written.has_zone:
            self.report.notice("Dates were read by the wall clock, without their time zones.")
        clock = Clock(self.start, cast(TimeUnit, self._units.result))
        # Counted in two steps, since the day after 9999-12-31 does not exist.
        since = timedelta(days=column.kind == "end") if hour is None else hour
        value = clock.time_of(datetime.combine(day, time(0)))
        value += since / timedelta(**{clock.unit: 1})
        if value > MAX_TIME and column.kind == "end":
            return MAX_TIME  # Exports write 9999-12-31 for never.
        if value < 0 and column.name != "due":
            return 0
        if abs(value) > MAX_TIME:
            raise BadCellError(f"is more than {MAX_TIME:,} {clock.unit} from the start.")
        return value

    def _hour(self, _: Column, cell: TimeCell) -> time | None:
        hour = parse_hour(cell.text)
        if hour is None and re.fullmatch(r"\d\d?[.,]\d+", cell.text):
            said = f"{quoted(cell.text)} may be decimal hours or a time on the clock."
            raise InputError([undecided(said, "hours", self.records.mapped.table)])
        if hour is None and cell.text.lower() not in _CLOSED:
            raise BadCellError("is not a time of day. Write it like 06:00 or 2 pm.")
        return hour

    def _doubt_serial_numbers(self) -> None:
        for cell, day in self.dates.serials:
            place, text = self._grid.place(cell.row, cell.column), quoted(cell.text)
            said = doubt("numbers", self.records.mapped.table, place=place, cell=text, day=day)
            if not self.dates.written(cell):
                other = f"If it is a spreadsheet's number for {day}, format the column as dates, or"
                said = offering(
                    f"{place}: {text} was read as a time from the start.",
                    other,
                    *filter(None, [said.confirm]),
                    confirm=said.remedies[0],
                    question=said.question,
                )
            self.report.doubt("numbers", said)
