"""Tabu search: each step moves one critical operation to the best place that is not banned."""

import numpy as np

from scheduler.solving.arrays import Reals
from scheduler.solving.problem import Plan, Problem
from scheduler.solving.runtime.chance import Random, uniform
from scheduler.solving.runtime.compiled import Halt, Int, kernel
from scheduler.solving.search.tabu.critical_path import CriticalPath, new_critical_path, trace
from scheduler.solving.search.tabu.graph import (
    Graph,
    load,
    move,
    new_graph,
    save,
    update_ends,
    update_tails,
)
from scheduler.solving.search.tabu.lift import lift, put_back
from scheduler.solving.search.tabu.memory import Style, ban_undoing, new_memory
from scheduler.solving.search.tabu.places import (
    MODE,
    OPERATION,
    Moves,
    describe,
    new_moves,
    try_moves,
)


def improved(
    problem: Problem,
    plan: Plan,
    cost: Reals,
    style: Style,
    steps: int,
    lower_bound: int,
    random: Random,
    halt: Halt,
) -> Plan:
    """The best plan met within `steps` of `plan`. `cost` is each mode's priced load."""
    plan = plan.copy()
    moves = new_moves(problem, cost, new_memory(problem, style, random))
    graph, path = new_graph(problem), new_critical_path(problem)
    makespan = _search(problem, graph, path, moves, plan, steps, lower_bound, halt)
    return plan._replace(makespan=makespan)


@kernel
def _search(
    problem: Problem,
    graph: Graph,
    path: CriticalPath,
    moves: Moves,
    plan: Plan,
    steps: int,
    lower_bound: int,
    halt: Halt,
) -> Int:
    load(problem, graph, plan)
    shortest, memory = plan.makespan, moves.memory
    first_changed, last_changed = 0, len(graph.order) - 1
    for step in range(steps):
        makespan = update_ends(problem, graph, first_changed)
        if makespan <= shortest:
            save(graph, plan)
            if makespan < shortest and len(problem.down_from):
                last_changed = len(graph.order) - 1  # tails depend on the deadline
            shortest = makespan
        if shortest <= lower_bound or halt[0]:
            break
        deadline = shortest - 1
        update_tails(problem, graph, last_changed, deadline)

        length = trace(problem, graph, path, makespan, memory.random)
        share = memory.style.sample / length
        moves.best_score[0] = np.inf
        for index in range(length):
            operation = path.operation[index]
            if memory.operation[operation] <= step and uniform(memory.random) < share:
                changes = lift(problem, graph, operation, deadline)
                try_moves(
                    problem, graph, moves, describe(problem, graph, path, index, step, deadline)
                )
                put_back(problem, graph, operation, changes)

        first_changed, last_changed = len(graph.order), -1
        if moves.best_score[0] < np.inf:
            operation, mode = moves.best[OPERATION], moves.best[MODE]
            before = moves.best_before[: problem.slots[operation]]
            ban_undoing(memory, graph, operation, mode, before, step)
            first_changed, last_changed = move(
                problem, graph, operation, mode, moves.best_units, before
            )
    return max(shortest, problem.fixed_end)
