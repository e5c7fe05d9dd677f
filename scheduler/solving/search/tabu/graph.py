"""A plan as a graph: on each unit that it holds, an operation has a predecessor and a successor.

The nodes are the operations, then an opening node for each unit, which ends when the unit is
ready, then `nothing` (the predecessor in an unused slot) and `closing` (every last successor).
A node's `tail` is the time from its start to the end of the plan along the longest path.
"""

from typing import NamedTuple

import numpy as np

from scheduler.solving.arrays import Indices, Times
from scheduler.solving.evaluation.timing import fit, fit_backwards
from scheduler.solving.problem import FIRST_TOOL, MACHINE, Plan, Problem
from scheduler.solving.runtime.compiled import NEVER, Halt, Int, helper, inlined, signed, unsigned


class Graph(NamedTuple):
    mode: Indices  # by operation
    unit: Indices  # by operation and slot, as are the next three
    predecessor: Indices
    successor: Indices
    place: Indices  # in `sequence`
    sequence: Indices  # for each unit: its opening node, its operations, the closing node
    sequence_start: Indices  # by unit
    sequence_end: Indices  # by unit: where the closing node is
    order: Indices  # topological
    rank: Indices  # by operation: its place in `order`
    time: Times  # by node, as are the next two
    end: Times
    tail: Times
    waits: Halt  # by node; all 0 between moves
    waiting: Indices
    was: Times  # a node, its end and its tail, for each change that lifting an operation made


def new_graph(problem: Problem) -> Graph:
    count, width = len(problem.job), problem.width
    units = len(problem.ready)
    users = np.bincount(np.concatenate([problem.job, problem.modes.machine]), minlength=units)
    tools = problem.modes.needs[problem.modes.first[:-1], FIRST_TOOL:]
    tools = tools[np.arange(FIRST_TOOL, width) < problem.slots[:, None]]
    users += np.repeat(np.bincount(tools, minlength=units), problem.copies)
    room = np.cumsum(users + 2)
    nodes = count + units + 2

    def indices(*shape: int) -> Indices:
        return np.zeros(shape, np.uint32)

    return Graph(
        mode=indices(count),
        unit=indices(count, width),
        predecessor=np.full((count, width), nodes - 2, np.uint32),
        successor=np.full((count, width), nodes - 1, np.uint32),
        place=indices(count, width),
        sequence=indices(room[-1]),
        sequence_start=(room - users - 2).astype(np.uint32),
        sequence_end=indices(units),
        order=indices(count),
        rank=indices(count),
        time=np.zeros(nodes, np.int64),
        end=np.concatenate([np.zeros(count, np.int64), problem.ready, [0, NEVER]]),
        tail=np.zeros(nodes, np.int64),
        waits=np.zeros(nodes, np.uint8),
        waiting=indices(count),
        was=np.zeros((count * width, 3), np.int64),
    )


@helper
def load(problem: Problem, graph: Graph, plan: Plan) -> None:
    """Takes over the plan's sequences. Ends and tails are left to be updated."""
    count = len(graph.order)
    for unit in range(len(graph.sequence_start)):
        graph.sequence_end[unit] = graph.sequence_start[unit] + 1
        graph.sequence[graph.sequence_start[unit]] = count + unit
        graph.sequence[graph.sequence_end[unit]] = len(graph.end) - 1
    for rank in range(count):
        operation = plan.order[rank]
        graph.order[rank], graph.rank[operation] = operation, rank
        graph.mode[operation] = plan.mode[operation]
        graph.time[operation] = problem.modes.work[plan.mode[operation]]
        for slot in range(signed(problem.slots[operation])):
            unit = plan.unit[operation, slot]
            _insert(graph, operation, slot, unit, signed(graph.sequence_end[unit]))


@helper
def save(graph: Graph, plan: Plan) -> None:
    for operation in range(len(graph.order)):
        plan.order[operation] = graph.order[operation]
        plan.mode[operation] = graph.mode[operation]
        plan.end[operation] = graph.end[operation]
        plan.start[operation] = graph.end[operation] - graph.time[operation]
        for slot in range(graph.unit.shape[1]):
            plan.unit[operation, slot] = graph.unit[operation, slot]


@inlined
def end_of(problem: Problem, graph: Graph, operation: Int) -> Int:
    start = max(
        graph.end[graph.predecessor[operation, 0]], graph.end[graph.predecessor[operation, 1]]
    )
    for slot in range(FIRST_TOOL, graph.unit.shape[1]):
        start = max(start, graph.end[graph.predecessor[operation, slot]])
    units, slots = graph.unit[operation], problem.slots[operation]
    return fit(problem, problem.rules, units, slots, start, graph.time[operation])[1]


