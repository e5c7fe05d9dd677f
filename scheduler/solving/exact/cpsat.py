"""Runs CP-SAT so that it can be watched and stopped. Importing this loads OR-Tools."""

import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from math import floor

from ortools.sat.python import cp_model

from scheduler.solving.exact.bounds import Relaxation
from scheduler.solving.exact.model import Interrupted, LoadModel, ScheduleModel
from scheduler.solving.problem import Plan

POLL_SECONDS = 0.01


@dataclass(frozen=True)
class Attempt:
    """One go at a makespan from `least`, which is proved, up to `most`.

    `interrupted` is asked every few milliseconds, on the calling thread.
    """

    relaxation: Relaxation
    least: int
    most: int
    interrupted: Callable[[], bool]
    workers: int = 1
    seed: int = 1
    from_below: bool = False  # refute short makespans one by one, rather than look for schedules

    def balance_loads(self) -> int:
        """A lower bound from the best assignment of operations to machines."""
        try:
            return self._run(LoadModel(self.relaxation, self.least, self.most, self.interrupted))[0]
        except Interrupted:
            return self.least

    def schedule(
        self, hint: Plan | None = None, on_makespan: Callable[[int], None] | None = None
    ) -> tuple[int, Plan | None]:
        """A lower bound, and the shortest plan found. `on_makespan` is called on any thread."""
        try:
            model = ScheduleModel(self.relaxation, self.least, self.most, self.interrupted)
        except Interrupted:
            return self.least, None
        if hint:
            model.hint(hint)
        bound, solver = self._run(model, _Listener(on_makespan) if on_makespan else None)
        return bound, model.plan(solver) if solver else None

    def _run(
        self, model: LoadModel, listener: "_Listener | None" = None
    ) -> tuple[int, cp_model.CpSolver | None]:
        solver = cp_model.CpSolver()
        # On macOS, OR-Tools 9.15 hangs with several workers once pyarrow is loaded.
        solver.parameters.num_workers = 1 if sys.platform == "darwin" else self.workers
        solver.parameters.random_seed = self.seed % 2**31
        solver.parameters.catch_sigint_signal = False
        if self.from_below:
            solver.parameters.use_objective_lb_search = True
            solver.parameters.linearization_level = 0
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
        if status == cp_model.INFEASIBLE:
            return self.most + 1, None
        bound = max(self.least, min(floor(solver.best_objective_bound + 1e-6), self.most + 1))
        return bound, solver if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else None


class _Listener(cp_model.CpSolverSolutionCallback):
    def __init__(self, on_makespan: Callable[[int], None]) -> None:
        super().__init__()
        self._on_makespan = on_makespan

    def on_solution_callback(self) -> None:
        self._on_makespan(round(self.objective_value))
