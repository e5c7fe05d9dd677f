"""Builds a plan in time order, as a dispatcher would, but follows many choices at once.

Each level of this beam search adds one operation to every partial plan, on one of the machines
that come free first, and keeps the partial plans with the best outlook.
"""

from typing import NamedTuple

import numpy as np

from scheduler.solving.arrays import Indices, Reals, Times
from scheduler.solving.evaluation.evaluator import evaluate, first_free_copy
from scheduler.solving.evaluation.timing import fit
from scheduler.solving.parameters import BeamParameters
from scheduler.solving.problem import FIRST_TOOL, JOB, MACHINE, OPEN, Plan, Problem, open_plan
from scheduler.solving.runtime.compiled import (
    Halt,
    Int,
    allocating_kernel,
    helper,
    inlined,
    signed,
    unsigned,
    vectorised,
)
from scheduler.solving.search.tabu.outlook import (
    FREE_AT,
    Outlook,
    calibrate,
    change_in_score,
    new_outlook,
    place,
    score,
)

CHILDREN = 3  # of one partial plan
MOST_MACHINES_TRIED = 8
NO_CHILD = 1e300
SEEN_ENTRIES = 2**14


class Level(NamedTuple):
    """Partial plans with the same number of operations, best first."""

    state: Reals
    next_operation: Indices  # by job; the number of operations once the job is complete
    now: Reals  # nothing more starts before this
    fingerprint: Times  # of the operations and machines so far, in any order


class Children(NamedTuple):
    """For each partial plan, its best continuations."""

    score: Reals
    mode: Indices
    now: Reals


class Beam(NamedTuple):
    outlook: Outlook
    children: Children
    parent: Indices  # by level and partial plan, as is the next
    mode: Indices
    mode_on: Indices  # by machine and operation; OPEN where there is none
    fingerprint: Times  # by mode
    seen: Times
    free_at: Reals  # by machine
    waiting: Indices  # operations that one machine could take
    units: Indices  # by slot


class BeamSearch(NamedTuple):
    problem: Problem
    parameters: BeamParameters
    price: Reals
    lower_bound: int
    halt: Halt

    def plan(self, beginning: Plan, kept: int, work: float, generator: np.random.Generator) -> Plan:
        """It shares the first `kept` operations of `beginning`; or is `beginning`, if halted."""
        problem, parameters, price, lower_bound, halt = self
        width = max(1, int(work / _work_per_partial_plan(problem)))
        outlook, empty = new_outlook(problem, parameters, price, lower_bound, generator)
        beam = _new_beam(problem, outlook, width, generator)
        level, spare = (_new_level(problem, empty, width) for _ in range(2))
        chosen = beginning.mode[beginning.by_start()]
        if not _search(problem, beam, level, spare, chosen, kept, halt):
            return beginning
        plan = open_plan(problem)
        plan.order[:] = problem.modes.operation[chosen]
        plan.mode[plan.order] = chosen
        return evaluate(problem, plan)


def _work_per_partial_plan(problem: Problem) -> int:
    """Roughly in nanoseconds, for choosing a width that takes the same time at any size."""
    jobs = problem.job_count
    waiting = jobs * len(problem.modes.work) / len(problem.job) / problem.machine_count
    units = len(problem.ready) * (3 if len(problem.down_from) else 1) + len(problem.down_from)
    return int(500 + 4 * units + 30 * waiting)


def _new_beam(
    problem: Problem, outlook: Outlook, width: int, generator: np.random.Generator
) -> Beam:
    count, jobs = len(problem.job), problem.job_count
    operation_of = problem.modes.operation
    mode_on = np.full((problem.machine_count, count + 1), OPEN, np.uint32)
    mode_on[problem.modes.machine - jobs, operation_of] = np.arange(len(operation_of))
    children = width * CHILDREN
    return Beam(
        outlook=outlook,
        children=Children(np.zeros(children), np.zeros(children, np.uint32), np.zeros(children)),
        parent=np.zeros((count, width), np.uint32),
        mode=np.zeros((count, width), np.uint32),
        mode_on=mode_on,
        fingerprint=generator.integers(2**62, size=len(operation_of)),
        seen=np.zeros(SEEN_ENTRIES, np.int64),
        free_at=np.zeros(problem.machine_count),
        waiting=np.zeros(jobs + 1, np.uint32),
        units=np.zeros(problem.width, np.uint32),
    )


def _new_level(problem: Problem, empty: Reals, width: int) -> Level:
    state, firsts = np.tile(empty, (width, 1, 1)), np.tile(problem.first_operation[:-1], (width, 1))
    return Level(state, firsts, np.zeros(width), np.zeros(width, np.int64))


@allocating_kernel
def _search(
    problem: Problem, beam: Beam, level: Level, spare: Level, chosen: Indices, kept: int, halt: Halt
) -> bool:
    """`chosen` lists modes in starting order. All but the first `kept` are replaced."""
    alive = signed(1)
    for depth in range(kept):
        _extend(problem, beam, level, alive - 1, chosen[depth], level.now[0])
    for depth in range(kept, len(chosen)):
        if halt[0]:
            return False
        _branch(problem, beam, level, alive)
        by_score = np.argsort(beam.children.score[: alive * CHILDREN])
        alive = _select(problem, beam, level, spare, by_score, depth)
        level, spare = spare, level
    best = _shortest(level, alive)
    for depth in range(len(chosen) - 1, kept - 1, -1):
        chosen[depth], best = beam.mode[depth, best], signed(beam.parent[depth, best])
    return True


