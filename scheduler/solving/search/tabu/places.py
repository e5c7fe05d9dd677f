"""Finds the best place for a lifted operation, on any of its machines and tool copies.

A move is judged by the longest path through the moved operation, estimated from its new
neighbours' ends and tails (after Mastrolilli and Gambardella), plus the load that it adds.
"""

from typing import NamedTuple

import numpy as np

from scheduler.solving.arrays import Indices, Reals
from scheduler.solving.evaluation.timing import fit
from scheduler.solving.problem import FIRST_TOOL, JOB, MACHINE, Problem
from scheduler.solving.runtime.chance import below
from scheduler.solving.runtime.compiled import Int, inlined, signed, unsigned
from scheduler.solving.search.tabu.critical_path import CriticalPath
from scheduler.solving.search.tabu.graph import Graph, place_of, slot_of
from scheduler.solving.search.tabu.memory import Memory, rejoins

OPERATION, MODE, TIES = range(3)
MOST_COPIES_TRIED = 3


class Moves(NamedTuple):
    """The place being tried and the best move so far, by slot, and what moves are judged with."""

    units: Indices
    before: Indices  # the node that the operation would follow
    after: Indices  # the place in `sequence` of the node that it would precede
    best: Indices  # OPERATION, MODE, TIES
    best_units: Indices
    best_before: Indices
    best_score: Reals  # one number
    cost: Reals  # by mode
    memory: Memory


class Lifted(NamedTuple):
    operation: Int
    slots: Int
    job_end: Int
    job_tail: Int
    gap: Int  # the longest path across the place that it left
    in_slot: Int  # the slots in which the critical path enters and leaves it
    out_slot: Int
    block_first: Int  # places in `sequence`
    block_last: Int
    step: Int  # of the search
    deadline: Int  # a plan that ends by then is the best so far


def new_moves(problem: Problem, cost: Reals, memory: Memory) -> Moves:
    units, before, after, best_units, best_before = np.zeros((5, problem.width), np.uint32)
    best, score = np.zeros(3, np.uint32), np.zeros(1)
    return Moves(units, before, after, best, best_units, best_before, score, cost, memory)


@inlined
def try_moves(problem: Problem, graph: Graph, moves: Moves, lifted: Lifted) -> None:
    """Tries it on each mode, with one tool copy changed at most."""
    operation, random = lifted.operation, moves.memory.random
    moves.before[JOB] = graph.predecessor[operation, JOB]
    moves.after[JOB] = graph.place[operation, JOB] + 1
    for slot in range(FIRST_TOOL, lifted.slots):
        moves.units[slot] = graph.unit[operation, slot]
    current = graph.mode[operation]
    for changed in range(MACHINE, lifted.slots):
        tool = problem.modes.needs[current, changed]
        copies = signed(problem.copies[tool])
        for turn in range(1 if changed == MACHINE else min(copies - 1, MOST_COPIES_TRIED)):
            skipped = below(random, copies - 1) if copies > MOST_COPIES_TRIED + 1 else turn
            copy = signed(graph.unit[operation, changed]) - signed(tool)
            moves.units[changed] = tool + (copy + 1 + skipped) % copies
            for mode in range(problem.modes.first[operation], problem.modes.first[operation + 1]):
                if mode == current or moves.memory.mode[mode] <= lifted.step:
                    _sweep(problem, graph, moves, lifted, mode)
        moves.units[changed] = graph.unit[operation, changed]


@inlined
def describe(
    problem: Problem, graph: Graph, path: CriticalPath, index: Int, step: Int, deadline: Int
) -> Lifted:
    operation = path.operation[index]
    slots, gap = signed(problem.slots[operation]), 0
    before, after = graph.predecessor[operation], graph.successor[operation]
    for slot in range(MACHINE, slots):
        gap = max(gap, graph.end[before[slot]] + graph.tail[after[slot]])
    in_unit, out_unit = path.unit[index + 1], path.unit[index]
    return Lifted(
        operation,
        slots,
        graph.end[before[JOB]],
        graph.tail[after[JOB]],
        gap,
        slot_of(graph, operation, in_unit),
        slot_of(graph, operation, out_unit),
        place_of(graph, path.block_first[index], in_unit),
        place_of(graph, path.block_last[index], out_unit),
        step,
        deadline,
    )


