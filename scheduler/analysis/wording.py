"""Times in sentences: dates where the job set has a start, and its unit where that is known."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta

from scheduler.model.errors import InputError
from scheduler.model.jobset import JobSet
from scheduler.model.times import TimeUnit, format_time, rounded
from scheduler.solving.settings import Objective

SYMBOLS = {"seconds": "s", "minutes": "min", "hours": "h", "days": "d"}
_YEAR_GOES_WITHOUT_SAYING = timedelta(days=180)


def moment(jobset: JobSet, when: float) -> str:
    """`Tue 2 Mar 14:30`, or the number where there is no start."""
    if not (at := _date_of(jobset, when)):
        return format_time(when)
    return f"{_day(jobset, at)} {at:%H:%M}" + (f":{at:%S}" if at.second else "")


def deadline(jobset: JobSet, when: float) -> str:
    """As `moment`, but midnight is `the end of Tue 2 Mar`."""
    at = _date_of(jobset, when)
    if at and at.time() == time(0) and at.date() > date.min:
        return f"the end of {_day(jobset, at - timedelta(days=1))}"
    return moment(jobset, when)


def length(jobset: JobSet, amount: float) -> str:
    """`3 h 20 min` beside dates, else `200 min`, or `200` where the unit is not known.

    Hours never become days, which could be taken for working days.
    """
    clock, amount = jobset.clock, rounded(amount)
    if not (unit := unit_of(jobset)):
        return str(amount)
    per_hour = {"seconds": 3600, "minutes": 60}.get(unit)
    if not (clock and per_hour and amount >= per_hour):
        return f"{amount:,} {SYMBOLS[unit]}"
    hours, minutes = divmod(round(amount * 60 / per_hour), 60)
    return f"{hours:,} h" + (f" {minutes} min" if minutes else "")


def how_late(jobset: JobSet, late: float) -> str:
    return f"{length(jobset, late)} late" if late else "on time"


def unit_of(jobset: JobSet) -> TimeUnit | None:
    """A clock counts in minutes unless it is told otherwise."""
    return jobset.clock.unit if jobset.clock else jobset.unit


def measure_name(jobset: JobSet, measure: Objective) -> str:
    """Says `weighted lateness` where an hour of it is not an hour on the clock."""
    weights = (order.weight for order in jobset.orders if order.due is not None)
    weighted = measure == "lateness" and any(weight != 1 for weight in weights)
    return "weighted lateness" if weighted else measure


def percent(part: float, whole: float) -> str:
    share = round(100 * part / whole, 1)
    return "under 0.1%" if part and not share else f"{share:g}%"


def listed(names: Sequence[str]) -> str:
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]}"


def _date_of(jobset: JobSet, when: float) -> datetime | None:
    """To the nearest second. None without a start, and past the year 9999."""
    if not (clock := jobset.clock):
        return None
    try:
        return (clock.at(when) + timedelta(seconds=0.5)).replace(microsecond=0)
    except InputError:
        return None


def _day(jobset: JobSet, at: datetime) -> str:
    near = abs(at - (jobset.start or at)) < _YEAR_GOES_WITHOUT_SAYING
    return f"{at:%a} {at.day} {at:%b}" + ("" if near else f" {at.year}")
