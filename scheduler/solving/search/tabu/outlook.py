"""Scores a partial plan by how late each job, machine and tool is likely to finish.

A unit's outlook is the time at which it is free, plus its remaining work. The score adds a convex
function of each, so it trades idle and wasted machine time against letting a job or a tool fall
behind. A tool with no work waiting for it looks later, which favours the jobs that will feed it.
Its parameters were fitted on generated shops of 300 to 2,500 operations.
"""

from typing import NamedTuple

import numpy as np

from scheduler.solving.arrays import Indices, Reals
from scheduler.solving.parameters import BeamParameters
from scheduler.solving.problem import FIRST_TOOL, JOB, MACHINE, Problem
from scheduler.solving.runtime.compiled import Int, inlined, signed, unsigned, vectorised
from scheduler.solving.search.prices import mode_costs

JOBS, MACHINES, TOOLS = range(3)
# The rows of a partial plan's state, which is by unit.
FREE_AT, REMAINING, QUEUED = range(3)


class Outlook(NamedTuple):
    preferred: Indices  # by operation: its cheapest mode
    first_unit: Indices  # by kind
    tolerance: Reals  # by kind, as are the next two
    tolerance_growth: Reals
    relative_to_worst: Reals
    stretch: Reals  # by unit, as are the rest
    importance: Reals
    expected_idle: Reals
    starvation: Reals
    weight: Reals  # these three are set by `calibrate`
    steepness: Reals
    reference: Reals
    parts: Reals  # of the last `score`
    mean_time: float
    starvation_queue: float
    horizon: float  # downtime after this does not count


def new_outlook(
    problem: Problem,
    parameters: BeamParameters,
    price: Reals,
    lower_bound: int,
    generator: np.random.Generator,
) -> tuple[Outlook, Reals]:
    """An outlook that varies a little at random, and the state of the empty plan."""
    jobs, machines, units = problem.job_count, problem.machine_count, len(price)
    counts = jobs, machines, units - jobs - machines
    preferred = _cheapest(problem, mode_costs(problem, price), generator)
    work = problem.modes.work[preferred]
    mean_time = max(float(work.mean()), 1.0)

    def varied(values: tuple[float, ...], spread: tuple[float, ...]) -> Reals:
        return np.asarray(np.array(values) * generator.lognormal(0, spread))

    importance = np.repeat(varied(parameters.importance, parameters.importance_spread), counts)
    importance /= machines
    share = price[jobs : jobs + machines] + 0.1 / machines
    importance[jobs : jobs + machines] = share / share.sum()
    single_tools = (np.arange(units) >= jobs + machines) & (problem.copies == 1)
    outlook = Outlook(
        preferred,
        np.cumsum([0, *counts]).astype(np.uint32),
        varied(parameters.tolerance, parameters.tolerance_spread) * mean_time,
        np.array(parameters.tolerance_growth),
        np.array(parameters.relative_to_worst),
        np.repeat(varied(parameters.stretch, parameters.stretch_spread), counts),
        importance,
        np.repeat(parameters.expected_idle, counts) * mean_time,
        single_tools * parameters.starvation * parameters.starvation_queue * mean_time**2,
        np.zeros(units),
        np.zeros(units),
        np.zeros(units),
        np.zeros(units),
        mean_time,
        parameters.starvation_queue * mean_time,
        1.05 * lower_bound,
    )
    return outlook, _empty_state(problem, outlook)


def _cheapest(problem: Problem, cost: Reals, generator: np.random.Generator) -> Indices:
    cost = cost * generator.uniform(1, 1.002, len(cost))  # spreads ties over the machines
    firsts = problem.modes.first[:-1]
    least = problem.modes.least(cost)[problem.modes.operation]
    return np.maximum.reduceat(np.arange(len(cost), dtype=np.uint32) * (cost == least), firsts)


def _empty_state(problem: Problem, outlook: Outlook) -> Reals:
    work = problem.modes.work[outlook.preferred]
    state = np.zeros((3, len(problem.ready)))
    state[FREE_AT] = problem.ready
    needs = problem.modes.needs[outlook.preferred, FIRST_TOOL:]
    users, tools = np.nonzero(needs)[0], needs[needs > 0]
    np.add.at(state[REMAINING], tools, work[users] / problem.copies[tools])
    state[REMAINING] = np.repeat(state[REMAINING], problem.copies)
    np.add.at(state[REMAINING], problem.job, work)
    np.add.at(state[REMAINING], problem.modes.needs[outlook.preferred, MACHINE], work)
    state[REMAINING] *= outlook.stretch
    waiting = np.isin(users, problem.first_operation)
    np.add.at(state[QUEUED], tools[waiting], work[users[waiting]])
    return state


