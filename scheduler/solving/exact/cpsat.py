"""Runs CP-SAT so that it can be watched and stopped. Importing this loads OR-Tools."""

import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from math import floor

from ortools.sat.python import cp_model

from scheduler.solving.exact.goal import Goal, Tactic
from scheduler.solving.exact.model import Choices, Interrupted, NoRoom, ScheduleModel
from scheduler.solving.exact.relaxation import Relaxation
from scheduler.solving.problem import Plan

POLL_SECONDS = 0.01


@dataclass(frozen=True)
class Attempt:
    """One go at a goal. `interrupted` is asked every few milliseconds, on the calling thread."""

    relaxation: Relaxation
    goal: Goal
    interrupted: Callable[[], bool]
    workers: int = 1
    seed: int = 1
    tactic: Tactic = "search"

    def balance_loads(self) -> int:
        """A lower bound on the makespan from the best assignment of operations to machines."""
        try:
            return self._run(Choices(self.relaxation, self.goal, self.interrupted))
        except Interrupted:
            return self.goal.least
        except NoRoom:
            return self.goal.most + 1

    def schedule(self, on_plan: Callable[[Plan], None], hint: Plan | None = None) -> int:
        """A lower bound on the goal's objective. `on_plan` is called on any thread."""
        try:
            model = ScheduleModel(self.relaxation, self.goal, self.interrupted)
        except Interrupted:
            return self.goal.least
        except NoRoom:
            return self.goal.most + 1
        if hint:
            model.hint(hint)
        return self._run(model, _Listener(model, on_plan))

    def _run(self, model: Choices, listener: "_Listener | None" = None) -> int:
        solver = cp_model.CpSolver()
        # On macOS, OR-Tools 9.15 hangs with several workers once pyarrow is loaded.
        solver.parameters.num_workers = 1 if sys.platform == "darwin" else self.workers
        solver.parameters.random_seed = self.seed % 2**31
        solver.parameters.catch_sigint_signal = False
        if self.relaxation.problem.rules:  # the full presolve takes seconds on pauses
            solver.parameters.cp_model_probing_level = 0
            solver.parameters.max_presolve_iterations = 1
        if self.tactic != "search":
            solver.parameters.use_objective_lb_search = self.tactic != "from above"
            solver.parameters.linearization_level = 2 if self.tactic == "linear" else 0
            late = self.goal.objective == "lateness"
            solver.parameters.use_dynamic_precedence_in_disjunctive = late
        with ThreadPoolExecutor(1, "cp-sat") as thread:
            solving = thread.submit(solver.solve, model.model, listener)
            try:
                while wait([solving], POLL_SECONDS).not_done and not self.interrupted():
                    pass
            finally:
                while not solving.done():  # a stop sent before the search has begun is lost
                    solver.stop_search()
                    wait([solving], POLL_SECONDS)
        status = solving.result()
        if status == cp_model.MODEL_INVALID:
            raise RuntimeError(model.model.validate())
        least, beyond = self.goal.least, self.goal.most + 1
        if status == cp_model.INFEASIBLE:
            return beyond
        return max(least, min(model.value(floor(solver.best_objective_bound + 1e-6)), beyond))


class _Listener(cp_model.CpSolverSolutionCallback):
    def __init__(self, model: ScheduleModel, on_plan: Callable[[Plan], None]) -> None:
        super().__init__()
        self._model, self._on_plan = model, on_plan

    def on_solution_callback(self) -> None:
        self._on_plan(self._model.plan(self))
