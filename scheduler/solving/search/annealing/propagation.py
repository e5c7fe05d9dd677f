"""Follows a move's effect through the plan, and gives up as soon as it cannot pay.

Lateness is convex in the operations' ends. So once the move's gains have been passed, the delays
so far, each times its flow, are a lower bound on its cost. Most moves end within a few operations.
With shifts the delays count in working time, and the bound is only a good guess.
"""

import numpy as np

from scheduler.solving.evaluation.timing import (
    fed_by,
    fit,
    linked_by,
    ready_after,
    released,
    working_time,
)
from scheduler.solving.problem import MACHINE, Problem
from scheduler.solving.runtime.compiled import Int, inlined, signed, unsigned
from scheduler.solving.search.annealing.energy import Energy, cost_of
from scheduler.solving.search.annealing.linked_plan import CAUSE, END, NODE, START, LinkedPlan


@inlined
def mark_successors(problem: Problem, linked: LinkedPlan, operation: Int, move: Int) -> Int:
    """Returns the last of their ranks."""
    last = 0
    for slot in range(signed(problem.slots[operation])):
        later = linked.after[operation, slot]
        linked.marked[later], last = move, max(last, signed(linked.rank[later]))
    for link in fed_by(problem.rules, operation):
        later = linked_by(problem.rules, link)
        linked.marked[later], last = move, max(last, signed(linked.rank[later]))
    return last


@inlined
def propagate(
    problem: Problem,
    linked: LinkedPlan,
    energy: Energy,
    move: Int,
    ranks: tuple[Int, Int, Int],
    allowed: float,
) -> tuple[float, Int, Int]:
    """The move's cost (infinite if given up), how many it looked at, and their last rank.

    `ranks` are the first that is marked, the last at which it can gain, and the last marked.
    """
    rank, gains_until, last = ranks
    first_deadline = problem.deadlines.first
    looked = counted = 0
    cost = bound = 0.0
    while rank <= last:
        operation = linked.order[unsigned(rank)]
        rank += 1
        if linked.marked[operation] != move:
            continue
        was, old_end = linked.was[unsigned(looked)], linked.end[operation]
        was[NODE], was[START], was[END] = operation, linked.start[operation], old_end
        was[CAUSE] = linked.cause[operation]
        looked += 1
        end = _retime(problem, linked, operation)
        if end != old_end:
            machine = linked.unit[operation, MACHINE]
            linked.delay[operation] = working_time(problem.rules, machine, old_end, end)
            last = max(last, mark_successors(problem, linked, operation, move))
            for deadline in range(first_deadline[operation], first_deadline[operation + 1]):
                was_costing, slope = cost_of(problem, energy, deadline, old_end)
                change = cost_of(problem, energy, deadline, end)[0] - was_costing
                cost += change
                bound += max(change - slope * (end - old_end), 0.0)
        if rank > gains_until:
            while counted < looked:
                was = linked.was[unsigned(counted)]
                node, cause = unsigned(was[NODE]), unsigned(was[CAUSE])
                bound += linked.flow[node] * (linked.delay[node] - linked.delay[cause])
                counted += 1
            if bound > allowed:
                return np.inf, looked, last
    return cost, looked, last


@inlined
def end_move(linked: LinkedPlan, looked: Int, undo: bool) -> None:
    for index in range(looked):
        was = linked.was[index]
        node = unsigned(was[NODE])
        linked.delay[node] = 0.0
        if undo:
            linked.start[node], linked.end[node] = was[START], was[END]
            linked.cause[node] = was[CAUSE]


@inlined
def trace_flows(problem: Problem, linked: LinkedPlan, energy: Energy) -> Int:
    """Lists the operations that have a flow, and returns their number."""
    for node in range(len(linked.flow)):
        linked.flow[node] = 0.0
    for deadline in range(len(problem.deadlines.operation)):
        operation = problem.deadlines.operation[deadline]
        _, slope = cost_of(problem, energy, unsigned(deadline), linked.end[operation])
        linked.flow[operation] += slope
    count = 0
    for rank in range(len(linked.order) - 1, -1, -1):
        operation = linked.critical[unsigned(count)] = linked.order[unsigned(rank)]
        flow = linked.flow[operation]
        linked.flow[linked.cause[operation]] += flow
        count += flow > 0
    return count


@inlined
def _retime(problem: Problem, linked: LinkedPlan, operation: Int) -> Int:
    rules, held, units = problem.rules, linked.unit, linked.unit[operation]
    mode, slots = linked.mode[operation], problem.slots[operation]
    ready, cause = released(problem, rules, held, linked.end, operation, mode)
    if cause < 0:
        cause = len(linked.end) - 1
    for slot in range(signed(slots)):
        earlier = linked.before[operation, slot]
        free = ready_after(
            problem, rules, held, earlier, linked.end[earlier], operation, units, slot
        )
        cause = signed(earlier) if free > ready else cause
        ready = max(ready, free)
    start, end = fit(problem, rules, units, slots, ready, problem.modes.work[mode])
    linked.start[operation], linked.end[operation], linked.cause[operation] = start, end, cause
    return end
