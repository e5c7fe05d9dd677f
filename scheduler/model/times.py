"""Times are numbers with up to three decimals; sums and comparisons use whole thousandths."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import Literal, get_args

from scheduler.model.errors import InputError

TICKS_PER_UNIT = 1000
_YEAR_GOES_WITHOUT_SAYING = timedelta(days=180)

TimeUnit = Literal["seconds", "minutes", "hours", "days"]
SECONDS_IN: dict[TimeUnit, int] = {"days": 86_400, "hours": 3_600, "minutes": 60, "seconds": 1}
SYMBOLS: dict[TimeUnit, str] = {"days": "days", "hours": "h", "minutes": "min", "seconds": "s"}


def to_ticks(time: float) -> int:
    return round(time * TICKS_PER_UNIT)


def from_ticks(ticks: int) -> float:
    """Whole times come back as `int`, so that they print without a decimal point."""
    whole, rest = divmod(ticks, TICKS_PER_UNIT)
    return ticks / TICKS_PER_UNIT if rest else whole


def from_squared_ticks(product: int) -> float:
    """A weight times a time, both in ticks. Not rounded, so that it ranks schedules exactly."""
    whole, rest = divmod(product, TICKS_PER_UNIT**2)
    return product / TICKS_PER_UNIT**2 if rest else whole


def rounded(time: float) -> float:
    return from_ticks(to_ticks(time))


def format_time(time: float) -> str:
    return str(rounded(time))


@dataclass(frozen=True)
class Clock:
    """What time 0 is on the calendar, and the unit of a job set's times."""

    start: datetime
    unit: TimeUnit = "minutes"

    def __post_init__(self) -> None:
        if self.unit not in get_args(TimeUnit):
            raise InputError(f"The unit is '{self.unit}'. Use seconds, minutes, hours or days.")

    def at(self, time: float) -> datetime:
        try:
            return self.start + timedelta(**{self.unit: time})
        except OverflowError:
            raise InputError(
                f"{format_time(time)} {self.unit} after the start is past the year 9999. "
                "Check the unit of the times."
            ) from None

    def time_of(self, moment: datetime) -> float:
        """The inverse of `at`, by the wall clock. Below 0 before the start."""
        elapsed = moment.replace(tzinfo=None) - self.start.replace(tzinfo=None)
        return rounded(elapsed / timedelta(**{self.unit: 1}))


def format_length(
    time: float, unit: TimeUnit | None, *, in_hours: bool = False, down: bool = False
) -> str:
    """`3 days 4 h` or `2 h 5 min`, to the nearest of the smaller part. Without a unit, the number.

    Working time is given `in_hours`, as its days could be taken for working days. What is only
    a lower bound is rounded `down`.
    """
    if not unit:
        return format_time(time)
    if time < 0:
        return f"-{format_length(-time, unit, in_hours=in_hours)}"
    seconds = round(time * SECONDS_IN[unit], 3)
    if seconds < SECONDS_IN["minutes"]:
        return f"{seconds:g} {SYMBOLS['seconds' if seconds else unit]}"
    day, hour = SECONDS_IN["days"], SECONDS_IN["hours"]
    in_days = seconds >= day if unit == "days" else seconds >= 2 * day and not in_hours
    size = hour if in_days else 60 if seconds >= hour or SECONDS_IN[unit] >= hour else 1
    rest, parts = int(seconds / size + (0 if down else 0.5)) * size, []
    for name, whole in SECONDS_IN.items():
        if rest >= whole and (in_days or name != "days"):
            count, rest = divmod(rest, whole)
            parts.append("1 day" if (count, name) == (1, "days") else f"{count:,} {SYMBOLS[name]}")
    return " ".join(parts)


def format_moment(
    time: float, clock: Clock | None, is_deadline: bool = False, unit: TimeUnit | None = None
) -> str:
    """`Tue 2 Mar 14:30`. A deadline at midnight is `the end of Tue 2 Mar`.

    Only a clock that counts in seconds shows them. Without a clock it is the time from 0, in words
    where the `unit` is known.
    """
    if not clock:
        return format_length(time, unit, in_hours=True)
    in_seconds = clock.unit == "seconds"
    try:
        at = clock.at(time) + timedelta(seconds=0.5 if in_seconds else 30)
    except (InputError, OverflowError):  # past the year 9999
        return format_time(time)
    today, hour = clock.start.date(), f"{at.hour:02}:{at.minute:02}"
    if in_seconds and at.second:
        hour += f":{at.second:02}"
    if is_deadline and hour == "00:00" and at.date() > date.min:
        return f"the end of {_day(at.date() - timedelta(days=1), today)}"
    return f"{_day(at.date(), today)} {hour}"


# A plant's chart names ten thousand moments, and `strftime` is slow.
@lru_cache(maxsize=1024)
def _day(day: date, today: date) -> str:
    is_near = abs(day - today) < _YEAR_GOES_WITHOUT_SAYING
    return f"{day:%a} {day.day} {day:%b}" + ("" if is_near else f" {day.year}")
