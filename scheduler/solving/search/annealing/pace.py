"""How far a run has come, which decides how hot it is, and how many organisms it can afford."""

from collections.abc import Callable
from math import inf
from typing import NamedTuple

from scheduler.model.limits import MAX_GENERATIONS

EFFORT_PER_SECOND = 4e7  # roughly, on one core
EFFORT_PER_TURN = 1e6
# What one walk needs to settle, for each pair of operations.
EFFORT_TO_SETTLE = 5_000
SHORTEST_CYCLE, LONGEST_CYCLE = 10, 200  # generations


class Budget(NamedTuple):
    population: int
    generations: int
    seconds: float | None
    elapsed: Callable[[], float]


class Pace:
    """A run that could end by its generations must repeat, so it may not look at the clock."""

    def __init__(self, budget: Budget, operations: int, workers: int, has_shifts: bool) -> None:
        self.effort = min(EFFORT_PER_TURN * max(1, operations / 2000), 1500.0 * operations**2)
        self._budget, self._workers = budget, workers
        self._seconds = budget.seconds or inf
        turns = self._seconds * EFFORT_PER_SECOND / self.effort
        unreachable = budget.generations > min(20 * turns, MAX_GENERATIONS - 1)
        self._by_clock = budget.seconds is not None and unreachable
        affordable = max(2 * turns / budget.population, SHORTEST_CYCLE)
        self._cycle = min(budget.generations + 1, affordable, LONGEST_CYCLE)
        self._walks = self._seconds * EFFORT_PER_SECOND / (EFFORT_TO_SETTLE * operations**2)
        if has_shifts:  # which orders get done before a weekend is settled early, and by luck
            self._walks *= 2

    def progress(self, generation: int) -> float:
        """In cycles of the temperature, once this generation is done. By the clock there is one."""
        if self._by_clock:
            return self._budget.elapsed() / self._seconds
        return (generation + 1) / self._cycle

    def organisms(self, share: float) -> int:
        """For this share of a cycle. Against the clock, a few long walks beat many short ones."""
        if not self._by_clock:
            return self._budget.population
        each = max(round(share * self._walks), 1)
        return min(self._budget.population, max(self._workers * each, 2))
