"""Dates as people write them: `2027-03-04`, `4.3.27 14:00`, `Thu, March 4th 2027 2 pm`.

General date parsers guess the order of day and month, and fill in what is missing. Here a cell
keeps both readings, and its column decides.
"""

import re
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from scheduler.files.cells.days import LONGEST_DAYS, RANGE, parse_hour, weekday_of
from scheduler.files.cells.grid import quoted
from scheduler.files.cells.headers.vocabulary import words_of
from scheduler.model.errors import InputError

_MONTHS = {
    name[:length]: number
    for names in (
        "januar februar märz april mai juni juli august september oktober november dezember",
        "january february march april may june july august september october november december",
    )
    for number, name in enumerate(names.split(), start=1)
    for length in range(3, len(name) + 1)
} | {"mrz": 3}
_FILLERS = frozenset({"st", "nd", "rd", "th", "of", "the", "at", "on"})
_HOUR_AT_THE_END = re.compile(
    r"(?:(?<=\d)t|[\s,@_]+)"
    r"(\d{1,2}(?:[:h]\d\d(?::\d\d)?|\.\d\d(?<=\s.....)|(?= ?[ap]\.?m))|noon)"
    r"(?:[.,](\d+))? ?([ap]\.?m\.?|uhr|h)? ?(z|utc|gmt|[+-]\d\d(?::?\d\d)?)?$"
)
_NUMERIC = re.compile(r"(\d{1,4}) ?([-/.年]) ?(\d{1,2}) ?(?:\2|月) ?(\d{1,4})[.日]?")
_COMPACT = re.compile(r"(20\d\d)(\d\d)(\d\d)(?:t?(\d\d)(\d\d)(\d\d)?)?(?!\d)")
# `10-12 March` is not in 2012.
_DAYS_OF_A_MONTH = re.compile(r"(?:^| )\d\d?(?:\.? ?[-–] ?|\W+(?=\d+\W+[a-z]))\d\d?\b")
_SERIAL = re.compile(r"([0-9]{5})(?:,0+|(\.[0-9]+))?")
_SERIALS = range(36_526, 73_051)  # the years 2000 to 2099
_SERIAL_ZERO = date(1899, 12, 30)
_LONGEST = 60
_LEAP_YEAR = 2000
_LAST_DAY = date.max - timedelta(days=2)


class WrittenDate(NamedTuple):
    """The day if the day comes first, and if the month does. They are equal where it is clear.

    `hour` is the time since that day began, so that it can be 24:00.
    """

    day_first: date | None
    month_first: date | None
    hour: timedelta | None = None
    has_year: bool = True
    has_zone: bool = False

    @property
    def is_open(self) -> bool:
        return bool(self.day_first and self.month_first) and self.day_first != self.month_first

    def day(self, day_first: bool | None, near: date | None = None) -> date | None:
        """None where the order is needed and not known. A missing year is the one `near`est."""
        if self.is_open and day_first is None:
            return None
        day = (self.month_first if day_first is False else None) or self.day_first
        day = day or self.month_first
        if self.has_year or not (day and near):
            return day
        years = (_date(near.year + step, day.month, day.day) for step in (-1, 0, 1))
        return min(filter(None, years), key=lambda each: abs(each - near), default=None)

    def moment(self, near: date | None = None) -> datetime:
        """For a date that stands alone. It is the day first, if that is open."""
        day = self.day(True, near) or date.min
        return datetime.combine(min(day, _LAST_DAY), time(0)) + (self.hour or timedelta())


@lru_cache(maxsize=2**15)
def parse_date(text: str) -> WrittenDate | None:
    if not 4 < len(text) <= _LONGEST:
        return None
    text = " ".join(text.lower().split())
    if compact := _COMPACT.match(text):
        year, month, day, hours, minutes, seconds = compact.groups("00")
        clock = f" {hours}:{minutes}:{seconds}" * bool(compact[4])
        text = f"{year}-{month}-{day}{clock}{text[compact.end() :]}"
    hour, zone = None, None
    if match := _HOUR_AT_THE_END.search(text):
        clock, fraction, suffix, zone = match.groups("")
        if (read := parse_hour(clock + suffix)) is None:
            return None
        hour = datetime.combine(date.min, read) - datetime.min
        hour += timedelta(days=clock.startswith("24"), seconds=float(f"0.{fraction}"))
        text = text[: match.start()]
    if (written := _day(text)) is None or not (written.day_first or written.month_first):
        return None
    return written._replace(hour=hour, has_zone=bool(zone))


def serial_of(day: date) -> int:
    """A date cell that has lost its format is the number of days since 1900."""
    return (day - _SERIAL_ZERO).days


