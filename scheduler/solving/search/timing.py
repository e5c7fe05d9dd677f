"""Fits an operation between the downtime windows of the units that it holds."""

from scheduler.solving.problem import MACHINE, Indices, Problem, Times
from scheduler.solving.search.compiled import Int, helper, inlined, signed


@inlined
def earliest_start(problem: Problem, units: Indices, slots: Int, start: Int, time: Int) -> Int:
    if len(problem.down_from) == 0:
        return start
    return _shifted(
        problem.first_window, problem.down_from, problem.down_to, units, slots, start, time, True
    )


@inlined
def latest_start(problem: Problem, units: Indices, slots: Int, start: Int, time: Int) -> Int:
    if len(problem.down_from) == 0:
        return start
    return _shifted(
        problem.first_window, problem.down_from, problem.down_to, units, slots, start, time, False
    )


@helper
def _shifted(
    first_window: Indices,
    down_from: Times,
    down_to: Times,
    units: Indices,
    slots: Int,
    start: Int,
    time: Int,
    later: bool,
) -> Int:
    slot = MACHINE
    while slot < slots:
        window, last = signed(first_window[units[slot]]), signed(first_window[units[slot] + 1])
        above = last
        while window < above:
            middle = (window + above) // 2
            if down_to[middle] <= start:
                window = middle + 1
            else:
                above = middle
        if window < last and down_from[window] < start + time:
            start = down_to[window] if later else down_from[window] - time
            slot = MACHINE
        else:
            slot += 1
    return start
