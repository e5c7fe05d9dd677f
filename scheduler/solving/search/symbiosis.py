"""SOS's three phases for the hybrid, whose organisms are whole plans.

An organism's key for an operation is the middle of its time slot, and it carries its modes
too, so that a plan improved by tabu search re-enters the population unchanged.
"""

import numpy as np
from numpy.typing import NDArray

from scheduler.solving.arrays import Reals
from scheduler.solving.evaluation.evaluator import evaluate
from scheduler.solving.problem import Plan, Problem, open_plan

Generator = np.random.Generator


def random_plan(problem: Problem, generator: Generator) -> Plan:
    return evaluate(problem, _in_order_of(problem, generator.random(len(problem.job))))


def mutualism(problem: Problem, own: Plan, partner: Plan, generator: Generator) -> Plan:
    """Around the pair's mutual vector, which keeps every order that the two agree on."""
    share = generator.uniform(0.3, 0.7)
    keys = (1 - share) * _keys(own) + share * _keys(partner)
    return _blend(problem, keys, own, partner, generator.random(len(keys)) < share)


def commensalism(problem: Problem, own: Plan, best: Plan, host: Plan, generator: Generator) -> Plan:
    """`own + r·(best − host)`: takes on some of what sets the best apart from the host."""
    share = generator.uniform(0.2, 0.8)
    keys = _keys(own) + share * (_keys(best) - _keys(host))
    taken = (generator.random(len(keys)) < share) & (best.mode != host.mode)
    return _blend(problem, keys, own, best, taken)


def parasitism(problem: Problem, own: Plan, redrawn: int, generator: Generator) -> Plan:
    """About so many operations get a new key, mode and tool copy."""
    count = len(problem.job)
    anew = generator.random(count) < min(redrawn / count, 0.5)
    spread = own.makespan * min(1.0, 25 / count)
    plan = _in_order_of(problem, _keys(own) + anew * generator.normal(0, spread, count))
    any_mode = generator.integers(problem.modes.first[:-1], problem.modes.first[1:])
    plan.mode[:] = np.where(anew, any_mode, own.mode)
    needs = problem.modes.needs[plan.mode]
    any_copy = needs + generator.integers(problem.copies[needs])
    plan.unit[:] = np.where(anew[:, None], any_copy, own.unit)
    return evaluate(problem, plan)


def _keys(plan: Plan) -> Reals:
    return (plan.start + plan.end) / 2


def _blend(problem: Problem, keys: Reals, own: Plan, other: Plan, taken: NDArray[np.bool_]) -> Plan:
    plan = _in_order_of(problem, keys)
    plan.mode[:] = np.where(taken, other.mode, own.mode)
    return evaluate(problem, plan)


def _in_order_of(problem: Problem, keys: Reals) -> Plan:
    """Each job's keys are sorted first, so that its operations stay in order."""
    plan = open_plan(problem)
    plan.order[:] = np.argsort(keys[np.lexsort((keys, problem.job))], kind="stable")
    return plan
