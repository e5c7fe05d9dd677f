"""The annealer retimes only what a move touches. That must equal a full evaluation."""

import numpy as np
import pytest

from benchmarks.shops import generated_shop, with_due_dates, with_rules
from scheduler.solving.evaluation.evaluator import evaluate, first_plan
from scheduler.solving.parameters import EpochParameters, MoveChances
from scheduler.solving.runtime.chance import new_random
from scheduler.solving.search.annealing.energy import Energy
from scheduler.solving.search.annealing.epoch import Chain, Epoch, annealed
from tests.analysis.plants import random_plant
from tests.solving.problems import general_problem
from tests.solving.tiny_plants import RULES, tiny_plant

MOVES = {
    "past a neighbour": MoveChances(reassign=0.0, stay=0.0, exchange=0.0, further=0.0),
    "past several, dragging its job": MoveChances(reassign=0.0, further=0.9),
    "to a place nearby": MoveChances(anywhere=1.0, reassign=1.0, stay=1.0),
    "to another mode or copy": MoveChances(reassign=1.0, stay=0.0, exchange=0.0),
    "in exchange for another": MoveChances(reassign=1.0, stay=0.0, exchange=1.0),
    "of every kind": MoveChances(),
}
PLANTS = {
    "plain": lambda seed: with_rules(with_due_dates(generated_shop(80, seed))),
    "tiny": lambda seed: tiny_plant(seed, RULES, routes=(3, 3, 2, 2)),
    "with every rule": lambda seed: random_plant(seed, jobs=14, steps=6),
}
PARAMETERS, GOING = EpochParameters(adaptation=0.0), np.zeros(1, np.uint8)


def energy_of(problem, energy, plan):
    ends = plan.end[problem.deadlines.operation]
    past = ends - problem.deadlines.time
    late = np.maximum(past, 0) + energy.margin_weight * np.maximum(past + energy.margin, 0)
    long = np.maximum(ends - energy.target, 0).sum()
    return late @ problem.deadlines.weight + energy.target_weight * long


@pytest.mark.parametrize("plant", PLANTS)
@pytest.mark.parametrize("move", MOVES)
def test_the_running_cost_equals_a_full_evaluation_after_each_move(move, plant):
    costs = set()
    for seed in range(6):
        problem = general_problem(PLANTS[plant](seed), seed)
        first, work = first_plan(problem), problem.modes.work
        energy = Energy(first.makespan * 3 // 4, 0.5, 0.25, int(work.max()))
        before = energy_of(problem, energy, first)
        chain = Chain(first, before * (1, 0.01)[seed % 2])  # most moves are taken, or few
        # The same random numbers and ever more effort stop one chain after each of its moves.
        for effort in *range(0, 2_000, PARAMETERS.effort_of_a_move), 100_000:
            epoch = Epoch(energy, 0.0, float(effort), work / 9, 0.1, False, MOVES[move], PARAMETERS)
            last, best = annealed(problem, chain, epoch, new_random(seed), GOING)
            for plan in best, last.plan:
                full = evaluate(problem, plan.copy())
                assert all(map(np.array_equal, plan, full))
            assert before + last.energy_change == energy_of(problem, energy, full)
            costs.add((seed, last.energy_change))
    assert len(costs) > 30
