"""Follows a move's effect through the plan, and gives up as soon as it cannot pay.

Lateness is convex in the operations' ends. So once the move's gains have been passed, the delays
so far, each times its flow, are a lower bound on its cost. Most moves end within a few operations.
With shifts the delays count in working time, and the bound is only a good guess.
"""

from typing import NamedTuple

import numpy as np

from scheduler.solving.problem import JOB, MACHINE, Indices, Problem, Reals, Rules, Times
from scheduler.solving.search.annealing.chains import Chains
from scheduler.solving.search.annealing.goal import Goal, cost_of
from scheduler.solving.search.compiled import Int, inlined, signed, unsigned
from scheduler.solving.search.decoder import lateness_of
from scheduler.solving.search.timing import fit, parts_ready, ready_after
from scheduler.solving.search.working_time import worked_by

NODE, START, END, CAUSE = range(4)


class Ripple(NamedTuple):
    stirred: Indices  # by node: the last move that had to look at it
    delay: Reals  # by node; all 0 between moves
    was: Times  # NODE, START, END and CAUSE of what the move has looked at


def new_ripple(chains: Chains) -> Ripple:
    nodes = len(chains.end)
    return Ripple(np.zeros(nodes, np.uint32), np.zeros(nodes), np.zeros((nodes, 4), np.int64))


@inlined
def stir_successors(
    problem: Problem, rules: Rules | None, chains: Chains, ripple: Ripple, operation: Int, move: Int
) -> Int:
    """Returns the last of their ranks."""
    last = 0
    for slot in range(signed(problem.slots[operation])):
        later = chains.after[operation, slot]
        ripple.stirred[later], last = move, max(last, signed(chains.rank[later]))
    if rules is not None:
        for link in range(rules.first_fed[operation], rules.first_fed[operation + 1]):
            later = rules.fed[link]
            ripple.stirred[later], last = move, max(last, signed(chains.rank[later]))
    return last


@inlined
def follow(
    problem: Problem,
    chains: Chains,
    ripple: Ripple,
    goal: Goal,
    move: Int,
    ranks: tuple[Int, Int, Int],
    allowed: float,
) -> tuple[float, Int, Int]:
    """The move's cost (infinite if given up), how many it looked at, and their last rank.

    `ranks` are the first that is stirred, the last at which it can gain, and the last stirred.
    """
    rank, gains_until, last = ranks
    rules, closing = problem.rules, len(chains.end) - 1
    looked = counted = 0
    cost = bound = 0.0
    while rank <= last:
        operation = chains.order[unsigned(rank)]
        rank += 1
        if ripple.stirred[operation] != move:
            continue
        was, old_end = ripple.was[unsigned(looked)], chains.end[operation]
        was[NODE], was[START], was[END] = operation, chains.start[operation], old_end
        was[CAUSE] = chains.cause[operation]
        looked += 1
        end = _retime(problem, chains, operation)
        if end != old_end:
            ripple.delay[operation] = working_delay(
                rules, chains.unit[operation, MACHINE], old_end, end
            )
            last = max(last, stir_successors(problem, rules, chains, ripple, operation, move))
            if chains.after[operation, JOB] == closing:
                job = problem.job[operation]
                was_costing, slope = cost_of(problem, goal, job, old_end)
                change = cost_of(problem, goal, job, end)[0] - was_costing
                cost += change
                bound += max(change - slope * (end - old_end), 0.0)
        if rank > gains_until:
            while counted < looked:
                was = ripple.was[unsigned(counted)]
                node, cause = unsigned(was[NODE]), unsigned(was[CAUSE])
                bound += chains.flow[node] * (ripple.delay[node] - ripple.delay[cause])
                counted += 1
            if bound > allowed:
                return np.inf, looked, last
    return cost, looked, last


@inlined
def calm(chains: Chains, ripple: Ripple, looked: Int, undo: bool) -> None:
    for index in range(looked):
        was = ripple.was[index]
        node = unsigned(was[NODE])
        ripple.delay[node] = 0.0
        if undo:
            chains.start[node], chains.end[node] = was[START], was[END]
            chains.cause[node] = was[CAUSE]


@inlined
def outcome(problem: Problem, chains: Chains) -> tuple[float, Int]:
    """The lateness and the makespan."""
    makespan = problem.fixed_end
    for following in problem.first_operation[1:]:
        makespan = max(makespan, chains.end[unsigned(following - 1)])
    return lateness_of(problem, chains.end, makespan), makespan


@inlined
def trace_flows(problem: Problem, chains: Chains, goal: Goal, critical: Indices) -> Int:
    """Lists the operations that have a flow, and returns their number."""
    for node in range(len(chains.flow)):
        chains.flow[node] = 0.0
    for job in range(len(problem.due)):
        last = unsigned(problem.first_operation[job + 1] - 1)
        chains.flow[last] = cost_of(problem, goal, job, chains.end[last])[1]
    count = 0
    for rank in range(len(chains.order) - 1, -1, -1):
        operation = critical[unsigned(count)] = chains.order[unsigned(rank)]
        flow = chains.flow[operation]
        chains.flow[chains.cause[operation]] += flow
        count += flow > 0
    return count


@inlined
def _retime(problem: Problem, chains: Chains, operation: Int) -> Int:
    rules, held, units = problem.rules, chains.unit, chains.unit[operation]
    alternate, slots = chains.alternate[operation], problem.slots[operation]
    ready, cause = parts_ready(problem, rules, held, chains.end, operation, alternate)
    if cause < 0:
        cause = len(chains.end) - 1
    for slot in range(signed(slots)):
        earlier = chains.before[operation, slot]
        free = ready_after(
            problem, rules, held, earlier, chains.end[earlier], operation, units, slot
        )
        cause = signed(earlier) if free > ready else cause
        ready = max(ready, free)
    start, end = fit(problem, rules, units, slots, ready, problem.time[alternate])
    chains.start[operation], chains.end[operation], chains.cause[operation] = start, end, cause
    return end


@inlined
def working_delay(rules: Rules | None, machine: Int, old_end: Int, end: Int) -> Int:
    if rules is None:
        return end - old_end
    return worked_by(rules.calendars, machine, end) - worked_by(rules.calendars, machine, old_end)
