"""Times as people write them: `6`, `6,5`, `1 200`, `12 min`, `1h 30m`, `0:45`.

One cell can be ambiguous where its column is not, so a table's times are read together.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple

from scheduler.files.cells.grid import Grid, Number, quoted
from scheduler.files.cells.messages import Message
from scheduler.files.cells.report import Report
from scheduler.model.limits import MAX_TIME
from scheduler.model.times import format_time, rounded

SECONDS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86_400}
UNITS = {
    word: unit
    for unit, words in {
        "seconds": "s sec secs second seconds sek",
        "minutes": "m mn min mins minute minutes",
        "hours": "h hr hrs hour hours std",
        "days": "d day days",
    }.items()
    for word in words.split()
}
# As a header's unit, this turns `1:30` from an hour and a half into a minute and a half.
MINUTES_AND_SECONDS = "mm:ss"

_LONGEST = 40
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．，：", "0123456789.,:")
_PLAIN = re.compile(r"(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d{1,3})?", re.ASCII)
_SHORT = re.compile(r"\d{1,7}([.,](\d\d?|\d{4,20}))?", re.ASCII)
_TWO_WAYS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_GROUPED = re.compile(r"([1-9]\d{0,2}([., '’])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d+))?", re.ASCII)
_CLOCK = re.compile(r"(?:(\d+) days?,? )?(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?(?: ?h)?")
_WITH_UNIT = re.compile(r"([\d.,][\d.,'’ ]*?) ?([a-z]+)\.? ?", re.ASCII)
_DATE = re.compile(
    r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}\b.*"
    r"|\d{1,2}[-. ]+(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec).*"
)


class BadCellError(Exception):
    """Holds the end of a sentence about a cell, and perhaps what would settle it."""


class Written(NamedTuple):
    """One time as its text gives it. Where `two_ways`, its `mark` may also separate thousands."""

    value: float
    unit: str = ""
    mark: str = ""
    two_ways: bool = False
    clock_parts: int = 0


class TimeCell(NamedTuple):
    """`unit` is the one that the header or a unit column gives."""

    text: str
    unit: str
    row: int
    column: int


@lru_cache(maxsize=4096)
def parse_time(text: str) -> Written | None:
    if len(text) > _LONGEST:
        return None
    text = " ".join(text.translate(_FULL_WIDTH).lower().split()).removeprefix("+")
    return _number(text) or _clock(text) or _with_units(text)


def _number(text: str) -> Written | None:
    if _PLAIN.fullmatch(text):
        mark = "," if "," in text else "." if "." in text else ""
        two_ways = bool(_TWO_WAYS.fullmatch(text))
        return Written(float(text.replace(",", ".")), mark=mark, two_ways=two_ways)
    if match := _GROUPED.fullmatch(text):
        whole, separator, mark, decimals = match.groups("")
        implied = {",": ".", ".": ","}.get(separator, "")
        return Written(float(f"{whole.replace(separator, '')}.{decimals}"), mark=mark or implied)
    return None


def _clock(text: str) -> Written | None:
    if not (match := _CLOCK.fullmatch(text)):
        return None
    days, hours, minutes, seconds = (float(part.replace(",", ".")) for part in match.groups("0"))
    value = (days * 24 + hours) * 60 + minutes + seconds / 60
    return Written(value, "minutes", clock_parts=3 if match[4] else 2)


def _with_units(text: str) -> Written | None:
    text = text.removeprefix("pt")  # ISO 8601
    parts = []
    while text:
        match = _WITH_UNIT.match(text)
        if not match or match[2] not in UNITS or not (number := _number(match[1])):
            return None
        parts.append(number._replace(unit=UNITS[match[2]]))
        text = text[match.end() :]
    if len(parts) < 2:
        return parts[0] if parts else None
    return Written(sum(part.value * SECONDS[part.unit] for part in parts) / 60, "minutes")


def whole_count(text: str) -> int:
    """0 where the text is no count."""
    number = parse_time(text)
    return int(number.value) if number and not number.unit and number.value % 1 == 0 else 0


def may_have_two_readings(text: str) -> bool:
    """`1,200` does as text, but not as a number cell, so what one gave says nothing of the next."""
    return bool(_TWO_WAYS.match(text))


def is_inexact(time: float) -> bool:
    return abs(rounded(time) - time) > 1e-12 * max(1, time) or (time > 0 and not rounded(time))


def report_rounding(report: Report, subject: str, time: float) -> None:
    """A time that becomes 0 is not left to be counted behind those that only lose a digit."""
    kind = "rounded" if rounded(time) else "rounded away"
    said = f"{subject} was rounded to {format_time(time)}."
    report.notice(Message.of(said, is_said_again=True), kind, 1)


def converted(time: float, unit: str, to: str) -> float:
    """Without the noise of binary fractions. An unknown unit converts nothing."""
    if not unit or not to or unit == to:
        return time
    return float(f"{time * SECONDS[unit] / SECONDS[to]:.14g}")


def _fault(text: str) -> str:
    if text[0] in "-−" and parse_time(text[1:]):
        return "is negative. Use 0 or more."
    if _DATE.fullmatch(text.lower()):
        return (
            "is a date. Type the time as a number; a spreadsheet may have turned one such as 1.5 "
            "into this date."
        )
    if text == "#UNSAVED!":
        return (
            "is a formula with no saved value. Open the workbook in a spreadsheet, recalculate it "
            "(Ctrl+Shift+F9 in LibreOffice), and save it."
        )
    if text.startswith("#"):
        return "is a spreadsheet error. Mend the formula, or type a number."
    return "is not a number. Type one, such as 12 or 7.5."


class TimeReader:
    """Reads a table's times in one unit, `unit`, which is empty where nothing names one."""

    def __init__(
        self,
        cells: Iterable[TimeCell],
        grid: Grid,
        report: Report,
        unit: str = "",
        most: int = MAX_TIME,
        *,
        marks: Iterable[str] = (),
    ) -> None:
        """`marks` are the decimal marks that the table's other columns show."""
        self._grid, self._report, self._most = grid, report, most
        kinds = Counter([(text, isinstance(text, Number), unit) for text, unit, _, _ in cells])
        typed: list[Written] = []
        self._units: Counter[str] = Counter()
        declared = set()
        for (text, is_number, column_unit), count in kinds.items():
            if written := _written(text, is_number, column_unit):
                self._units[written.unit] += count
                declared.add("minutes" if written.clock_parts else _unit_of(column_unit))
                typed += [] if is_number else [written]
        self.marks = {*marks, *(time.mark for time in typed if time.mark and not time.two_ways)}
        self._three_decimals_throughout = len(typed) > 2 and all(time.two_ways for time in typed)
        self._bare = self._units.pop("", 0)
        self.unit = unit or min(declared - {""} or self._units, key=SECONDS.__getitem__, default="")
        self._unit_is_given = bool(unit)
        self._settled: dict[tuple[str, str], float] = {}

    def read(
        self, cell: TimeCell, noun: str = "the time", place: Callable[[], str] | None = None
    ) -> float | None:
        """None where the cell is bad, which is then in the report."""
        if (known := self._settled.get((cell.text, cell.unit))) is not None:
            return known
        where = place() if place else self._grid.place(cell.row, cell.column)
        subject = f"{where}: {noun} {quoted(cell.text)}"
        if (value := self.exact(cell, subject)) is None:
            return None
        time = rounded(value)
        if is_inexact(value):
            report_rounding(self._report, subject, value)
        elif not may_have_two_readings(cell.text):
            self._settled[cell.text, cell.unit] = time
        return time

    def plain(self, text: str, unit: str) -> float | None:
        """A short cut for a bare number about which there is nothing to say."""
        if unit == self.unit and not (unit and self._bare) and _SHORT.fullmatch(text):
            return float(text.replace(",", "."))
        return None

    def exact(self, cell: TimeCell, subject: str) -> float | None:
        """As `read`, but not rounded. `subject` begins each sentence about the cell."""
        try:
            written = _written(cell.text, isinstance(cell.text, Number), cell.unit)
            if written is None:
                raise BadCellError(_fault(cell.text))
            value = self._in_unit(self._value(written, subject), written)
            if value > self._most:
                raise BadCellError(f"is above the limit of {self._most:,}. Use a larger unit.")
        except BadCellError as error:
            self._report.problem(cell.row, f"{subject} {error}", cell.column)
            return None
        return value

    def _value(self, written: Written, subject: str) -> float:
        """Decides whether `1,200` is 1.2 or 1200, by what the rest of the table shows."""
        if not written.two_ways:
            return written.value
        point, marks, grid = written.mark == ".", self.marks, self._grid
        if point and (grid.source == "editor" or (grid.separator == "," and "," not in marks)):
            return written.value
        if point and marks == {"."}:
            return written.value
        small, large = written.value, round(written.value * 1000)
        if len(marks) == 1 and grid.source != "editor":
            value = small if written.mark in marks else large
        elif not marks and (
            (point and grid.separator != ";")
            or (self._three_decimals_throughout and grid.separator == ";")
        ):
            value = small
        else:
            raise BadCellError(
                f"could be {format_time(small)} or {large}. "
                f"Write {large} or {small:.4f} to say which."
            )
        other = large if value == small else small
        self._report.notice(
            f"{subject} was read as {format_time(value)}, not {format_time(other)}.", "marks", 1
        )
        return value

    def _in_unit(self, value: float, written: Written) -> float:
        if not written.unit:
            return value
        if self._bare and not self._unit_is_given:
            usual = self.unit == "minutes" or self._units.total() > self._bare
            if len(self._units) > 1 or not usual:
                raise BadCellError(
                    f"is in {written.unit}, but other times have no unit. "
                    "Give all times in one unit."
                )
            self._report.notice(
                f"Some times are in {self.unit}, so those without a unit were read as "
                f"{self.unit} too."
            )
        if written.clock_parts:
            self._report.notice("Times written with a colon, such as 1:30, were read as minutes.")
        if written.unit != self.unit:
            self._report.notice(
                f"The units are mixed, so times in {written.unit} were converted to {self.unit}."
            )
            return value * SECONDS[written.unit] / SECONDS[self.unit]
        return value


def _unit_of(column_unit: str) -> str:
    return "minutes" if column_unit == MINUTES_AND_SECONDS else column_unit


def _written(text: str, is_number: bool, column_unit: str) -> Written | None:
    if _SHORT.fullmatch(text):
        mark = "," if "," in text else "." * ("." in text)
        return Written(float(text.replace(",", ".")), _unit_of(column_unit), mark)
    if (written := parse_time(text)) is None:
        return None
    # A spreadsheet turns a typed 40:00 into 40:00:00.
    padded = written.clock_parts == 3 and written.value >= 24 * 60 and written.value % 1 == 0
    if column_unit == MINUTES_AND_SECONDS and (written.clock_parts == 2 or padded):
        return written._replace(value=written.value / 60)
    unit = written.unit or _unit_of(column_unit)
    return written._replace(unit=unit, two_ways=written.two_ways and not is_number)
