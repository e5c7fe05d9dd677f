"""Fits the foreman's priority rule to one shop, then improves its best plan from beginning to end.

The rule evolves towards the mean of the best quarter of its trials, which sees through the luck
of a single plan. Then ever more of the best plan is kept while the rest is dispatched anew, which
collects that luck, and lets the rule change along the way.

With deadlines there are two islands: one goes by urgency alone, and one by a job sequence too.
"""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from scheduler.solving.arrays import Reals
from scheduler.solving.parameters import Parameters, PriorityRule
from scheduler.solving.problem import Plan, rank_of
from scheduler.solving.runtime.chance import new_random
from scheduler.solving.search.dispatch.foreman import Foreman
from scheduler.solving.search.workers import Workers


class RuleTrial(NamedTuple):
    plan: Plan
    rule: Reals  # in logarithms
    bias: Reals  # by job


@dataclass
class Island:
    best: RuleTrial
    centre: Reals
    places: Reals | None = None  # by job, in the job sequence


class RuleEvolution:
    """Each organism makes `trials` in a generation."""

    def __init__(
        self, parameters: Parameters, foreman: Foreman, first: Plan, trials: int, workers: Workers
    ) -> None:
        self._own, self._sequence = parameters.dispatch, parameters.sequence
        self._foreman, self._trials, self._workers = foreman, trials, workers
        rules = [self._own.rule]
        if foreman.problem.seeks_lateness and self._sequence.moments:
            rules.append(self._sequence.rule)
        bias = np.zeros(foreman.problem.job_count)
        self._islands = [Island(RuleTrial(first, each, bias), each) for each in np.log(rules)]
        self._sequenced = self._islands[1:]
        self._done = -1.0

    @property
    def plans(self) -> list[Plan]:
        """Each island's best, the best first. None is worse than the plan that was given."""
        return sorted((island.best.plan for island in self._islands), key=rank_of)

    def generation(self, done: float, organisms: int, seed: tuple[int, ...]) -> list[Plan]:
        """`done` goes from 0 to 1. Returns the plans that were made."""
        own, best = self._own, self.plans[0]
        if any(self._done < moment <= done for moment in self._sequence.moments):
            for island in self._sequenced:
                island.places = self._foreman.places(best, self._sequence, new_random(*seed))
        if done >= own.evolving and len(best.order) > own.islands_kept_up_to:
            most = own.behind * best.lateness
            self._islands = [each for each in self._islands if each.best.plan.lateness <= most]
        self._done, islands = done, self._islands
        turns = list(self._workers.each(partial(self._turn, done, seed), organisms))
        for number, island in enumerate(islands):
            made = (
                each for index, turn in turns if index % len(islands) == number for each in turn
            )
            trials = sorted(made, key=lambda each: each.plan.rank)
            if trials and done < own.evolving:
                island.centre = np.mean([t.rule for t in trials[: len(trials) // 4 + 1]], axis=0)
            island.best = min([island.best, *trials[:1]], key=lambda each: each.plan.rank)
        return [each.plan for _, turn in turns for each in turn]

    def _turn(self, done: float, seed: tuple[int, ...], index: int) -> list[RuleTrial]:
        island = self._islands[index % len(self._islands)]
        generator, best = np.random.default_rng([*seed, index]), island.best
        trials: list[RuleTrial] = []
        while len(trials) < self._trials and not self._workers.halt[0]:
            rule, bias, kept = self._mutated(island.centre, best, done, generator)
            rule = rule.clip(*self._own.limits)
            weights = PriorityRule(*np.exp(rule))
            plan = self._foreman.plan(weights, best.plan, kept, bias, island.places)
            trials.append(RuleTrial(plan, rule, bias))
            if plan.rank < best.plan.rank:
                best = trials[-1]
        return trials

    def _mutated(
        self, centre: Reals, best: RuleTrial, done: float, generator: np.random.Generator
    ) -> tuple[Reals, Reals, int]:
        """A rule, the jobs' bias, and how many operations of the best plan to keep."""
        own = self._own
        if done < own.evolving:
            first, last = own.step
            step = first + (last - first) * done / own.evolving
            return generator.normal(centre, step), best.bias, 0
        rule = _nudged((best.rule + centre) / 2, *own.rule_mutation, generator)
        step, share = own.bias_mutation
        step *= generator.lognormal(0, 1)
        bias = _nudged(own.bias_decay * best.bias, step, share, generator)
        kept = own.most_kept * len(best.plan.order) * (done - own.evolving) / (1 - own.evolving)
        return rule, bias, int(kept)


def _nudged(values: Reals, step: float, share: float, generator: np.random.Generator) -> Reals:
    return values + generator.normal(0, step, len(values)) * (generator.random(len(values)) < share)
