"""Times in sentences: dates where the job set has a start, and its unit where that is known."""

from collections.abc import Sequence

from scheduler.model.jobset import JobSet
from scheduler.model.times import TimeUnit, format_length, format_moment
from scheduler.solving.result import lateness_name
from scheduler.solving.settings import Objective


def moment(jobset: JobSet, when: float) -> str:
    return format_moment(when, jobset.clock, unit=jobset.unit)


def deadline(jobset: JobSet, when: float) -> str:
    return format_moment(when, jobset.clock, is_deadline=True, unit=jobset.unit)


def length(jobset: JobSet, amount: float) -> str:
    return format_length(amount, unit_of(jobset))


def work(jobset: JobSet, amount: float) -> str:
    """A length of working time."""
    return format_length(amount, unit_of(jobset), in_hours=True)


def at_least(jobset: JobSet, amount: float) -> str:
    """A length that is proved, and so must not be rounded up."""
    return format_length(amount, unit_of(jobset), down=True)


def lengths(jobset: JobSet, *amounts: float) -> list[str]:
    """For setting side by side: in hours and minutes, where days and hours would read alike."""
    words = [length(jobset, amount) for amount in amounts]
    return words if len(set(words)) == len(set(amounts)) else [work(jobset, a) for a in amounts]


def how_late(jobset: JobSet, late: float) -> str:
    return f"{length(jobset, late)} late" if late else "on time"


def unit_of(jobset: JobSet) -> TimeUnit | None:
    """A clock counts in minutes unless it is told otherwise."""
    return jobset.unit or ("minutes" if jobset.start else None)


def measure_name(jobset: JobSet, measure: Objective) -> str:
    return lateness_name(jobset) if measure == "lateness" else measure


def percent(part: float, whole: float, decimals: int = 1) -> str:
    """Only nothing is 0%, and only all is 100%."""
    share, step = round(100 * part / whole, decimals), 10**-decimals
    if part and not share:
        return f"under {step:g}%"
    return f"over {100 - step:g}%" if share == 100 and part < whole else f"{share:,g}%"


def listed(names: Sequence[str]) -> str:
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]}"
