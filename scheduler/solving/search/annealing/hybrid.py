"""The general search, which serves every objective and every rule.

Organisms first compete as priority rules of the foreman, then anneal the best plans of those.
"""

from collections.abc import Iterator
from functools import partial
from itertools import count
from statistics import fmean

import numpy as np

from scheduler.solving.parameters import Parameters
from scheduler.solving.problem import TOO_LATE, Plan, rank_of
from scheduler.solving.runtime.chance import new_random
from scheduler.solving.runtime.compiled import uncompiled
from scheduler.solving.search.annealing.cooling import Budget, CoolingSchedule
from scheduler.solving.search.annealing.energy import Energy, target_for
from scheduler.solving.search.annealing.epoch import Chain, Epoch, annealed
from scheduler.solving.search.dispatch.evolution import RuleEvolution
from scheduler.solving.search.dispatch.foreman import Foreman
from scheduler.solving.search.step import Step, Steps
from scheduler.solving.search.symbiosis import Generator, parasitism, random_plan
from scheduler.solving.search.workers import Workers


class AnnealingHybrid:
    """`least_lateness` is a bound. Once it is reached, only the makespan is left to gain."""

    def __init__(
        self,
        foreman: Foreman,
        parameters: Parameters,
        least_lateness: float,
        seed: int,
        workers: Workers,
        budget: Budget,
    ) -> None:
        self._problem = problem = foreman.problem
        self._least_lateness, self._foreman = least_lateness, foreman
        self._parameters, self._own = parameters, parameters.annealing
        self._seed, self._workers, self._size = seed, workers, len(problem.job)
        self._cooling = CoolingSchedule(problem, self._own, budget, workers.count)
        weights = problem.deadlines.weight[problem.deadlines.weight > 0]
        self._weight = float(weights.mean()) if len(weights) else 1.0
        self._rigidity = 1 + self._own.rigidity * float(np.mean(np.diff(problem.modes.first) == 1))
        self._generation = 0

    def steps(self, first: Plan) -> Steps:
        """Searches until the workers halt."""
        self._best, dispatch = first, self._parameters.dispatch
        yield Step(0, False, first, self._mean([first]))
        least, most = dispatch.share
        begins = min(least + self._size / dispatch.size_for_whole_run, most)
        effort = self._cooling.effort / (dispatch.effort_per_trial * self._size)
        trials = int(np.clip(effort, *dispatch.trials))
        evolution = RuleEvolution(self._parameters, self._foreman, first, trials, self._workers)
        yield from self._dispatch(evolution, begins)
        others = evolution.plans[1:]
        for ends, polishing in self._stages():
            if self._workers.halt[0]:
                return
            yield from self._anneal([self._best, *others], begins, ends, polishing)
            begins, others = ends, []

    def _stages(self) -> Iterator[tuple[float, bool]]:
        """Where each ends, and whether it only polishes the best plan."""
        own = self._own
        for cycle in count():
            for ends in (own.short_cycle, 1.0) if self._size <= own.short_cycle_up_to else (1.0,):
                yield cycle + ends * (1 - own.polishing), False
                yield cycle + ends, True

    def _dispatch(self, evolution: RuleEvolution, until: float) -> Steps:
        begins, done, organisms = self._cooling.progress(-1), 0.0, self._cooling.organisms(0)
        while done < 1 and (plans := evolution.generation(done, organisms, self._key())):
            yield self._step(plans, evolution.plans[0])
            done = (self._cooling.progress(self._generation) - begins) / max(until - begins, 1e-9)

    def _anneal(self, starts: list[Plan], begins: float, ends: float, polishing: bool) -> Steps:
        own, generator = self._own, np.random.default_rng(self._key())
        chains = self._chains(starts, self._cooling.organisms(ends - begins), polishing, generator)
        takeovers = np.clip(self._size / own.operations_per_takeover, *own.takeovers)
        was_on_time, was_done = self._is_on_time(), 0.0
        while (progress := self._cooling.progress(self._generation)) <= ends:
            if self._is_on_time() and not was_on_time:
                begins, was_on_time = progress, True
                chains = self._chains([self._best], len(chains), True, generator)
            done = 1.0 if polishing else max(progress - begins, 0) / max(ends - begins, 1e-9)
            turn = partial(self._advance, chains, self._epoch(done, polishing))
            if not (advanced := [each for _, each in self._workers.each(turn, len(chains))]):
                return
            chains = sorted((chain for chain, _ in advanced), key=lambda each: each.plan.rank)
            replaced = generator.poisson(takeovers * (len(chains) - 1) * max(done - was_done, 0))
            for index in range(min(replaced, len(chains) // 2)):
                chains[-1 - index] = chains[index]
            if self._size <= own.restarts_up_to and not polishing:
                kept = (len(chains) + 1) // 2
                chains[kept:] = (self._random_chain(generator) for _ in chains[kept:])
            was_done, best = done, min((best for _, best in advanced), key=rank_of)
            yield self._step([chain.plan for chain in chains], best)

    def _chains(
        self, starts: list[Plan], organisms: int, polishing: bool, generator: Generator
    ) -> list[Chain]:
        own = self._own
        temperature = self._foreman.mean_time * self._weight * own.first_temperature[polishing]
        chains = [Chain(starts[index % len(starts)], temperature) for index in range(organisms)]
        if self._size <= own.random_starts_up_to and not polishing:
            chains[1:] = (self._random_chain(generator) for _ in chains[1:])
        return chains

    def _random_chain(self, generator: Generator) -> Chain:
        """At any temperature, since the barriers range from one operation to a weekend."""
        problem, redrawn = self._problem, self._parameters.operations_redrawn
        plan = parasitism(problem, random_plan(problem, generator), redrawn, generator)
        return Chain(plan, max(plan.makespan, 1) * self._weight * 10 ** generator.uniform(-3, 0))

    def _advance(self, chains: list[Chain], epoch: Epoch, index: int) -> tuple[Chain, Plan]:
        random = new_random(*self._key(), index)
        return annealed(self._problem, chains[index], epoch, random, self._workers.halt)

    def _epoch(self, done: float, polishing: bool) -> Epoch:
        """Prices for waste and for coming close to a deadline smooth the way, and fade."""
        own, weight, shortening = self._own, self._weight, polishing or self._is_on_time()
        usual, power = own.makespan_rate if shortening else own.lateness_rate
        by_size = (own.usual_size / self._size) ** (power if self._size < own.usual_size else 0.5)
        hottest = min(usual * by_size, own.highest_rate) * self._rigidity
        guidance = 1 - done if self._size > own.restarts_up_to else 0.0
        if shortening:
            weight /= own.makespan_weight if self._problem.seeks_lateness else 1
            below = self._parameters.epoch.target_below
            energy = Energy(uncompiled(target_for)(self._best.makespan, below), weight)
            price = own.makespan_price * weight * guidance * self._tightness()
        else:
            margin = int(own.margin * self._foreman.mean_time)
            energy = Energy(TOO_LATE - 1, weight, own.margin_weight * guidance, margin)
            price = weight * guidance * self._crowding()
        return Epoch(
            energy,
            rate=own.polishing_rate if polishing else hottest / own.cooling**done,
            effort=self._cooling.effort,
            load_price=self._problem.modes.work.astype(np.float64) * (price * own.load_price),
            changeover_price=price * own.changeover_price,
            shortening=shortening,
            chances=own.moves,
            parameters=self._parameters.epoch,
        )

    def _crowding(self) -> float:
        """Up to 1. Waste costs little where few late jobs queue for each machine."""
        deadlines = self._problem.deadlines
        late = int((self._best.end[deadlines.operation] > deadlines.time).sum())
        return min(late / (self._own.crowded * self._problem.machine_count), 1.0)

    def _tightness(self) -> float:
        """Up to 1. Waste costs little where a few long routes set the makespan, not the load."""
        load = self._size * self._foreman.mean_time / self._problem.machine_count
        use, (least, span) = load / max(self._best.makespan, 1), self._own.loaded
        by_size = min(self._size / self._own.usual_size, 1) ** 2
        return float(np.clip((use - least) / span * by_size, 0, 1))

    def _is_on_time(self) -> bool:
        return self._best.lateness <= self._least_lateness

    def _key(self) -> tuple[int, int]:
        """For this generation's random numbers."""
        return self._seed, self._generation

    def _step(self, plans: list[Plan], best: Plan) -> Step:
        self._best = min(self._best, best, key=rank_of)
        self._generation += 1
        return Step(self._generation - 1, not self._workers.halt[0], self._best, self._mean(plans))

    def _mean(self, plans: list[Plan]) -> float:
        seeks_lateness = self._problem.seeks_lateness
        return fmean(plan.lateness if seeks_lateness else plan.makespan for plan in plans)
