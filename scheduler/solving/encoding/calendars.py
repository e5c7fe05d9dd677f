"""Builds the arrays in which the searches look up working time."""

import numpy as np

from scheduler.model.shop.calendar import Calendar
from scheduler.solving.arrays import Times
from scheduler.solving.encoding.numbering import Numbering
from scheduler.solving.problem import TOO_LATE
from scheduler.solving.rules import CLOSES, FIRST_BUCKET, LAST_BUCKET, Calendars

# Later moments are folded back into the last of these, which costs a division.
WEEKS_WRITTEN_OUT = 12
BUCKETS_PER_WINDOW = 4
FOR_EVER = 2**61


def calendars_for(numbering: Numbering) -> Calendars:
    """Machines with equal calendars share their windows."""
    own = [numbering.jobset.calendar_of(machine) for machine in numbering.machines]
    machine = np.zeros((len(numbering.units), 6), np.int64)
    windows, buckets = [np.zeros((0, 3), np.int64)], [np.zeros(0, np.int64)]
    for calendar in dict.fromkeys(own) if any(own) else ():
        window, limit, week, weekly_work = _written_out(calendar, numbering.step)
        covered = (
            limit
            if weekly_work
            else int(window[window[:, CLOSES] < TOO_LATE, CLOSES].max(initial=0))
        )
        bits = (covered // (BUCKETS_PER_WINDOW * len(window))).bit_length()
        moments = np.arange((covered >> bits) + 1) << bits
        users = len(numbering.jobs) + np.flatnonzero([other == calendar for other in own])
        machine[users] = 0, len(moments) - 1, bits, limit, week, weekly_work
        machine[users, FIRST_BUCKET : LAST_BUCKET + 1] += sum(map(len, buckets))
        first = sum(map(len, windows))
        buckets.append(first + np.searchsorted(window[:, CLOSES], moments, side="right"))
        windows.append(window)
    return Calendars(machine, np.concatenate(windows), np.concatenate(buckets).astype(np.uint32))


def _written_out(calendar: Calendar | None, step: int) -> tuple[Times, int, int, int]:
    """The windows to a week past the limit, the limit, the week and its work.

    The first window is an empty one at 0, at which a walk backwards ends.
    """
    if calendar and calendar.weekly_work:
        limit = calendar.repeats_from + WEEKS_WRITTEN_OUT * calendar.week
        spans = np.array(calendar.windows(0, limit + calendar.week), np.int64) // step
        cycle = limit // step, calendar.week // step, calendar.weekly_work // step
    else:
        listed = np.array(calendar.listed if calendar else (), np.int64).reshape(-1, 2) // step
        spans = np.array([*listed, (TOO_LATE if calendar else 0, FOR_EVER)], np.int64)
        cycle = FOR_EVER, 0, 0
    spans = np.concatenate([[(0, 0)], spans])
    lengths = spans[:, 1] - spans[:, 0]
    return np.column_stack([spans, np.cumsum(lengths) - lengths]), *cycle
