"""Short ways to write a plant's rows. Plans start on Monday 1 March 2027 at 06:00."""

from dataclasses import replace
from datetime import date, datetime, time

from scheduler import Schedule, ScheduledOperation, Shift, check
from tests.examples import operation

MONDAY = datetime(2027, 3, 1, 6)
DAY, WEEK = 1440, 10080


def shift(start=None, end=None, days=range(5), machine="", on=None):
    """Hours as text. `on` is a day of March 2027, or a first and a last."""
    hours = (hour and time.fromisoformat(hour) for hour in (start, end))
    if on is None:
        return Shift(*hours, weekdays=days, machine=machine)
    first, last = on if isinstance(on, tuple) else (on, on)
    return Shift(*hours, dates=(date(2027, 3, first), date(2027, 3, last)), machine=machine)


def step(job, name, tools="", family="", wait=0, rates=(), **times):
    return replace(operation(job, name, tools, **times), family=family, wait=wait, rates=rates)


def planned(jobset, *spans):
    """A valid schedule, with each operation on its first machine."""
    schedule = Schedule(
        jobset,
        tuple(
            ScheduledOperation(op.job, op.name, op.alternates[0].machine, *span, op.tools)
            for op, span in zip(jobset.operations, spans, strict=True)
        ),
    )
    assert check(jobset, schedule) == []
    return schedule
