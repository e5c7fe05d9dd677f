"""SOS whose every candidate is improved by tabu search, on all cores.

A phase's candidates are all made from the population as the phase found it, each with its own
random numbers and a fixed amount of work. So the cores change the speed, never the result.
"""

from collections.abc import Sequence
from functools import partial
from itertools import count
from statistics import fmean

import numpy as np

from scheduler.solving.problem import Plan, Problem, Reals
from scheduler.solving.search import symbiosis
from scheduler.solving.search.compiled import new_random
from scheduler.solving.search.crew import Crew
from scheduler.solving.search.dispatch.beam import dispatched, work_per_partial_plan
from scheduler.solving.search.prices import alternate_costs
from scheduler.solving.search.step import Step, Steps
from scheduler.solving.search.symbiosis import Generator
from scheduler.solving.search.tabu.memory import Style
from scheduler.solving.search.tabu.walk import improved

BIRTH, MUTUALISM, COMMENSALISM, PARASITISM = range(4)

# Above this many operations, tabu search cannot mend a blend of two plans in the time it has.
LARGEST_BLENDED = 500
# Tabu searches start short, so that the curve moves at once, and lengthen with the generations.
FIRST_STEPS, EXTRA_STEPS, MOST_STEPS = 600, 120, 6000
# What a beam search may take for each operation that it places, roughly in nanoseconds.
BIRTH_WORK, REDISPATCH_WORK = 100_000, 40_000
# A population that has not improved for so many generations is born anew, except for its best.
PATIENCE = 8


class Hybrid:
    def __init__(
        self, problem: Problem, price: Reals, lower_bound: int, seed: int, crew: Crew
    ) -> None:
        self._problem, self._price = problem, price
        self._lower_bound, self._seed = lower_bound, seed
        self._cost = alternate_costs(problem, price) * problem.machine_count
        self._size = len(problem.job)
        self._crew, self._halt = crew, crew.halt

    def steps(self, population: int, first: Plan, keep_first: bool) -> Steps:
        """Searches until the crew halts. With `keep_first`, that plan is one of the organisms."""
        organisms, best = [first] * population, first
        mean = least_mean = float(first.makespan)
        improved_in = 0
        yield Step(0, False, best, mean)
        for generation in count():
            reborn = generation == 0 or generation - improved_in > PATIENCE
            for phase in [BIRTH] if reborn else [MUTUALISM, COMMENSALISM, PARASITISM]:
                elder = _fittest(organisms) if generation or keep_first else None
                breed = partial(self._offspring, tuple(organisms), elder, generation, phase)
                for index, offspring in self._crew.each(breed, population):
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
        steps = min(FIRST_STEPS + EXTRA_STEPS * generation, MOST_STEPS) * min(self._size, 50) // 50
        random = new_random(self._seed, generation, phase, index)
        style = _random_style(generator)
        return improved(
            self._problem,
            candidate,
            self._cost,
            style,
            steps,
            self._lower_bound,
            random,
            self._halt,
        )

    def _newborn(self, index: int, generator: Generator) -> Plan:
        plan = symbiosis.random_plan(self._problem, generator)
        if self._size <= LARGEST_BLENDED and generator.random() < 0.5:
            return plan
        # The first is quick, so that even a short run on a large job set has a good plan.
        work = BIRTH_WORK * min(1, self._size / 1000) if index else 1
        return self._dispatched(plan, 0, work, generator)

    def _candidate(
        self, organisms: Sequence[Plan], index: int, phase: int, generator: Generator
    ) -> Plan:
        problem, own, best = self._problem, organisms[index], organisms[_fittest(organisms)]
        others = [plan for other, plan in enumerate(organisms) if other != index]
        partner = others[generator.integers(len(others))]
        if self._size > LARGEST_BLENDED:
            if phase == MUTUALISM:
                return min(own, partner, key=lambda plan: plan.makespan)
            redone = int(self._size * generator.uniform(0.15, 1) ** 3) + 1
            beginning = best if phase == COMMENSALISM else own
            return self._dispatched(beginning, self._size - redone, REDISPATCH_WORK, generator)
        if phase == MUTUALISM:
            return symbiosis.mutualism(problem, own, partner, generator)
        if phase == COMMENSALISM:
            return symbiosis.commensalism(problem, own, best, partner, generator)
        return symbiosis.parasitism(problem, own, generator)

    def _dispatched(self, beginning: Plan, kept: int, work: float, generator: Generator) -> Plan:
        width = max(1, int(work / work_per_partial_plan(self._problem)))
        return dispatched(
            self._problem,
            self._price,
            self._lower_bound,
            width,
            beginning,
            kept,
            generator,
            self._halt,
        )


def _fittest(organisms: Sequence[Plan]) -> int:
    return min(range(len(organisms)), key=lambda index: organisms[index].makespan)


def _random_style(generator: Generator) -> Style:
    """No one style suits every shop, and a mix costs little on any of them."""
    return Style(
        cost_weight=0.7 * generator.lognormal(0, 0.7),
        gap_weight=0.6,
        operation_tenure=generator.uniform(1, 8),
        alternate_tenure=20.0 if generator.random() < 0.25 else 0.0,
        arc_tenure=generator.uniform(4, 18),
        sample=generator.uniform(12, 40),
    )