@vectorised
def calibrate(problem: Problem, outlook: Outlook, state: Reals, now: float) -> None:
    """Centres the score on the best partial plan. Scores compare only between two such calls."""
    first, finish = outlook.first_unit, outlook.reference
    for unit in range(len(finish)):
        free_at = max(state[FREE_AT, unit], now)
        finish[unit] = (
            free_at + state[REMAINING, unit] + _downtime_after(problem, outlook, unit, free_at)
        )
    expected = 0.0
    for unit in range(first[MACHINES], first[TOOLS]):
        expected += outlook.importance[unit] * finish[unit]
    left = max((expected - now) / outlook.mean_time, 1.0)
    for kind in range(3):
        latest = expected
        for unit in range(first[kind], first[kind + 1]):
            latest = max(latest, finish[unit])
        tolerance = outlook.tolerance[kind] * left ** outlook.tolerance_growth[kind]
        reference = expected + outlook.relative_to_worst[kind] * (latest - expected)
        for unit in range(first[kind], first[kind + 1]):
            outlook.reference[unit] = reference
            outlook.weight[unit] = outlook.importance[unit] * tolerance
            outlook.steepness[unit] = 0.25 / tolerance


@vectorised
def score(problem: Problem, outlook: Outlook, state: Reals, now: float) -> float:
    """The state's score if nothing more starts before `now`."""
    total = 0.0
    for unit in range(len(outlook.parts)):
        free_at, remaining = state[FREE_AT, unit], state[REMAINING, unit]
        queued = state[QUEUED, unit]
        outlook.parts[unit] = _part(problem, outlook, unit, free_at, remaining, queued, now)
        total += outlook.parts[unit]
    return total


@inlined
def change_in_score(
    problem: Problem,
    outlook: Outlook,
    state: Reals,
    operation: Int,
    units: Indices,
    end: float,
    now: float,
) -> float:
    """What `place` would do to the score."""
    work = float(problem.modes.work[outlook.preferred[operation]])
    change = 0.0
    relieved = problem.modes.needs[outlook.preferred[operation], MACHINE]
    for slot in range(signed(problem.slots[operation])):
        unit = units[slot]
        done = work if slot != MACHINE or unit == relieved else 0.0
        remaining = state[REMAINING, unit] - outlook.stretch[unit] * done
        queued = max(float(state[QUEUED, unit] - work), 0.0)
        change += _part(problem, outlook, unit, end, remaining, queued, now) - float(
            outlook.parts[unit]
        )
    if units[MACHINE] != relieved:
        remaining = state[REMAINING, relieved] - outlook.stretch[relieved] * work
        change += _part(problem, outlook, relieved, state[FREE_AT, relieved], remaining, 0.0, now)
        change -= float(outlook.parts[relieved])
    following = unsigned(operation + 1)
    if following < problem.first_operation[units[JOB] + 1]:
        for slot in range(FIRST_TOOL, signed(problem.slots[following])):
            unit = problem.modes.needs[outlook.preferred[following], slot]
            queued = float(state[QUEUED, unit] + problem.modes.work[outlook.preferred[following]])
            change += _part(
                problem, outlook, unit, state[FREE_AT, unit], state[REMAINING, unit], queued, now
            )
            change -= float(outlook.parts[unit])
    return change


@inlined
def place(
    problem: Problem, outlook: Outlook, state: Reals, operation: Int, units: Indices, end: float
) -> None:
    """Adds an operation to the partial plan. Its work comes off its preferred machine."""
    preferred = outlook.preferred[operation]
    for slot in range(signed(problem.slots[operation])):
        state[FREE_AT, units[slot]] = end
        unit = problem.modes.needs[preferred, MACHINE] if slot == MACHINE else units[slot]
        state[REMAINING, unit] -= outlook.stretch[unit] * problem.modes.work[preferred]
        if slot >= FIRST_TOOL:
            state[QUEUED, problem.modes.needs[preferred, slot]] -= problem.modes.work[preferred]
    following = unsigned(operation + 1)
    if following < problem.first_operation[units[JOB] + 1]:
        for slot in range(FIRST_TOOL, signed(problem.slots[following])):
            tool = problem.modes.needs[outlook.preferred[following], slot]
            state[QUEUED, tool] += problem.modes.work[outlook.preferred[following]]


@inlined
def _part(
    problem: Problem,
    outlook: Outlook,
    unit: Int,
    free_at: float,
    remaining: float,
    queued: float,
    now: float,
) -> float:
    fed_for = queued + max(free_at - now, 0.0)
    start = max(free_at, now + float(outlook.expected_idle[unit]))
    finish = start + remaining + outlook.starvation[unit] / (outlook.starvation_queue + fed_for)
    if len(problem.down_from):
        finish += _downtime_after(problem, outlook, unit, start)
    growth = max(float(1 + (finish - outlook.reference[unit]) * outlook.steepness[unit]), 0.0)
    return float(outlook.weight[unit] * (growth * growth) * (growth * growth))


@inlined
def _downtime_after(problem: Problem, outlook: Outlook, unit: Int, time: float) -> float:
    total = 0.0
    for window in range(problem.first_window[unit], problem.first_window[unit + 1]):
        down_to = min(problem.down_to[window], outlook.horizon)
        total += max(down_to - max(problem.down_from[window], time), 0.0)
    return total
