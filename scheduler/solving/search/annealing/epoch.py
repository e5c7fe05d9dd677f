"""An epoch of simulated annealing: so much effort at one rate of moves for the worse."""

import math
from typing import NamedTuple

from scheduler.solving.arrays import Reals
from scheduler.solving.evaluation.evaluator import rank_of_ends
from scheduler.solving.evaluation.timing import changeover
from scheduler.solving.parameters import EpochParameters, MoveChances
from scheduler.solving.problem import MACHINE, Plan, Problem
from scheduler.solving.runtime.chance import Random, below, uniform
from scheduler.solving.runtime.compiled import Halt, Int, inlined, kernel, signed, unsigned
from scheduler.solving.search.annealing.energy import Energy, target_for
from scheduler.solving.search.annealing.linked_plan import (
    OPERATION,
    RANK,
    LinkedPlan,
    linked_plan_of,
    save,
    sort_by_start,
    stage,
    swap_in,
)
from scheduler.solving.search.annealing.propagation import (
    end_move,
    mark_successors,
    propagate,
    trace_flows,
)
from scheduler.solving.search.annealing.proposals import overtaken, propose

Rank = tuple[float, Int]


class Epoch(NamedTuple):
    """The temperature follows a `rate`: the share of the moves for the worse that are taken.

    That suits any scale of times and weights, and rises and falls with the lateness at stake.
    """

    energy: Energy
    rate: float
    effort: float
    load_price: Reals  # by mode
    changeover_price: float  # of one step
    shortening: bool  # whether the energy's target follows the best makespan
    chances: MoveChances
    parameters: EpochParameters


class Chain(NamedTuple):
    """One organism's state. `energy_change` adds up the moves that its last epoch took."""

    plan: Plan
    temperature: float
    energy_change: float = 0.0


def annealed(
    problem: Problem, chain: Chain, epoch: Epoch, random: Random, halt: Halt
) -> tuple[Chain, Plan]:
    """Where the chain ends, and the best plan on its way."""
    linked, best, count = linked_plan_of(problem, chain.plan), chain.plan.copy(), len(problem.job)
    temperature, change, (lateness, makespan), least = _anneal(
        problem, linked, best, epoch, chain.temperature, random, halt
    )
    times = linked.start[:count], linked.end[:count]
    last = Plan(linked.order, linked.mode, linked.unit, *times, makespan, lateness)
    return Chain(last, temperature, change), best._replace(lateness=least[0], makespan=least[1])


@kernel
def _anneal(
    problem: Problem,
    linked: LinkedPlan,
    best: Plan,
    epoch: Epoch,
    temperature: float,
    random: Random,
    halt: Halt,
) -> tuple[float, float, Rank, Rank]:
    """Returns the temperature, the change of energy, the last plan's rank and the best one's."""
    count, energy, parameters = len(linked.order), epoch.energy, epoch.parameters
    least, candidates, stale, change = (best.lateness, best.makespan), 0, count, 0.0
    # Move 0 changes nothing and looks at every operation, to find the causes.
    move, made, ranks, allowed, wasted, effort = 0, 0, (0, count, count - 1), math.inf, 0.0, 0.0
    while True:
        taken, cost, looked, last = False, 0.0, 0, 0
        if ranks[0] <= ranks[2]:
            cost, looked, last = propagate(problem, linked, energy, move, ranks, allowed)
            taken = cost <= allowed
            if cost + wasted > 0:
                temperature *= 1 + parameters.adaptation * (epoch.rate - taken)
        end_move(linked, looked, not taken)
        effort += parameters.effort_of_a_move + looked
        if taken:
            sort_by_start(linked, ranks[0], last)
            stale, change = stale + looked, change + cost
        else:
            for index in range(made - 1, -1, -1):
                swap_in(problem, linked, linked.changes[unsigned(index)])
        is_stale = stale >= parameters.staleness * count or count <= parameters.always_traced_up_to
        if taken and is_stale:
            rank = rank_of_ends(problem, linked.end)
            if rank < least:
                least = rank
                save(linked, best)
                if epoch.shortening:
                    target = target_for(rank[1], parameters.target_below)
                    energy = Energy(
                        target, energy.target_weight, energy.margin_weight, energy.margin
                    )
            candidates, stale = trace_flows(problem, linked, energy), 0
            effort += parameters.effort_of_tracing * count
        if effort >= epoch.effort or halt[0] or candidates == 0:
            return temperature, change, rank_of_ends(problem, linked.end), least
        move += 1
        operation = linked.critical[unsigned(below(random, candidates))]
        if uniform(random) < epoch.chances.anywhere:
            operation = unsigned(below(random, count))
        staged = propose(problem, linked, operation, epoch.chances, random)
        allowed = -temperature * math.log(1 - uniform(random))
        made, ranks, wasted = _make(problem, linked, staged, move, epoch)
        allowed -= wasted


@inlined
def _make(
    problem: Problem, linked: LinkedPlan, staged: Int, move: Int, epoch: Epoch
) -> tuple[Int, tuple[Int, Int, Int], float]:
    """Makes the staged changes, and drags along what they overtake in their own routes.

    Returns their number, and the ranks for `propagate`: none, if the move is void or too large.
    """
    first, gains_until, last = len(linked.order), 0, 0
    made = checked = 0
    differs, wasted = False, 0.0
    while checked < staged:
        if made == staged:
            operation = linked.changes[unsigned(checked), OPERATION]
            dragged = overtaken(problem, linked, operation)
            if dragged < 0:
                checked += 1
                continue
            if staged == len(linked.changes):
                return made, (1, 0, 0), 0.0
            rank = linked.rank[operation]
            stage(problem, linked, linked.changes[unsigned(staged)], unsigned(dragged), rank)
            staged += 1
        change = linked.changes[unsigned(made)]
        operation = change[OPERATION]
        for slot in range(signed(problem.slots[operation])):
            later = linked.after[operation, slot]
            if linked.cause[later] == operation:
                gains_until = max(gains_until, signed(linked.rank[later]))
        last = max(last, mark_successors(problem, linked, operation, move))
        wasted -= _waste(problem, linked, epoch, operation)
        differs |= swap_in(problem, linked, change)
        wasted += _waste(problem, linked, epoch, operation)
        last = max(last, mark_successors(problem, linked, operation, move))
        linked.marked[operation] = move
        old, new = signed(change[RANK]), signed(linked.rank[operation])
        first, gains_until = min(first, old, new), max(gains_until, old, new)
        made += 1
    return made, (first, gains_until, max(last, gains_until)) if differs else (1, 0, 0), wasted


@inlined
def _waste(problem: Problem, linked: LinkedPlan, epoch: Epoch, operation: Int) -> float:
    """The price of its work, and of the changeovers that it adds to its machine."""
    rules, machine = problem.rules, linked.unit[operation, MACHINE]
    earlier, later = linked.before[operation, MACHINE], linked.after[operation, MACHINE]
    added = changeover(rules, machine, earlier, operation)
    if later < len(linked.order):
        added += changeover(rules, machine, operation, later)
        added -= changeover(rules, machine, earlier, later)
    return float(epoch.load_price[linked.mode[operation]] + epoch.changeover_price * added)
