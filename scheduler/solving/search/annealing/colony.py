"""The hybrid for lateness, and for plants whose rules the tabu search does not know.

Organisms first compete as foremen's tastes, then anneal the best plans that those made. After each
generation the fittest takes the place of the least fit.
"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import count
from math import inf
from statistics import fmean
from typing import NamedTuple

import numpy as np

from scheduler.model.limits import MAX_GENERATIONS
from scheduler.solving.problem import FIRST_BUCKET, TOO_LATE, Plan, Problem, Reals, rank_of
from scheduler.solving.search.annealing.cooling import Stretch, Walker, annealed
from scheduler.solving.search.annealing.proposals import Mix
from scheduler.solving.search.annealing.goal import Goal
from scheduler.solving.search.compiled import new_random
from scheduler.solving.search.crew import Crew
from scheduler.solving.search.dispatch.priority import Foreman
from scheduler.solving.search.dispatch.tuning import Tuning
from scheduler.solving.search.step import Step, Steps
from scheduler.solving.search.symbiosis import random_plan

K = dict(
    anywhere=0.4,
    reassign=0.4,
    exchange=0.2,
    overtake=0.5,
    further=0.35,
    follow_cause=0.1,
    spread=1.0,
    tilt=0.3,
    route=0.0,
    reach=1.0,
    trust=1.0,
    load=1.0,
    setup=0.5,
    t0=0.1,
    t1=0.004,
    early=0.2,
    margin=8.0,
    squeeze=0.01,
    lazy=0.1,
    fade=1.0,
    tune=1.0,
    per=5000.0,
    cull=0.3,
    slice=1e6,
    ramp=2.0,
    rfade=1.0,
    stay=0.15,
    most=0.8,
    hot=0.5,
)

EFFORT_PER_SECOND = 4e7
# Without a clock to go by, the temperature falls anew after this many generations at most.
LONGEST_CYCLE = 200


class Budget(NamedTuple):
    generations: int
    seconds: float | None
    elapsed: Callable[[], float]


class Colony:
    def __init__(
        self,
        problem: Problem,
        price: Reals,
        least_lateness: float,
        seed: int,
        crew: Crew,
        budget: Budget,
    ) -> None:
        self._problem, self._least_lateness = problem, least_lateness
        self._seed, self._crew = seed, crew
        self._foreman = Foreman(problem, price)
        self._size = len(problem.job)
        self._weight = (
            float(problem.weight[problem.weight > 0].mean()) if problem.weight.any() else 1.0
        )
        self._effort = min(K["slice"] * max(1, self._size / 2000), 500.0 * self._size**2)
        self._budget, self._usual = budget, _usual_machine(problem)
        affordable = (budget.seconds or inf) * EFFORT_PER_SECOND / self._effort
        # A run that can end by its generations must repeat, so it may not look at the clock.
        self._by_clock = (
            budget.generations > min(20 * affordable, MAX_GENERATIONS - 1) and affordable < inf
        )
        self._affordable = affordable

    def steps(self, population: int, first: Plan) -> Steps:
        self._best, self._generation = first, 0
        self._cycle = min(
            self._budget.generations + 1, max(2 * self._affordable / population, 10), LONGEST_CYCLE
        )
        yield Step(0, False, first, self._mean([first]))
        dispatching = min((0.02 + self._size / 4_000) * K["tune"], K["most"])
        yield from self._dispatch(population, dispatching)
        for cycle in count():
            begins = cycle + dispatching * (cycle == 0)
            for ends, polishing in self._stages(cycle):
                yield from self._anneal(population, begins, ends, polishing)
                begins = ends
                if self._crew.halt[0]:
                    return

    def _stages(self, cycle: int) -> Iterator[tuple[float, bool]]:
        """Where each ends, and whether it only shortens the best plan."""
        if self._size <= 150:
            yield cycle + 0.15, False
            yield cycle + 0.16, True
        yield cycle + 0.98, False
        yield cycle + 1.0, True

    def _progress(self) -> float:
        """In cycles of the temperature. A run by the clock has just one."""
        if self._by_clock and self._budget.seconds:
            return self._budget.elapsed() / self._budget.seconds
        return (self._generation + 1) / self._cycle

    def _dispatch(self, population: int, until: float) -> Steps:
        organisms = self._alive(population, 0)
        trials = int(np.clip(self._effort / (60 * self._size), 2, 16))
        tuning = Tuning(self._problem, self._foreman, self._best, trials, self._crew)
        begins, done = self._progress() * self._by_clock, 0.0
        while done < 1 and (plans := tuning.generation(done, organisms, self._random_seed)):
            yield self._step(plans, tuning.best.plan)
            done = (self._progress() - begins) / max(until - begins, 1e-9)

    @property
    def _random_seed(self) -> tuple[int, int]:
        return self._seed, self._generation

    def _anneal(self, population: int, begins: float, ends: float, polishing: bool) -> Steps:
        heat = self._foreman.mean_time * self._weight * (0.01 if polishing else 0.3)
        walkers = [Walker(self._best, heat)] * self._alive(population, ends - begins)
        if self._size <= 60 and not polishing:
            generator = np.random.default_rng(self._random_seed)
            walkers[1:] = [Walker(random_plan(self._problem, generator), heat) for _ in walkers[1:]]
        hottest = K["t0"] * min(1.0, (300 / self._size) ** K["hot"])
        on_time = self._is_on_time()
        while (progress := self._progress()) <= ends and not self._crew.halt[0]:
            if self._is_on_time() > on_time:
                begins, on_time = progress, True
                walkers = [Walker(self._best, heat)] * len(walkers)
            done = 1.0 if polishing else max(progress - begins, 0) / max(ends - begins, 1e-9)
            stretch = self._stretch(
                hottest * (K["t1"] / hottest) ** done, done, polishing or on_time
            )
            walked = [
                each
                for _, each in self._crew.each(partial(self._walk, walkers, stretch), len(walkers))
            ]
            if not walked:
                return
            walkers = sorted((walker for walker, _ in walked), key=lambda walker: walker.plan.rank)
            if (
                np.random.default_rng([self._seed, self._generation]).random()
                < K["cull"] * len(walkers) / 2
            ):
                walkers[-1] = walkers[0]
            yield self._step(
                [each.plan for each in walkers], min((best for _, best in walked), key=rank_of)
            )

    def _walk(self, walkers: list[Walker], stretch: Stretch, index: int) -> tuple[Walker, Plan]:
        random = new_random(self._seed, self._generation, index)
        return annealed(self._problem, walkers[index], stretch, random, self._crew.halt)

    def _stretch(self, rate: float, done: float, shortening: bool) -> Stretch:
        """Prices for waste and for coming close to a due date smooth the way, and fade."""
        guidance, weight = 1 - K["fade"] * done, self._weight
        if shortening:
            weight = weight / 20 if self._problem.weight.any() else 1.0
            goal = Goal(
                min(int(self._best.makespan * (1 - K["squeeze"])), TOO_LATE) - 1, weight, 0.0, 0
            )
        else:
            goal = Goal(
                TOO_LATE - 1,
                weight,
                K["early"] * guidance,
                int(K["margin"] * self._foreman.mean_time),
                int(K["ramp"] * self._foreman.mean_time * (1 - done * K["rfade"]))
                if self._usual
                else 0,
                self._usual,
            )
        mix = Mix(**{name: float(K[name]) for name in Mix._fields})
        price = weight * guidance
        return Stretch(
            goal,
            mix,
            rate,
            self._effort,
            self._foreman.load * (price * K["load"]),
            price * K["setup"],
            K["squeeze"] * shortening,
            K["lazy"],
        )

    def _is_on_time(self) -> bool:
        """Whether only the makespan is left to gain."""
        return self._best.lateness <= self._least_lateness

    def _alive(self, population: int, share: float) -> int:
        """Against the clock, a large job set is better served by a few long walks."""
        if not self._by_clock:
            return population
        cores = self._crew.workers
        walks = share * self._affordable * self._effort / (K["per"] * self._size**2)
        return min(population, max(cores * round(walks), cores, 2))

    def _step(self, plans: list[Plan], best: Plan) -> Step:
        self._best = min(self._best, best, key=rank_of)
        self._generation += 1
        return Step(self._generation - 1, not self._crew.halt[0], self._best, self._mean(plans))

    def _mean(self, plans: list[Plan]) -> float:
        return fmean(plan.rank[not self._problem.weight.any()] for plan in plans)


def _usual_machine(problem: Problem) -> int:
    """One with the commonest calendar, or 0 without shifts."""
    if not problem.rules or not len(problem.rules.calendars.window):
        return 0
    jobs = len(problem.due)
    calendar = problem.rules.calendars.machine[jobs : jobs + problem.machine_count, FIRST_BUCKET]
    return jobs + int(np.argmax(calendar == np.bincount(calendar).argmax()))
