"""A plan as one order of all operations, which is also their order on every unit.

Any order that keeps the jobs' own is a valid plan, so a change needs no test for cycles.
"""

from typing import NamedTuple

import numpy as np

from scheduler.solving.arrays import Indices, Reals, Times
from scheduler.solving.problem import FIRST_TOOL, MACHINE, OPEN, Plan, Problem
from scheduler.solving.runtime.compiled import Int, inlined, signed, unsigned

MOST_CHANGES = 24  # in one move
# A change's columns. Its units follow by slot, then a node near its new place on each, or OPEN.
OPERATION, RANK, MODE, UNITS = range(4)
NODE, START, END, CAUSE = range(4)


class LinkedPlan(NamedTuple):
    """The nodes are the operations, the units' openings, and one that closes every unit."""

    order: Indices  # by start, between moves
    rank: Indices  # by node: an operation's place in `order`, else 0
    mode: Indices
    unit: Indices  # by operation and slot
    before: Indices  # by node and slot, as is the next; an opening uses the machine's slot
    after: Indices
    start: Times  # by node, as are the next five
    end: Times
    cause: Indices  # the node that it waited for
    flow: Reals  # what a later end would cost: the weights of missed deadlines that wait for it
    marked: Indices  # the last move that had to look at it
    delay: Reals  # all 0 between moves
    critical: Indices  # the operations that have a flow
    changes: Indices  # of the move under way
    was: Times  # NODE, START, END and CAUSE of what that move has looked at


def linked_plan_of(problem: Problem, plan: Plan) -> LinkedPlan:
    count, width = plan.unit.shape
    nodes = count + len(problem.ready) + 1
    linked = LinkedPlan(
        order=plan.by_start(),
        rank=np.zeros(nodes, np.uint32),
        mode=plan.mode.copy(),
        unit=plan.unit.copy(),
        before=np.zeros((nodes, width), np.uint32),
        after=np.full((nodes, width), nodes - 1, np.uint32),
        start=np.concatenate([plan.start, problem.ready, [0]]),
        end=np.concatenate([plan.end, problem.ready, [0]]),
        cause=np.full(nodes, nodes - 1, np.uint32),
        flow=np.zeros(nodes),
        marked=np.zeros(nodes, np.uint32),
        delay=np.zeros(nodes),
        critical=np.zeros(count + 1, np.uint32),
        changes=np.zeros((MOST_CHANGES, UNITS + 2 * width), np.uint32),
        was=np.zeros((nodes, 4), np.int64),
    )
    linked.rank[linked.order] = np.arange(count)
    ranks, slots = np.nonzero(np.arange(width) < problem.slots[linked.order, None])
    by_unit = np.argsort(plan.unit[linked.order[ranks], slots], kind="stable")
    operations, slots = linked.order[ranks[by_unit]], slots[by_unit]
    units = plan.unit[operations, slots]
    opens = np.diff(units, prepend=-1) != 0
    earlier = np.where(opens, count + units, np.roll(operations, 1))
    linked.before[operations, slots] = earlier
    linked.after[earlier, np.where(opens, MACHINE, np.roll(slots, 1))] = operations
    return linked


@inlined
def stage(problem: Problem, linked: LinkedPlan, change: Indices, operation: Int, rank: Int) -> None:
    """A change that takes the operation to another rank, and as yet leaves its units."""
    width = linked.unit.shape[1]
    change[OPERATION], change[RANK], change[MODE] = operation, rank, linked.mode[operation]
    for slot in range(MACHINE, signed(problem.slots[operation])):
        change[UNITS + slot], change[UNITS + width + slot] = linked.unit[operation, slot], OPEN


