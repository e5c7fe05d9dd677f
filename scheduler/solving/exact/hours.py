"""Working time as a running total, for the bounds and the model. It takes numbers or arrays."""

from collections.abc import Collection
from functools import cache
from typing import Any

import numpy as np

from scheduler.solving.problem import (
    CLOSES,
    FIRST_BUCKET,
    LIMIT,
    OPENS,
    WEEK,
    Calendars,
    Problem,
    Times,
)

MOST_WINDOWS = 5_000
_FOR_EVER = 2**61


class OpenHours:
    """Windows in order, which neither touch nor overlap. The last never closes."""

    def __init__(self, opens: Times, closes: Times) -> None:
        self.opens, self.closes = opens, closes
        self._after = np.cumsum(closes - opens)
        self.before = self._after - (closes - opens)

    def __reduce__(self) -> str | tuple[Any, ...]:
        """The wall clock is told by its identity, in another process too."""
        return "WALL_CLOCK" if self is WALL_CLOCK else (OpenHours, (self.opens, self.closes))

    def worked(self, moment: Any) -> Any:
        """The working time from 0 to this moment."""
        window = np.searchsorted(self.closes[:-1], moment)
        return self.before[window] + np.maximum(moment - self.opens[window], 0)

    def reached(self, worked: Any) -> Any:
        """The first moment by which so much has been worked."""
        window = np.searchsorted(self._after[:-1], worked)
        return np.where(worked > 0, self.opens[window] + worked - self.before[window], 0)

    def resumed(self, worked: Any) -> Any:
        """The last such moment, at which more work can start."""
        return self.reached(worked + 1) - 1


WALL_CLOCK = OpenHours(np.array([0]), np.array([_FOR_EVER]))


def union(calendars: Collection[OpenHours]) -> OpenHours:
    """Open whenever any of them is."""
    if len(calendars) == 1:
        return next(iter(calendars))
    opens = np.concatenate([hours.opens for hours in calendars])
    return _merged(opens, np.concatenate([hours.closes for hours in calendars]))


def machine_hours(problem: Problem, reach: int) -> dict[int, OpenHours]:
    """By machine. They are true up to `reach`, if that is not too far.

    From then on a machine is taken to stay open, unless it has closed for good. That can only
    shorten a schedule, so every bound holds. Equal calendars are one object.
    """
    machines = range(len(problem.due), len(problem.due) + problem.machine_count)
    if problem.rules is None or not len(problem.rules.calendars.window):
        return dict.fromkeys(machines, WALL_CLOCK)
    calendars = problem.rules.calendars
    written_out = cache(lambda row: _written_out(calendars, row, reach))
    return {
        machine: written_out(tuple(calendars.machine[machine].tolist())) for machine in machines
    }


def _written_out(calendars: Calendars, row: tuple[int, ...], reach: int) -> OpenHours:
    limit, week = row[LIMIT], row[WEEK]
    windows = calendars.window[calendars.bucket[row[FIRST_BUCKET]] :, [OPENS, CLOSES]]
    windows = windows[: np.argmax(windows[:, 1] >= limit) + 1]
    if not week:
        return _merged(*windows.T)
    windows = np.minimum(windows, limit)
    last_week = np.maximum(windows[windows[:, 1] > limit - week], limit - week)
    weeks = min(max(reach - limit, 0) // week + 1, MOST_WINDOWS // len(last_week) + 1)
    later = last_week + week * np.arange(1, weeks + 1)[:, None, None]
    true_until = min(reach, limit + weeks * week)
    every = np.concatenate([windows, later.reshape(-1, 2), [(true_until, _FOR_EVER)]])
    return _merged(*every.T)


def _merged(opens: Times, closes: Times) -> OpenHours:
    kept = np.flatnonzero(opens < closes)
    order = kept[np.argsort(opens[kept])]
    opens, closes = opens[order], np.maximum.accumulate(closes[order])
    gap = opens[1:] > closes[:-1]
    if not gap.any() and opens[0] == 0:
        return WALL_CLOCK
    return OpenHours(opens[np.append(True, gap)], closes[np.append(gap, True)])
