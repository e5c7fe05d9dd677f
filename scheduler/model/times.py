"""Times are numbers with up to three decimals; sums and comparisons use whole thousandths."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Literal, get_args

from scheduler.model.errors import InputError

TICKS_PER_UNIT = 1000
_YEAR_GOES_WITHOUT_SAYING = timedelta(days=180)

TimeUnit = Literal["seconds", "minutes", "hours", "days"]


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


def format_moment(time: float, clock: Clock | None, is_deadline: bool = False) -> str:
    """`Tue 2 Mar 14:30`, or the number. A deadline at midnight is `the end of Tue 2 Mar`."""
    if not clock:
        return format_time(time)
    try:
        at = (clock.at(time) + timedelta(seconds=0.5)).replace(microsecond=0)
    except InputError:  # past the year 9999
        return format_time(time)
    if is_deadline and at.time() == datetime.min.time() and at.date() > date.min:
        return f"the end of {_day(at - timedelta(days=1), clock)}"
    return f"{_day(at, clock)} {at:%H:%M}" + (f":{at:%S}" if at.second else "")


def _day(at: datetime, clock: Clock) -> str:
    is_near = abs(at - clock.start) < _YEAR_GOES_WITHOUT_SAYING
    return f"{at:%a} {at.day} {at:%b}" + ("" if is_near else f" {at.year}")
