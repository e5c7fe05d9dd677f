"""Lower bounds that take no search: the longest job, and the load on machines and tools."""

from bisect import bisect_left
from operator import mul

import numpy as np

from scheduler.solving.problem import FIRST_TOOL, Problem, Reals, Times
from scheduler.solving.search.compiled import NEVER
from scheduler.solving.search.decoder import run_each_job_alone
from scheduler.solving.search.prices import alternate_costs

# Rounding in a sum of prices must never lift a bound above the optimum.
ROUNDING_ALLOWANCE = 1 + 1e-9


class Relaxation:
    """What holds for every schedule, whatever the order of its operations."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.shortest: Times = np.minimum.reduceat(problem.time, problem.first_alternate[:-1])
        self.head, end = np.zeros_like(self.shortest), np.zeros_like(self.shortest)
        run_each_job_alone(problem, np.zeros(problem.tool.shape[1], np.uint32), self.head, end)
        self._end = end
        self._longest_job = max(int(end.max()), problem.fixed_end)
        work_so_far = np.cumsum(self.shortest)
        # The least work that is left in the job after each operation.
        self.tail = work_so_far[problem.first_operation[problem.job + 1] - 1] - work_so_far

        choices = np.diff(problem.first_alternate)
        tool_users, slots = np.nonzero(problem.tool[:, FIRST_TOOL:])
        users = np.concatenate([np.repeat(np.arange(len(choices)), choices), tool_users])
        tools = problem.tool[tool_users, FIRST_TOOL + slots]
        used = np.concatenate([problem.machine, tools]).astype(np.int64)
        unavoidable = np.concatenate([np.repeat(choices == 1, choices), np.ones(len(slots), bool)])
        self._first_copy = np.repeat(np.arange(len(problem.copies)), problem.copies)
        self._opens = np.maximum(problem.ready, self._least(used, self.head[users]))
        self._closes_early_by = self._least(used, self.tail[users])
        self._unavoidable_load = self._total(used[unavoidable], self.shortest[users[unavoidable]])

    def lateness_bound(self) -> int:
        """If no job were in another's way."""
        late = np.maximum(self._end[self.problem.first_operation[1:] - 1] - self.problem.due, 0)
        return sum(map(mul, late.tolist(), self.problem.weight.tolist()))

    def capacity(self, makespan: int) -> Times:
        """By unit: the most that it can work in a schedule of this length. Copies are summed."""
        return self._total(self._first_copy, self._unit_capacity(makespan))

    def lower_bound(self, price: Reals, upper_bound: int) -> int:
        """The shortest makespan that leaves room for the jobs and for the load, at any prices."""
        machines_alike = np.zeros_like(price)
        machines_alike[self.problem.machine] = 1
        demands = [(each, self._least_cost(each)) for each in (price, machines_alike)]

        def has_room(makespan: int) -> bool:
            capacity = self._unit_capacity(makespan)
            return bool(np.all(self._unavoidable_load <= self.capacity(makespan))) and all(
                cost <= each @ capacity * ROUNDING_ALLOWANCE for each, cost in demands
            )

        return bisect_left(range(upper_bound), True, lo=self._longest_job, key=has_room)

    def _unit_capacity(self, makespan: int) -> Times:
        problem = self.problem
        closes = np.maximum(self._opens, makespan - self._closes_early_by)
        unit = np.repeat(np.arange(len(closes)), np.diff(problem.first_window))
        down = np.minimum(problem.down_to, closes[unit]) - np.maximum(
            problem.down_from, self._opens[unit]
        )
        return np.asarray(closes - self._opens - self._total(unit, np.maximum(down, 0)))

    def _least_cost(self, price: Reals) -> float:
        costs = alternate_costs(self.problem, price)
        return float(np.minimum.reduceat(costs, self.problem.first_alternate[:-1]).sum())

    def _least(self, units: Times, values: Times) -> Times:
        least = np.full(len(self._first_copy), NEVER)
        np.minimum.at(least, units, values)
        return least[self._first_copy]

    def _total(self, units: Times, values: Times) -> Times:
        total = np.zeros(len(self._first_copy), np.int64)
        np.add.at(total, units, values)
        return total
