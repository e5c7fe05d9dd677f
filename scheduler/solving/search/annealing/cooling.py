"""A stretch of simulated annealing: so much effort at one rate of moves for the worse."""

import math
from typing import NamedTuple

import numpy as np

from scheduler.solving.problem import MACHINE, Indices, Plan, Problem, Reals, Rules, measured
from scheduler.solving.search.annealing.chains import (
    ALTERNATE,
    OPERATION,
    RANK,
    Chains,
    new_chains,
    new_changes,
    save,
    sort_by_start,
    stage,
    swap_in,
)
from scheduler.solving.search.annealing.glance import glance
from scheduler.solving.search.annealing.goal import Goal, target_for
from scheduler.solving.search.annealing.proposals import Mix, overtaken, propose
from scheduler.solving.search.annealing.ripple import (
    Ripple,
    calm,
    follow,
    new_ripple,
    outcome,
    stir_successors,
    trace_flows,
)
from scheduler.solving.search.compiled import (
    Halt,
    Int,
    Random,
    below,
    inlined,
    kernel,
    signed,
    uniform,
    unsigned,
)
from scheduler.solving.search.timing import changeover

# Effort is counted in operations retimed. These are what the other work costs in that measure.
EFFORT_OF_A_MOVE, EFFORT_OF_A_GLANCE, EFFORT_OF_TRACING = 12, 6, 0.5
THERMOSTAT = 0.003
# Flows are traced anew once moves have retimed this share of the operations.
STALENESS, ALWAYS_TRACED = 0.4, 60


class Stretch(NamedTuple):
    """The temperature follows a `rate`: the share of the moves for the worse that are taken.

    That suits any scale of times and weights, and rises and falls with the lateness at stake.
    """

    goal: Goal
    mix: Mix
    rate: float
    effort: float
    load: Reals  # by alternate: the price of its work
    changeover: float  # the price of one step of it
    shortening: bool  # whether the goal's target follows the best makespan
    glances: bool = False  # whether moves that look hopeless are passed over


class Walker(NamedTuple):
    plan: Plan
    temperature: float


def annealed(
    problem: Problem, walker: Walker, stretch: Stretch, random: Random, halt: Halt
) -> tuple[Walker, Plan]:
    """Where the walk ends, and the best plan on its way."""
    chains, best, count = new_chains(problem, walker.plan), walker.plan.copy(), len(problem.job)
    scratch = new_ripple(chains), new_changes(problem), np.zeros(count + 1, np.uint32)
    heat = _walk(problem, chains, *scratch, best, stretch, walker.temperature, random, halt)
    last = Plan(
        chains.order, chains.alternate, chains.unit, chains.start[:count], chains.end[:count], 0
    )
    return Walker(measured(problem, last), heat), measured(problem, best)


@kernel
def _walk(
    problem: Problem,
    chains: Chains,
    ripple: Ripple,
    changes: Indices,
    critical: Indices,
    best: Plan,
    stretch: Stretch,
    temperature: float,
    random: Random,
    halt: Halt,
) -> float:
    count, goal = len(chains.order), stretch.goal
    least, candidates, stale = (best.lateness, best.makespan), 0, count
    # Move 0 changes nothing and looks at every operation, to find the causes.
    move, made, ranks, allowed, wasted, effort = 0, 0, (0, count, count - 1), math.inf, 0.0, 0.0
    while True:
        taken, looked, last = False, 0, 0
        if ranks[0] <= ranks[2]:
            cost, looked, last = follow(problem, chains, ripple, goal, move, ranks, allowed)
            taken = cost <= allowed
            if cost + wasted > 0:
                temperature *= 1 + THERMOSTAT * (stretch.rate - taken)
        calm(chains, ripple, looked, not taken)
        effort += EFFORT_OF_A_MOVE + looked
        if taken:
            sort_by_start(chains, ranks[0], last)
            stale += looked
        else:
            for index in range(made - 1, -1, -1):
                swap_in(problem, chains, changes[unsigned(index)])
        if taken and (stale >= STALENESS * count or count <= ALWAYS_TRACED):
            lateness, makespan = outcome(problem, chains)
            if (lateness, makespan) < least:
                least = lateness, makespan
                save(chains, best)
                if stretch.shortening:
                    goal = Goal(target_for(makespan), goal.haste, goal.caution, goal.margin)
            candidates, stale = trace_flows(problem, chains, goal, critical), 0
            effort += EFFORT_OF_TRACING * count
        if effort >= stretch.effort or halt[0] or candidates == 0:
            return temperature
        move += 1
        while True:
            operation = critical[unsigned(below(random, candidates))]
            if uniform(random) < stretch.mix.anywhere:
                operation = unsigned(below(random, count))
            staged = propose(problem, chains, changes, operation, stretch.mix, random)
            allowed = -temperature * math.log(1 - uniform(random))
            if staged != 1 or effort >= stretch.effort or not stretch.glances:
                break
            effort += EFFORT_OF_A_GLANCE
            if _guessed_cost(problem, chains, changes, stretch) <= allowed:
                break
            temperature *= 1 + THERMOSTAT * stretch.rate
        made, ranks, wasted = _make(problem, chains, ripple, changes, staged, move, stretch)
        allowed -= wasted


