"""Builds the `Problem` for a numbered job set."""

from math import gcd

import numpy as np

from scheduler.model.times import to_ticks
from scheduler.solving.encoding.numbering import Numbering, Unit, firsts, indices
from scheduler.solving.encoding.rules import rules_for
from scheduler.solving.methods import has_rules
from scheduler.solving.problem import FIRST_TOOL, NO_DUE, Indices, Problem, Times


def problem_for(numbering: Numbering) -> tuple[Problem, int]:
    """Also the ticks in one step of weight."""
    jobset, operations, alternates = numbering.jobset, numbering.operations, numbering.alternates
    rules = [jobset.availability_of(unit.kind, unit.name) for unit in numbering.units]
    job = indices(numbering.number[Unit("job", operation.job)] for operation in operations)
    weights = [
        0 if due is None else to_ticks(jobset.order_of(name).weight)
        for name, due in zip(numbering.jobs, numbering.dues, strict=True)
    ]
    weight_step = gcd(*weights) or 1
    times = np.array([time for options in alternates for _, time in options], np.int64)
    problem = Problem(
        first_operation=firsts(np.bincount(job).tolist()),
        job=job,
        first_alternate=firsts(map(len, alternates)),
        machine=indices(machine for options in alternates for machine, _ in options),
        time=times // numbering.step,
        slots=indices(FIRST_TOOL + len(operation.tools) for operation in operations),
        tool=_first_copies(numbering),
        copies=indices(
            rule.copies if unit.copy == 1 else 0
            for unit, rule in zip(numbering.units, rules, strict=True)
        ),
        ready=numbering.steps(numbering.ready),
        first_window=firsts(len(rule.downtime) for rule in rules),
        down_from=numbering.steps(window.start for rule in rules for window in rule.downtime),
        down_to=numbering.steps(window.end for rule in rules for window in rule.downtime),
        machine_count=len(jobset.machines),
        fixed_end=int(numbering.steps(e.end for e in numbering.started.operations).max(initial=0)),
        due=_due_ends(numbering),
        weight=np.array(weights, np.int64) // weight_step,
        rules=rules_for(numbering) if has_rules(jobset) else None,
    )
    return problem, weight_step


def _first_copies(numbering: Numbering) -> Indices:
    operations = numbering.operations
    width = FIRST_TOOL + max((len(operation.tools) for operation in operations), default=0)
    first_copy = np.zeros((len(operations), width), np.uint32)
    for index, operation in enumerate(operations):
        for slot, tool in enumerate(operation.tools, start=FIRST_TOOL):
            first_copy[index, slot] = numbering.number[Unit("tool", tool)]
    return first_copy


def _due_ends(numbering: Numbering) -> Times:
    waits = numbering.steps(numbering.jobset.routes[job][-1].wait for job in numbering.jobs)
    dues = numbering.steps(due or 0 for due in numbering.dues)
    return np.where([due is None for due in numbering.dues], NO_DUE, dues - waits)
