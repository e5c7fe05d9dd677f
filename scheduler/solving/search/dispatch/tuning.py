"""Fits the foreman's taste to one shop, then improves its best plan from beginning to end.

The taste evolves towards the mean of the best quarter of its trials, which sees through the luck
of a single plan. Then ever more of the best plan is kept while the rest is dispatched anew, which
collects that luck, and lets the taste change along the way.

With due dates two schools compete: one goes by urgency alone, and one by a queue of all jobs too.
"""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from scheduler.solving.problem import Plan, Problem, Reals, rank_of
from scheduler.solving.search.compiled import new_random
from scheduler.solving.search.crew import Crew
from scheduler.solving.search.dispatch.foreman import Foreman, Taste

EVOLVING = 0.35  # of the time
FIRST_STEP, LAST_STEP = 0.9, 0.25
SMALLEST, LARGEST = -7, 5  # logarithms, as the steps are
QUEUED_TASTE = Taste(remaining=0.2, slack=0.03)
QUEUEING = 0.0, 0.08  # of the time: at once, and again with what better plans tell
BEHIND = 1.03  # a school with so much more lateness is closed
LARGEST_OPEN = 500  # up to here annealing gains far more than that, so either may end ahead


class Trial(NamedTuple):
    plan: Plan
    taste: Reals  # in logarithms
    bias: Reals  # by job


@dataclass
class School:
    best: Trial
    centre: Reals
    places: Reals | None = None


class Tuning:
    """Each organism makes `trials` in a generation."""

    def __init__(
        self, problem: Problem, foreman: Foreman, first: Plan, trials: int, crew: Crew
    ) -> None:
        self._foreman, self._trials, self._crew = foreman, trials, crew
        tastes = [Taste(), QUEUED_TASTE] if problem.weight.any() else [Taste()]
        bias = np.zeros(len(problem.due))
        self._schools = [School(Trial(first, each, bias), each) for each in np.log(tastes)]
        self._queued = self._schools[1:]
        self._done = -1.0

    @property
    def plans(self) -> list[Plan]:
        """Each school's best, the best first. None is worse than the plan that was given."""
        return sorted((school.best.plan for school in self._schools), key=rank_of)

    def generation(self, done: float, organisms: int, seed: tuple[int, ...]) -> list[Plan]:
        """`done` goes from 0 to 1. Returns the plans that were made."""
        if any(self._done < moment <= done for moment in QUEUEING):
            for school in self._queued:
                school.places = self._foreman.places(self.plans[0], new_random(*seed))
        if done >= EVOLVING and len(self.plans[0].order) > LARGEST_OPEN:
            most = BEHIND * self.plans[0].lateness
            self._schools = [each for each in self._schools if each.best.plan.lateness <= most]
        self._done, schools = done, self._schools
        turns = list(self._crew.each(partial(self._turn, done, seed), organisms))
        for number, school in enumerate(schools):
            own = (each for index, turn in turns if index % len(schools) == number for each in turn)
            trials = sorted(own, key=lambda each: each.plan.rank)
            if trials and done < EVOLVING:
                school.centre = np.mean([t.taste for t in trials[: len(trials) // 4 + 1]], axis=0)
            school.best = min([school.best, *trials[:1]], key=lambda each: each.plan.rank)
        return [each.plan for _, turn in turns for each in turn]

    def _turn(self, done: float, seed: tuple[int, ...], index: int) -> list[Trial]:
        school = self._schools[index % len(self._schools)]
        generator, best = np.random.default_rng([*seed, index]), school.best
        trials: list[Trial] = []
        while len(trials) < self._trials and not self._crew.halt[0]:
            if done < EVOLVING:
                step = FIRST_STEP + (LAST_STEP - FIRST_STEP) * done / EVOLVING
                taste, bias, kept = generator.normal(school.centre, step), best.bias, 0
            else:
                taste = _nudged((best.taste + school.centre) / 2, 0.4, 0.3, generator)
                bias = _nudged(0.9 * best.bias, 0.05 * generator.lognormal(0, 1), 0.2, generator)
                kept = int(0.9 * len(best.plan.order) * (done - EVOLVING) / (1 - EVOLVING))
            taste = taste.clip(SMALLEST, LARGEST)
            plan = self._foreman.plan(Taste(*np.exp(taste)), bias, best.plan, kept, school.places)
            trials.append(Trial(plan, taste, bias))
            if plan.rank < best.plan.rank:
                best = trials[-1]
        return trials


def _nudged(values: Reals, step: float, share: float, generator: np.random.Generator) -> Reals:
    return values + generator.normal(0, step, len(values)) * (generator.random(len(values)) < share)
