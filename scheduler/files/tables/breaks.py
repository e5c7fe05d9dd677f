"""Takes breaks out of shifts, since a row of the Shifts table can only open time."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime, time, timedelta
from itertools import islice

from scheduler.files.cells.limits import MAX_SHIFTS
from scheduler.model.shop.shifts import Roster, Shift

_DAY = timedelta(days=1)
_MONDAY = date(2024, 1, 1)
_Window = tuple[datetime, datetime]


def without_breaks(shifts: Sequence[Shift], breaks: Sequence[Shift]) -> Iterator[Shift]:
    """Rows for the same working time, less the breaks. A machine's own rows stay its own."""
    for machine in dict.fromkeys(row.machine for row in (*shifts, *breaks)):
        worked, closed = (
            [row for row in rows if row.machine in ("", machine)] for rows in (shifts, breaks)
        )
        weekly, always = ([row for row in rows if row.weekdays] for rows in (worked, closed))
        usual, roster = Roster(weekly, machine), Roster(worked, machine)
        days: dict[tuple[time, ...], list[int]] = {}
        for weekday in range(7):
            for hours in _hours(usual, always, _MONDAY + weekday * _DAY):
                days.setdefault(hours, []).append(weekday)
        if any(row.machine == machine for row in weekly) or always:
            yield from (Shift(*hours, weekdays=(*days[hours],), machine=machine) for hours in days)
        ranges = (row.dates for row in (*worked, *closed) if row.dates)
        dates = (first + n * _DAY for first, last in ranges for n in range((last - first).days + 1))
        dated = set(islice(dates, 10 * MAX_SHIFTS))
        # What a break leaves of a night shift begins on the next day.
        for day in sorted({*dated, *(day + _DAY for day in dated if day < date.max - _DAY)}):
            found = _hours(roster, closed, day)
            if day in dated or found != _hours(usual, always, day):
                yield from (Shift(*hours, dates=(day, day), machine=machine) for hours in found)


def _hours(roster: Roster, breaks: Sequence[Shift], day: date) -> list[tuple[time, ...]]:
    """Those that begin on this day. No hours stand for closed."""
    windows = [*_left(roster, breaks, day - _DAY), *_left(roster, breaks, day)]
    return [(start.time(), end.time()) for start, end in windows if start.date() == day] or [()]


def _left(roster: Roster, breaks: Sequence[Shift], day: date) -> list[_Window]:
    windows = [window for row in roster.on(day) for window in _window(row, day)]
    for row in breaks:
        if day.weekday() in row.weekdays or (row.dates and row.dates[0] <= day <= row.dates[1]):
            for start, end in _window(row, day):
                # A break in the small hours is that of the night shift which begins on its day.
                if not any(start < last and first < end for first, last in windows):
                    start, end = start + _DAY, end + _DAY
                pieces = (((a, min(b, start)), (max(a, end), b)) for a, b in windows)
                windows = [(a, b) for pair in pieces for a, b in pair if a < b]
    return windows


def _window(row: Shift, day: date) -> list[_Window]:
    if row.start is None or row.end is None:
        return []
    end = datetime.combine(day, row.end) + _DAY * (row.end <= row.start)
    return [(datetime.combine(day, row.start), end)]
