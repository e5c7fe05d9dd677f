"""Times in sentences: dates where the job set has a start, and its unit where that is known."""

from collections.abc import Sequence

from scheduler.model.jobset import JobSet
from scheduler.model.times import TimeUnit, format_moment, rounded
from scheduler.solving.settings import Objective

SYMBOLS = {"seconds": "s", "minutes": "min", "hours": "h", "days": "d"}


def moment(jobset: JobSet, when: float) -> str:
    return format_moment(when, jobset.clock)


def deadline(jobset: JobSet, when: float) -> str:
    return format_moment(when, jobset.clock, is_deadline=True)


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
