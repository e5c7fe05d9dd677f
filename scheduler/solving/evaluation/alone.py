"""Each job as if it had the shop to itself, for the lower bounds."""

from scheduler.solving.arrays import Indices, Times
from scheduler.solving.evaluation.evaluator import take_units
from scheduler.solving.evaluation.timing import feeders, fit, gap, linked_by
from scheduler.solving.problem import JOB, MACHINE, OPEN, Problem
from scheduler.solving.rules import Rules
from scheduler.solving.runtime.compiled import NEVER, Int, helper, kernel, signed


@kernel
def run_each_job_alone(problem: Problem, units: Indices, start: Times, end: Times) -> None:
    """By mode: the earliest start and end if no other job were in the way.

    Changeovers and the moves of tools count as 0.
    """
    modes, rules = problem.modes, problem.rules
    for mode in range(len(modes.work)):
        operation = modes.operation[mode]
        slots, ready = problem.slots[operation], modes.release[mode]
        for slot in range(len(units)):
            units[slot] = OPEN
        take_units(problem, problem.ready, units, slots, mode)
        for slot in range(slots):
            ready = max(ready, problem.ready[units[slot]])
        if operation > problem.first_operation[units[JOB]]:
            ready = max(ready, _arrival(problem, rules, end, signed(operation) - 1, units[MACHINE]))
        for link in feeders(rules, operation):
            feeder = linked_by(rules, link)
            ready = max(ready, _arrival(problem, rules, end, signed(feeder), units[MACHINE]))
        start[mode], end[mode] = fit(problem, rules, units, slots, ready, modes.work[mode])


@helper
def _arrival(problem: Problem, rules: Rules | None, end: Times, earlier: Int, machine: Int) -> Int:
    """The earliest at this machine, from any mode of the earlier operation."""
    earliest = NEVER
    for mode in range(problem.modes.first[earlier], problem.modes.first[earlier + 1]):
        arrives = end[mode]
        if rules is not None:
            source = problem.modes.needs[mode, MACHINE]
            arrives += gap(problem, rules, signed(JOB), earlier, source, machine)
        earliest = min(earliest, arrives)
    return earliest
