"""Gives an order of operations its times and its cost. Each starts as soon as it can."""

from typing import NamedTuple

import numpy as np

from scheduler.solving.arrays import Indices, Reals, Times
from scheduler.solving.evaluation.timing import (
    fed_by,
    feeders,
    fit,
    linked_by,
    ready_after,
    released,
)
from scheduler.solving.problem import (
    FIRST_TOOL,
    JOB,
    MACHINE,
    OPEN,
    TOO_LATE,
    Plan,
    Problem,
    open_plan,
)
from scheduler.solving.rules import Rules
from scheduler.solving.runtime.compiled import (
    NEVER,
    Int,
    helper,
    inlined,
    kernel,
    signed,
    uncompiled,
)


class Floor(NamedTuple):
    """The shop floor while a plan is being laid out."""

    free_at: Times  # by unit, as is the next
    last: Indices  # the node that it served last
    job: Times  # by job: NEXT, OWED, LACKING, and a stack of those that are UNBLOCKED


NEXT, OWED, LACKING, UNBLOCKED = range(4)


def new_floor(problem: Problem) -> Floor:
    units, jobs = len(problem.ready), problem.job_count
    return Floor(
        np.zeros(units, np.int64), np.zeros(units, np.uint32), np.zeros((jobs, 4), np.int64)
    )


def evaluate(problem: Problem, outline: Plan, compiled: bool = True) -> Plan:
    """Fills in the times, and the choices that `outline` leaves open, in place."""
    run = decode if compiled else uncompiled(decode)
    lateness, makespan = run(problem, outline, new_floor(problem))
    return outline._replace(lateness=float(lateness), makespan=int(makespan))


def first_plan(problem: Problem, compiled: bool = True) -> Plan:
    """At once: every job's first operation, then every second one, and so on."""
    plan = open_plan(problem)
    position = np.arange(len(problem.job)) - problem.first_operation[problem.job]
    plan.order[:] = np.argsort(position, kind="stable")
    return evaluate(problem, plan, compiled)


@kernel
def decode(problem: Problem, plan: Plan, floor: Floor) -> tuple[float, Int]:
    """Returns its rank. An open mode is the one that finishes first (the paper's equation 2)."""
    _put_feeders_first(problem, problem.rules, plan.order, floor.job)
    clear(problem, floor)
    modes = problem.modes
    for operation in plan.order:
        first = signed(plan.mode[operation])
        last = first + 1
        if first == OPEN:
            first, last = signed(modes.first[operation]), signed(modes.first[operation + 1])
        chosen, chosen_start, earliest = first, 0, NEVER
        for mode in range(first, last):
            start, end = times_in(problem, plan, floor, operation, mode)
            # Of two that finish together, the shorter leaves its machine and tool free for longer.
            if end < earliest or (end == earliest and modes.work[mode] < modes.work[chosen]):
                chosen, chosen_start, earliest = mode, start, end
        occupy(problem, plan, floor, operation, chosen, chosen_start, earliest)
    return rank_of_ends(problem, plan.end)


@inlined
def rank_of_ends(problem: Problem, end: Times) -> tuple[float, Int]:
    """The lateness and the makespan."""
    deadlines, makespan, lateness, weights = problem.deadlines, problem.fixed_end, 0.0, 0.0
    for index in range(len(deadlines.operation)):
        ends, weight = end[deadlines.operation[index]], float(deadlines.weight[index])
        makespan, weights = max(makespan, ends), weights + weight
        lateness += weight * max(ends - deadlines.time[index], 0)
    if makespan >= TOO_LATE:  # worse than any real plan, even if the job in question has no weight
        lateness += weights * TOO_LATE
    return lateness, makespan


@inlined
def clear(problem: Problem, floor: Floor) -> None:
    for unit in range(len(floor.free_at)):
        floor.free_at[unit], floor.last[unit] = problem.ready[unit], len(problem.job) + unit


@inlined
def times_in(
    problem: Problem, plan: Plan, floor: Floor, operation: Int, mode: Int
) -> tuple[Int, Int]:
    """Its start and end in this mode, if it came next."""
    units, slots, rules = plan.unit[operation], problem.slots[operation], problem.rules
    take_units(problem, floor.free_at, units, slots, mode)
    ready = released(problem, rules, plan.unit, plan.end, operation, mode)[0]
    for slot in range(signed(slots)):
        last, end = floor.last[units[slot]], floor.free_at[units[slot]]
        ready = max(
            ready, ready_after(problem, rules, plan.unit, last, end, operation, units, slot)
        )
    return fit(problem, rules, units, slots, ready, problem.modes.work[mode])


@inlined
def occupy(
    problem: Problem, plan: Plan, floor: Floor, operation: Int, mode: Int, start: Int, end: Int
) -> None:
    units, slots = plan.unit[operation], problem.slots[operation]
    take_units(problem, floor.free_at, units, slots, mode)
    plan.mode[operation], plan.start[operation], plan.end[operation] = mode, start, end
    for slot in range(signed(slots)):
        floor.free_at[units[slot]], floor.last[units[slot]] = end, operation


@inlined
def take_units(
    problem: Problem, free_at: Times | Reals, units: Indices, slots: Int, mode: Int
) -> None:
    """Those that the mode needs. A copy that has been chosen stays; else it is the first free."""
    needs = problem.modes.needs[mode]
    units[JOB], units[MACHINE] = needs[JOB], needs[MACHINE]
    for slot in range(FIRST_TOOL, signed(slots)):
        if not is_copy_of(problem, units[slot], needs[slot]):
            units[slot] = first_free_copy(problem, needs[slot], free_at)


@inlined
def is_copy_of(problem: Problem, unit: Int, first: Int) -> bool:
    return bool(0 <= signed(unit) - signed(first) < signed(problem.copies[first]))


@inlined
def first_free_copy(problem: Problem, tool: Int, free_at: Times | Reals) -> Int:
    chosen = signed(tool)
    for copy in range(signed(tool) + 1, signed(tool) + signed(problem.copies[tool])):
        if free_at[copy] < free_at[chosen]:
            chosen = copy
    return chosen


@helper
def _put_feeders_first(problem: Problem, rules: Rules | None, order: Indices, state: Times) -> None:
    """An operation that comes before its job's feeders are done is put off until they are."""
    if rules is None:
        return
    if len(rules.link) == 0:
        return
    for job in range(len(state)):
        first = problem.first_operation[job]
        state[job, NEXT], state[job, OWED] = first, 0
        state[job, LACKING] = len(feeders(rules, first))
    placed = 0
    for position in range(len(order)):
        state[0, UNBLOCKED] = problem.job[order[position]]
        state[state[0, UNBLOCKED], OWED] += 1
        unblocked = 1
        while unblocked:
            unblocked -= 1
            job = state[unblocked, UNBLOCKED]
            while state[job, OWED] and not state[job, LACKING]:
                order[placed] = state[job, NEXT]
                placed += 1
                state[job, NEXT] += 1
                state[job, OWED] -= 1
                for link in fed_by(rules, order[placed - 1]):
                    later = linked_by(rules, link)
                    assembly = problem.job[later]
                    state[assembly, LACKING] -= 1
                    if not state[assembly, LACKING]:
                        state[unblocked, UNBLOCKED] = assembly
                        unblocked += 1
