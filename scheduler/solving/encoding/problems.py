"""Builds the `Problem` for a numbered job set."""

from collections.abc import Iterator

import numpy as np

from scheduler.solving.arrays import firsts, indices
from scheduler.solving.encoding.numbering import Numbering, Unit
from scheduler.solving.encoding.rules import rules_for
from scheduler.solving.methods import has_rules
from scheduler.solving.problem import (
    FIRST_TOOL,
    JOB,
    MACHINE,
    NO_DEADLINE,
    Deadlines,
    Modes,
    Problem,
)


def problem_for(numbering: Numbering) -> Problem:
    jobset, operations = numbering.jobset, numbering.operations
    rules = [jobset.availability_of(unit.kind, unit.name) for unit in numbering.units]
    job = indices(numbering.number[Unit("job", operation.job)] for operation in operations)
    return Problem(
        job_count=len(numbering.jobs),
        machine_count=len(numbering.machines),
        first_operation=firsts(np.bincount(job).tolist()),
        job=job,
        slots=indices(FIRST_TOOL + len(operation.tools) for operation in operations),
        modes=_modes(numbering),
        deadlines=_deadlines(numbering),
        copies=indices(
            rule.copies if unit.copy == 1 else 0
            for unit, rule in zip(numbering.units, rules, strict=True)
        ),
        ready=numbering.steps(numbering.ready),
        first_window=firsts(len(rule.downtime) for rule in rules),
        down_from=numbering.steps(window.start for rule in rules for window in rule.downtime),
        down_to=numbering.steps(window.end for rule in rules for window in rule.downtime),
        fixed_end=int(numbering.steps(e.end for e in numbering.started.operations).max(initial=0)),
        rules=rules_for(numbering) if has_rules(jobset) else None,
    )


def _modes(numbering: Numbering) -> Modes:
    """One for each alternate."""
    operations, alternates, number = numbering.operations, numbering.alternates, numbering.number
    width = FIRST_TOOL + max((len(operation.tools) for operation in operations), default=0)
    by_operation = np.zeros((len(operations), width), np.uint32)
    for index, operation in enumerate(operations):
        by_operation[index, JOB] = number[Unit("job", operation.job)]
        for slot, tool in enumerate(operation.tools, start=FIRST_TOOL):
            by_operation[index, slot] = number[Unit("tool", tool)]
    owner = np.repeat(indices(range(len(operations))), list(map(len, alternates)))
    needs = by_operation[owner]
    needs[:, MACHINE] = [machine for options in alternates for machine, _ in options]
    work = np.array([time for options in alternates for _, time in options], np.int64)
    first, release = firsts(map(len, alternates)), np.zeros_like(work)
    for index in np.flatnonzero(np.diff(by_operation[:, JOB], prepend=-1)).tolist():
        release[first[index] : first[index + 1]] = numbering.steps(_releases(numbering, index))
    return Modes(first, owner, needs, work // numbering.step, release)


def _releases(numbering: Numbering, index: int) -> Iterator[float]:
    """By mode of a job's first open operation: once the parts from started work can be there."""
    jobset, job = numbering.jobset, Unit("job", numbering.operations[index].job)
    feeders = (Unit("job", name) for name in jobset.order_of(job.name).after)
    finished = [feeder for feeder in feeders if feeder not in numbering.number]
    sources = [
        numbering.last_on[each] for each in ([job] if job in numbering.last_on else finished)
    ]
    for machine, _ in numbering.alternates[index]:
        target = numbering.units[machine].name
        arrivals = (numbering.history.part_arrival(source, target) for source in sources)
        yield max([numbering.ready[numbering.number[job]], *arrivals])


def _deadlines(numbering: Numbering) -> Deadlines:
    """A due date is one for the job's last operation, whose wait is taken off."""
    jobset, jobs = numbering.jobset, numbering.jobs
    is_last = [op.name == jobset.routes[op.job][-1].name for op in numbering.operations]
    waits = numbering.steps(jobset.routes[job][-1].wait for job in jobs)
    dues = numbering.steps(due or 0 for due in numbering.dues)
    return Deadlines(
        first=firsts(is_last),
        operation=indices(np.flatnonzero(is_last)),
        time=np.where([due is None for due in numbering.dues], NO_DEADLINE, dues - waits),
        weight=np.array(numbering.weights, np.int64) // numbering.weight_step,
    )
