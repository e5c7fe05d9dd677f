"""The hybrid for lateness, and for plants whose rules the tabu search does not know.

Organisms first compete as tastes of the foreman, then anneal the best plans that those made.
"""

from collections.abc import Iterator
from functools import partial
from itertools import count
from statistics import fmean

import numpy as np

from scheduler.solving.problem import TOO_LATE, Plan, Problem, rank_of
from scheduler.solving.search.annealing.cooling import Stretch, Walker, annealed
from scheduler.solving.search.annealing.goal import Goal, target_for
from scheduler.solving.search.annealing.pace import Budget, Pace
from scheduler.solving.search.annealing.proposals import Mix
from scheduler.solving.search.compiled import new_random, uncompiled
from scheduler.solving.search.crew import Crew
from scheduler.solving.search.dispatch.foreman import Foreman
from scheduler.solving.search.dispatch.tuning import Tuning
from scheduler.solving.search.step import Step, Steps
from scheduler.solving.search.symbiosis import parasitism, random_plan

MIX = Mix(anywhere=0.3, reassign=0.65, stay=0.05, exchange=0.15, further=0.3)
TRIALS = 8, 16  # of the foreman, by one organism in one generation
SMALLEST_GLANCED = 250  # below it, moves are cheap, and the odd one that is missed matters
# The first share of worse moves that is taken at 300 operations, and its power for fewer.
LATENESS_RATE, SHORTENING_RATE = (0.042, 1.0), (0.017, 1.5)
HIGHEST_RATE, COOLING, POLISHING_RATE = 0.07, 5.0, 0.003
# What guides a walk at first. Prices are in mean weights, and the margin in mean operation times.
LOAD_PRICE, CHANGEOVER_PRICE, CAUTION, MARGIN = 4.0, 2.0, 0.3, 4.0
CROWDED = 1.5  # late jobs for each machine
SHORT_PRICE = 1.2  # how far those prices count for the makespan
# An organism is overrun by the fittest this often in a cycle: once for 50 operations, within these.
OVERRUNS = 3, 10
POLISHING = 0.03  # of a cycle
# Up to these sizes: the less fit half is born anew in each generation; organisms are born at
# random; a short cycle comes before the long one.
LARGEST_REBORN, LARGEST_RANDOM, LARGEST_REHEARSED = 20, 60, 130


