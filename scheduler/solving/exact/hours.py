"""A table of open windows, in which the bounds and the model look up numbers or arrays."""

from collections.abc import Collection
from typing import Any

import numpy as np

from scheduler.solving.arrays import Times
from scheduler.solving.rules import CLOSES, FIRST_BUCKET, LIMIT, OPENS, WEEK, WORKED, Calendars

MOST_WINDOWS = 5_000  # of one calendar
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


def written_out(calendars: Calendars, machine: int, until: int) -> OpenHours:
    """True up to `until`, if that is not too far, and from then on open.

    That can only shorten a schedule, so every bound holds.
    """
    own = calendars.machine[machine]
    windows = calendars.window[calendars.bucket[own[FIRST_BUCKET]] :, :WORKED]
    windows = windows[: np.argmax(windows[:, CLOSES] >= own[LIMIT]) + 1]
    if week := own[WEEK]:
        begins = windows[-1, CLOSES] - week
        last_week = np.maximum(windows[windows[:, CLOSES] > begins], begins)
        weeks = np.arange(1, min(until // week, MOST_WINDOWS // len(last_week)) + 2)
        windows = np.vstack([windows, *(last_week + week * weeks[:, None, None])])
        windows = windows[: np.searchsorted(windows[:, OPENS], until) + 1]
    windows = windows[:MOST_WINDOWS]
    return _merged(*np.append(windows, [(windows[-1, CLOSES], _FOR_EVER)], axis=0).T)


def _merged(opens: Times, closes: Times) -> OpenHours:
    kept = np.flatnonzero(opens < closes)
    order = kept[np.argsort(opens[kept])]
    opens, closes = opens[order], np.maximum.accumulate(closes[order])
    gap = opens[1:] > closes[:-1]
    if not gap.any() and opens[0] == 0:
        return WALL_CLOCK
    return OpenHours(opens[np.append(True, gap)], closes[np.append(gap, True)])
