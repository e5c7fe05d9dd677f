"""SOS whose every candidate is improved by tabu search, on all cores.

A phase's candidates are all made from the population as the phase found it, each with its own
random numbers and a fixed amount of work. So the cores change the speed, never the result.
"""

from collections.abc import Sequence
from functools import partial
from itertools import count
from statistics import fmean

import numpy as np

from scheduler.solving.arrays import Reals
from scheduler.solving.parameters import Parameters, TabuParameters
from scheduler.solving.problem import Plan, Problem
from scheduler.solving.runtime.chance import new_random
from scheduler.solving.search import symbiosis
from scheduler.solving.search.prices import mode_costs
from scheduler.solving.search.step import Step, Steps
from scheduler.solving.search.symbiosis import Generator
from scheduler.solving.search.tabu.beam import BeamSearch
from scheduler.solving.search.tabu.memory import Style
from scheduler.solving.search.tabu.walk import improved
from scheduler.solving.search.workers import Workers

BIRTH, MUTUALISM, COMMENSALISM, PARASITISM = range(4)


class TabuHybrid:
    def __init__(
        self,
        problem: Problem,
        parameters: Parameters,
        price: Reals,
        lower_bound: int,
        seed: int,
        workers: Workers,
    ) -> None:
        self._problem = problem
        self._parameters, self._own = parameters, parameters.tabu
        self._lower_bound, self._seed = lower_bound, seed
        self._cost = mode_costs(problem, price) * problem.machine_count
        self._size = len(problem.job)
        self._workers, self._halt = workers, workers.halt
        self._beam = BeamSearch(problem, parameters.beam, price, lower_bound, workers.halt)

    def steps(self, population: int, first: Plan, keep_first: bool) -> Steps:
        """Searches until the workers halt. With `keep_first`, that plan is one of the organisms."""
        organisms, best = [first] * population, first
        mean = least_mean = float(first.makespan)
        improved_in = 0
        yield Step(0, False, best, mean)
        for generation in count():
            reborn = generation == 0 or generation - improved_in > self._own.patience
            for phase in [BIRTH] if reborn else [MUTUALISM, COMMENSALISM, PARASITISM]:
                elder = _fittest(organisms) if generation or keep_first else None
                breed = partial(self._offspring, tuple(organisms), elder, generation, phase)
                for index, offspring in self._workers.each(breed, population):
                    if reborn or offspring.makespan <= organisms[index].makespan:
                        organisms[index] = offspring
                    best = min(best, offspring, key=lambda plan: plan.makespan)
                    mean = fmean(plan.makespan for plan in organisms)
                    yield Step(generation, False, best, mean)
                if self._halt[0]:
                    return
            yield Step(generation, True, best, mean)
            if reborn or mean < least_mean:
                least_mean, improved_in = mean, generation

    def _offspring(
        self, organisms: Sequence[Plan], elder: int | None, generation: int, phase: int, index: int
    ) -> Plan:
        generator = np.random.default_rng([self._seed, generation, phase, index])
        if phase == BIRTH:
            candidate = organisms[index] if index == elder else self._newborn(index, generator)
        else:
            candidate = self._candidate(organisms, index, phase, generator)
        own, problem = self._own, self._problem
        steps = min(own.first_steps + own.extra_steps * generation, own.most_steps)
        steps = steps * min(self._size, 50) // 50
        random, bound = new_random(self._seed, generation, phase, index), self._lower_bound
        style = random_style(own, generator)
        return improved(problem, candidate, self._cost, style, steps, bound, random, self._halt)

    def _newborn(self, index: int, generator: Generator) -> Plan:
        plan = symbiosis.random_plan(self._problem, generator)
        if self._size <= self._own.blends_up_to and generator.random() < self._own.random_births:
            return plan
        # The first is quick, so that even a short run on a large job set has a good plan.
        work = self._parameters.beam.birth_work * min(1, self._size / 1000) if index else 1
        return self._beam.plan(plan, 0, work, generator)

    def _candidate(
        self, organisms: Sequence[Plan], index: int, phase: int, generator: Generator
    ) -> Plan:
        problem, own, best = self._problem, organisms[index], organisms[_fittest(organisms)]
        others = [plan for other, plan in enumerate(organisms) if other != index]
        partner = others[generator.integers(len(others))]
        if self._size > self._own.blends_up_to:
            if phase == MUTUALISM:
                return min(own, partner, key=lambda plan: plan.makespan)
            beam = self._parameters.beam
            redone = int(self._size * generator.uniform(beam.least_redispatched, 1) ** 3) + 1
            beginning = best if phase == COMMENSALISM else own
            return self._beam.plan(beginning, self._size - redone, beam.redispatch_work, generator)
        if phase == MUTUALISM:
            return symbiosis.mutualism(problem, own, partner, generator)
        if phase == COMMENSALISM:
            return symbiosis.commensalism(problem, own, best, partner, generator)
        return symbiosis.parasitism(problem, own, self._parameters.operations_redrawn, generator)


def _fittest(organisms: Sequence[Plan]) -> int:
    return min(range(len(organisms)), key=lambda index: organisms[index].makespan)


def random_style(parameters: TabuParameters, generator: Generator) -> Style:
    cost_weight, spread = parameters.cost_weight
    mode_tenure, chance = parameters.mode_tenure
    return Style(
        cost_weight=cost_weight * generator.lognormal(0, spread),
        gap_weight=parameters.gap_weight,
        operation_tenure=generator.uniform(*parameters.operation_tenure),
        mode_tenure=mode_tenure if generator.random() < chance else 0.0,
        arc_tenure=generator.uniform(*parameters.arc_tenure),
        sample=generator.uniform(*parameters.sample),
    )
