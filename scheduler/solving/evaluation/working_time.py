"""The solvers' working time: when a machine is open, and when work that pauses is done."""

from scheduler.solving.rules import (
    BUCKET_BITS,
    CLOSES,
    FIRST_BUCKET,
    LAST_BUCKET,
    LIMIT,
    OPENS,
    WEEK,
    WEEKLY_WORK,
    WORKED,
    Calendars,
)
from scheduler.solving.runtime.compiled import Int, inlined, signed, unsigned


@inlined
def work_from(calendars: Calendars, machine: Int, ready: Int, work: Int) -> tuple[Int, Int]:
    own, windows = calendars.machine[machine], calendars.window
    window, weeks = _window_at(calendars, machine, ready)
    start = max(ready, windows[window, OPENS] + weeks * own[WEEK])
    end = start - weeks * own[WEEK] + work
    while end > windows[window, CLOSES]:
        left = end - windows[window, CLOSES]
        if windows[window, CLOSES] >= own[LIMIT]:
            skipped = (left - 1) // own[WEEKLY_WORK]
            moment = windows[window, CLOSES]
            window, folded = _window_at(calendars, machine, moment)
            weeks += folded + skipped
            left -= skipped * own[WEEKLY_WORK]
            end = max(moment - folded * own[WEEK], windows[window, OPENS]) + left
        else:
            window = unsigned(window + 1)
            end = windows[window, OPENS] + left
    return start, end + weeks * own[WEEK]


@inlined
def worked_by(calendars: Calendars, machine: Int, moment: Int) -> Int:
    """The machine's working time from 0 to this moment."""
    if len(calendars.window) == 0 or moment <= 0:
        return moment
    own = calendars.machine[machine]
    window, weeks = _window_at(calendars, machine, moment)
    inside = max(moment - weeks * own[WEEK] - calendars.window[window, OPENS], 0)
    return weeks * own[WEEKLY_WORK] + calendars.window[window, WORKED] + inside


@inlined
def _window_at(calendars: Calendars, machine: Int, moment: Int) -> tuple[Int, Int]:
    """The first window that closes after the moment, and how many weeks to add to it."""
    own, weeks = calendars.machine[machine], 0
    if moment >= own[LIMIT]:
        weeks = (moment - own[LIMIT]) // own[WEEK] + 1
        moment -= weeks * own[WEEK]
    bucket = unsigned(min(own[FIRST_BUCKET] + (moment >> own[BUCKET_BITS]), own[LAST_BUCKET]))
    window = calendars.bucket[bucket]
    window = unsigned(signed(window) + (calendars.window[window, CLOSES] <= moment))
    while calendars.window[window, CLOSES] <= moment:
        window = unsigned(window + 1)
    return window, weeks
