"""Puts the jobs in one sequence, as if the whole shop were one machine.

A foreman sees only what is pressing now. This sees which orders to let go, so that others are on
time. A plan tells how fast the shop gets through its load, over nights and weekends too.
"""

import math
from typing import NamedTuple

import numpy as np

from scheduler.solving.arrays import Reals, Times
from scheduler.solving.parameters import SequenceParameters
from scheduler.solving.runtime.chance import Random, below, uniform
from scheduler.solving.runtime.compiled import inlined, kernel

POINTS = 200  # at which a job's cost is known, from no load to all of it


class AggregateJobs(NamedTuple):
    load: Reals
    weight: Reals
    due: Reals
    alone: Reals  # when it could be done at best


def places(
    jobs: AggregateJobs, done: Times, parameters: SequenceParameters, random: Random
) -> Reals:
    """By job: the load up to and with it. `done` is from a plan."""
    queue = np.argsort(done, kind="stable")
    through = np.cumsum(jobs.load[queue])
    loads = np.linspace(0, through[-1], POINTS)
    moment = parameters.speedup * np.interp(loads, through, done[queue])
    _, weight, due, alone = (each[:, None] for each in jobs)
    cost = weight * (np.maximum(np.maximum(moment, alone) - due, 0) + parameters.flow_time * moment)
    cost += parameters.earliness * weight.mean() * np.maximum(alone - moment, 0)
    cost = _blurred(cost, min(round(parameters.blur / through[-1] * POINTS), POINTS // 10))
    heat = parameters.temperature * float(weight.mean()) * moment[-1] / len(queue)
    moves = min(parameters.moves_per_job * len(queue), parameters.most_moves)
    longest = min(len(queue) // 3, parameters.longest_move)
    _anneal(queue, through, jobs.load, cost, moves, longest, heat, random)
    place = np.empty(len(queue))
    place[queue] = through
    return place


def _blurred(cost: Reals, reach: int) -> Reals:
    """No job ends just where the queue says, so none should be planned to the minute."""
    summed = np.pad(cost, ((0, 0), (reach + 1, reach)), "edge").cumsum(axis=1)
    return np.asarray((summed[:, 2 * reach + 1 :] - summed[:, :POINTS]) / (2 * reach + 1))


@kernel
def _anneal(
    queue: Times,
    through: Reals,
    load: Reals,
    cost: Reals,
    moves: int,
    longest: int,
    heat: float,
    random: Random,
) -> None:
    count, scale = len(queue), (POINTS - 1.001) / through[-1]
    for move in range(moves):
        old, step = below(random, count), 2 * below(random, 2) - 1
        reach = 4 + int(longest * uniform(random) ** 3)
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
