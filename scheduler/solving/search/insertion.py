"""Puts whole jobs into a plan's gaps, so that nothing else moves."""

from collections.abc import Iterator

import numpy as np

from scheduler.solving.arrays import Indices, Times
from scheduler.solving.evaluation.evaluator import evaluate
from scheduler.solving.problem import OPEN, TOO_LATE, Plan, Problem


def with_open_jobs_inserted(problem: Problem, outline: Plan) -> Plan:
    """Jobs without any mode go where each operation ends first. The others keep their starts."""
    placed = np.isin(problem.job, problem.job[outline.mode != OPEN])
    plan = evaluate(_released_at(problem, outline.start), outline)
    for operation in np.flatnonzero(~placed).tolist():
        held = _released_at(problem, plan.start * placed)
        order = plan.by_start()
        order, unplaced = order[placed[order]], np.flatnonzero(~placed)
        for mode in problem.modes.of(operation):
            for position, units in _gaps(problem, plan, order, mode):
                trial = plan.copy()
                trial.order[:] = np.append(np.insert(order, position, operation), unplaced[1:])
                trial.mode[operation], trial.unit[operation, : len(units)] = mode, units
                trial = evaluate(held, trial)
                if np.array_equal(trial.end[placed], plan.end[placed]):
                    plan = min(plan, trial, key=lambda each: each.end[operation])
                    break
        placed[operation] = True
    return plan


def _released_at(problem: Problem, start: Times) -> Problem:
    release = np.maximum(problem.modes.release, start[problem.modes.operation])
    return problem._replace(modes=problem.modes._replace(release=release))


def _gaps(problem: Problem, plan: Plan, order: Indices, mode: int) -> Iterator[tuple[int, Times]]:
    """Places in `order`, with the units, that look long enough. Only the evaluator can tell."""
    operation, positions = problem.modes.operation[mode], np.arange(len(order) + 1)
    own_job = np.flatnonzero(problem.job[order] == problem.job[operation])
    opens, closes, units = problem.modes.release[mode], 2 * TOO_LATE, []
    for first in problem.modes.needs[mode, : problem.slots[operation]].tolist():
        copies = range(first, first + problem.copies[first])
        free, needed = np.stack([_idle(problem, plan, order, unit) for unit in copies], axis=1)
        widest = np.argmax(needed - np.maximum(free, opens), axis=0)
        opens = np.maximum(opens, free[widest, positions])
        closes = np.minimum(closes, needed[widest, positions])
        units.append(first + widest)
    fits = (closes - opens >= problem.modes.work[mode]) | (positions == len(order))
    fits &= positions > own_job.max(initial=-1)
    places = np.column_stack([opens, closes, *units])[fits]
    differs = np.diff(places, axis=0, prepend=-1).any(axis=1)
    yield from zip(positions[fits][differs].tolist(), places[differs, 2:], strict=True)


def _idle(problem: Problem, plan: Plan, order: Indices, unit: int) -> Times:
    """By place in `order`: from when the unit is free there, and when it is needed again."""
    holds = (plan.unit[order] == unit).any(axis=1)
    ends = np.append(problem.ready[unit], np.where(holds, plan.end[order], 0))
    starts = np.append(np.where(holds, plan.start[order], 2 * TOO_LATE), 2 * TOO_LATE)
    return np.array([np.maximum.accumulate(ends), np.minimum.accumulate(starts[::-1])[::-1]])
