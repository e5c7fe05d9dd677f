"""Fits the foreman's taste to one shop, then improves its best plan from beginning to end.

The taste evolves towards the mean of the best quarter of its trials, which sees through the luck
of a single plan. Then ever more of the best plan is kept while the rest is dispatched anew, which
collects that luck, and lets the taste change along the way.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from scheduler.solving.problem import Plan, Problem, Reals
from scheduler.solving.search.crew import Crew
from scheduler.solving.search.dispatch.foreman import Foreman, Taste

EVOLVING = 0.35  # of the time
FIRST_STEP, LAST_STEP = 0.9, 0.25
SMALLEST, LARGEST = -7, 5  # logarithms, as the steps are


class Trial(NamedTuple):
    plan: Plan
    taste: Reals  # in logarithms
    bias: Reals  # by job


class Tuning:
    """`best` starts as the plan that is given. Each organism makes `trials` in a generation."""

    def __init__(
        self, problem: Problem, foreman: Foreman, first: Plan, trials: int, crew: Crew
    ) -> None:
        self._foreman, self._trials, self._crew = foreman, trials, crew
        self._centre = np.log(Taste())
        self.best = Trial(first, self._centre, np.zeros(len(problem.due)))

    def generation(self, done: float, organisms: int, seed: tuple[int, ...]) -> list[Plan]:
        """`done` goes from 0 to 1. Returns the plans that were made."""
        turns = self._crew.each(partial(self._turn, done, seed), organisms)
        trials = sorted((each for _, own in turns for each in own), key=lambda each: each.plan.rank)
        if trials and done < EVOLVING:
            self._centre = np.mean([each.taste for each in trials[: len(trials) // 4 + 1]], axis=0)
        self.best = min([self.best, *trials[:1]], key=lambda each: each.plan.rank)
        return [each.plan for each in trials]

    def _turn(self, done: float, seed: tuple[int, ...], index: int) -> list[Trial]:
        generator, best = np.random.default_rng([*seed, index]), self.best
        trials: list[Trial] = []
        while len(trials) < self._trials and not self._crew.halt[0]:
            if done < EVOLVING:
                step = FIRST_STEP + (LAST_STEP - FIRST_STEP) * done / EVOLVING
                taste, bias, kept = generator.normal(self._centre, step), best.bias, 0
            else:
                taste = _nudged((best.taste + self._centre) / 2, 0.4, 0.3, generator)
                bias = _nudged(0.9 * best.bias, 0.05 * generator.lognormal(0, 1), 0.2, generator)
                kept = int(0.9 * len(best.plan.order) * (done - EVOLVING) / (1 - EVOLVING))
            taste = taste.clip(SMALLEST, LARGEST)
            plan = self._foreman.plan(Taste(*np.exp(taste)), bias, best.plan, kept)
            trials.append(Trial(plan, taste, bias))
            if plan.rank < best.plan.rank:
                best = trials[-1]
        return trials


def _nudged(values: Reals, step: float, share: float, generator: np.random.Generator) -> Reals:
    return values + generator.normal(0, step, len(values)) * (generator.random(len(values)) < share)
