"""Builds a plan as a foreman would: the machine that comes free takes the most pressing work.

The priority is apparent tardiness cost (Vepsalainen and Morton) in logarithms, less the time that
a choice wastes. Its constants suit no two shops alike, so the search tunes them as it goes.
"""

import math
from typing import NamedTuple

import numpy as np

from scheduler.solving.problem import (
    FIRST_TOOL,
    JOB,
    NO_DUE,
    Indices,
    Plan,
    Problem,
    Reals,
    Rules,
    Times,
    measured,
)
from scheduler.solving.search.compiled import NEVER, Int, inlined, kernel, signed, unsigned
from scheduler.solving.search.decoder import (
    Floor,
    clear,
    first_free_copy,
    new_floor,
    occupy,
    times_on,
)
from scheduler.solving.search.prices import alternate_costs
from scheduler.solving.search.timing import changeover
from scheduler.solving.search.working_time import worked_by


class Taste(NamedTuple):
    """All are positive. Times count in mean operation times."""

    remaining: float = 0.55  # the power of a job's remaining work that divides its weight
    own: float = 0.15  # how much more the operation's own work counts in that
    whole: float = 0.05  # and how much the job's whole work
    slack: float = 0.08
    lead: float = 4.0  # how long remaining work is expected to take
    idle: float = 2.3
    slow: float = 2.0
    changeover: float = 0.3
    pause: float = 0.5  # of holding a tool while the machine is closed
    fading: float = 0.12  # how fast waste matters less as fewer orders are left to suffer
    patience: float = 0.35  # how far ahead a machine may commit itself
    nap: float = 1.5  # how long a machine that waits does not look up
    pricing: float = 1.0  # how far prices count, against plain time
    scarce: float = 0.1  # for keeping a dear tool busy
    demand: float = 0.1  # for a tool that much other work is waiting for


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


class Foreman:
    def __init__(self, problem: Problem, price: Reals) -> None:
        self._problem, self._price = problem, price
        count, jobs = len(problem.job), len(problem.due)
        self._operation_of = np.repeat(
            np.arange(count, dtype=np.uint32), np.diff(problem.first_alternate)
        )
        self._shortest = self._least(problem.time)
        self.mean_time = max(float(self._shortest.mean()), 1.0)
        cost = alternate_costs(problem, price)
        self._cost = cost * self.mean_time / max(float(self._least(cost).mean()), 1e-9)
        self.load = (self._cost + problem.time) / 2
        waits = problem.rules.wait if problem.rules else 0
        self._tail = self._left_in_job(self._shortest + waits)
        self._lacking = (np.arange(count) > problem.first_operation[problem.job]).astype(np.int64)
        self._weight = problem.weight.astype(np.float64)
        self._due, self._beyond = problem.due.astype(np.float64), np.zeros(jobs)
        if problem.rules:
            self._lacking += np.diff(problem.rules.first_feeder)
            self._pass_down_to_feeders(problem.rules)
        users = np.bincount(problem.machine - jobs, minlength=problem.machine_count)
        self._first = np.cumsum(users) - users

    def untuned(self, any_plan: Plan) -> Plan:
        return self.plan(Taste(), np.zeros(len(self._problem.due)), any_plan, 0)

    def plan(self, taste: Taste, bias: Reals, beginning: Plan, kept: int) -> Plan:
        """With the first `kept` operations of `beginning`. `bias` adds to jobs' priorities."""
        problem, plan = self._problem, beginning.copy()
        given = plan.order[np.argsort(plan.start[plan.order], kind="stable")[:kept]]
        queues = Queues(
            np.zeros(len(problem.time), np.uint32),
            self._first,
            self._first.copy(),
            np.full(problem.machine_count, NEVER),
            self._operation_of,
            self._lacking.copy(),
            np.zeros(len(problem.ready), np.int64),
            np.zeros(len(problem.ready)),
        )
        _dispatch(problem, self._priorities(taste, bias), queues, plan, given, new_floor(problem))
        return measured(problem, plan)

    def _priorities(self, taste: Taste, bias: Reals) -> Priorities:
        problem, mean, job = self._problem, self.mean_time, self._problem.job
        cost = (problem.time + taste.pricing * self._cost) / (1 + taste.pricing)
        least = self._least(cost)
        tail = self._tail + self._beyond[job]
        if problem.weight.any():
            left = self._left_in_job(least)
            left += (
                taste.whole * left[problem.first_operation[job]] + taste.own * least + 0.01 * mean
            )
            weight = np.maximum(self._weight, 1e-3 * self._weight.max())
            merit = np.log(weight[job]) - taste.remaining * np.log(left)
            due = np.minimum(self._due, self._due[self._due < NO_DUE].max() + 2 * tail.max())
            latest = due[job] - taste.lead * tail
        else:
            merit, latest = taste.slack * tail / mean - taste.own * least / mean, np.zeros(len(job))
        tools = self._price[problem.tool].sum(axis=1)
        merit += bias[job] + taste.scarce * tools / max(tools.max(), 1e-9)
        waste = cost - least[self._operation_of]
        return Priorities(
            merit,
            latest,
            taste.slow * waste / mean,
            taste.fading,
            taste.demand,
            taste.slack / mean,
            taste.idle / mean,
            taste.changeover / mean,
            taste.pause / mean,
            int(taste.patience * mean),
            int(taste.nap * mean) + 1,
        )

    def _least(self, by_alternate: Reals | Times) -> Reals:
        return np.minimum.reduceat(by_alternate, self._problem.first_alternate[:-1]).astype(float)

    def _left_in_job(self, work: Reals) -> Reals:
        so_far = np.cumsum(work)
        return so_far[self._problem.first_operation[self._problem.job + 1] - 1] - so_far + work

    def _pass_down_to_feeders(self, rules: Rules) -> None:
        """A component is as pressing as the assembly that it goes into."""
        problem = self._problem
        for first in np.flatnonzero(np.diff(rules.first_feeder))[::-1]:
            job = problem.job[first]
            feeders = problem.job[rules.feeder[slice(*rules.first_feeder[first : first + 2])]]
            beyond = self._beyond[job] + self._tail[first]
            inherits = self._due[job] - beyond <= self._due[feeders] - self._beyond[feeders]
            self._due[feeders[inherits]] = self._due[job]
            self._beyond[feeders[inherits]] = beyond
            self._weight[feeders] += self._weight[job]


@kernel
def _dispatch(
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
    now, unit = queues.clock[machine], unsigned(len(problem.due) + machine)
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
