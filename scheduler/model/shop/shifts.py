"""The Shifts table, and which of its rows hold for a machine on a day."""

from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from datetime import date, datetime, time, timedelta
from itertools import groupby

from scheduler.model.errors import InputError
from scheduler.model.names import name_key
from scheduler.model.shop.calendar import Calendar, Window
from scheduler.model.times import Clock, to_ticks

# A date further off than this changes no plan, and a range that reaches it holds for ever.
FURTHEST_DATE = timedelta(days=50 * 365)
_DAY = timedelta(days=1)
_WEEK = "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"


@dataclass(frozen=True)
class Shift:
    """A window on some `weekdays` (Monday is 0), or on the `dates` from a first to a last.

    `end` at or before `start` is on the next day. Without times it means closed, and without a
    `machine` it is for all.
    """

    start: time | None = None
    end: time | None = None
    _: KW_ONLY
    weekdays: tuple[int, ...] = ()
    dates: tuple[date, date] | None = None
    machine: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "weekdays", tuple(sorted(set(self.weekdays))))
        if problems := list(self._problems()):
            whose = f" of {self.machine}" if self.machine else ""
            raise InputError(f"A shift{whose} {problem}" for problem in problems)

    def _problems(self) -> Iterator[str]:
        if bool(self.weekdays) == bool(self.dates):
            yield "needs either weekdays or dates."
        if not set(self.weekdays) <= set(range(7)):
            yield f"has the weekdays {self.weekdays}. Use 0 (Monday) to 6."
        if self.dates and self.dates[0] > self.dates[1]:
            yield f"runs from {self.dates[0]} back to {self.dates[1]}. Put the earlier date first."
        if (self.start is None) != (self.end is None):
            yield "has only one of its times. Give both, or neither for closed."

    @property
    def days(self) -> str:
        """Such as `Mon-Wed, Fri` or `2027-08-02 to 2027-08-13`."""
        if self.dates:
            return " to ".join(map(str, dict.fromkeys(self.dates)))
        runs = []
        for _, run in groupby(enumerate(self.weekdays), lambda item: item[1] - item[0]):
            names = [_WEEK[day] for _, day in run]
            runs.append("-".join(dict.fromkeys((names[0], names[-1]))))
        return ", ".join(runs)

    def holds_on(self, day: date) -> bool:
        if self.dates:
            return self.dates[0] <= day <= self.dates[1]
        return day.weekday() in self.weekdays


_ALL_WEEK = Shift(time(0), time(0), weekdays=tuple(range(7)))


class Roster:
    """The rows that bear on one machine. Machines without rows of their own have the name ""."""

    def __init__(self, shifts: Sequence[Shift], machine: str) -> None:
        own = [row for row in shifts if name_key(row.machine) == name_key(machine)]
        common = [row for row in shifts if not name_key(row.machine)]
        self.weekly = _weekly(own) or _weekly(common) or [_ALL_WEEK]
        self._dated = [[row for row in rows if row.dates] for rows in (own, common)]

    def on(self, day: date) -> list[Shift]:
        """The rows whose windows begin on this day."""
        for rows in *self._dated, self.weekly:
            if holding := [row for row in rows if row.holds_on(day)]:
                return holding
        return []

    def calendar(self, clock: Clock) -> Calendar:
        today = clock.start.date()
        if not date.min < today < date.max - 2 * FURTHEST_DATE:
            raise InputError(f"Shifts cannot be planned from {today}. Check the start's year.")
        changes = (day for rows in self._dated for row in rows for day in row.dates or ())
        last = max((day for day in changes if day - today < FURTHEST_DATE), default=today)
        # A window that begins on the last special day can reach into the day after.
        regular = max(last, today) + 2 * _DAY
        repeats_from, until = (_ticks(clock, day, time(0)) for day in (regular, regular + 7 * _DAY))
        days = (today + count * _DAY for count in range(-1, (regular - today).days + 7))
        windows = [
            Window(
                _ticks(clock, day, row.start),
                _ticks(clock, day + _DAY * (row.end <= row.start), row.end),
            )
            for day in days
            for row in self.on(day)
            if row.start is not None and row.end is not None
        ]
        return Calendar.of(windows, repeats_from, until - repeats_from)


def _weekly(rows: Sequence[Shift]) -> list[Shift]:
    return [row for row in rows if row.weekdays]


def _ticks(clock: Clock, day: date, hour: time) -> int:
    return to_ticks(clock.time_of(datetime.combine(day, hour)))