@vectorised
def _branch(problem: Problem, beam: Beam, level: Level, alive: Int) -> None:
    """Passing over the first free machine leaves it idle, so later ones soon stop paying."""
    outlook, scores = beam.outlook, beam.children.score
    calibrate(problem, outlook, level.state[0], level.now[0])
    for parent in range(alive):
        state, best = level.state[parent], parent * CHILDREN
        for child in range(best, best + CHILDREN):
            scores[child] = NO_CHILD
        _note_free_machines(problem, beam, state, level.now[parent])
        tried, scored_at, base = 0, -1.0, 0.0
        for _ in range(problem.machine_count):
            machine, now = _take_first_free_machine(beam.free_at)
            if now != scored_at:
                scored_at, base = now, score(problem, outlook, state, now)
            if tried == MOST_MACHINES_TRIED or base > scores[best]:
                break
            waiting = _list_waiting(beam, level.next_operation[parent], machine)
            tried += waiting > 0
            for operation in beam.waiting[:waiting]:
                mode = beam.mode_on[machine, operation]
                end = _end_on(problem, state, operation, mode, beam.units, now)
                change = change_in_score(problem, outlook, state, operation, beam.units, end, now)
                _offer(beam.children, best, base + change, mode, now)


@inlined
def _note_free_machines(problem: Problem, beam: Beam, state: Reals, now: float) -> None:
    """A machine that is down, or about to be, counts as free when it is up again."""
    jobs, short = problem.job_count, int(beam.outlook.mean_time / 2)
    for machine in range(problem.machine_count):
        beam.units[MACHINE] = jobs + machine
        free_at = int(max(state[FREE_AT, beam.units[MACHINE]], now))
        beam.free_at[machine] = fit(
            problem, problem.rules, beam.units, unsigned(FIRST_TOOL), free_at, short
        )[0]


@inlined
def _take_first_free_machine(free_at: Reals) -> tuple[int, float]:
    first, earliest = 0, NO_CHILD
    for machine in range(len(free_at)):
        if free_at[machine] < earliest:
            first, earliest = machine, free_at[machine]
    free_at[first] = NO_CHILD
    return first, earliest


@inlined
def _list_waiting(beam: Beam, next_operation: Indices, machine: int) -> Int:
    mode_on, count = beam.mode_on[machine], unsigned(0)
    for operation in next_operation:
        beam.waiting[count] = operation
        count = unsigned(count + (mode_on[operation] != OPEN))
    return count


@inlined
def _end_on(
    problem: Problem, state: Reals, operation: Int, mode: Int, units: Indices, now: float
) -> float:
    """Fills in `units` too."""
    free_at, slots, time = state[FREE_AT], problem.slots[operation], problem.modes.work[mode]
    units[JOB], units[MACHINE] = problem.job[operation], problem.modes.needs[mode, MACHINE]
    start = max(now, free_at[units[JOB]], free_at[units[MACHINE]])
    for slot in range(FIRST_TOOL, signed(slots)):
        units[slot] = first_free_copy(problem, problem.modes.needs[mode, slot], free_at)
        start = max(start, free_at[units[slot]])
    return float(fit(problem, problem.rules, units, slots, int(start), time)[1])


@inlined
def _offer(children: Children, first: int, offered: float, mode: Int, now: float) -> None:
    """Keeps one partial plan's children sorted, from `first` on."""
    for child in range(first + CHILDREN - 1, first - 1, -1):
        if offered >= children.score[child]:
            return
        if child < first + CHILDREN - 1:
            children.score[child + 1] = children.score[child]
            children.now[child + 1] = children.now[child]
            children.mode[child + 1] = children.mode[child]
        children.score[child], children.now[child], children.mode[child] = offered, now, mode


@helper
def _select(
    problem: Problem, beam: Beam, level: Level, following: Level, by_score: Times, depth: int
) -> int:
    """Fills `following` with the best children that differ in more than their order."""
    children, alive = beam.children, 0
    for child in by_score:
        if alive == len(following.now) or children.score[child] == NO_CHILD:
            break
        parent, mode = child // CHILDREN, children.mode[child]
        fingerprint = level.fingerprint[parent] ^ beam.fingerprint[mode]
        if beam.seen[fingerprint % SEEN_ENTRIES] == fingerprint:
            continue
        beam.seen[fingerprint % SEEN_ENTRIES] = following.fingerprint[alive] = fingerprint
        for row in range(3):
            _copy(level.state[parent, row], following.state[alive, row])
        _copy(level.next_operation[parent], following.next_operation[alive])
        _extend(problem, beam, following, alive, mode, children.now[child])
        beam.parent[depth, alive], beam.mode[depth, alive] = parent, mode
        alive += 1
    return alive


@helper
def _extend(problem: Problem, beam: Beam, level: Level, index: Int, mode: Int, now: float) -> None:
    operation, state = problem.modes.operation[mode], level.state[index]
    end = _end_on(problem, state, operation, mode, beam.units, now)
    place(problem, beam.outlook, state, operation, beam.units, end)
    job = problem.job[operation]
    complete = operation + 1 == problem.first_operation[job + 1]
    level.next_operation[index, job] = len(problem.job) if complete else signed(operation) + 1
    level.now[index] = now


@inlined
def _copy(source: Reals | Indices, target: Reals | Indices) -> None:
    for index in range(len(source)):
        target[index] = source[index]


@helper
def _shortest(level: Level, alive: Int) -> int:
    best, shortest = 0, NO_CHILD
    for index in range(alive):
        makespan = 0.0
        for free_at in level.state[index, FREE_AT, : level.next_operation.shape[1]]:
            makespan = max(makespan, free_at)
        if makespan < shortest:
            best, shortest = index, makespan
    return best
