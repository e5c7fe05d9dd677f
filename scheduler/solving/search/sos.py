"""The paper's symbiotic organisms search.

An organism has a real key for each operation. Sorted by key, a job's n-th appearance stands for
its n-th operation, so every organism is feasible and needs no repair. With due dates or a plant's
rules the earliest finish is often the wrong machine, so a second key may choose another.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from scheduler.solving.arrays import Indices, Reals, Times
from scheduler.solving.evaluation.evaluator import Floor, decode, new_floor
from scheduler.solving.problem import OPEN, Plan, Problem, open_plan
from scheduler.solving.runtime.chance import Random, below, new_random, uniform
from scheduler.solving.runtime.compiled import NEVER, Int, helper, inlined, kernel, signed, unsigned
from scheduler.solving.search.step import Step, Steps

# About 30 ms of work, after which Python gets to report and to stop.
MODES_PER_CALL = 200_000

MACHINES_CHOSEN = 4  # about how many in a random organism

FIRST_CANDIDATE, SECOND_CANDIDATE, COMMENSAL, PARASITE = range(4)


class Ecosystem(NamedTuple):
    keys: Reals  # by organism and operation
    makespan: Times  # by organism, as is the next
    lateness: Reals
    best: Times  # one number: the best organism
    candidate: Reals
    mutual: Reals
    sorting: Indices  # two rows, by operation
    plan: Plan
    next_operation: Indices  # by job
    floor: Floor
    random: Random


def sos_steps(problem: Problem, population: int, seed: int, is_over: Callable[[], bool]) -> Steps:
    """Searches in short steps, at least one, until `is_over`."""
    count = len(problem.job)
    keys = count * (2 if problem.rules or problem.seeks_lateness else 1)
    ecosystem = Ecosystem(
        keys=np.zeros((population, keys)),
        makespan=np.full(population, NEVER, np.int64),
        lateness=np.full(population, np.inf),
        best=np.zeros(1, np.int64),
        candidate=np.zeros(keys),
        mutual=np.zeros(keys),
        sorting=np.zeros((2, count), np.uint32),
        plan=open_plan(problem),
        next_operation=np.zeros_like(problem.first_operation),
        floor=new_floor(problem),
        random=new_random(seed),
    )
    batch = max(1, MODES_PER_CALL // len(problem.modes.work))
    generation, best = 0, open_plan(problem)._replace(lateness=np.inf)
    value = ecosystem.lateness if problem.seeks_lateness else ecosystem.makespan
    while True:
        for first in range(0, population, batch):
            last = min(first + batch, population)
            _evolve(problem, ecosystem, first, last, generation == 0)
            fittest = ecosystem.best[0]
            lateness = float(ecosystem.lateness[fittest])
            makespan = int(ecosystem.makespan[fittest])
            if (lateness, makespan) < best.rank:
                best = ecosystem.plan.copy()._replace(lateness=lateness, makespan=makespan)
            alive = value[: population if generation else last]
            yield Step(generation, last == population, best, float(alive.mean()))
            if is_over():
                return
        generation += 1


@kernel
def _evolve(problem: Problem, ecosystem: Ecosystem, first: int, last: int, newborn: bool) -> None:
    """Takes some organisms through a generation. Leaves the best one's plan in the ecosystem."""
    for organism in range(first, last):
        partner = _other(ecosystem, organism, organism)
        for phase in range(1 if newborn else PARASITE + 1):
            rival = partner if phase == SECOND_CANDIDATE else organism
            if newborn:
                _redraw(ecosystem, organism, 1.0)
            elif phase == PARASITE:
                _redraw(ecosystem, organism, uniform(ecosystem.random))
            elif phase == COMMENSAL:
                _commensalism(ecosystem, organism, _other(ecosystem, organism, partner))
            else:
                if phase == FIRST_CANDIDATE:
                    _mutual_vector(ecosystem, organism, partner)
                _mutualism(ecosystem, rival)
            lateness, makespan = _decoded(problem, ecosystem, ecosystem.candidate)
            _compete(ecosystem, rival, lateness, makespan)
    _decoded(problem, ecosystem, ecosystem.keys[ecosystem.best[0]])


@helper
def _other(ecosystem: Ecosystem, organism: int, partner: int) -> int:
    while True:
        other = below(ecosystem.random, len(ecosystem.makespan))
        if other != organism and other != partner:
            return other


