"""Numbers that are too small for three decimals. A file gets a notice, and a program a warning."""

import warnings

from scheduler.model.times import TICKS_PER_UNIT, rounded


def kept_time(time: float, owner: object) -> float:
    if time and not rounded(time):
        warnings.warn(f"The time {time} ({owner}) counts as 0. Use a smaller unit.", stacklevel=2)
    return rounded(time)


def kept_weight(weight: float) -> float:
    """Never rounded down to 0, which would say that the order may be as late as it likes."""
    return max(rounded(weight), 1 / TICKS_PER_UNIT) if weight else 0