def date_of_serial(days: float) -> WrittenDate:
    day = _SERIAL_ZERO + timedelta(int(days))
    return WrittenDate(day, day, timedelta(seconds=round(days % 1 * 86_400)) or None)


def parse_date_or_serial(text: str) -> WrittenDate | None:
    """For where a number can be nothing but a date."""
    if (match := _SERIAL.fullmatch(text.strip())) and int(match[1]) in _SERIALS:
        return date_of_serial(float("".join(match.groups(""))))
    return parse_date(text)


def dates_in(text: str) -> list[tuple[WrittenDate, WrittenDate]] | None:
    """The first and last day of each date or range in a list of them."""
    if len(text) > LONGEST_DAYS:
        return None
    for items in [text], re.split(r"[;&]| and ", text), re.split(r"[,;&]| and ", text):
        if all(found := [_range(item.strip().lower()) for item in items]):
            return list(filter(None, found))
    return None


def _range(text: str) -> tuple[WrittenDate, WrittenDate] | None:
    """A date may hold a dash too, so each is tried as the middle."""
    if day := parse_date_or_serial(text):
        return day, day
    for mark in re.finditer(f"{RANGE.pattern}|/", text):
        first, last = map(parse_date_or_serial, (text[: mark.start()], text[mark.end() :]))
        if first and last:
            return first, last
    return None


def _day(text: str) -> WrittenDate | None:
    words = [word for word in re.findall(r"[^\W\d_]{2,}", text) if word not in _FILLERS]
    months = [_MONTHS[word] for word in words if word in _MONTHS]
    weekdays = [weekday_of(word) for word in words if word not in _MONTHS]
    if None in weekdays or len(weekdays) > 1 or len(months) > 1:
        return None
    if months:
        numbers = re.findall(r"[0-9]+", text)
        return None if _DAYS_OF_A_MONTH.search(text) else _named_month(months[0], numbers)
    if not (match := _NUMERIC.fullmatch(re.sub(r"\(?[a-z]{2,}[.,)]*", "", text).strip(" ,"))):
        return None
    first, _, second, last = match.groups()
    if len(first) == 4:
        day = _date(int(first), int(second), int(last))
        return WrittenDate(day, day)
    if len(last) not in (2, 4):
        return None
    both = [_date(_year(last), int(m), int(d)) for d, m in ((first, second), (second, first))]
    fitting = [day if day and [day.weekday()] == weekdays else None for day in both]
    day_first, month_first = fitting if any(fitting) else both
    return WrittenDate(day_first, month_first)


def _named_month(month: int, numbers: list[str]) -> WrittenDate | None:
    if len(numbers) == 2 and len(numbers[0]) == 4:
        numbers.reverse()
    if not 1 <= len(numbers) <= 2 or len(numbers[0]) > 2:
        return None
    if len(numbers) == 2 and len(numbers[1]) not in (2, 4):
        return None
    day = _date(_year(numbers[1]) if numbers[1:] else _LEAP_YEAR, month, int(numbers[0]))
    return WrittenDate(day, day, has_year=len(numbers) == 2)


def _year(text: str) -> int:
    return int(text) + 2000 * (len(text) == 2)


def _date(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day)
    except ValueError:
        return None


def orders_shown(dates: Iterable[WrittenDate]) -> set[bool]:
    """True if one of them must have its day first, and False if one must have its month first."""
    return {bool(each.day_first) for each in dates if not (each.day_first and each.month_first)}


def order_named(header: str) -> bool | None:
    """Whether a header such as `Due (dd/mm/yyyy)` puts the day first."""
    letters = [word[0] for word in words_of(header) if word in ("d", "dd", "tt", "m", "mm")]
    return letters[0] != "m" if len(set(letters)) > 1 else None


def two_readings(written: WrittenDate) -> str:
    first, second = (f"{day.day} {day:%B}" for day in written[:2] if isinstance(day, date))
    return f"could be {first} or {second}. Write it as {written.day_first} or {written.month_first}"


def moment_of(text: str, subject: str, near: datetime | None = None) -> datetime:
    """A date that stands alone, as an option's does."""
    try:
        return datetime.fromisoformat(text.strip())
    except ValueError:
        written = parse_date_or_serial(text)
    if written and written.is_open:
        raise InputError(f"{subject} {quoted(text)} {two_readings(written)}.")
    if not (written and (written.has_year or near)):
        raise InputError(f"{subject} is {quoted(text)}. Write it like '2027-03-01 06:00'.")
    return written.moment(near.date() if near else None)
