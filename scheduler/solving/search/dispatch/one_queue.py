"""Puts the jobs in one queue, as if the whole shop were one machine.

A foreman sees only what is pressing now. This sees which orders to let go, so that others are on
time. A plan tells how fast the shop gets through its load, over nights and weekends too.
"""

import math
from typing import NamedTuple

import numpy as np

from scheduler.solving.problem import Reals, Times
from scheduler.solving.search.compiled import Random, below, inlined, kernel, uniform

POINTS = 200  # at which a job's cost is known, from no load to all of it
MOVES_PER_JOB, MOST_MOVES, LONGEST_MOVE = 400, 300_000, 100
SPEEDUP = 0.94  # that the search is expected to bring
EARLINESS, HASTE = 0.3, 0.001  # costs in weights: before it could be done alone, and at any time


class Jobs(NamedTuple):
    load: Reals
    weight: Reals
    due: Reals
    alone: Reals  # when it could be done at best


def places(jobs: Jobs, done: Times, blur: float, random: Random) -> Reals:
    """By job: the load up to and with it. `done` is from a plan; `blur` is a load too."""
    queue = np.argsort(done, kind="stable")
    through = np.cumsum(jobs.load[queue])
    moment = SPEEDUP * np.interp(np.linspace(0, through[-1], POINTS), through, done[queue])
    _, weight, due, alone = (each[:, None] for each in jobs)
    cost = weight * (np.maximum(np.maximum(moment, alone) - due, 0) + HASTE * moment)
    cost += EARLINESS * weight.mean() * np.maximum(alone - moment, 0)
    cost = _blurred(cost, min(round(blur / through[-1] * POINTS), POINTS // 10))
    heat = 0.5 * float(weight.mean()) * moment[-1] / len(queue)
    moves = min(MOVES_PER_JOB * len(queue), MOST_MOVES)
    _anneal(queue, through, jobs.load, cost, moves, heat, random)
    place = np.empty(len(queue))
    place[queue] = through
    return place


def _blurred(cost: Reals, reach: int) -> Reals:
    """No job ends just where the queue says, so none should be planned to the minute."""
    summed = np.pad(cost, ((0, 0), (reach + 1, reach)), "edge").cumsum(axis=1)
    return np.asarray((summed[:, 2 * reach + 1 :] - summed[:, :POINTS]) / (2 * reach + 1))


@kernel
def _anneal(
    queue: Times, through: Reals, load: Reals, cost: Reals, moves: int, heat: float, random: Random
) -> None:
    count, scale = len(queue), (POINTS - 1.001) / through[-1]
    for move in range(moves):
        old, step = below(random, count), 2 * below(random, 2) - 1
        reach = 4 + int(min(count // 3, LONGEST_MOVE) * uniform(random) ** 3)
        new = max(min(old + step * (1 + below(random, reach)), count - 1), 0)
        job = queue[old]
        arrives = through[new] if step > 0 else through[new] - load[queue[new]] + load[job]
        change = _at(cost, job, arrives * scale) - _at(cost, job, through[old] * scale)
        for place in range(old + step, new + step, step):
            change += _at(cost, queue[place], (through[place] - step * load[job]) * scale)
            change -= _at(cost, queue[place], through[place] * scale)
        if change <= -heat * (1 - move / moves) ** 2 * math.log(1 - uniform(random)):
            for place in range(old, new, step):
                queue[place] = queue[place + step]
                through[place] = through[place + step] - step * load[job]
            queue[new], through[new] = job, arrives


@inlined
def _at(cost: Reals, job: int, point: float) -> float:
    left = int(point)
    return float(cost[job, left] + (point - left) * (cost[job, left + 1] - cost[job, left]))
