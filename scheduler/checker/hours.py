"""The checker's own timing: it walks through a machine's working hours. Times are in ticks."""

from bisect import bisect_right

from scheduler.model.shop.availability import Availability
from scheduler.model.shop.calendar import Calendar, Window
from scheduler.model.times import to_ticks


class Hours:
    """Without a calendar, the machine never closes."""

    def __init__(self, calendar: Calendar | None) -> None:
        self._calendar = calendar
        self._weeks: dict[int, list[Window]] = {}

    def opening(self, moment: int) -> int | None:
        """The first working moment from this one on."""
        after_one_tick = self.end_of(moment, 1)
        return None if after_one_tick is None else after_one_tick - 1

    def end_of(self, start: int, work: int) -> int | None:
        """None if the machine closes for good before the work is done."""
        if self._calendar is None or not work:
            return start + work
        week = self._calendar.week
        while True:
            number = max(start, 0) // week
            if number not in self._weeks:
                self._weeks[number] = self._calendar.windows(number * week, (number + 1) * week)
            windows = self._weeks[number]
            for opens, closes in windows:
                if closes > start:
                    if (end := max(opens, start) + work) <= closes:
                        return end
                    work = end - closes
            start = (number + 1) * week
            if number * week >= self._calendar.repeats_from:
                if not windows:
                    return None
                weekly = sum(closes - opens for opens, closes in windows)
                whole_weeks = (work - 1) // weekly
                start, work = start + whole_weeks * week, work - whole_weeks * weekly

    def earliest_end(self, free: int, work: int, rule: Availability | None) -> int | None:
        """Of work that begins as soon as it can be done without meeting downtime."""
        while (start := self.opening(free)) is not None and (end := self.end_of(start, work)):
            if not rule or not (downtime := downtime_within(rule, start, end)):
                return end
            free = downtime.end
        return None


def downtime_within(rule: Availability, start: int, end: int) -> Window | None:
    """The first that the span overlaps. A span of no length may touch it."""
    index = bisect_right(rule.downtime, start, key=lambda window: to_ticks(window.end))
    if index < len(rule.downtime) and to_ticks(rule.downtime[index].start) < end:
        return Window(*map(to_ticks, rule.downtime[index]))
    return None
