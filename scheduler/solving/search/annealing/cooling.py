"""How far a run has come, which decides how hot it is, and how many organisms it can afford."""

from collections.abc import Callable
from math import inf
from typing import NamedTuple

from scheduler.model.limits import MAX_GENERATIONS
from scheduler.solving.evaluation.timing import has_pauses
from scheduler.solving.parameters import AnnealingParameters
from scheduler.solving.problem import Problem


class Budget(NamedTuple):
    population: int
    generations: int
    seconds: float | None
    elapsed: Callable[[], float]


class CoolingSchedule:
    """A run that could end by its generations must repeat, so it may not look at the clock."""

    def __init__(
        self, problem: Problem, parameters: AnnealingParameters, budget: Budget, workers: int
    ) -> None:
        size = len(problem.job)
        self.effort = min(parameters.effort_per_epoch * max(1, size / 2000), 1500.0 * size**2)
        self._budget, self._workers = budget, workers
        self._seconds = budget.seconds or inf
        whole_effort = self._seconds * parameters.effort_per_second
        epochs = whole_effort / self.effort
        unreachable = budget.generations > min(20 * epochs, MAX_GENERATIONS - 1)
        self._by_clock = budget.seconds is not None and unreachable
        shortest, longest = parameters.cycle
        affordable = max(2 * epochs / budget.population, shortest)
        self._cycle = min(budget.generations + 1, affordable, longest)
        self._chains = whole_effort / (parameters.effort_to_settle * size**2)
        if has_pauses(problem):  # what gets done before a weekend is settled early, and by luck
            self._chains *= 2

    def progress(self, generation: int) -> float:
        """In cycles of the temperature, once this generation is done. By the clock there is one."""
        if self._by_clock:
            return self._budget.elapsed() / self._seconds
        return (generation + 1) / self._cycle

    def organisms(self, share: float) -> int:
        """For this share of a cycle. Against the clock, a few long chains beat many short ones."""
        if not self._by_clock:
            return self._budget.population
        each = max(round(share * self._chains), 1)
        return min(self._budget.population, max(self._workers * each, 2))
