"""Draws a move: one or two operations go to another place, machine or tool copy."""

from typing import NamedTuple

from scheduler.solving.problem import FIRST_TOOL, JOB, MACHINE, Indices, Problem, Rules
from scheduler.solving.search.annealing.chains import (
    ALTERNATE,
    OPERATION,
    RANK,
    UNITS,
    Chains,
    holder_before,
    slot_on,
    stage,
)
from scheduler.solving.search.compiled import Int, Random, below, inlined, signed, uniform, unsigned

SPREAD = 1.5


class Mix(NamedTuple):
    """The chances in drawing a move."""

    anywhere: float  # that the operation need not be critical
    reassign: float  # that it goes to another machine or tool copy, if it waits for one
    stay: float  # that it then only takes another place nearby
    exchange: float  # that one which it displaces goes elsewhere too
    further: float  # that it passes one more in its queue


@inlined
def propose(
    problem: Problem, chains: Chains, changes: Indices, operation: Int, mix: Mix, random: Random
) -> int:
    """Stages the changes, and returns their number."""
    cause, count = chains.cause[operation], len(chains.order)
    slot = signed(problem.slots[operation]) - 1
    while slot > JOB and chains.before[operation, slot] != cause:
        slot -= 1
    queued = slot > JOB and cause < count
    if uniform(random) < mix.reassign or not queued:
        staged = _reassign(problem, chains, changes, operation, mix, random)
        if staged or not queued:
            return staged
    unit, overtakes = chains.unit[operation, slot], uniform(random) < 0.5
    moved = operation if overtakes else cause
    passed = cause if overtakes else operation
    while uniform(random) < mix.further:
        own = slot_on(chains, passed, unit, slot)
        beyond = chains.before[passed, own] if overtakes else chains.after[passed, own]
        if beyond >= count:
            break
        passed = beyond
    stage(problem, chains, changes[0], moved, chains.rank[passed])
    return 1


@inlined
def _reassign(
    problem: Problem, chains: Chains, changes: Indices, operation: Int, mix: Mix, random: Random
) -> int:
    change, count = changes[0], len(chains.order)
    alternates = signed(problem.first_alternate[operation + 1] - problem.first_alternate[operation])
    slot = MACHINE + below(random, signed(problem.slots[operation]) - MACHINE)
    tool = signed(problem.tool[operation, slot])
    copies = signed(problem.copies[tool]) if slot >= FIRST_TOOL else 1
    stays = uniform(random) < mix.stay
    if alternates == 1 and copies == 1 and not stays:
        return 0
    rank = _rank_nearby(problem, chains, operation, random)
    stage(problem, chains, change, operation, rank)
    if stays:
        return 1
    if copies > 1:
        copy = signed(chains.unit[operation, slot]) - tool
        change[UNITS + slot] = tool + (copy + 1 + below(random, copies - 1)) % copies
        if alternates == 1 or uniform(random) < 0.5:
            return 1
    _other_alternate(problem, change, -1, random)
    if uniform(random) >= mix.exchange:
        return 1
    other = holder_before(chains, change[UNITS + MACHINE], signed(MACHINE), rank)
    if other >= count or uniform(random) < 0.5:
        other = chains.after[other, MACHINE]
    if other >= count or problem.job[other] == problem.job[operation]:
        return 1
    stage(problem, chains, changes[1], other, chains.rank[operation])
    if not _other_alternate(problem, changes[1], signed(chains.unit[operation, MACHINE]), random):
        changes[1, RANK] = chains.rank[other]
    change[RANK] = chains.rank[other]
    return 2


@inlined
def _other_alternate(problem: Problem, change: Indices, machine: Int, random: Random) -> bool:
    """On this machine if it can, which it then returns, or else on any other."""
    first = signed(problem.first_alternate[change[OPERATION]])
    count = signed(problem.first_alternate[change[OPERATION] + 1]) - first
    chosen = first + below(random, count - 1)
    chosen += count > 1 and chosen >= change[ALTERNATE]
    for alternate in range(first, first + count * (machine >= 0)):
        if problem.machine[unsigned(alternate)] == machine:
            chosen = alternate
    change[ALTERNATE], change[UNITS + MACHINE] = chosen, problem.machine[unsigned(chosen)]
    return bool(change[UNITS + MACHINE] == machine)


@inlined
def _rank_nearby(problem: Problem, chains: Chains, operation: Int, random: Random) -> Int:
    """Between its job's neighbours, and mostly within a few operations on each machine."""
    count, rank = len(chains.order), signed(chains.rank[operation])
    earlier, later = chains.before[operation, JOB], chains.after[operation, JOB]
    reach = int(1 + SPREAD * problem.machine_count / (uniform(random) + 0.05) ** 0.5)
    low = max(signed(chains.rank[earlier]) + 1 if earlier < count else 0, rank - reach)
    high = min(signed(chains.rank[later]) - 1 if later < count else count - 1, rank + reach)
    return low + below(random, high - low + 1)


@inlined
def overtaken(problem: Problem, rules: Rules | None, chains: Chains, operation: Int) -> Int:
    """An operation of its route that it is now on the wrong side of, or -1."""
    count, rank = len(chains.order), chains.rank[operation]
    earlier, later = chains.before[operation, JOB], chains.after[operation, JOB]
    if earlier < count and chains.rank[earlier] > rank:
        return signed(earlier)
    if later < count and chains.rank[later] < rank:
        return signed(later)
    if rules is not None:
        for link in range(rules.first_feeder[operation], rules.first_feeder[operation + 1]):
            if chains.rank[rules.feeder[link]] > rank:
                return signed(rules.feeder[link])
        for link in range(rules.first_fed[operation], rules.first_fed[operation + 1]):
            if chains.rank[rules.fed[link]] < rank:
                return signed(rules.fed[link])
    return -1
