"""Tabu search (experimental)."""

from typing import NamedTuple

import numpy as np

from scheduler.problem import FIRST_TOOL, JOB, MACHINE, Indices, Plan, Problem, Reals, Times
from scheduler.search.compiled import (
    NEVER,
    Halt,
    Int,
    Random,
    below,
    helper,
    inlined,
    kernel,
    signed,
    uniform,
    unsigned,
)
from scheduler.search.downtime import earliest_start
from scheduler.search.graph import *

TABLE = 1 << 14


class Walk(NamedTuple):
    path: Indices
    path_unit: Indices
    block_first: Indices
    block_last: Indices
    units: Indices
    before: Indices
    cursor: Indices
    best_units: Indices
    best_before: Indices
    best: Times
    score: Reals
    undo_node: Indices
    undo_value: Times
    op_until: Times
    alt_until: Times
    arc_until: Indices
    cost: Reals
    tune: Reals


def new_walk(problem, cost, tune):
    n, w = problem.tool.shape
    I = lambda k: np.zeros(k, np.uint32)
    T = lambda k: np.zeros(k, np.int64)
    return Walk(
        I(n + 1),
        I(n + 2),
        I(n + 1),
        I(n + 1),
        I(w),
        I(w),
        I(w),
        I(w),
        I(w),
        T(8),
        np.zeros(2),
        I(2 * n * w),
        T(2 * n * w),
        T(n),
        T(len(cost)),
        I(TABLE),
        cost,
        tune,
    )


@helper
def trace(problem, graph, walk, makespan, random):
    n, width = graph.unit.shape
    node, ties = 0, 0
    for job in range(1, len(problem.first_operation)):
        last = signed(problem.first_operation[job]) - 1
        if graph.end[last] == makespan:
            ties += 1
            if ties == 1 or below(random, ties) == 0:
                node = last
    length = 0
    walk.path_unit[0] = 0
    while node < n:
        walk.path[length] = node
        latest, chosen, ties = -1, 0, 0
        for slot in range(signed(problem.slots[node])):
            end = graph.end[graph.predecessor[node, slot]]
            if end > latest:
                latest, chosen, ties = end, slot, 1
            elif end == latest and graph.predecessor[node, slot] != graph.predecessor[node, chosen]:
                ties += 1
                if below(random, ties) == 0:
                    chosen = slot
        length += 1
        walk.path_unit[length] = graph.unit[node, chosen]
        node = signed(graph.predecessor[node, chosen])
    # path runs backwards; path_unit[i] is out arc of path[i], path_unit[i+1] its in arc
    walk.path[length] = node
    for i in range(length):
        if i == 0:
            walk.block_last[i] = len(graph.end) - 1
            walk.path_unit[0] = walk.path_unit[1]
        elif (
            walk.path_unit[i] == walk.path_unit[i + 1]
            and walk.path_unit[i - 1] == walk.path_unit[i]
        ):
            walk.block_last[i] = walk.block_last[i - 1]
        else:
            walk.block_last[i] = walk.path[i - 1]
    for i in range(length - 1, -1, -1):
        if (
            i < length - 1
            and walk.path_unit[i] == walk.path_unit[i + 1]
            and walk.path_unit[i + 1] == walk.path_unit[i + 2]
        ):
            walk.block_first[i] = walk.block_first[i + 1]
        else:
            walk.block_first[i] = walk.path[i + 1]
    return length


@inlined
def arc(unit, a, b):
    return unsigned((np.int64(a) * 40503 + np.int64(b) * 9973 + np.int64(unit) * 613) & (TABLE - 1))


@inlined
def acyclic(graph, walk, slots):
    n = len(graph.order)
    for a in range(slots):
        later = graph.sequence[walk.cursor[a]]
        if later >= n:
            continue
        for b in range(slots):
            earlier = walk.before[b]
            if earlier >= n:
                continue
            if earlier == later:
                return False
            if (
                graph.rank[later] < graph.rank[earlier]
                and graph.end[later] <= graph.end[earlier] - graph.time[earlier]
                and graph.tail[earlier] <= graph.tail[later] - graph.time[later]
            ):
                return False
    return True


