"""Turns an order of operations into a plan: each starts as soon as its units are free."""

import numpy as np

from scheduler.solving.problem import (
    FIRST_TOOL,
    JOB,
    MACHINE,
    OPEN,
    Indices,
    Plan,
    Problem,
    Reals,
    Times,
)
from scheduler.solving.search.compiled import NEVER, Int, inlined, kernel, signed
from scheduler.solving.search.timing import earliest_start


def complete(problem: Problem, outline: Plan) -> Plan:
    """Fills in the start times, and the choices that `outline` leaves open, in place."""
    return outline._replace(makespan=int(decode(problem, outline, np.empty_like(problem.ready))))


@kernel
def decode(problem: Problem, plan: Plan, free_at: Times) -> Int:
    """An open machine goes to the earliest finish (the paper's equation 2)."""
    for unit in range(len(free_at)):
        free_at[unit] = problem.ready[unit]
    makespan = problem.fixed_end
    for operation in plan.order:
        units, slots = plan.unit[operation], problem.slots[operation]
        units[JOB] = problem.job[operation]
        ready = free_at[units[JOB]]
        for slot in range(FIRST_TOOL, slots):
            if units[slot] == OPEN:
                units[slot] = first_free_copy(problem, problem.tool[operation, slot], free_at)
            ready = max(ready, free_at[units[slot]])
        if plan.alternate[operation] == OPEN:
            plan.alternate[operation] = _earliest_finish(problem, operation, units, ready, free_at)
        alternate = plan.alternate[operation]
        plan.start[operation] = _start_on(problem, alternate, units, slots, ready, free_at)
        end = plan.start[operation] + problem.time[alternate]
        for slot in range(slots):
            free_at[units[slot]] = end
        makespan = max(makespan, end)
    return makespan


@inlined
def first_free_copy(problem: Problem, tool: Int, free_at: Times | Reals) -> Int:
    chosen = signed(tool)
    for copy in range(signed(tool) + 1, signed(tool) + signed(problem.copies[tool])):
        if free_at[copy] < free_at[chosen]:
            chosen = copy
    return chosen


@inlined
def _earliest_finish(
    problem: Problem, operation: Int, units: Indices, ready: Int, free_at: Times
) -> Int:
    """Of two that finish together, the shorter leaves its machine and tool free for longer."""
    chosen, earliest = signed(problem.first_alternate[operation]), NEVER
    for alternate in range(chosen, signed(problem.first_alternate[operation + 1])):
        time = problem.time[alternate]
        end = time + _start_on(problem, alternate, units, problem.slots[operation], ready, free_at)
        if end < earliest or (end == earliest and time < problem.time[chosen]):
            chosen, earliest = alternate, end
    return chosen


@inlined
def _start_on(
    problem: Problem, alternate: Int, units: Indices, slots: Int, ready: Int, free_at: Times
) -> Int:
    units[MACHINE] = problem.machine[alternate]
    start = max(ready, free_at[units[MACHINE]])
    return earliest_start(problem, units, slots, start, problem.time[alternate])


@kernel
def run_each_job_alone(problem: Problem, units: Indices, start: Times, end: Times) -> None:
    """The earliest start and end of each operation if no other job were in its way."""
    for operation in range(len(problem.job)):
        job, slots = problem.job[operation], problem.slots[operation]
        ready = (
            problem.ready[job] if operation == problem.first_operation[job] else end[operation - 1]
        )
        for slot in range(FIRST_TOOL, slots):
            units[slot] = first_free_copy(problem, problem.tool[operation, slot], problem.ready)
            ready = max(ready, problem.ready[units[slot]])
        start[operation] = end[operation] = NEVER
        for alternate in range(
            problem.first_alternate[operation], problem.first_alternate[operation + 1]
        ):
            earliest = _start_on(problem, alternate, units, slots, ready, problem.ready)
            start[operation] = min(start[operation], earliest)
            end[operation] = min(end[operation], earliest + problem.time[alternate])
