"""Draws a move: one or two operations go to another place, mode or tool copy."""

from scheduler.solving.arrays import Indices
from scheduler.solving.evaluation.evaluator import is_copy_of
from scheduler.solving.evaluation.timing import fed_by, feeders, linked_by
from scheduler.solving.parameters import MoveChances
from scheduler.solving.problem import FIRST_TOOL, JOB, MACHINE, Problem
from scheduler.solving.runtime.chance import Random, below, uniform
from scheduler.solving.runtime.compiled import Int, inlined, signed, unsigned
from scheduler.solving.search.annealing.linked_plan import (
    MODE,
    OPERATION,
    RANK,
    UNITS,
    LinkedPlan,
    holder_before,
    slot_on,
    stage,
)


@inlined
def propose(
    problem: Problem, linked: LinkedPlan, operation: Int, chances: MoveChances, random: Random
) -> int:
    """Stages the changes, and returns their number."""
    cause, count = linked.cause[operation], len(linked.order)
    slot = signed(problem.slots[operation]) - 1
    while slot > JOB and linked.before[operation, slot] != cause:
        slot -= 1
    queued = slot > JOB and cause < count
    if uniform(random) < chances.reassign or not queued:
        staged = _reassign(problem, linked, operation, chances, random)
        if staged or not queued:
            return staged
    unit, overtakes = linked.unit[operation, slot], uniform(random) < 0.5
    moved = operation if overtakes else cause
    passed = cause if overtakes else operation
    while uniform(random) < chances.further:
        own = slot_on(linked, passed, unit, slot)
        beyond = linked.before[passed, own] if overtakes else linked.after[passed, own]
        if beyond >= count:
            break
        passed = beyond
    stage(problem, linked, linked.changes[0], moved, linked.rank[passed])
    return 1


@inlined
def _reassign(
    problem: Problem, linked: LinkedPlan, operation: Int, chances: MoveChances, random: Random
) -> int:
    change, count = linked.changes[0], len(linked.order)
    modes = signed(problem.modes.first[operation + 1] - problem.modes.first[operation])
    slot = MACHINE + below(random, signed(problem.slots[operation]) - MACHINE)
    tool = signed(problem.modes.needs[linked.mode[operation], slot])
    copies = signed(problem.copies[tool]) if slot >= FIRST_TOOL else 1
    stays = uniform(random) < chances.stay
    if modes == 1 and copies == 1 and not stays:
        return 0
    rank = _rank_nearby(problem, linked, operation, chances.spread, random)
    stage(problem, linked, change, operation, rank)
    if stays:
        return 1
    if copies > 1:
        copy = signed(linked.unit[operation, slot]) - tool
        change[UNITS + slot] = tool + (copy + 1 + below(random, copies - 1)) % copies
        if modes == 1 or uniform(random) < 0.5:
            return 1
    _other_mode(problem, change, -1, random)
    if uniform(random) >= chances.exchange:
        return 1
    other = holder_before(linked, change[UNITS + MACHINE], signed(MACHINE), rank)
    if other >= count or uniform(random) < 0.5:
        other = linked.after[other, MACHINE]
    if other >= count or problem.job[other] == problem.job[operation]:
        return 1
    second = linked.changes[1]
    stage(problem, linked, second, other, linked.rank[operation])
    if not _other_mode(problem, second, signed(linked.unit[operation, MACHINE]), random):
        second[RANK] = linked.rank[other]
    change[RANK] = linked.rank[other]
    return 2


@inlined
def _other_mode(problem: Problem, change: Indices, machine: Int, random: Random) -> bool:
    """On this machine if it can, which it then returns, or else on any other."""
    first = signed(problem.modes.first[change[OPERATION]])
    count = signed(problem.modes.first[change[OPERATION] + 1]) - first
    chosen = first + below(random, count - 1)
    chosen += count > 1 and chosen >= change[MODE]
    for mode in range(first, first + count * (machine >= 0)):
        if problem.modes.needs[unsigned(mode), MACHINE] == machine:
            chosen = mode
    change[MODE], needs = chosen, problem.modes.needs[unsigned(chosen)]
    for slot in range(MACHINE, signed(problem.slots[change[OPERATION]])):
        if not is_copy_of(problem, change[UNITS + slot], needs[slot]):
            change[UNITS + slot] = needs[slot]
    return bool(change[UNITS + MACHINE] == machine)


@inlined
def _rank_nearby(
    problem: Problem, linked: LinkedPlan, operation: Int, spread: float, random: Random
) -> Int:
    """Between its job's neighbours, and mostly within a few operations on each machine."""
    count, rank = len(linked.order), signed(linked.rank[operation])
    earlier, later = linked.before[operation, JOB], linked.after[operation, JOB]
    reach = int(1 + spread * problem.machine_count / (uniform(random) + 0.05) ** 0.5)
    low = max(signed(linked.rank[earlier]) + 1 if earlier < count else 0, rank - reach)
    high = min(signed(linked.rank[later]) - 1 if later < count else count - 1, rank + reach)
    return low + below(random, high - low + 1)


@inlined
def overtaken(problem: Problem, linked: LinkedPlan, operation: Int) -> Int:
    """An operation of its route that it is now on the wrong side of, or -1."""
    count, rank = len(linked.order), linked.rank[operation]
    earlier, later = linked.before[operation, JOB], linked.after[operation, JOB]
    if earlier < count and linked.rank[earlier] > rank:
        return signed(earlier)
    if later < count and linked.rank[later] < rank:
        return signed(later)
    for link in feeders(problem.rules, operation):
        feeder = linked_by(problem.rules, link)
        if linked.rank[feeder] > rank:
            return signed(feeder)
    for link in fed_by(problem.rules, operation):
        fed = linked_by(problem.rules, link)
        if linked.rank[fed] < rank:
            return signed(fed)
    return -1
