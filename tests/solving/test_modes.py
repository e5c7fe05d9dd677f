"""The solvers work on modes, releases and deadlines, whatever a job set would make of them."""

from itertools import combinations, permutations, product

import numpy as np
import pytest

from scheduler.solving.evaluation.evaluator import evaluate, first_plan
from scheduler.solving.exact.prover import Prover
from scheduler.solving.parameters import Parameters
from scheduler.solving.problem import open_plan
from scheduler.solving.search.annealing.cooling import Budget
from scheduler.solving.search.annealing.hybrid import AnnealingHybrid
from scheduler.solving.search.dispatch.foreman import Foreman
from scheduler.solving.search.prices import unit_prices
from scheduler.solving.search.workers import Workers
from tests.solving.problems import general_problem
from tests.solving.tiny_plants import tiny_plant

PARAMETERS = Parameters()
MIXES = (), ("downtime",), ("shifts", "waits"), ("changeovers", "moves", "assemblies")


def every_plan(problem):
    choices = map(range, problem.modes.first[:-1], problem.modes.first[1:])
    for jobs, modes in product(set(permutations(problem.job.tolist())), product(*choices)):
        plan = open_plan(problem)
        plan.order[np.argsort(jobs, kind="stable")] = np.arange(len(jobs))
        plan.mode[:] = modes
        yield evaluate(problem, plan)


def assert_sound(problem, plan):
    needs = [set(problem.modes.needs[m, :n]) for m, n in zip(plan.mode, problem.slots, strict=True)]
    for one, other in combinations(range(len(needs)), 2):
        if needs[one] & needs[other]:
            assert plan.end[one] <= plan.start[other] or plan.end[other] <= plan.start[one]
    assert (plan.start >= problem.modes.release[plan.mode]).all()
    late = np.maximum(plan.end[problem.deadlines.operation] - problem.deadlines.time, 0)
    assert plan.rank == (late @ problem.deadlines.weight, plan.end.max())


@pytest.mark.parametrize("seed", range(24))
def test_the_general_search_and_cp_sat_find_the_best_of_all_plans(seed):
    problem = general_problem(tiny_plant(seed, MIXES[seed % 4], routes=(2, 2, 1)), seed)
    best, first = min(plan.rank for plan in every_plan(problem)), first_plan(problem)

    foreman = Foreman(problem)
    assert_sound(problem, foreman.plan(PARAMETERS.dispatch.rule, first))
    with Workers(1, lambda: False) as workers:
        search = AnnealingHybrid(foreman, PARAMETERS, 0, 1, workers, Budget(8, 60, None, float))
        step = next(s for s in search.steps(first) if s.best.rank <= best or s.generation == 180)
    assert_sound(problem, step.best)
    assert step.best.rank == best

    price = unit_prices(problem, PARAMETERS.price_rounds)
    prover = Prover(problem, price, first, 1, PARAMETERS.proof)
    assert prover.lateness_bound <= best[0]
    prover.solve(None, lambda: False, 1)
    assert_sound(problem, prover.plan)
    assert (prover.lateness_bound, prover.bound_at(best[0])) == prover.plan.rank == best