@helper
def _mutual_vector(ecosystem: Ecosystem, organism: int, partner: int) -> None:
    for index in range(len(ecosystem.mutual)):
        ecosystem.mutual[index] = (
            ecosystem.keys[organism, index] + ecosystem.keys[partner, index]
        ) / 2


@helper
def _mutualism(ecosystem: Ecosystem, organism: int) -> None:
    own, best = ecosystem.keys[organism], ecosystem.keys[ecosystem.best[0]]
    benefit_factor = 1 + below(ecosystem.random, 2)
    for index in range(len(own)):
        pull = best[index] - benefit_factor * ecosystem.mutual[index]
        ecosystem.candidate[index] = _reflected(own[index] + uniform(ecosystem.random) * pull)


@helper
def _commensalism(ecosystem: Ecosystem, organism: int, host: int) -> None:
    own, best = ecosystem.keys[organism], ecosystem.keys[ecosystem.best[0]]
    for index in range(len(own)):
        pull = best[index] - ecosystem.keys[host, index]
        share = 2 * uniform(ecosystem.random) - 1
        ecosystem.candidate[index] = _reflected(own[index] + share * pull)


@helper
def _redraw(ecosystem: Ecosystem, organism: int, share: float) -> None:
    for index in range(len(ecosystem.candidate)):
        anew = uniform(ecosystem.random) < share
        ecosystem.candidate[index] = (
            uniform(ecosystem.random) if anew else ecosystem.keys[organism, index]
        )


@helper
def _reflected(key: float) -> float:
    """Back into [0, 1]. Clipping would pile keys up at the ends, where their order is lost."""
    return abs(1 - abs(1 - abs(key)))


@inlined
def _decoded(problem: Problem, ecosystem: Ecosystem, keys: Reals) -> tuple[float, Int]:
    plan, next_operation = ecosystem.plan, ecosystem.next_operation
    for job in range(len(next_operation)):
        next_operation[job] = problem.first_operation[job]
    by_key = ecosystem.sorting[0]
    _sort(keys, by_key, ecosystem.sorting[1])
    for position in range(len(by_key)):
        job = problem.job[by_key[position]]
        plan.order[position] = next_operation[job]
        next_operation[job] += 1
        plan.mode[position] = _mode(problem, keys, position)
        for slot in range(plan.unit.shape[1]):
            plan.unit[position, slot] = OPEN
    return decode(problem, plan, ecosystem.floor)


@inlined
def _mode(problem: Problem, keys: Reals, operation: int) -> Int:
    count, first = len(problem.job), signed(problem.modes.first[operation])
    share = min(MACHINES_CHOSEN / count, 0.35)
    if len(keys) == count or keys[count + operation] <= 1 - share:
        return OPEN
    modes = signed(problem.modes.first[operation + 1]) - first
    return first + min(int((1 - keys[count + operation]) / share * modes), modes - 1)


@helper
def _sort(keys: Reals, by_key: Indices, bucket: Indices) -> None:
    """Keys are well spread, so buckets nearly sort them. Numba's own sort is slow to compile."""
    count, highest = len(by_key), 1e-300
    for operation in range(count):
        bucket[operation], highest = 0, max(highest, keys[operation])
    scale, filled = (count - 0.5) / highest, 0
    for operation in range(count):
        bucket[unsigned(keys[operation] * scale)] += 1
    for index in range(count):
        bucket[index], filled = filled, filled + bucket[index]
    for operation in range(count):
        own = unsigned(keys[operation] * scale)
        by_key[bucket[own]] = operation
        bucket[own] += 1
    for index in range(1, count):
        moved, place = by_key[index], index
        while place and keys[by_key[unsigned(place - 1)]] > keys[moved]:
            by_key[unsigned(place)] = by_key[unsigned(place - 1)]
            place -= 1
        by_key[unsigned(place)] = moved


@helper
def _compete(ecosystem: Ecosystem, rival: int, lateness: float, makespan: Int) -> None:
    if (lateness, makespan) < (ecosystem.lateness[rival], ecosystem.makespan[rival]):
        best = ecosystem.best[0]
        if (lateness, makespan) < (ecosystem.lateness[best], ecosystem.makespan[best]):
            ecosystem.best[0] = rival
        ecosystem.lateness[rival], ecosystem.makespan[rival] = lateness, makespan
        for index in range(len(ecosystem.candidate)):
            ecosystem.keys[rival, index] = ecosystem.candidate[index]
