"""Takes an operation off its machine and tools for a moment, to see where else it could go.

Only its neighbours' ends and tails are corrected, so a step needs no pass over the whole plan for
each operation that it tries. The other values stay too high, which is safe: they still grow along
every path, and that is all that the test for cycles needs.
"""

from typing import NamedTuple

import numpy as np

from scheduler.solving.arrays import Indices, Times
from scheduler.solving.problem import JOB, MACHINE, Problem
from scheduler.solving.runtime.compiled import Int, inlined, signed, unsigned
from scheduler.solving.search.tabu.graph import Graph, end_of, link, tail_of


class Undo(NamedTuple):
    node: Indices
    end: Times
    tail: Times


def new_undo(problem: Problem) -> Undo:
    size = len(problem.job) * problem.width
    return Undo(np.zeros(size, np.uint32), np.zeros(size, np.int64), np.zeros(size, np.int64))


@inlined
def lift(problem: Problem, graph: Graph, undo: Undo, operation: Int, deadline: Int) -> int:
    """Returns how many changes `put_back` has to undo. The operation stays in `sequence`."""
    slots = signed(problem.slots[operation])
    job_end = graph.end[graph.predecessor[operation, JOB]]
    job_tail = graph.tail[graph.successor[operation, JOB]]
    for slot in range(MACHINE, slots):
        before, after = graph.predecessor[operation, slot], graph.successor[operation, slot]
        link(graph, graph.unit[operation, slot], before, after)
    changes = 0
    for slot in range(MACHINE, slots):
        unit, place = graph.unit[operation, slot], signed(graph.place[operation, slot])
        for later in range(place + 1, signed(graph.sequence_end[unit])):
            node = graph.sequence[unsigned(later)]
            end = end_of(problem, graph, node)
            if graph.tail[node] <= job_tail or end == graph.end[node]:
                break
            changes = _note(graph, undo, changes, node)
            graph.end[node] = end
        for earlier in range(place - 1, signed(graph.sequence_start[unit]), -1):
            node = graph.sequence[unsigned(earlier)]
            tail = tail_of(problem, graph, node, deadline)
            if graph.end[node] <= job_end or tail == graph.tail[node]:
                break
            changes = _note(graph, undo, changes, node)
            graph.tail[node] = tail
    return changes


@inlined
def put_back(problem: Problem, graph: Graph, undo: Undo, operation: Int, changes: int) -> None:
    for index in range(changes - 1, -1, -1):
        change = unsigned(index)
        node = undo.node[change]
        graph.end[node], graph.tail[node] = undo.end[change], undo.tail[change]
    for slot in range(MACHINE, signed(problem.slots[operation])):
        unit = graph.unit[operation, slot]
        link(graph, unit, graph.predecessor[operation, slot], operation)
        link(graph, unit, operation, graph.successor[operation, slot])


@inlined
def _note(graph: Graph, undo: Undo, changes: int, node: Int) -> int:
    change = unsigned(changes)
    undo.node[change], undo.end[change], undo.tail[change] = node, graph.end[node], graph.tail[node]
    return changes + 1