@inlined
def place_of(graph, node, unit):
    if node >= len(graph.order):
        return (
            signed(graph.sequence_end[unit])
            if node == len(graph.end) - 1
            else signed(graph.sequence_start[unit])
        )
    slot = 0
    while graph.unit[node, slot] != unit:
        slot += 1
    return signed(graph.place[node, slot])


@inlined
def consider(problem, graph, walk, i, deadline, step, random):
    v = walk.path[i]
    n = len(graph.order)
    slots = signed(problem.slots[v])
    job_end = graph.end[graph.predecessor[v, JOB]]
    job_tail = graph.tail[graph.successor[v, JOB]]
    walk.before[JOB] = graph.predecessor[v, JOB]
    walk.cursor[JOB] = graph.place[v, JOB] + 1
    in_slot, out_slot = 0, 0
    bypass = 0
    for slot in range(MACHINE, slots):
        unit = graph.unit[v, slot]
        walk.units[slot] = unit
        link(graph, unit, graph.predecessor[v, slot], graph.successor[v, slot])
        if unit == walk.path_unit[i + 1]:
            in_slot = slot
        if unit == walk.path_unit[i]:
            out_slot = slot
    in_place = place_of(graph, walk.block_first[i], walk.path_unit[i + 1]) if in_slot else 0
    out_place = place_of(graph, walk.block_last[i], walk.path_unit[i]) if out_slot else 0
    ends = 0
    for slot in range(MACHINE, slots):
        place = graph.place[v, slot]
        while True:
            place = unsigned(place + 1)
            u = graph.sequence[place]
            if graph.tail[u] <= job_tail:
                break
            end = end_of(problem, graph, u)
            if end == graph.end[u]:
                break
            walk.undo_node[ends], walk.undo_value[ends] = u, graph.end[u]
            graph.end[u] = end
            ends += 1
    tails = ends
    for slot in range(MACHINE, slots):
        place = graph.place[v, slot]
        while True:
            place = unsigned(place - 1)
            u = graph.sequence[place]
            if u >= n or graph.end[u] <= job_end:
                break
            tail = tail_of(problem, graph, u, deadline)
            if tail == graph.tail[u]:
                break
            walk.undo_node[tails], walk.undo_value[tails] = u, graph.tail[u]
            graph.tail[u] = tail
            tails += 1
    for slot in range(MACHINE, slots):
        bypass = max(
            bypass, graph.end[graph.predecessor[v, slot]] + graph.tail[graph.successor[v, slot]]
        )
    current = graph.alternate[v]
    for alternate in range(problem.first_alternate[v], problem.first_alternate[v + 1]):
        time = problem.time[alternate]
        extra = walk.tune[0] * (walk.cost[alternate] - walk.cost[current])
        if job_end + time + job_tail + extra > walk.score[0]:
            continue
        if alternate != current and walk.alt_until[alternate] > step:
            continue
        walk.units[MACHINE] = problem.machine[alternate]
        for slot in range(MACHINE, slots):
            unit = walk.units[slot]
            low, high = unsigned(graph.sequence_start[unit] + 1), graph.sequence_end[unit]
            while low < high:
                middle = unsigned((low + high) >> 1)
                u = graph.sequence[middle]
                if u == v:
                    u = graph.sequence[unsigned(middle - 1)]
                if graph.end[u] <= job_end:
                    low = unsigned(middle + 1)
                else:
                    high = middle
            u = graph.sequence[unsigned(low - 1)]
            walk.before[slot] = u if u != v else graph.sequence[unsigned(low - 2)]
            walk.cursor[slot] = low + (graph.sequence[low] == v)
        keeps = (
            time >= graph.time[v]
            and (in_slot == 0 or walk.units[in_slot] == graph.unit[v, in_slot])
            and (out_slot == 0 or walk.units[out_slot] == graph.unit[v, out_slot])
        )
        while True:
            head, tail, advance = job_end, job_tail, 0
            for slot in range(MACHINE, slots):
                head = max(head, graph.end[walk.before[slot]])
                t = graph.tail[graph.sequence[walk.cursor[slot]]]
                if t > tail:
                    tail, advance = t, slot
            head = earliest_start(problem, walk.units, problem.slots[v], head, time)
            if head + time + job_tail + extra > walk.score[0]:
                break
            length = head + time + tail
            score = length + extra
            if bypass > length:
                score += walk.tune[1] * (bypass - length)
            if score <= walk.score[0] and not (
                keeps
                and (in_slot == 0 or walk.cursor[in_slot] > in_place)
                and (out_slot == 0 or walk.cursor[out_slot] <= out_place)
            ):
                tabu = False
                for slot in range(MACHINE, slots):
                    u = graph.sequence[walk.cursor[slot]]
                    if (
                        walk.arc_until[arc(walk.units[slot], walk.before[slot], v)] > step
                        or walk.arc_until[arc(walk.units[slot], v, u)] > step
                    ):
                        if walk.before[slot] != graph.predecessor[v, slot]:
                            tabu = True
                if (
                    tabu
                    and walk.tune[9] > 0
                    and max(length, bypass) <= deadline
                    and uniform(random) < walk.tune[9]
                ):
                    tabu = False
                if not tabu and acyclic(graph, walk, slots):
                    walk.best[2] = walk.best[2] + 1 if score == walk.score[0] else 1
                    if walk.best[2] == 1 or below(random, walk.best[2]) == 0:
                        walk.score[0] = score
                        walk.best[0], walk.best[1] = v, alternate
                        for slot in range(MACHINE, slots):
                            walk.best_units[slot], walk.best_before[slot] = (
                                walk.units[slot],
                                walk.before[slot],
                            )
            if advance == 0:
                break
            place = walk.cursor[advance]
            walk.before[advance] = graph.sequence[place]
            walk.cursor[advance] = place + 1 + (graph.sequence[unsigned(place + 1)] == v)
    for k in range(tails - 1, ends - 1, -1):
        graph.tail[walk.undo_node[k]] = walk.undo_value[k]
    for k in range(ends - 1, -1, -1):
        graph.end[walk.undo_node[k]] = walk.undo_value[k]
    for slot in range(MACHINE, slots):
        link(graph, graph.unit[v, slot], graph.predecessor[v, slot], v)
        link(graph, graph.unit[v, slot], v, graph.successor[v, slot])


