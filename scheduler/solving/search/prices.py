"""What an hour on each machine and tool is worth: the scarcer, the dearer.

The prices solve the dual of the linear program that spreads the load most evenly, by
multiplicative weights. They steer the search away from waste, and give a lower bound.
"""

import numpy as np

from scheduler.solving.arrays import Reals
from scheduler.solving.problem import FIRST_TOOL, MACHINE, Problem
from scheduler.solving.runtime.compiled import kernel

MOST_MODES_VISITED = 20_000_000


def unit_prices(problem: Problem, rounds: int) -> Reals:
    """By unit, adding up to 1. Jobs are free, and a tool's copies cost the same."""
    price, load = np.ones(len(problem.ready)), np.zeros(len(problem.ready))
    price[: problem.job_count] = 0
    best: Reals = price / price.sum()
    rounds = min(rounds, MOST_MODES_VISITED // len(problem.modes.work))
    _adjust(problem._replace(rules=None), best.copy(), load, best, rounds)
    return best


def mode_costs(problem: Problem, price: Reals) -> Reals:
    """By mode: its work, at the price of its machine and its tools together."""
    modes = problem.modes
    tools = price[modes.needs[:, FIRST_TOOL:]].sum(axis=1)  # an unused slot names a job
    return np.asarray(modes.work * (price[modes.machine] + tools))


@kernel
def _adjust(problem: Problem, price: Reals, load: Reals, best: Reals, rounds: int) -> None:
    best_value, modes = 0.0, problem.modes
    for round_ in range(rounds):
        load[:] = 0.0
        for operation in range(len(problem.job)):
            chosen, least, slots = modes.first[operation], np.inf, problem.slots[operation]
            for mode in range(chosen, modes.first[operation + 1]):
                tools = 0.0
                for slot in range(FIRST_TOOL, slots):
                    tools += price[modes.needs[mode, slot]]
                cost = modes.work[mode] * (price[modes.needs[mode, MACHINE]] + tools)
                if cost < least:
                    chosen, least = mode, cost
            for slot in range(MACHINE, slots):
                unit = modes.needs[chosen, slot]
                load[unit] += modes.work[chosen] / problem.copies[unit]
        value = 0.0
        for unit in range(len(price)):
            if problem.copies[unit] == 0:
                load[unit] = load[unit - 1]
            value += price[unit] * load[unit]
        if value == 0:
            return
        if value > best_value:
            best_value = value
            for unit in range(len(price)):
                best[unit] = price[unit]
        rate, total = 0.5 * 0.004 ** (round_ / rounds), 0.0
        for unit in range(len(price)):
            price[unit] *= 1 + rate * min(load[unit] / value - 1, 2.0)
            total += price[unit]
        for unit in range(len(price)):
            price[unit] /= total
