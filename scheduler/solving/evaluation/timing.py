"""When work can happen. Every search asks here, so each shop rule is compiled from one place.

`rules` is always `problem.rules`. As an argument of its own it lets Numba drop the rules' code
where it is None. `held` has each operation's units, and `units` those of the one being placed.
"""

from scheduler.solving.arrays import Indices, Times
from scheduler.solving.evaluation.working_time import work_from, worked_by
from scheduler.solving.problem import FIRST_TOOL, JOB, MACHINE, Problem
from scheduler.solving.rules import (
    INTO,
    KEY,
    OUT_OF,
    PART,
    PLACE,
    PLANNED,
    SINCE,
    TIME,
    TOOL,
    Rules,
    pair_key,
)
from scheduler.solving.runtime.compiled import Int, helper, inlined, kernel, signed, unsigned

_pair_key = inlined(pair_key)


def has_pauses(problem: Problem) -> bool:
    return bool(problem.rules and len(problem.rules.calendars.window))


def waits(problem: Problem) -> Times | int:
    """By operation: what must pass after it, wherever its job goes next."""
    return problem.rules.wait if problem.rules else 0


@inlined
def feeders(rules: Rules | None, operation: Int) -> range:
    """The links to the operations of other jobs that it must follow."""
    if rules is None:
        return range(0)
    return range(signed(rules.first_feeder[operation]), signed(rules.first_feeder[operation + 1]))


@inlined
def fed_by(rules: Rules | None, operation: Int) -> range:
    """The links to those that must follow it."""
    if rules is None:
        return range(0)
    return range(signed(rules.first_fed[operation]), signed(rules.first_fed[operation + 1]))


@inlined
def linked_by(rules: Rules | None, link: Int) -> Int:
    return unsigned(0) if rules is None else rules.link[unsigned(link)]


@inlined
def working_time(rules: Rules | None, machine: Int, since: Int, until: Int) -> Int:
    if rules is None:
        return until - since
    return worked_by(rules.calendars, machine, until) - worked_by(rules.calendars, machine, since)


@inlined
def fit(
    problem: Problem, rules: Rules | None, units: Indices, slots: Int, ready: Int, work: Int
) -> tuple[Int, Int]:
    """The first start from `ready` on, and its end: in working time, and clear of downtime."""
    while True:
        start, end = ready, ready + work
        if rules is not None and len(rules.calendars.window):
            start, end = work_from(rules.calendars, units[MACHINE], ready, work)
        if len(problem.down_from) == 0:
            return start, end
        window = _cutting(
            problem.first_window, problem.down_from, problem.down_to, units, slots, start, end
        )
        if window < 0:
            return start, end
        ready = problem.down_to[window]


@inlined
def fit_backwards(problem: Problem, units: Indices, slots: Int, deadline: Int, work: Int) -> Int:
    """The last start of work that ends by `deadline`, clear of downtime. Only without `Rules`."""
    while True:
        start, end = deadline - work, deadline
        if len(problem.down_from) == 0:
            return start
        window = _cutting(
            problem.first_window, problem.down_from, problem.down_to, units, slots, start, end
        )
        if window < 0:
            return start
        deadline = problem.down_from[window]


@inlined
def ready_after(
    problem: Problem,
    rules: Rules | None,
    held: Indices,
    earlier: Int,
    end: Int,
    operation: Int,
    units: Indices,
    slot: Int,
) -> Int:
    """When the unit in `slot` is ready for the operation, after the node `earlier` has ended."""
    if rules is None:
        return end
    opens = earlier >= len(held)
    if slot == MACHINE:
        time = changeover(rules, units[MACHINE], earlier, operation)
        if time == 0:
            return end
        opening = rules.opening[units[MACHINE]]
        begun = opens and opening[PLANNED] == rules.changeovers.family[operation]
        free = opening[SINCE] if begun else end
        return max(end, fit(problem, rules, units, unsigned(FIRST_TOOL), free, time)[1])
    if not opens:
        return end + gap(problem, rules, slot, earlier, held[earlier, MACHINE], units[MACHINE])
    opening, target = rules.opening[units[slot]], _place(problem, units[MACHINE])
    return max(end, opening[SINCE] + rules.move[TOOL, opening[PLACE], target])


@inlined
def released(
    problem: Problem, rules: Rules | None, held: Indices, end: Times, operation: Int, mode: Int
) -> tuple[Int, Int]:
    """When it is released and its feeders' parts are there, and the last feeder or -1."""
    ready, last = problem.modes.release[mode], -1
    if rules is not None:
        target = problem.modes.needs[mode, MACHINE]
        for link in feeders(rules, operation):
            feeder = linked_by(rules, link)
            source = held[feeder, MACHINE]
            arrives = end[feeder] + gap(problem, rules, signed(JOB), feeder, source, target)
            if arrives > ready:
                ready, last = arrives, signed(feeder)
    return ready, last


@inlined
def gap(problem: Problem, rules: Rules, slot: Int, earlier: Int, source: Int, target: Int) -> Int:
    """What a job or a tool needs on the wall clock, from one machine to the next."""
    source, target = _place(problem, source), _place(problem, target)
    if slot == JOB:
        return rules.wait[earlier] + rules.move[PART, source, target]
    return rules.move[TOOL, source, target]


@inlined
def changeover(rules: Rules | None, machine: Int, earlier: Int, later: Int) -> Int:
    """The work that a machine needs between two nodes."""
    if rules is None:
        return 0
    changeovers = rules.changeovers
    if len(changeovers.pair) == 0:
        return 0
    before, after = changeovers.family[earlier], changeovers.family[later]
    table, mask = signed(changeovers.table[machine]), len(changeovers.pair) - 1
    while True:
        key = _pair_key(table, signed(before), signed(after), changeovers.side.shape[1])
        entry = unsigned(key & mask)
        while changeovers.pair[entry, KEY] != key and changeovers.pair[entry, KEY] >= 0:
            entry = unsigned((signed(entry) + 1) & mask)
        time = changeovers.pair[entry, TIME]
        if time < 0 and before != after:
            time = changeovers.side[table, after, INTO]
            if time < 0:
                time = changeovers.side[table, before, OUT_OF]
        if time >= 0 or table == 0:
            return max(time, 0)
        table = 0


@kernel
def fill_changeovers(rules: Rules, machine: int, nodes: Indices, times: Times) -> None:
    """From each of the nodes to each."""
    for row in range(len(nodes)):
        for column in range(len(nodes)):
            times[row, column] = changeover(rules, unsigned(machine), nodes[row], nodes[column])


@inlined
def _place(problem: Problem, machine: Int) -> Int:
    return unsigned(signed(machine) - problem.job_count)


@helper
def _cutting(
    first_window: Indices,
    down_from: Times,
    down_to: Times,
    units: Indices,
    slots: Int,
    start: Int,
    end: Int,
) -> Int:
    """A window of downtime that falls into the span, or -1."""
    for slot in range(MACHINE, slots):
        window, last = signed(first_window[units[slot]]), signed(first_window[units[slot] + 1])
        above = last
        while window < above:
            middle = (window + above) // 2
            if down_to[middle] <= start:
                window = middle + 1
            else:
                above = middle
        if window < last and down_from[window] < end:
            return window
    return -1