@kernel
def improve(problem, graph, walk, plan, steps, floor, random, halt):
    n = len(graph.order)
    tune = walk.tune
    load(problem, graph, plan)
    best = makespan = update_ends(problem, graph, 0)
    update_tails(problem, graph, n - 1, best - 1)
    for k in range(n):
        walk.op_until[k] = 0
    for k in range(len(walk.alt_until)):
        walk.alt_until[k] = 0
    for k in range(TABLE):
        walk.arc_until[k] = 0
    for step in range(steps):
        if best <= floor or halt[0]:
            break
        length = trace(problem, graph, walk, makespan, random)
        walk.score[0] = np.inf
        share = tune[8] / length
        for i in range(length):
            if walk.op_until[walk.path[i]] <= step and (share >= 1 or uniform(random) < share):
                consider(problem, graph, walk, i, best - 1, step, random)
        if walk.score[0] == np.inf:
            continue
        v = unsigned(walk.best[0])
        walk.op_until[v] = step + 1 + int((tune[2] + tune[3] * length) * (0.5 + uniform(random)))
        if walk.best[1] != graph.alternate[v]:
            walk.alt_until[graph.alternate[v]] = (
                step + 1 + int((tune[4] + tune[5] * length) * (0.5 + uniform(random)))
            )
        until = step + 1 + int((tune[6] + tune[7] * length) * (0.5 + uniform(random)))
        for slot in range(MACHINE, signed(problem.slots[v])):
            if walk.best_before[slot] != graph.predecessor[v, slot]:
                walk.arc_until[arc(graph.unit[v, slot], graph.predecessor[v, slot], v)] = until
                walk.arc_until[arc(graph.unit[v, slot], v, graph.successor[v, slot])] = until
        first, last = move(problem, graph, v, walk.best[1], walk.best_units, walk.best_before)
        makespan = update_ends(problem, graph, first)
        if makespan < best:
            best = makespan
            save(graph, plan)
            if len(problem.down_from):
                last = n - 1
        update_tails(problem, graph, last, best - 1)
    return max(best, problem.fixed_end)
