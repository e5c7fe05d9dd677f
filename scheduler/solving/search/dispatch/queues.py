"""The foreman's compiled loop: a queue of work for each machine, served by priority."""

import math
from typing import NamedTuple

import numpy as np

from scheduler.solving.problem import (
    FIRST_TOOL,
    JOB,
    Indices,
    Plan,
    Problem,
    Reals,
    Rules,
    Times,
)
from scheduler.solving.search.compiled import NEVER, Int, inlined, kernel, signed, unsigned
from scheduler.solving.search.decoder import (
    Floor,
    clear,
    first_free_copy,
    occupy,
    times_on,
)
from scheduler.solving.search.timing import changeover
from scheduler.solving.search.working_time import worked_by


class Priorities(NamedTuple):
    merit: Reals  # by operation, as is the next
    latest: Reals  # from when it has no slack
    waste: Reals  # by alternate
    fading: float
    demand: float
    slack: float  # these are by step of time
    idle: float
    changeover: float
    pause: float
    patience: int
    nap: int


class Queues(NamedTuple):
    alternate: Indices  # of the operations that could come next, machine by machine
    first: Times  # by machine, as are the next two
    last: Times
    clock: Times  # when it next looks for work
    operation_of: Indices  # by alternate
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
) -> None:
    """The `given` operations come first, as `plan` has them."""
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
            alternate = signed(plan.alternate[operation])
            start, end = plan.start[operation], plan.end[operation]
            machine, again = signed(problem.machine[alternate]) - len(problem.due), end
        else:
            machine = 0
            for other in range(1, len(queues.clock)):
                if queues.clock[other] < queues.clock[machine]:
                    machine = other
            thrift = (1.02 - placed / count) ** priorities.fading
            alternate, start, end, again = _choose(
                problem, priorities, queues, plan, floor, machine, thrift
            )
        queues.clock[machine] = again
        if alternate >= 0:
            operation = queues.operation_of[alternate]
            occupy(problem, plan, floor, operation, alternate, start, end)
            plan.order[placed], queues.lacking[operation] = operation, -1
            placed += 1
            _count(problem, priorities, queues, operation, -1)
            free = _release(problem, problem.rules, queues, plan.order, free, operation)
            if placed == len(given):
                for other in range(len(queues.clock)):
                    queues.clock[other] = max(queues.clock[other], start)


@inlined
def _enqueue(problem: Problem, queues: Queues, floor: Floor, operation: Int) -> None:
    ready = floor.free_at[problem.job[operation]]
    for alternate in range(
        problem.first_alternate[operation], problem.first_alternate[operation + 1]
    ):
        unit = problem.machine[alternate]
        machine = signed(unit) - len(problem.due)
        queues.alternate[queues.last[machine]] = alternate
        queues.last[machine] += 1
        queues.clock[machine] = min(queues.clock[machine], max(ready, floor.free_at[unit]))


@inlined
def _count(
    problem: Problem, priorities: Priorities, queues: Queues, operation: Int, more: Int
) -> None:
    for slot in range(FIRST_TOOL, signed(problem.slots[operation])):
        tool = problem.tool[operation, slot]
        queues.waiting[tool] += more
        queues.pull[tool] = priorities.demand * math.log(
            1 + queues.waiting[tool] / problem.copies[tool]
        )


@inlined
def _release(
    problem: Problem, rules: Rules | None, queues: Queues, stack: Indices, free: Int, operation: Int
) -> Int:
    if operation + 1 < problem.first_operation[problem.job[operation] + 1]:
        free -= 1
        stack[free] = operation + 1
    if rules is not None:
        for link in range(rules.first_fed[operation], rules.first_fed[operation + 1]):
            queues.lacking[rules.fed[link]] -= 1
            if queues.lacking[rules.fed[link]] == 0:
                free -= 1
                stack[free] = rules.fed[link]
    return free


@inlined
def _choose(
    problem: Problem,
    priorities: Priorities,
    queues: Queues,
    plan: Plan,
    floor: Floor,
    machine: Int,
    thrift: float,
) -> tuple[Int, Int, Int, Int]:
    """The alternate that the machine takes or -1, its start and end, and when to look again."""
    now: Int = queues.clock[machine]
    unit = unsigned(len(problem.due) + machine)
    chosen, chosen_start, chosen_end, highest = -1, 0, 0, -np.inf
    index = queues.first[machine]
    while index < queues.last[machine]:
        alternate = queues.alternate[unsigned(index)]
        operation = queues.operation_of[alternate]
        if queues.lacking[operation] < 0:
            queues.last[machine] -= 1
            queues.alternate[index] = queues.alternate[queues.last[machine]]
            continue
        index += 1
        slack = max(priorities.latest[operation] - now, 0.0)
        priority = priorities.merit[operation] - priorities.slack * slack
        priority += (
            queues.pull[problem.tool[operation, problem.slots[operation] - 1]]
            - thrift * priorities.waste[alternate]
        )
        if priority <= highest:
            continue
        units, slots = plan.unit[operation], problem.slots[operation]
        units[JOB] = problem.job[operation]
        for slot in range(FIRST_TOOL, signed(slots)):
            units[slot] = first_free_copy(problem, problem.tool[operation, slot], floor.free_at)
        start, end = times_on(problem, plan, floor, operation, alternate)
        idle, change = _lost(problem.rules, floor, unit, operation, now, start)
        priority -= thrift * (priorities.idle * idle + priorities.changeover * change)
        if slots > FIRST_TOOL:
            priority -= thrift * priorities.pause * (end - start - problem.time[alternate])
        if priority > highest:
            chosen, chosen_start, chosen_end, highest = signed(alternate), start, end, priority
    if chosen < 0:
        return -1, 0, 0, NEVER
    if chosen_start > now + priorities.patience:
        return (
            -1,
            0,
            0,
            min(
                chosen_start - priorities.patience,
                now + max(priorities.nap, (chosen_start - now) // 4),
            ),
        )
    return chosen, chosen_start, chosen_end, chosen_end


@inlined
def _lost(
    rules: Rules | None, floor: Floor, machine: Int, operation: Int, now: Int, start: Int
) -> tuple[Int, Int]:
    """The machine's working time from now to the start, and the operation's changeover."""
    if rules is None:
        return max(start - now, 0), 0
    idle = worked_by(rules.calendars, machine, start) - worked_by(rules.calendars, machine, now)
    return max(idle, 0), changeover(rules.changeovers, machine, floor.last[machine], operation)
