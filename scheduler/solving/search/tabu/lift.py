"""Takes an operation off its machine and tools for a moment, to see where else it could go.

Only its neighbours' ends and tails are corrected, so a step needs no pass over the whole plan for
each operation that it tries. The other values stay too high, which is safe: they still grow along
every path, and that is all that the test for cycles needs.
"""

from scheduler.solving.problem import JOB, MACHINE, Problem
from scheduler.solving.runtime.compiled import Int, inlined, signed, unsigned
from scheduler.solving.search.tabu.graph import Graph, end_of, link, tail_of

NODE, END, TAIL = range(3)


@inlined
def lift(problem: Problem, graph: Graph, operation: Int, deadline: Int) -> int:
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
            changes = _note(graph, changes, node)
            graph.end[node] = end
        for earlier in range(place - 1, signed(graph.sequence_start[unit]), -1):
            node = graph.sequence[unsigned(earlier)]
            tail = tail_of(problem, graph, node, deadline)
            if graph.end[node] <= job_end or tail == graph.tail[node]:
                break
            changes = _note(graph, changes, node)
            graph.tail[node] = tail
    return changes


@inlined
def put_back(problem: Problem, graph: Graph, operation: Int, changes: int) -> None:
    for index in range(changes - 1, -1, -1):
        was = graph.was[unsigned(index)]
        graph.end[unsigned(was[NODE])], graph.tail[unsigned(was[NODE])] = was[END], was[TAIL]
    for slot in range(MACHINE, signed(problem.slots[operation])):
        unit = graph.unit[operation, slot]
        link(graph, unit, graph.predecessor[operation, slot], operation)
        link(graph, unit, operation, graph.successor[operation, slot])


@inlined
def _note(graph: Graph, changes: int, node: Int) -> int:
    was = graph.was[unsigned(changes)]
    was[NODE], was[END], was[TAIL] = node, graph.end[node], graph.tail[node]
    return changes + 1
