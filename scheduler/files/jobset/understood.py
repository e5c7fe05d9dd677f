"""One plain sentence about a job set, by which a planner sees whether it was read as meant."""

from scheduler.files.cells.durations import converted
from scheduler.model.jobset import JobSet
from scheduler.model.names import counted

_HOURS_FROM = 10


def understood(jobset: JobSet) -> str:
    """For example "40 orders, 5 steps each, 2 machines to choose from; 310 h of work".

    Work is counted on the primary machines.
    """
    jobs = counted(len(jobset.jobs), "order" if jobset.orders else "job")
    steps = _span([len(route) for route in jobset.routes.values()], "step")
    choices = [len(operation.alternates) for operation in jobset.operations]
    machines = f"{_span(choices, 'machine')} to choose from"
    if max(choices) == 1:
        machines = "one machine for each step"
    work = sum(operation.alternates[0].time for operation in jobset.operations)
    each = " each" * (len(jobset.jobs) > 1)
    return f"{jobs}, {steps}{each}, {machines}; {_length(work, jobset.unit or '')} of work"


def _span(counts: list[int], noun: str) -> str:
    least, most = min(counts), max(counts)
    return counted(most, noun) if least == most else f"{least:,} to {counted(most, noun)}"


def _length(time: float, unit: str) -> str:
    word = {"": "time units", "seconds": "s", "minutes": "min", "hours": "h", "days": "days"}[unit]
    if unit in ("seconds", "minutes") and converted(time, unit, "hours") >= _HOURS_FROM:
        time, word = converted(time, unit, "hours"), "h"
    number = f"{time:,.0f}" if time >= 100 else f"{time:.3g}"
    return f"{number} {word}"
