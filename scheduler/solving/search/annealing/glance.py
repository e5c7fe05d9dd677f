"""Guesses a change's cost from its neighbours alone, so that the hopeless are never made."""

from scheduler.solving.problem import JOB, MACHINE, Indices, Problem
from scheduler.solving.search.annealing.chains import (
    ALTERNATE,
    OPERATION,
    RANK,
    UNITS,
    Chains,
    holder_before,
    slot_on,
)
from scheduler.solving.search.annealing.ripple import working_delay
from scheduler.solving.search.compiled import Int, inlined, signed
from scheduler.solving.search.timing import fit, ready_after

HOPE = 0.2  # how much of the best case's gain is expected, since other paths soon turn critical


@inlined
def glance(problem: Problem, chains: Chains, change: Indices, units: Indices) -> float:
    """0 where it would drag others along. Notes the new neighbours in the change."""
    operation, rank = change[OPERATION], change[RANK]
    earlier, later = chains.before[operation, JOB], chains.after[operation, JOB]
    if chains.rank[earlier] >= rank or (later < len(chains.order) and chains.rank[later] <= rank):
        return 0.0
    gain, relief = _relief(problem, chains, operation)
    end = _new_end(problem, chains, change, units, relief)
    gain = max(gain, chains.flow[operation] * (chains.end[operation] - end))
    return float(_harm(problem, chains, change, units, end) - HOPE * gain)


@inlined
def _relief(problem: Problem, chains: Chains, operation: Int) -> tuple[float, Int]:
    """What those that wait for its machine or tools gain without it, and the most in time."""
    gain, most = 0.0, 0
    for slot in range(MACHINE, signed(problem.slots[operation])):
        follower, free = chains.after[operation, slot], 0
        if chains.cause[follower] == operation:
            for own in range(signed(problem.slots[follower])):
                earlier = chains.before[follower, own]
                earlier = chains.before[operation, slot] if earlier == operation else earlier
                free = max(free, chains.end[earlier])
            sooner = chains.start[follower] - free
            gain, most = gain + chains.flow[follower] * sooner, max(most, sooner)
    return gain, most


@inlined
def _new_end(problem: Problem, chains: Chains, change: Indices, units: Indices, relief: Int) -> Int:
    operation, rules, width = change[OPERATION], problem.rules, chains.unit.shape[1]
    old_rank, slots, ready = chains.rank[operation], problem.slots[operation], 0
    above = signed(change[RANK]) + (change[RANK] > old_rank)
    units[JOB], units[MACHINE] = chains.unit[operation, JOB], change[UNITS + MACHINE]
    for slot in range(signed(slots)):
        earlier = chains.before[operation, JOB]
        if slot > JOB:
            units[slot] = change[UNITS + slot]
            earlier = _last_other(chains, operation, units[slot], slot, above)
            change[UNITS + width + slot] = earlier
        end = max(chains.end[earlier] - relief * (chains.rank[earlier] > old_rank), 0)
        free = ready_after(problem, rules, chains.unit, earlier, end, operation, units, slot)
        ready = max(ready, free)
    return fit(problem, rules, units, slots, ready, problem.time[change[ALTERNATE]])[1]


@inlined
def _harm(problem: Problem, chains: Chains, change: Indices, units: Indices, end: Int) -> float:
    """The worst of its new followers' delays, times that one's flow."""
    operation, rules, held, harm = change[OPERATION], problem.rules, chains.unit, 0.0
    for slot in range(signed(problem.slots[operation])):
        later = chains.after[operation, slot]
        if slot > JOB:
            earlier = change[UNITS + held.shape[1] + slot]
            other = chains.after[earlier, slot_on(chains, earlier, units[slot], slot)]
            later = later if other == operation else other
        if later < len(chains.order) and chains.flow[later] > 0:
            free, start = end, chains.start[later]
            if slot == MACHINE:
                free = ready_after(problem, rules, held, operation, end, later, held[later], slot)
            if free > start:
                delay = working_delay(rules, held[later, MACHINE], start, free)
                harm = max(harm, chains.flow[later] * delay)
    return harm


@inlined
def _last_other(chains: Chains, operation: Int, unit: Int, slot: Int, rank: Int) -> Int:
    """The last node on the unit before this rank, apart from the operation."""
    if unit != chains.unit[operation, slot]:
        return holder_before(chains, unit, slot, rank)
    earlier, later = chains.before[operation, slot], chains.after[operation, slot]
    while earlier < len(chains.order) and chains.rank[earlier] >= rank:
        earlier = chains.before[earlier, slot_on(chains, earlier, unit, slot)]
    while later < len(chains.order) and chains.rank[later] < rank:
        earlier, later = later, chains.after[later, slot_on(chains, later, unit, slot)]
    return earlier