class Colony:
    """`least_lateness` is a bound. Once it is reached, only the makespan is left to gain."""

    def __init__(
        self,
        problem: Problem,
        foreman: Foreman,
        least_lateness: float,
        seed: int,
        crew: Crew,
        budget: Budget,
    ) -> None:
        self._problem, self._least_lateness = problem, least_lateness
        self._seed, self._crew = seed, crew
        self._foreman = foreman
        self._size = len(problem.job)
        has_shifts = bool(problem.rules and len(problem.rules.calendars.window))
        self._pace = Pace(budget, self._size, crew.workers, has_shifts)
        weights = problem.weight[problem.weight > 0]
        self._has_weights = len(weights) > 0
        self._weight = float(weights.mean()) if self._has_weights else 1.0
        # Fixed routes leave only changes of order, and those need more heat to get anywhere.
        self._rigidity = 1 + 1.3 * float(np.mean(np.diff(problem.first_alternate) == 1))
        self._generation = 0
        self._founders: list[Plan] = []

    def steps(self, first: Plan) -> Steps:
        """Searches until the crew halts."""
        self._best = first
        yield Step(0, False, first, self._mean([first]))
        # The larger the job set, the less annealing can mend in the time.
        begins = min(0.02 + self._size / 3_000, 0.85)
        yield from self._dispatch(begins)
        for ends, polishing in self._stages():
            if self._crew.halt[0]:
                return
            yield from self._anneal(begins, ends, polishing)
            begins = ends

    def _stages(self) -> Iterator[tuple[float, bool]]:
        """Where each ends, and whether it only polishes the best plan."""
        for cycle in count():
            for ends in (0.2, 1.0) if self._size <= LARGEST_REHEARSED else (1.0,):
                yield cycle + ends * (1 - POLISHING), False
                yield cycle + ends, True

    def _dispatch(self, until: float) -> Steps:
        trials = int(np.clip(self._pace.effort / (60 * self._size), *TRIALS))
        tuning = Tuning(self._problem, self._foreman, self._best, trials, self._crew)
        begins, done = self._pace.progress(-1), 0.0
        while done < 1 and (plans := tuning.generation(done, self._pace.organisms(0), self._key())):
            self._founders = tuning.plans
            yield self._step(plans, self._founders[0])
            done = (self._pace.progress(self._generation) - begins) / max(until - begins, 1e-9)

    def _anneal(self, begins: float, ends: float, polishing: bool) -> Steps:
        generator = np.random.default_rng(self._key())
        walkers = self._born(self._pace.organisms(ends - begins), polishing, generator)
        overruns = np.clip(self._size / 50, *OVERRUNS)
        was_on_time, was_done = self._is_on_time(), 0.0
        while (progress := self._pace.progress(self._generation)) <= ends:
            if self._is_on_time() and not was_on_time:
                begins, was_on_time = progress, True
                walkers = self._born(len(walkers), True, generator)
            done = 1.0 if polishing else max(progress - begins, 0) / max(ends - begins, 1e-9)
            turn = partial(self._walk, walkers, self._stretch(done, polishing))
            if not (walked := [each for _, each in self._crew.each(turn, len(walkers))]):
                return
            walkers = sorted((walker for walker, _ in walked), key=lambda each: each.plan.rank)
            overrun = generator.poisson(overruns * (len(walkers) - 1) * max(done - was_done, 0))
            for index in range(min(overrun, len(walkers) // 2)):
                walkers[-1 - index] = walkers[index]
            if self._size <= LARGEST_REBORN and not polishing:
                kept = (len(walkers) + 1) // 2
                walkers[kept:] = (self._newborn(generator) for _ in walkers[kept:])
            was_done, best = done, min((best for _, best in walked), key=rank_of)
            yield self._step([walker.plan for walker in walkers], best)

    def _born(self, organisms: int, alike: bool, generator: np.random.Generator) -> list[Walker]:
        temperature = self._foreman.mean_time * self._weight * (0.01 if alike else 0.1)
        plans, self._founders = [self._best, *self._founders[1:]], []
        walkers = [Walker(plans[index % len(plans)], temperature) for index in range(organisms)]
        if self._size <= LARGEST_RANDOM and not alike:
            walkers[1:] = (self._newborn(generator) for _ in walkers[1:])
        return walkers

    def _newborn(self, generator: np.random.Generator) -> Walker:
        """At any temperature, since the barriers range from one operation to a weekend."""
        plan = parasitism(self._problem, random_plan(self._problem, generator), generator)
        return Walker(plan, max(plan.makespan, 1) * self._weight * 10 ** generator.uniform(-3, 0))

    def _walk(self, walkers: list[Walker], stretch: Stretch, index: int) -> tuple[Walker, Plan]:
        random = new_random(*self._key(), index)
        return annealed(self._problem, walkers[index], stretch, random, self._crew.halt)

    def _stretch(self, done: float, polishing: bool) -> Stretch:
        """Prices for waste and for coming close to a due date smooth the way, and fade."""
        shortening, weight = polishing or self._is_on_time(), self._weight
        usual, power = SHORTENING_RATE if shortening else LATENESS_RATE
        by_size = (300 / self._size) ** (power if self._size < 300 else 0.5)
        hottest = min(usual * by_size, HIGHEST_RATE) * self._rigidity
        rate = POLISHING_RATE if polishing else hottest / COOLING**done
        guidance = 1 - done if self._size > LARGEST_REBORN else 0.0
        if shortening:
            weight /= 20 if self._has_weights else 1
            goal = Goal(uncompiled(target_for)(self._best.makespan), weight)
            price = SHORT_PRICE * weight * guidance * self._tightness()
        else:
            margin = int(MARGIN * self._foreman.mean_time)
            goal = Goal(TOO_LATE - 1, weight, CAUTION * guidance, margin)
            price = weight * guidance * self._crowding()
        load = self._foreman.load * (price * LOAD_PRICE)
        glances = self._size >= SMALLEST_GLANCED and not shortening
        return Stretch(
            goal, MIX, rate, self._pace.effort, load, price * CHANGEOVER_PRICE, shortening, glances
        )

    def _crowding(self) -> float:
        """Up to 1. Waste costs little where few late jobs queue for each machine."""
        problem = self._problem
        late = int((self._best.end[problem.first_operation[1:] - 1] > problem.due).sum())
        return min(late / (CROWDED * problem.machine_count), 1.0)

    def _tightness(self) -> float:
        """Up to 1. Waste costs little where a few long routes set the makespan, not the load."""
        load = self._size * self._foreman.mean_time / self._problem.machine_count
        use = load / max(self._best.makespan, 1)
        return float(np.clip((use - 0.45) / 0.3 * min(self._size / 300, 1) ** 2, 0, 1))

    def _is_on_time(self) -> bool:
        return self._best.lateness <= self._least_lateness

    def _key(self) -> tuple[int, int]:
        """For this generation's random numbers."""
        return self._seed, self._generation

    def _step(self, plans: list[Plan], best: Plan) -> Step:
        self._best = min(self._best, best, key=rank_of)
        self._generation += 1
        return Step(self._generation - 1, not self._crew.halt[0], self._best, self._mean(plans))

    def _mean(self, plans: list[Plan]) -> float:
        return fmean(plan.lateness if self._has_weights else plan.makespan for plan in plans)
