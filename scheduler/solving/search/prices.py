"""What an hour on each machine and tool is worth: the scarcer, the dearer.

The prices solve the dual of the linear program that spreads the load most evenly, by
multiplicative weights. They steer the search away from waste, and give a lower bound.
"""

import numpy as np

from scheduler.solving.problem import FIRST_TOOL, Problem, Reals
from scheduler.solving.search.compiled import kernel

MOST_ROUNDS = 2000
MOST_ALTERNATES_VISITED = 20_000_000


def unit_prices(problem: Problem) -> Reals:
    """By unit, adding up to 1. Jobs are free, and a tool's copies cost the same."""
    jobs = len(problem.first_operation) - 1
    price, load = np.ones(len(problem.ready)), np.zeros(len(problem.ready))
    price[:jobs] = 0
    best: Reals = price / price.sum()
    rounds = min(MOST_ROUNDS, MOST_ALTERNATES_VISITED // len(problem.time))
    _adjust(problem._replace(rules=None), best.copy(), load, best, rounds)
    return best


def alternate_costs(problem: Problem, price: Reals) -> Reals:
    """By alternate: its time, at the price of its machine and its tools together."""
    # Unused slots name the first job, which is free.
    tools = np.repeat(price[problem.tool].sum(axis=1), np.diff(problem.first_alternate))
    return np.asarray(problem.time * (price[problem.machine] + tools))


@kernel
def _adjust(problem: Problem, price: Reals, load: Reals, best: Reals, rounds: int) -> None:
    best_value = 0.0
    for round_ in range(rounds):
        load[:] = 0.0
        for operation in range(len(problem.job)):
            tools = 0.0
            for slot in range(FIRST_TOOL, problem.slots[operation]):
                tools += price[problem.tool[operation, slot]]
            chosen, least = problem.first_alternate[operation], np.inf
            for alternate in range(chosen, problem.first_alternate[operation + 1]):
                cost = problem.time[alternate] * (price[problem.machine[alternate]] + tools)
                if cost < least:
                    chosen, least = alternate, cost
            load[problem.machine[chosen]] += problem.time[chosen]
            for slot in range(FIRST_TOOL, problem.slots[operation]):
                tool = problem.tool[operation, slot]
                load[tool] += problem.time[chosen] / problem.copies[tool]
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
