"""Each job as if it had the shop to itself, for the lower bounds."""

from scheduler.solving.problem import FIRST_TOOL, JOB, MACHINE, Indices, Problem, Rules, Times
from scheduler.solving.search.compiled import NEVER, Int, helper, kernel, signed
from scheduler.solving.search.decoder import first_free_copy
from scheduler.solving.search.timing import fit, gap


@kernel
def run_each_job_alone(problem: Problem, units: Indices, start: Times, end: Times) -> None:
    """By alternate: the earliest start and end if no other job were in the way.

    Changeovers and the moves of tools count as 0.
    """
    for operation in range(len(problem.job)):
        slots, ready = problem.slots[operation], problem.ready[problem.job[operation]]
        for slot in range(FIRST_TOOL, slots):
            units[slot] = first_free_copy(problem, problem.tool[operation, slot], problem.ready)
            ready = max(ready, problem.ready[units[slot]])
        for alternate in range(
            problem.first_alternate[operation], problem.first_alternate[operation + 1]
        ):
            units[MACHINE] = problem.machine[alternate]
            free = max(ready, problem.ready[units[MACHINE]])
            if operation > problem.first_operation[problem.job[operation]]:
                earlier = signed(operation) - 1
                free = max(free, _arrival(problem, problem.rules, end, earlier, units[MACHINE]))
            free = max(free, _parts_alone(problem, problem.rules, end, operation, alternate))
            start[alternate], end[alternate] = fit(
                problem, problem.rules, units, slots, free, problem.time[alternate]
            )


@helper
def _parts_alone(
    problem: Problem, rules: Rules | None, end: Times, operation: Int, alternate: Int
) -> Int:
    if rules is None:
        return 0
    ready = rules.not_before[alternate]
    for link in range(rules.first_feeder[operation], rules.first_feeder[operation + 1]):
        feeder = signed(rules.feeder[link])
        ready = max(ready, _arrival(problem, rules, end, feeder, problem.machine[alternate]))
    return ready


@helper
def _arrival(problem: Problem, rules: Rules | None, end: Times, earlier: Int, machine: Int) -> Int:
    """The earliest at this machine, from any alternate of the earlier operation."""
    earliest = NEVER
    for alternate in range(problem.first_alternate[earlier], problem.first_alternate[earlier + 1]):
        arrives = end[alternate]
        if rules is not None:
            arrives += gap(
                problem, rules, signed(JOB), earlier, problem.machine[alternate], machine
            )
        earliest = min(earliest, arrives)
    return earliest
