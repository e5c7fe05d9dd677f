"""Lower bounds that take no search: each job alone, and the load on machines and tools."""

from bisect import bisect_left
from typing import Any

import numpy as np
from numpy.typing import NDArray

from scheduler.solving.arrays import Reals, Times
from scheduler.solving.exact.relaxation import Relaxation
from scheduler.solving.problem import TOO_LATE
from scheduler.solving.search.prices import mode_costs

# Rounding in a sum of prices must never lift a bound above the optimum.
ROUNDING_ALLOWANCE = 1 + 1e-9

# The bound on lateness looks at so many moments, and at the busiest machines and tools.
MOST_MOMENTS = 1_000
MOST_MOMENTS_TIMES_UNITS = 300_000
MOST_BOTTLENECKS = 8


def least_makespan(relaxation: Relaxation, price: Reals, known: int) -> int:
    """The shortest that leaves room for the jobs and for the load, at any prices."""
    problem, tails = relaxation.problem, relaxation.unit_tails(relaxation.tails)
    load = _unavoidable_work(relaxation) + _unavoidable_changeovers(relaxation)
    demands = [(each, _least_cost(relaxation, each)) for each in _price_lists(relaxation, price)]

    def has_room(makespan: int) -> bool:
        capacity = relaxation.capacity(makespan, tails)
        return bool(np.all(load <= relaxation.pooled(capacity))) and all(
            cost <= each @ capacity * ROUNDING_ALLOWANCE for each, cost in demands
        )

    longest_job = max(int(relaxation.end_alone.max()), problem.fixed_end)
    return min(bisect_left(range(known), True, lo=longest_job, key=has_room), known)


def least_lateness(relaxation: Relaxation, price: Reals, makespan: int) -> int:
    """What each job is late by alone, and then what the bottlenecks add up to this makespan.

    Lateness is the weight of the overdue jobs, summed over time. At each moment, the jobs that are
    done must have fitted into each bottleneck, at best those with the most weight for their load.
    """
    problem = relaxation.problem
    deadlines = problem.deadlines
    alone = _sum_at_least(deadlines.weight.astype(np.float64) * relaxation.late_alone)
    due_date = deadlines.first[problem.last_operation]  # the others can only add to it
    weights = deadlines.weight[due_date]
    jobs = np.flatnonzero(weights)
    due = (deadlines.time + relaxation.late_alone)[due_date[jobs]]
    if not len(jobs) or not due.min() < makespan < TOO_LATE:
        return alone
    count = np.clip(MOST_MOMENTS_TIMES_UNITS // len(problem.ready), 20, MOST_MOMENTS)
    moments = np.unique(np.linspace(due.min(), makespan, count).astype(np.int64))
    capacity = relaxation.capacity(moments[1:, None] - 1, relaxation.unit_tails(relaxation.in_job))
    weight, overdue = weights[jobs].astype(np.float64), due <= moments[:-1, None]
    waiting = np.zeros(len(capacity))
    # A job without a weight of its own passes its load on to one that it goes into.
    links = reversed(problem.assembly_links)
    heirs = sorted({problem.job[feeder]: problem.job[later] for feeder, later in links}.items())
    for load, room in _bottlenecks(relaxation, price, capacity):
        for part, assembly in heirs:
            if not weights[part]:
                load[assembly] += load[part]
        waiting = np.maximum(waiting, _weight_left_over(weight, load[jobs], overdue, room))
    return alone + _sum_at_least(np.ceil(waiting - 1e-6) * np.diff(moments))


def _sum_at_least(terms: Reals) -> int:
    """Below 2**53 sums of whole numbers are exact, and above it they must err downwards."""
    total = terms.sum()
    return int(total if total < 2**53 else total / ROUNDING_ALLOWANCE)


def _bottlenecks(
    relaxation: Relaxation, price: Reals, capacity: Times
) -> list[tuple[Reals, Reals]]:
    """For each, the load by job and the room by moment."""
    problem, sure = relaxation.problem, relaxation.unavoidable
    found: list[tuple[Any, Any]] = []
    for each in _price_lists(relaxation, price):
        cheapest = problem.modes.least(mode_costs(problem, each))
        found.append((np.bincount(problem.job, cheapest), capacity @ each))
    pooled = relaxation.pooled(capacity)
    use = _unavoidable_work(relaxation) / np.maximum(pooled[-1], 1)
    for unit in np.argsort(-use)[:MOST_BOTTLENECKS]:
        users = relaxation.users[sure & (relaxation.used == unit)]
        load = np.bincount(problem.job[users], relaxation.shortest[users], problem.job_count)
        found.append((load, pooled[:, unit]))
    return found


def _weight_left_over(weight: Reals, load: Reals, overdue: NDArray[np.bool], room: Reals) -> Reals:
    """By moment: of the overdue jobs, once the room is filled, even with a fraction of one."""
    order = np.flatnonzero(load)
    order = order[np.argsort(load[order] / weight[order])]
    loads = overdue[:, order] * load[order]
    excess = loads.cumsum(axis=1) - room[:, None] * ROUNDING_ALLOWANCE
    return np.asarray(
        np.clip(excess, 0, loads) @ (weight[order] / load[order]) / ROUNDING_ALLOWANCE
    )


def _price_lists(relaxation: Relaxation, price: Reals) -> list[Reals]:
    machines_alike = np.zeros_like(price)
    machines_alike[relaxation.problem.modes.machine] = 1
    return [price, machines_alike]


def _least_cost(relaxation: Relaxation, price: Reals) -> float:
    """Each family is set up at least once, on a machine that one of its operations runs on."""
    problem, changeovers = relaxation.problem, relaxation.changeovers
    costs = mode_costs(problem, price)
    cheapest = problem.modes.least(costs)
    extra = problem.modes.least(costs + price[problem.modes.machine] * changeovers.into) - cheapest
    by_family = np.zeros(changeovers.family.max() + 1)
    np.maximum.at(by_family, changeovers.family[problem.modes.first[:-1]], extra)
    return float(cheapest.sum() + max(by_family.sum() - price @ changeovers.spared, 0))


def _unavoidable_work(relaxation: Relaxation) -> Times:
    work, sure = np.zeros_like(relaxation.problem.ready), relaxation.unavoidable
    np.add.at(work, relaxation.used[sure], relaxation.shortest[relaxation.users[sure]])
    return work


def _unavoidable_changeovers(relaxation: Relaxation) -> Times:
    problem, changeovers = relaxation.problem, relaxation.changeovers
    sure = relaxation.unavoidable[: len(problem.modes.work)] & (changeovers.into > 0)
    entered = np.array([problem.modes.machine, changeovers.family, changeovers.into])[:, sure]
    machine, _, time = np.unique(entered, axis=1)
    total = np.zeros_like(problem.ready)
    np.add.at(total, machine, time)
    return np.asarray(np.maximum(total - changeovers.spared, 0))
