"""SOS whose organisms are improved by tabu search."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from scheduler.problem import OPEN, Plan, Problem, Reals, open_plan
from scheduler.search.compiled import new_random
from scheduler.search.decoder import complete
from scheduler.search.graph import new_graph
from scheduler.search.prices import alternate_costs
from scheduler.search.step import Step, Steps
from scheduler.search.tabu import improve, new_walk

TUNE = np.array([0.5, 0.5, 2, 0, 0, 0, 15, 0, 40, 0])


def ordered(problem, keys):
    plan = open_plan(problem)
    plan.order[:] = np.argsort(keys[np.lexsort((keys, problem.job))], kind="stable")
    return plan


def first_plan(problem, price):
    position = np.arange(len(problem.job)) - problem.first_operation[problem.job]
    return complete(problem, ordered(problem, position))


class Hybrid:
    def __init__(self, problem, price, floor, seed, workers):
        self.problem, self.floor, self.seed, self.workers = problem, floor, seed, workers
        self.cost = alternate_costs(problem, price) * problem.machine_count
        self.halt = np.zeros(1, np.uint8)
        self.local = threading.local()

    def compile(self, plan):
        self.polish(plan, 0)

    def polish(self, plan, *key):
        if not hasattr(self.local, "graph"):
            self.local.graph = new_graph(self.problem)
            self.local.walk = new_walk(self.problem, self.cost, TUNE)
        steps = min(3000, 20 * len(plan.order))
        plan = Plan(*(a.copy() for a in plan[:4]), plan.makespan)
        m = improve(
            self.problem,
            self.local.graph,
            self.local.walk,
            plan,
            steps,
            self.floor,
            new_random(self.seed, *key),
            self.halt,
        )
        return plan._replace(makespan=m)

    def steps(self, population, first, known, over) -> Steps:
        problem = self.problem
        rng = np.random.default_rng(self.seed)
        n = len(problem.job)
        best = first
        pop = [first] + [
            complete(problem, ordered(problem, rng.random(n))) for _ in range(population - 1)
        ]
        candidates, generation = pop, 0
        with ThreadPoolExecutor(self.workers) as pool:
            try:
                while True:
                    futures = [
                        pool.submit(self.polish, c, generation, i) for i, c in enumerate(candidates)
                    ]
                    while wait(futures, 0.05).not_done:
                        self.halt[0] = over()
                    pop = [
                        min(f.result(), p, key=lambda x: x.makespan) for f, p in zip(futures, pop)
                    ]
                    best = min(best, *pop, key=lambda x: x.makespan)
                    yield Step(
                        generation,
                        not self.halt[0],
                        best,
                        float(np.mean([p.makespan for p in pop])),
                    )
                    if over():
                        return
                    generation += 1
                    candidates = []
                    for p in pop:
                        o = pop[rng.integers(population)]
                        c = ordered(
                            problem, p.start + o.start + rng.random(n) * best.makespan * 0.05
                        )
                        c.alternate[:] = np.where(rng.random(n) < 0.5, p.alternate, o.alternate)
                        candidates.append(complete(problem, c))
            finally:
                self.halt[0] = 1