@inlined
def tail_of(problem: Problem, graph: Graph, operation: Int, deadline: Int) -> Int:
    """Downtime counts where it would fall if the plan were laid backwards from `deadline`."""
    tail = max(graph.tail[graph.successor[operation, 0]], graph.tail[graph.successor[operation, 1]])
    for slot in range(FIRST_TOOL, graph.unit.shape[1]):
        tail = max(tail, graph.tail[graph.successor[operation, slot]])
    units, slots, time = graph.unit[operation], problem.slots[operation], graph.time[operation]
    return deadline - fit_backwards(problem, units, slots, deadline - tail, time)


@helper
def update_ends(problem: Problem, graph: Graph, first_rank: Int) -> Int:
    """Returns the makespan."""
    for operation in graph.order[first_rank:]:
        graph.end[operation] = end_of(problem, graph, operation)
    makespan = 0
    for job in range(1, len(problem.first_operation)):
        makespan = max(makespan, graph.end[problem.first_operation[job] - 1])
    return makespan


@helper
def update_tails(problem: Problem, graph: Graph, last_rank: Int, deadline: Int) -> None:
    for rank in range(last_rank, -1, -1):
        operation = graph.order[unsigned(rank)]
        graph.tail[operation] = tail_of(problem, graph, operation, deadline)


@inlined
def link(graph: Graph, unit: Int, earlier: Int, later: Int) -> None:
    if earlier < len(graph.order):
        graph.successor[earlier, slot_of(graph, earlier, unit)] = later
    if later < len(graph.order):
        graph.predecessor[later, slot_of(graph, later, unit)] = earlier


@inlined
def slot_of(graph: Graph, operation: Int, unit: Int) -> int:
    slot = 0
    while graph.unit[operation, slot] != unit:
        slot += 1
    return slot


@inlined
def place_of(graph: Graph, node: Int, unit: Int) -> Int:
    if node < len(graph.order):
        return signed(graph.place[node, slot_of(graph, node, unit)])
    closing = node == len(graph.end) - 1
    return signed((graph.sequence_end if closing else graph.sequence_start)[unit])


@helper
def move(
    problem: Problem, graph: Graph, operation: Int, mode: Int, units: Indices, before: Indices
) -> tuple[Int, Int]:
    """Puts the operation on `units`, after the nodes `before`. Returns the ranks that changed."""
    graph.mode[operation] = mode
    graph.time[operation] = problem.modes.work[mode]
    for slot in range(MACHINE, signed(problem.slots[operation])):
        _remove(graph, operation, slot)
        unit, earlier = units[slot], before[slot]
        _insert(graph, operation, slot, unit, place_of(graph, earlier, unit) + 1)
    return _restore_order(graph, operation)


@helper
def _remove(graph: Graph, operation: Int, slot: int) -> None:
    unit = graph.unit[operation, slot]
    link(graph, unit, graph.predecessor[operation, slot], graph.successor[operation, slot])
    graph.sequence_end[unit] -= 1
    for place in range(signed(graph.place[operation, slot]), signed(graph.sequence_end[unit]) + 1):
        _put(graph, graph.sequence[place + 1], unit, place)


@helper
def _insert(graph: Graph, operation: Int, slot: int, unit: Int, place: int) -> None:
    graph.unit[operation, slot] = unit
    graph.sequence_end[unit] += 1
    for later in range(signed(graph.sequence_end[unit]), place, -1):
        _put(graph, graph.sequence[later - 1], unit, later)
    _put(graph, operation, unit, place)
    link(graph, unit, graph.sequence[place - 1], operation)
    link(graph, unit, operation, graph.sequence[place + 1])


@inlined
def _put(graph: Graph, node: Int, unit: Int, place: int) -> None:
    graph.sequence[place] = node
    if node < len(graph.order):
        graph.place[node, slot_of(graph, node, unit)] = place


@helper
def _restore_order(graph: Graph, moved: Int) -> tuple[Int, Int]:
    """Among the ranks in dispute, what now waits for `moved` goes behind it, the rest ahead."""
    count, width = graph.unit.shape
    first = last = signed(graph.rank[moved])
    for slot in range(width):
        if graph.successor[moved, slot] < count:
            first = min(first, signed(graph.rank[graph.successor[moved, slot]]))
        if graph.predecessor[moved, slot] < count:
            last = max(last, signed(graph.rank[graph.predecessor[moved, slot]]))
    graph.waits[moved], graph.waiting[0] = 1, moved
    rank, waiting = first, 1
    for operation in graph.order[first : last + 1]:
        if operation == moved:
            continue
        for slot in range(width):
            graph.waits[operation] |= graph.waits[graph.predecessor[operation, slot]]
        if graph.waits[operation]:
            graph.waiting[waiting] = operation
            waiting += 1
        else:
            graph.order[rank], graph.rank[operation] = operation, rank
            rank += 1
    for operation in graph.waiting[:waiting]:
        graph.order[rank], graph.rank[operation] = operation, rank
        graph.waits[operation] = 0
        rank += 1
    return first, last
