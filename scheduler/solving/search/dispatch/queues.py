"""The foreman's compiled loop: a queue of work for each machine, served by priority."""

import math
from typing import NamedTuple

import numpy as np

from scheduler.solving.arrays import Indices, Reals, Times
from scheduler.solving.evaluation.evaluator import Floor, clear, occupy, rank_of_ends, times_in
from scheduler.solving.evaluation.timing import changeover, fed_by, linked_by, working_time
from scheduler.solving.problem import FIRST_TOOL, MACHINE, OPEN, Plan, Problem
from scheduler.solving.runtime.compiled import NEVER, Int, inlined, kernel, signed, unsigned


class Priorities(NamedTuple):
    merit: Reals  # by operation, as is the next
    latest: Reals  # from when it has no slack
    waste: Reals  # by mode
    fading: float
    tool_queue: float
    slack: float  # these are by step of time
    idle: float
    changeover: float
    pause: float
    look_ahead: int
    recheck: int


class Queues(NamedTuple):
    mode: Indices  # of the operations that could come next, machine by machine
    first: Times  # by machine, as are the next two
    last: Times
    clock: Times  # when it next looks for work
    lacking: Times  # by operation: how many it still follows; -1 once it is placed
    waiting: Times  # by tool, as is the next: the operations that could come next
    pull: Reals  # what that adds to their priority


@kernel
def dispatch(
    problem: Problem,
    priorities: Priorities,
    queues: Queues,
    plan: Plan,
    given: Indices,
    floor: Floor,
) -> tuple[float, Int]:
    """Returns the plan's rank. The `given` operations come first, as `plan` has them."""
    clear(problem, floor)
    count = len(problem.job)
    # Beyond what is placed, `plan.order` is a stack of the operations that have become free.
    placed, free = 0, count
    for operation in range(count):
        if queues.lacking[operation] == 0:
            free -= 1
            plan.order[free] = operation
    while placed < count:
        while free < count:
            _enqueue(problem, queues, floor, plan.order[free])
            _count(problem, priorities, queues, plan.order[free], 1)
            free += 1
        if placed < len(given):
            operation = given[placed]
            mode = signed(plan.mode[operation])
            start, end = plan.start[operation], plan.end[operation]
            machine, again = signed(problem.modes.needs[mode, MACHINE]) - problem.job_count, end
        else:
            machine = 0
            for other in range(1, len(queues.clock)):
                if queues.clock[other] < queues.clock[machine]:
                    machine = other
            waste_weight = (1.02 - placed / count) ** priorities.fading
            mode, start, end, again = _choose(
                problem, priorities, queues, plan, floor, machine, waste_weight
            )
        queues.clock[machine] = again
        if mode >= 0:
            operation = problem.modes.operation[mode]
            occupy(problem, plan, floor, operation, mode, start, end)
            plan.order[placed], queues.lacking[operation] = operation, -1
            placed += 1
            _count(problem, priorities, queues, operation, -1)
            free = _free_successors(problem, queues, plan.order, free, operation)
            if placed == len(given):
                for other in range(len(queues.clock)):
                    queues.clock[other] = max(queues.clock[other], start)
    return rank_of_ends(problem, plan.end)


@inlined
def _enqueue(problem: Problem, queues: Queues, floor: Floor, operation: Int) -> None:
    ready = floor.free_at[problem.job[operation]]
    for mode in range(problem.modes.first[operation], problem.modes.first[operation + 1]):
        unit = problem.modes.needs[mode, MACHINE]
        machine = signed(unit) - problem.job_count
        queues.mode[queues.last[machine]] = mode
        queues.last[machine] += 1
        queues.clock[machine] = min(queues.clock[machine], max(ready, floor.free_at[unit]))


@inlined
def _count(
    problem: Problem, priorities: Priorities, queues: Queues, operation: Int, more: Int
) -> None:
    for slot in range(FIRST_TOOL, signed(problem.slots[operation])):
        tool = problem.modes.needs[problem.modes.first[operation], slot]
        queues.waiting[tool] += more
        queues.pull[tool] = priorities.tool_queue * math.log(
            1 + queues.waiting[tool] / problem.copies[tool]
        )


@inlined
def _free_successors(
    problem: Problem, queues: Queues, stack: Indices, free: Int, operation: Int
) -> Int:
    if operation + 1 < problem.first_operation[problem.job[operation] + 1]:
        free -= 1
        stack[free] = operation + 1
    for link in fed_by(problem.rules, operation):
        later = linked_by(problem.rules, link)
        queues.lacking[later] -= 1
        if queues.lacking[later] == 0:
            free -= 1
            stack[free] = later
    return free


@inlined
def _choose(
    problem: Problem,
    priorities: Priorities,
    queues: Queues,
    plan: Plan,
    floor: Floor,
    machine: Int,
    waste_weight: float,
) -> tuple[Int, Int, Int, Int]:
    """The mode that the machine takes or -1, its start and end, and when to look again."""
    now: Int = queues.clock[machine]
    unit = unsigned(problem.job_count + machine)
    chosen, chosen_start, chosen_end, highest = -1, 0, 0, -np.inf
    index = queues.first[machine]
    while index < queues.last[machine]:
        mode = queues.mode[unsigned(index)]
        operation = problem.modes.operation[mode]
        if queues.lacking[operation] < 0:
            queues.last[machine] -= 1
            queues.mode[index] = queues.mode[queues.last[machine]]
            continue
        index += 1
        slack = max(priorities.latest[operation] - now, 0.0)
        priority = priorities.merit[operation] - priorities.slack * slack
        slots, rules = problem.slots[operation], problem.rules
        pull = queues.pull[problem.modes.needs[mode, slots - 1]]
        priority += pull - waste_weight * priorities.waste[mode]
        if priority <= highest:
            continue
        for slot in range(FIRST_TOOL, signed(slots)):
            plan.unit[operation, slot] = OPEN
        start, end = times_in(problem, plan, floor, operation, mode)
        idle = max(working_time(rules, unit, now, start), 0)
        change = changeover(rules, unit, floor.last[unit], operation)
        priority -= waste_weight * (priorities.idle * idle + priorities.changeover * change)
        if slots > FIRST_TOOL:
            priority -= waste_weight * priorities.pause * (end - start - problem.modes.work[mode])
        if priority > highest:
            chosen, chosen_start, chosen_end, highest = signed(mode), start, end, priority
    if chosen < 0:
        return -1, 0, 0, NEVER
    if chosen_start > now + priorities.look_ahead:
        recheck = now + max(priorities.recheck, (chosen_start - now) // 4)
        return -1, 0, 0, min(chosen_start - priorities.look_ahead, recheck)
    return chosen, chosen_start, chosen_end, chosen_end
