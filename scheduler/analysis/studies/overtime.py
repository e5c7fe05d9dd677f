"""More working time for one machine. Each edit gives None where it has none to add.

The machine gets weekly rows of its own, which repeat the common ones that they replace. Holidays
and other dated rows hold as before, and the days before `since` keep their hours.
"""

from collections import defaultdict
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from scheduler.model.jobset import JobSet
from scheduler.model.names import name_key
from scheduler.model.shop.shifts import Roster, Shift
from scheduler.model.times import to_ticks

SATURDAY = 5
HOUR, DAY = timedelta(hours=1), timedelta(days=1)
SHIFT, LONGEST_SHIFT, EXTRA = 8 * HOUR, 10 * HOUR, 2 * HOUR


class _ShiftTimes(NamedTuple):
    """From the midnight before, so that a night shift ends after 24 hours."""

    start: timedelta
    end: timedelta


_Week = dict[int, list[_ShiftTimes]]


def with_saturday_shift(jobset: JobSet, machine: str, since: float = 0) -> JobSet | None:
    """With the hours of the first shift of its longest day, and that shift's breaks."""
    week = _week(jobset, machine)
    if not week or SATURDAY in week:
        return None
    usual = max(week.values(), key=lambda day: sum((b - a for a, b in day), timedelta()))
    first = usual[0].start
    week[SATURDAY] = [
        _ShiftTimes(start, end if end <= first + LONGEST_SHIFT else first + SHIFT)
        for start, end in usual
        if start < first + SHIFT - HOUR
    ]
    return _with_week(jobset, machine, week, since)


def with_longer_days(jobset: JobSet, machine: str, since: float = 0) -> JobSet | None:
    """Two more hours after the last shift of each working day, if every one has room for them."""
    week = _week(jobset, machine)
    for weekday, day in week.items():
        last = max(day, key=lambda hours: hours.end)
        tomorrow = week.get((weekday + 1) % 7, day)
        if last.end + EXTRA > min(tomorrow[0].start, last.start) + DAY:
            return None
        day[day.index(last)] = last._replace(end=last.end + EXTRA)
    return _with_week(jobset, machine, week, since) if week else None


def _week(jobset: JobSet, machine: str) -> _Week:
    week = defaultdict(list)
    for row in Roster(jobset.shifts, machine).weekly:
        if row.start is not None and row.end is not None:
            start, end = (
                datetime.combine(date.min, t) - datetime.min for t in (row.start, row.end)
            )
            for weekday in row.weekdays:
                week[weekday].append(_ShiftTimes(start, end + DAY * (end <= start)))
    return {weekday: sorted(week[weekday]) for weekday in sorted(week)}


def _with_week(jobset: JobSet, machine: str, week: _Week, since: float) -> JobSet:
    weekdays = defaultdict(list)
    for weekday, day in week.items():
        for hours in day:
            weekdays[hours].append(weekday)
    rows = [
        row for row in jobset.shifts if row.dates or name_key(row.machine) != name_key(machine)
    ] + [
        Shift(_time(start), _time(end), weekdays=tuple(days), machine=machine)
        for (start, end), days in weekdays.items()
    ]
    return jobset.edited(shifts=[*rows, *_past_days(jobset, machine, rows, since)])


def _past_days(jobset: JobSet, machine: str, rows: list[Shift], since: float) -> list[Shift]:
    """Dated rows that keep the hours of each day on which the new ones would add to the past."""
    clock, past = jobset.clock, list[Shift]()
    if not (clock and since):
        return past
    old, new, now = Roster(jobset.shifts, machine), Roster(rows, machine), clock.at(since).date()
    for count in range(-1, (now - clock.start.date()).days + 1):
        day = clock.start.date() + count * DAY
        if (now - day).days < 2:
            calendars = old.calendar(clock), Roster([*rows, *past], machine).calendar(clock)
            if len({calendar.worked(to_ticks(since)) for calendar in calendars}) == 1:
                break
        if {(r.start, r.end) for r in old.on(day)} != {(r.start, r.end) for r in new.on(day)}:
            kept = old.on(day) or [Shift(dates=(day, day))]
            past += (replace(row, weekdays=(), dates=(day, day), machine=machine) for row in kept)
    return past


def _time(since_midnight: timedelta) -> time:
    return (datetime.min + since_midnight).time()
