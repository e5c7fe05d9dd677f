"""The checker's timing, on the model's calendars. Times are in ticks."""

from bisect import bisect_right

from scheduler.model.shop.availability import Availability
from scheduler.model.shop.calendar import Calendar, Window
from scheduler.model.times import to_ticks

_ALWAYS_OPEN = Calendar((Window(0, 1),), repeats_from=0, week=1)


def earliest_end(
    hours: Calendar | None, free: int, work: int, rule: Availability | None
) -> int | None:
    """Of work that begins as soon as it can be done without meeting downtime."""
    hours = hours or _ALWAYS_OPEN
    while (start := hours.next_open(free)) is not None and (end := hours.end_of(start, work)):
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
