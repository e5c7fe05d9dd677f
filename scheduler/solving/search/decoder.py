"""Turns an order of operations into a plan: each starts as soon as its units are ready for it."""

from typing import NamedTuple

import numpy as np

from scheduler.solving.problem import (
    FIRST_TOOL,
    JOB,
    MACHINE,
    OPEN,
    TOO_LATE,
    Indices,
    Plan,
    Problem,
    Reals,
    Rules,
    Times,
    measured,
    open_plan,
)
from scheduler.solving.search.compiled import (
    NEVER,
    Int,
    helper,
    inlined,
    kernel,
    signed,
    uncompiled,
)
from scheduler.solving.search.timing import fit, parts_ready, ready_after


class Floor(NamedTuple):
    """The shop while a plan is being laid out."""

    free_at: Times  # by unit, as is the next
    last: Indices  # the node that it served last
    job: Times  # by job: NEXT, OWED, LACKING, and a stack of those that are RELEASED


NEXT, OWED, LACKING, RELEASED = range(4)


def new_floor(problem: Problem) -> Floor:
    units, jobs = len(problem.ready), len(problem.due)
    return Floor(
        np.zeros(units, np.int64), np.zeros(units, np.uint32), np.zeros((jobs, 4), np.int64)
    )


def complete(problem: Problem, outline: Plan, compiled: bool = True) -> Plan:
    """Fills in the times, and the choices that `outline` leaves open, in place."""
    (decode if compiled else uncompiled(decode))(problem, outline, new_floor(problem))
    return measured(problem, outline)


def first_plan(problem: Problem, compiled: bool = True) -> Plan:
    """At once: every job's first operation, then every second one, and so on."""
    plan = open_plan(problem)
    position = np.arange(len(problem.job)) - problem.first_operation[problem.job]
    plan.order[:] = np.argsort(position, kind="stable")
    return complete(problem, plan, compiled)


@kernel
def decode(problem: Problem, plan: Plan, floor: Floor) -> Int:
    """The makespan. An open machine goes to the earliest finish (the paper's equation 2)."""
    _put_feeders_first(problem, problem.rules, plan.order, floor.job)
    clear(problem, floor)
    makespan = problem.fixed_end
    for operation in plan.order:
        units, slots = plan.unit[operation], problem.slots[operation]
        units[JOB] = problem.job[operation]
        for slot in range(FIRST_TOOL, slots):
            if units[slot] == OPEN:
                units[slot] = first_free_copy(problem, problem.tool[operation, slot], floor.free_at)
        first = signed(plan.alternate[operation])
        last = first + 1
        if first == OPEN:
            first = signed(problem.first_alternate[operation])
            last = signed(problem.first_alternate[operation + 1])
        chosen, chosen_start, earliest = first, 0, NEVER
        for alternate in range(first, last):
            start, end = times_on(problem, plan, floor, operation, alternate)
            # Of two that finish together, the shorter leaves its machine and tool free for longer.
            if end < earliest or (
                end == earliest and problem.time[alternate] < problem.time[chosen]
            ):
                chosen, chosen_start, earliest = alternate, start, end
        occupy(problem, plan, floor, operation, chosen, chosen_start, earliest)
        makespan = max(makespan, earliest)
    return makespan


@inlined
def clear(problem: Problem, floor: Floor) -> None:
    for unit in range(len(floor.free_at)):
        floor.free_at[unit], floor.last[unit] = problem.ready[unit], len(problem.job) + unit


@inlined
def times_on(
    problem: Problem, plan: Plan, floor: Floor, operation: Int, alternate: Int
) -> tuple[Int, Int]:
    """Its start and end if it came next, with the job and the tools that `plan` gives it."""
    units, slots, rules = plan.unit[operation], problem.slots[operation], problem.rules
    units[MACHINE] = problem.machine[alternate]
    ready = parts_ready(problem, rules, plan.unit, plan.end, operation, alternate)[0]
    for slot in range(signed(slots)):
        last, end = floor.last[units[slot]], floor.free_at[units[slot]]
        ready = max(
            ready, ready_after(problem, rules, plan.unit, last, end, operation, units, slot)
        )
    return fit(problem, rules, units, slots, ready, problem.time[alternate])


@inlined
def occupy(
    problem: Problem, plan: Plan, floor: Floor, operation: Int, alternate: Int, start: Int, end: Int
) -> None:
    units = plan.unit[operation]
    units[MACHINE], plan.alternate[operation] = problem.machine[alternate], alternate
    plan.start[operation], plan.end[operation] = start, end
    for slot in range(signed(problem.slots[operation])):
        floor.free_at[units[slot]], floor.last[units[slot]] = end, operation


@inlined
def lateness_of(problem: Problem, end: Times, makespan: Int) -> float:
    """As `measured` has it."""
    lateness = 0.0
    for job in range(len(problem.due)):
        late = max(end[problem.first_operation[job + 1] - 1] - problem.due[job], 0)
        late += TOO_LATE * (makespan >= TOO_LATE)
        lateness += float(problem.weight[job]) * late
    return lateness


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
    if len(rules.feeder) == 0:
        return
    for job in range(len(state)):
        first = problem.first_operation[job]
        state[job, NEXT], state[job, OWED] = first, 0
        state[job, LACKING] = rules.first_feeder[first + 1] - rules.first_feeder[first]
    placed = 0
    for position in range(len(order)):
        state[0, RELEASED] = problem.job[order[position]]
        state[state[0, RELEASED], OWED] += 1
        released = 1
        while released:
            released -= 1
            job = state[released, RELEASED]
            while state[job, OWED] and not state[job, LACKING]:
                operation = order[placed] = state[job, NEXT]
                placed += 1
                state[job, NEXT] += 1
                state[job, OWED] -= 1
                for link in range(rules.first_fed[operation], rules.first_fed[operation + 1]):
                    assembly = problem.job[rules.fed[link]]
                    state[assembly, LACKING] -= 1
                    if not state[assembly, LACKING]:
                        state[released, RELEASED] = assembly
                        released += 1
