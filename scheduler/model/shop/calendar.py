"""A machine's working time, without a horizon. All times here are in ticks."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple


class Window(NamedTuple):
    start: int
    end: int


@dataclass(frozen=True)
class Calendar:
    """`listed` covers 0 to `repeats_from + week`, and its last `week` repeats for ever.

    No listed window spans `repeats_from`, so two of them may touch there.
    """

    listed: tuple[Window, ...]
    repeats_from: int
    week: int

    @classmethod
    def of(cls, windows: Iterable[Window], repeats_from: int, week: int) -> "Calendar":
        merged = list(_merged(sorted(windows)))
        parts = (0, repeats_from), (repeats_from, repeats_from + week)
        listed = tuple(window for part in parts for window in _cut(merged, *part))
        return cls(listed, repeats_from, week)

    @cached_property
    def weekly_work(self) -> int:
        """0 for a machine that closes for good."""
        return self._worked[-1] - self._worked[bisect_left(self.listed, (self.repeats_from, 0))]

    @cached_property
    def always_open(self) -> bool:
        return self._worked[-1] == self.repeats_from + self.week

    def windows(self, start: int, end: int) -> list[Window]:
        """The working time between two moments. Windows that touch are one."""
        return list(_merged(self._windows(start, end)))

    def worked(self, moment: int) -> int:
        """The working time from 0 to this moment."""
        weeks = (moment - self.repeats_from) // self.week if moment > self.repeats_from else 0
        moment -= weeks * self.week
        index = bisect_left(self._starts, moment)
        unused = self.listed[index - 1].end - moment if index else 0
        return weeks * self.weekly_work + self._worked[index] - (unused > 0) * unused

    def next_open(self, moment: int) -> int | None:
        """The first moment from this one on at which work can start. None if there is none."""
        after_one_tick = self._when_worked(self.worked(moment) + 1)
        return None if after_one_tick is None else after_one_tick - 1

    def end_of(self, start: int, work: int) -> int | None:
        """When work that starts in working time is done. None if the machine closes before."""
        return self._when_worked(self.worked(start) + work) if work else start

    def _when_worked(self, total: int) -> int | None:
        weeks = 0
        if total > self._worked[-1]:
            if not self.weekly_work:
                return None
            weeks = -((self._worked[-1] - total) // self.weekly_work)
            total -= weeks * self.weekly_work
        index = bisect_left(self._worked, total)
        return weeks * self.week + self.listed[index - 1].end - (self._worked[index] - total)

    def _windows(self, start: int, end: int) -> Iterator[Window]:
        while start < end and (self.weekly_work or start < self.repeats_from):
            shift = max((start - self.repeats_from) // self.week, 0) * self.week
            first = bisect_right(self.listed, start - shift, key=lambda window: window.end)
            last = bisect_left(self.listed, (end - shift, 0))
            for opens, closes in _cut(self.listed[first:last], start - shift, end - shift):
                yield Window(opens + shift, closes + shift)
            start = shift + self.repeats_from + self.week

    @cached_property
    def _starts(self) -> list[int]:
        return [window.start for window in self.listed]

    @cached_property
    def _worked(self) -> list[int]:
        """Before each listed window, and after the last."""
        return list(accumulate((end - start for start, end in self.listed), initial=0))


def _merged(windows: Iterable[Window]) -> Iterator[Window]:
    current = None
    for window in windows:
        if current and window.start <= current.end:
            current = Window(current.start, max(current.end, window.end))
        else:
            if current:
                yield current
            current = window
    if current:
        yield current


def _cut(windows: Iterable[Window], start: int, end: int) -> Iterator[Window]:
    for opens, closes in windows:
        if max(opens, start) < min(closes, end):
            yield Window(max(opens, start), min(closes, end))