@inlined
def _guessed_cost(problem: Problem, chains: Chains, changes: Indices, stretch: Stretch) -> float:
    change, spare = changes[0], changes[1]
    load = stretch.load[change[ALTERNATE]] - stretch.load[chains.alternate[change[OPERATION]]]
    return float(load + glance(problem, chains, change, spare))


@inlined
def _make(
    problem: Problem,
    chains: Chains,
    ripple: Ripple,
    changes: Indices,
    staged: Int,
    move: Int,
    stretch: Stretch,
) -> tuple[Int, tuple[Int, Int, Int], float]:
    """Makes the staged changes, and drags along what they overtake in their own routes.

    Returns their number, and the ranks for `follow`: none, if the move is void or too large.
    """
    count, rules = len(chains.order), problem.rules
    first, gains_until, last = count, 0, 0
    made = checked = 0
    differs, wasted = False, 0.0
    while checked < staged:
        if made == staged:
            operation = changes[unsigned(checked), OPERATION]
            dragged = overtaken(problem, rules, chains, operation)
            if dragged < 0:
                checked += 1
                continue
            if staged == len(changes):
                return made, (1, 0, 0), 0.0
            stage(
                problem,
                chains,
                changes[unsigned(staged)],
                unsigned(dragged),
                chains.rank[operation],
            )
            staged += 1
        change = changes[unsigned(made)]
        operation = change[OPERATION]
        for slot in range(signed(problem.slots[operation])):
            later = chains.after[operation, slot]
            if chains.cause[later] == operation:
                gains_until = max(gains_until, signed(chains.rank[later]))
        last = max(last, stir_successors(problem, rules, chains, ripple, operation, move))
        wasted -= _waste(rules, chains, stretch, operation)
        differs |= swap_in(problem, chains, change)
        wasted += _waste(rules, chains, stretch, operation)
        last = max(last, stir_successors(problem, rules, chains, ripple, operation, move))
        ripple.stirred[operation] = move
        old, new = signed(change[RANK]), signed(chains.rank[operation])
        first, gains_until = min(first, old, new), max(gains_until, old, new)
        made += 1
    return made, (first, gains_until, max(last, gains_until)) if differs else (1, 0, 0), wasted


@inlined
def _waste(rules: Rules | None, chains: Chains, stretch: Stretch, operation: Int) -> float:
    """The price of its work, and of the changeovers that it adds to its machine."""
    load = float(stretch.load[chains.alternate[operation]])
    if rules is None:
        return load
    table, machine = rules.changeovers, chains.unit[operation, MACHINE]
    earlier, later = chains.before[operation, MACHINE], chains.after[operation, MACHINE]
    added = changeover(table, machine, earlier, operation)
    if later < len(chains.order):
        added += changeover(table, machine, operation, later)
        added -= changeover(table, machine, earlier, later)
    return float(load + stretch.changeover * added)