@inlined
def _sweep(problem: Problem, graph: Graph, moves: Moves, lifted: Lifted, mode: Int) -> None:
    """Moves later and later, always past the successor with the longest tail."""
    time = problem.modes.work[mode]
    added_cost = moves.cost[mode] - moves.cost[graph.mode[lifted.operation]]
    penalty = moves.memory.style.cost_weight * added_cost
    if lifted.job_end + time + lifted.job_tail + penalty > moves.best_score[0]:
        return
    moves.units[MACHINE] = problem.modes.needs[mode, MACHINE]
    for slot in range(MACHINE, lifted.slots):
        _go_to_first_place(graph, moves, lifted, slot)
    while True:
        head, tail, longest = lifted.job_end, lifted.job_tail, JOB
        for slot in range(MACHINE, lifted.slots):
            head = max(head, graph.end[moves.before[slot]])
            next_tail = graph.tail[graph.sequence[moves.after[slot]]]
            if next_tail > tail:
                tail, longest = next_tail, slot
        end = head + time
        if end + tail + penalty <= moves.best_score[0]:  # else it is out even without a pause
            end = fit(problem, problem.rules, moves.units, unsigned(lifted.slots), head, time)[1]
        if end + lifted.job_tail + penalty > moves.best_score[0]:
            return
        length = end + tail
        score = length + penalty + moves.memory.style.gap_weight * max(lifted.gap - length, 0)
        if (
            score <= moves.best_score[0]
            and not _stays_critical(graph, moves, lifted, time)
            and (max(length, lifted.gap) <= lifted.deadline or not _is_tabu(graph, moves, lifted))
            and _is_free_of_cycles(graph, moves, lifted.slots)
        ):
            _keep(moves, lifted, mode, score)
        if longest == JOB:
            return
        moves.before[longest] = graph.sequence[moves.after[longest]]
        moves.after[longest] = _skipping(graph, lifted, unsigned(moves.after[longest] + 1))


@inlined
def _go_to_first_place(graph: Graph, moves: Moves, lifted: Lifted, slot: Int) -> None:
    """Behind all that ends before the job is ready: going ahead of those gains nothing."""
    unit = moves.units[slot]
    low, high = unsigned(graph.sequence_start[unit] + 1), graph.sequence_end[unit]
    while low < high:
        middle = unsigned((low + high) >> 1)
        if graph.end[_at_or_before(graph, lifted, middle)] <= lifted.job_end:
            low = unsigned(middle + 1)
        else:
            high = middle
    moves.before[slot] = _at_or_before(graph, lifted, unsigned(low - 1))
    moves.after[slot] = _skipping(graph, lifted, low)


@inlined
def _at_or_before(graph: Graph, lifted: Lifted, place: Int) -> Int:
    node = graph.sequence[place]
    return graph.sequence[unsigned(place - 1)] if node == lifted.operation else node


@inlined
def _skipping(graph: Graph, lifted: Lifted, place: Int) -> Int:
    return place + (graph.sequence[place] == lifted.operation)


@inlined
def _stays_critical(graph: Graph, moves: Moves, lifted: Lifted, time: Int) -> Int:
    held, entering, leaving = graph.unit[lifted.operation], lifted.in_slot, lifted.out_slot
    return (
        time >= graph.time[lifted.operation]
        and (entering == JOB or moves.units[entering] == held[entering])
        and (leaving == JOB or moves.units[leaving] == held[leaving])
        and moves.after[entering] > lifted.block_first
        and moves.after[leaving] <= lifted.block_last
    )


@inlined
def _is_tabu(graph: Graph, moves: Moves, lifted: Lifted) -> bool:
    for slot in range(MACHINE, lifted.slots):
        before, after = moves.before[slot], graph.sequence[moves.after[slot]]
        if before != graph.predecessor[lifted.operation, slot] and rejoins(
            moves.memory, moves.units[slot], before, lifted.operation, after, lifted.step
        ):
            return True
    return False


@inlined
def _is_free_of_cycles(graph: Graph, moves: Moves, slots: Int) -> bool:
    """True only if no path can lead from a new successor to a new predecessor."""
    for place in moves.after[:slots]:
        after = graph.sequence[place]
        for before in moves.before[:slots]:
            if before == after or (
                max(before, after) < len(graph.order)
                and graph.rank[after] < graph.rank[before]
                and graph.end[after] <= graph.end[before] - graph.time[before]
                and graph.tail[before] <= graph.tail[after] - graph.time[after]
            ):
                return False
    return True


@inlined
def _keep(moves: Moves, lifted: Lifted, mode: Int, score: float) -> None:
    """Of equally good moves, each has the same chance."""
    moves.best[TIES] = moves.best[TIES] + 1 if score == moves.best_score[0] else 1
    if moves.best[TIES] == 1 or below(moves.memory.random, moves.best[TIES]) == 0:
        moves.best_score[0] = score
        moves.best[OPERATION], moves.best[MODE] = lifted.operation, mode
        for slot in range(MACHINE, lifted.slots):
            moves.best_units[slot], moves.best_before[slot] = moves.units[slot], moves.before[slot]
