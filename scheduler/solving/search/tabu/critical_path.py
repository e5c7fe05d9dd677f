"""One critical path of a graph: the operations that must move for the plan to get shorter."""

from typing import NamedTuple

import numpy as np

from scheduler.solving.arrays import Indices
from scheduler.solving.problem import Problem
from scheduler.solving.runtime.chance import Random, below
from scheduler.solving.runtime.compiled import Int, helper, signed
from scheduler.solving.search.tabu.graph import Graph


class CriticalPath(NamedTuple):
    """From the last operation back to the first.

    An operation stays critical while it runs after `block_first` on the unit that it waits for,
    and before `block_last` on the unit that waits for it. Inside a block, a run of operations
    on one unit, those are the block's ends; otherwise they are its neighbours on the path.
    """

    operation: Indices
    unit: Indices  # `unit[i + 1]` leads into `operation[i]`, and `unit[i]` out of it
    block_first: Indices
    block_last: Indices


def new_critical_path(problem: Problem) -> CriticalPath:
    return CriticalPath(*np.zeros((4, len(problem.job) + 2), np.uint32))


@helper
def trace(problem: Problem, graph: Graph, path: CriticalPath, makespan: Int, random: Random) -> int:
    """Picks one critical path at random, and returns its length."""
    node, length = _last_operation(problem, graph, makespan, random), 0
    while node < len(graph.order):
        slot = _awaited_slot(graph, node, problem.slots[node], random)
        path.operation[length], path.unit[length + 1] = node, graph.unit[node, slot]
        node = signed(graph.predecessor[node, slot])
        length += 1
    path.operation[length], path.unit[0] = node, path.unit[1]
    _mark_blocks(path, length, len(graph.end) - 1)
    return length


@helper
def _last_operation(problem: Problem, graph: Graph, makespan: Int, random: Random) -> Int:
    chosen = ties = 0
    for job in range(1, len(problem.first_operation)):
        last = signed(problem.first_operation[job]) - 1
        if graph.end[last] == makespan:
            ties += 1
            if below(random, ties) == 0:
                chosen = last
    return chosen


@helper
def _awaited_slot(graph: Graph, operation: Int, slots: Int, random: Random) -> int:
    before = graph.predecessor[operation]
    chosen, ties = 0, 1
    for slot in range(1, signed(slots)):
        if graph.end[before[slot]] > graph.end[before[chosen]]:
            chosen, ties = slot, 1
        elif (
            graph.end[before[slot]] == graph.end[before[chosen]] and before[slot] != before[chosen]
        ):
            ties += 1
            if below(random, ties) == 0:
                chosen = slot
    return chosen


@helper
def _mark_blocks(path: CriticalPath, length: int, closing: int) -> None:
    unit = path.unit
    path.block_last[0] = closing
    for index in range(1, length):
        inside = unit[index - 1] == unit[index] == unit[index + 1]
        path.block_last[index] = (path.block_last if inside else path.operation)[index - 1]
    path.block_first[length - 1] = path.operation[length]
    for index in range(length - 2, -1, -1):
        inside = unit[index] == unit[index + 1] == unit[index + 2]
        path.block_first[index] = (path.block_first if inside else path.operation)[index + 1]
