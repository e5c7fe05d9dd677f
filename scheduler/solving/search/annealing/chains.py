"""A plan as one order of all operations, which is also their order on every unit.

Any order that keeps the jobs' own is a valid plan, so a change needs no test for cycles.
"""

from typing import NamedTuple

import numpy as np

from scheduler.solving.problem import (
    FIRST_TOOL,
    MACHINE,
    OPEN,
    Indices,
    Plan,
    Problem,
    Reals,
    Times,
)
from scheduler.solving.search.compiled import Int, inlined, signed, unsigned

MOST_CHANGES = 24  # in one move
# A change's columns. Its units follow by slot, then a node near its new place on each, or OPEN.
OPERATION, RANK, ALTERNATE, UNITS = range(4)


class Chains(NamedTuple):
    """The nodes are the operations, the units' openings, and one that closes every unit."""

    order: Indices  # by start, between moves
    rank: Indices  # by node: an operation's place in `order`, else 0
    alternate: Indices
    unit: Indices  # by operation and slot
    before: Indices  # by node and slot, as is the next; an opening uses the machine's slot
    after: Indices
    start: Times  # by node, as are the rest
    end: Times
    cause: Indices  # the node that it waited for
    flow: Reals  # what a later end would cost: the weights of the late jobs that wait for it


def new_chains(problem: Problem, plan: Plan) -> Chains:
    count, width = plan.unit.shape
    nodes = count + len(problem.ready) + 1
    chains = Chains(
        order=plan.by_start(),
        rank=np.zeros(nodes, np.uint32),
        alternate=plan.alternate.copy(),
        unit=plan.unit.copy(),
        before=np.zeros((nodes, width), np.uint32),
        after=np.full((nodes, width), nodes - 1, np.uint32),
        start=np.concatenate([plan.start, problem.ready, [0]]),
        end=np.concatenate([plan.end, problem.ready, [0]]),
        cause=np.full(nodes, nodes - 1, np.uint32),
        flow=np.zeros(nodes),
    )
    chains.rank[chains.order] = np.arange(count)
    ranks, slots = np.nonzero(np.arange(width) < problem.slots[chains.order, None])
    by_unit = np.argsort(plan.unit[chains.order[ranks], slots], kind="stable")
    operations, slots = chains.order[ranks[by_unit]], slots[by_unit]
    units = plan.unit[operations, slots]
    opens = np.diff(units, prepend=-1) != 0
    earlier = np.where(opens, count + units, np.roll(operations, 1))
    chains.before[operations, slots] = earlier
    chains.after[earlier, np.where(opens, MACHINE, np.roll(slots, 1))] = operations
    return chains


def new_changes(problem: Problem) -> Indices:
    return np.zeros((MOST_CHANGES, UNITS + 2 * problem.tool.shape[1]), np.uint32)


@inlined
def stage(problem: Problem, chains: Chains, change: Indices, operation: Int, rank: Int) -> None:
    """A change that takes the operation to another rank, and as yet leaves its units."""
    width = chains.unit.shape[1]
    change[OPERATION], change[RANK], change[ALTERNATE] = (
        operation,
        rank,
        chains.alternate[operation],
    )
    for slot in range(MACHINE, signed(problem.slots[operation])):
        change[UNITS + slot], change[UNITS + width + slot] = chains.unit[operation, slot], OPEN


@inlined
def swap_in(problem: Problem, chains: Chains, change: Indices) -> bool:
    """Makes the change, and leaves its undoing in its place. False if no unit's order differs."""
    operation, width = change[OPERATION], chains.unit.shape[1]
    rank, differs = signed(chains.rank[operation]), False
    _reorder(chains, operation, rank, signed(change[RANK]))
    change[RANK] = rank
    chains.alternate[operation], change[ALTERNATE] = change[ALTERNATE], chains.alternate[operation]
    for slot in range(MACHINE, signed(problem.slots[operation])):
        left, unit = chains.unit[operation, slot], change[UNITS + slot]
        earlier, near = chains.before[operation, slot], change[UNITS + width + slot]
        change[UNITS + slot], change[UNITS + width + slot] = left, earlier
        _join(chains, left, slot, earlier, chains.after[operation, slot])
        chains.unit[operation, slot] = unit
        if near == OPEN:
            near = (
                earlier
                if unit == left
                else holder_before(chains, unit, slot, chains.rank[operation])
            )
        _insert(chains, operation, slot, near)
        differs |= unit != left or chains.before[operation, slot] != earlier
    return differs


@inlined
def holder_before(chains: Chains, unit: Int, slot: Int, rank: Int) -> Int:
    """The last node before a rank that holds the unit, which is a machine or else a tool."""
    for earlier in range(signed(rank) - 1, -1, -1):
        operation = chains.order[unsigned(earlier)]
        if slot == MACHINE:
            if chains.unit[operation, MACHINE] == unit:
                return operation
        else:
            for other in range(FIRST_TOOL, chains.unit.shape[1]):
                if chains.unit[operation, other] == unit:
                    return operation
    return unsigned(len(chains.order) + signed(unit))


@inlined
def slot_on(chains: Chains, node: Int, unit: Int, slot: Int) -> Int:
    """Where a node holds the unit that another holds in `slot`."""
    if slot == MACHINE or node >= len(chains.order):
        return MACHINE
    found = FIRST_TOOL
    while chains.unit[node, found] != unit:
        found += 1
    return found


@inlined
def sort_by_start(chains: Chains, first: Int, last: Int) -> None:
    """Starts grow along every unit, so this changes no unit's order."""
    order = chains.order
    for rank in range(max(first, 1), len(order)):
        operation, place = order[unsigned(rank)], rank
        start = chains.start[operation]
        while place and chains.start[order[unsigned(place - 1)]] > start:
            order[unsigned(place)] = order[unsigned(place - 1)]
            chains.rank[order[unsigned(place)]] = place
            place -= 1
        if place < rank:
            order[unsigned(place)], chains.rank[operation] = operation, place
        elif rank > last:
            return


@inlined
def save(chains: Chains, plan: Plan) -> None:
    for operation in range(len(chains.order)):
        plan.order[operation] = chains.order[operation]
        plan.alternate[operation] = chains.alternate[operation]
        plan.start[operation], plan.end[operation] = chains.start[operation], chains.end[operation]
        for slot in range(MACHINE, chains.unit.shape[1]):
            plan.unit[operation, slot] = chains.unit[operation, slot]


@inlined
def _reorder(chains: Chains, operation: Int, rank: Int, target: Int) -> None:
    step = 1 if target > rank else -1
    while rank != target:
        other = chains.order[unsigned(rank + step)]
        chains.order[unsigned(rank)], chains.rank[other] = other, rank
        rank += step
    chains.order[unsigned(rank)], chains.rank[operation] = operation, rank


@inlined
def _insert(chains: Chains, operation: Int, slot: Int, earlier: Int) -> None:
    unit, rank, count = chains.unit[operation, slot], chains.rank[operation], len(chains.order)
    while earlier < count and chains.rank[earlier] > rank:
        earlier = chains.before[earlier, slot_on(chains, earlier, unit, slot)]
    while True:
        later = chains.after[earlier, slot_on(chains, earlier, unit, slot)]
        if later >= count or chains.rank[later] > rank:
            break
        earlier = later
    _join(chains, unit, slot, earlier, operation)
    _join(chains, unit, slot, operation, later)


@inlined
def _join(chains: Chains, unit: Int, slot: Int, earlier: Int, later: Int) -> None:
    chains.after[earlier, slot_on(chains, earlier, unit, slot)] = later
    chains.before[later, slot_on(chains, later, unit, slot)] = earlier
