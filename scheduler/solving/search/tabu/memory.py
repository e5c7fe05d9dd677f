"""What the tabu search may not undo yet. Each entry is the step at which its ban ends."""

from typing import NamedTuple

import numpy as np

from scheduler.solving.arrays import Indices
from scheduler.solving.problem import MACHINE, Problem
from scheduler.solving.runtime.chance import Random, uniform
from scheduler.solving.runtime.compiled import Int, helper, inlined, signed, unsigned
from scheduler.solving.search.tabu.graph import Graph

# Two arcs that share an entry only ban one move too many.
ARC_ENTRIES = 2**14


class Style(NamedTuple):
    """How one tabu search behaves. Tenures are in steps, and vary by half either way."""

    cost_weight: float  # of the priced load that a move adds
    gap_weight: float  # of the path across the place that a move leaves
    operation_tenure: float
    mode_tenure: float
    arc_tenure: float
    sample: float  # about how many critical operations a step tries


class Memory(NamedTuple):
    style: Style
    random: Random
    operation: Indices  # may not move again
    mode: Indices  # may not be returned to
    arc: Indices  # two operations may not be neighbours on a unit again


def new_memory(problem: Problem, style: Style, random: Random) -> Memory:
    sizes = len(problem.job), len(problem.modes.work), ARC_ENTRIES
    return Memory(style, random, *(np.zeros(size, np.uint32) for size in sizes))


@inlined
def rejoins(memory: Memory, unit: Int, before: Int, operation: Int, after: Int, step: Int) -> Int:
    earlier, later = _arc(unit, before, operation), _arc(unit, operation, after)
    return memory.arc[earlier] > step or memory.arc[later] > step


@helper
def ban_undoing(
    memory: Memory, graph: Graph, operation: Int, mode: Int, before: Indices, step: Int
) -> None:
    """Call it just before the operation moves to `mode`, behind the nodes `before`."""
    style, random = memory.style, memory.random
    memory.operation[operation] = _until(step, style.operation_tenure, random)
    if mode != graph.mode[operation]:
        memory.mode[graph.mode[operation]] = _until(step, style.mode_tenure, random)
    until = _until(step, style.arc_tenure, random)
    for slot in range(MACHINE, len(before)):
        unit, earlier = graph.unit[operation, slot], graph.predecessor[operation, slot]
        if before[slot] != earlier:
            memory.arc[_arc(unit, earlier, operation)] = until
            memory.arc[_arc(unit, operation, graph.successor[operation, slot])] = until


@inlined
def _until(step: Int, tenure: float, random: Random) -> Int:
    return step + 1 + int(tenure * (0.5 + uniform(random)))


@inlined
def _arc(unit: Int, earlier: Int, later: Int) -> Int:
    mixed = signed(earlier) * 40503 + signed(later) * 9973 + signed(unit) * 613
    return unsigned(mixed & (ARC_ENTRIES - 1))
