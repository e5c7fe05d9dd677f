"""The Shifts table, and which of its rows hold for a machine on a day."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from datetime import date, datetime, time, timedelta
from functools import cache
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


_ALL_WEEK = Shift(time(0), time(0), weekdays=tuple(range(7)))


class _DatedRows:
    """The rows that hold from each day on which that changes. One stands for all with its hours."""

    def __init__(self, rows: Sequence[Shift]) -> None:
        changes: dict[int, list[tuple[Shift, int]]] = defaultdict(list)
        alike: dict[tuple[time | None, time | None], Shift] = {}
        self.dates = [day for row in rows for day in row.dates or ()]
        for row in rows:
            if row.dates:
                same = alike.setdefault((row.start, row.end), row)
                changes[row.dates[0].toordinal()].append((same, 1))
                changes[row.dates[1].toordinal() + 1].append((same, -1))
        self._firsts = sorted(changes)
        self._holding: list[list[Shift]] = [[]]
        counts: Counter[Shift] = Counter()
        for first in self._firsts:
            for row, step in changes[first]:
                counts[row] += step
            counts = +counts
            self._holding.append(list(counts))

    def on(self, day: date) -> list[Shift]:
        return self._holding[bisect_right(self._firsts, day.toordinal())]


class Roster:
    """The rows that bear on one machine. Machines without rows of their own have the name ""."""

    def __init__(self, shifts: Sequence[Shift], machine: str) -> None:
        own = [row for row in shifts if name_key(row.machine) == name_key(machine)]
        common = [row for row in shifts if not name_key(row.machine)]
        self.weekly = _weekly(own) or _weekly(common) or [_ALL_WEEK]
        self._week = [[row for row in self.weekly if day in row.weekdays] for day in range(7)]
        self._own, self._common = _DatedRows(own), _DatedRows(common)
        self.is_by_date = self.weekly[0] is _ALL_WEEK and any(
            row.start is not None for row in own + common
        )

    def on(self, day: date) -> list[Shift]:
        """Rows with the hours of the windows that begin on this day."""
        return self._own.on(day) or self._common.on(day) or self._week[day.weekday()]

    def has_no_row(self, day: date) -> bool:
        """Then it is open all day."""
        return any(row is _ALL_WEEK for row in self.on(day))

    def calendar(self, clock: Clock) -> Calendar:
        today = clock.start.date()
        if not date.min < today < date.max - 2 * FURTHEST_DATE:
            raise InputError(f"Shifts cannot be planned from {today}. Check the start's year.")
        changes = self._own.dates + self._common.dates
        last = max((day for day in changes if day - today < FURTHEST_DATE), default=today)
        # A window that begins on the last special day can reach into the day after.
        regular = (max(last, today) - today).days + 2
        one_day = to_ticks(_DAY / timedelta(**{clock.unit: 1}))

        @cache
        def ticks_today(hour: time) -> int:
            return to_ticks(clock.time_of(datetime.combine(today, hour)))

        windows = [
            Window(
                ticks_today(row.start) + one_day * day,
                ticks_today(row.end) + one_day * (day + (row.end <= row.start)),
            )
            for day in range(-1, regular + 7)
            for row in self.on(today + day * _DAY)
            if row.start is not None and row.end is not None
        ]
        return Calendar.of(windows, ticks_today(time(0)) + one_day * regular, 7 * one_day)


def _weekly(rows: Sequence[Shift]) -> list[Shift]:
    return [row for row in rows if row.weekdays]