@inlined
def swap_in(problem: Problem, linked: LinkedPlan, change: Indices) -> bool:
    """Makes the change, and leaves its undoing in its place. False if it makes no difference."""
    operation, width = change[OPERATION], linked.unit.shape[1]
    rank, differs = signed(linked.rank[operation]), linked.mode[operation] != change[MODE]
    _reorder(linked, operation, rank, signed(change[RANK]))
    change[RANK] = rank
    linked.mode[operation], change[MODE] = change[MODE], linked.mode[operation]
    for slot in range(MACHINE, signed(problem.slots[operation])):
        left, unit = linked.unit[operation, slot], change[UNITS + slot]
        earlier, near = linked.before[operation, slot], change[UNITS + width + slot]
        change[UNITS + slot], change[UNITS + width + slot] = left, earlier
        _join(linked, left, slot, earlier, linked.after[operation, slot])
        linked.unit[operation, slot] = unit
        if near == OPEN and unit == left:
            near = earlier
        elif near == OPEN:
            near = holder_before(linked, unit, slot, linked.rank[operation])
        _insert(linked, operation, slot, near)
        differs |= unit != left or linked.before[operation, slot] != earlier
    return bool(differs)


@inlined
def holder_before(linked: LinkedPlan, unit: Int, slot: Int, rank: Int) -> Int:
    """The last node before a rank that holds the unit, which is a machine or else a tool."""
    for earlier in range(signed(rank) - 1, -1, -1):
        operation = linked.order[unsigned(earlier)]
        if slot == MACHINE:
            if linked.unit[operation, MACHINE] == unit:
                return operation
        else:
            for other in range(FIRST_TOOL, linked.unit.shape[1]):
                if linked.unit[operation, other] == unit:
                    return operation
    return unsigned(len(linked.order) + signed(unit))


@inlined
def slot_on(linked: LinkedPlan, node: Int, unit: Int, slot: Int) -> Int:
    """Where a node holds the unit that another holds in `slot`."""
    if slot == MACHINE or node >= len(linked.order):
        return MACHINE
    found = FIRST_TOOL
    while linked.unit[node, found] != unit:
        found += 1
    return found


@inlined
def sort_by_start(linked: LinkedPlan, first: Int, last: Int) -> None:
    """Starts grow along every unit, so this changes no unit's order."""
    order = linked.order
    for rank in range(max(first, 1), len(order)):
        operation, place = order[unsigned(rank)], rank
        start = linked.start[operation]
        while place and linked.start[order[unsigned(place - 1)]] > start:
            order[unsigned(place)] = order[unsigned(place - 1)]
            linked.rank[order[unsigned(place)]] = place
            place -= 1
        if place < rank:
            order[unsigned(place)], linked.rank[operation] = operation, place
        elif rank > last:
            return


@inlined
def save(linked: LinkedPlan, plan: Plan) -> None:
    for operation in range(len(linked.order)):
        plan.order[operation] = linked.order[operation]
        plan.mode[operation] = linked.mode[operation]
        plan.start[operation], plan.end[operation] = linked.start[operation], linked.end[operation]
        for slot in range(MACHINE, linked.unit.shape[1]):
            plan.unit[operation, slot] = linked.unit[operation, slot]


@inlined
def _reorder(linked: LinkedPlan, operation: Int, rank: Int, target: Int) -> None:
    step = 1 if target > rank else -1
    while rank != target:
        other = linked.order[unsigned(rank + step)]
        linked.order[unsigned(rank)], linked.rank[other] = other, rank
        rank += step
    linked.order[unsigned(rank)], linked.rank[operation] = operation, rank


@inlined
def _insert(linked: LinkedPlan, operation: Int, slot: Int, earlier: Int) -> None:
    unit, rank, count = linked.unit[operation, slot], linked.rank[operation], len(linked.order)
    while earlier < count and linked.rank[earlier] > rank:
        earlier = linked.before[earlier, slot_on(linked, earlier, unit, slot)]
    while True:
        later = linked.after[earlier, slot_on(linked, earlier, unit, slot)]
        if later >= count or linked.rank[later] > rank:
            break
        earlier = later
    _join(linked, unit, slot, earlier, operation)
    _join(linked, unit, slot, operation, later)


@inlined
def _join(linked: LinkedPlan, unit: Int, slot: Int, earlier: Int, later: Int) -> None:
    linked.after[earlier, slot_on(linked, earlier, unit, slot)] = later
    linked.before[later, slot_on(linked, later, unit, slot)] = earlier
