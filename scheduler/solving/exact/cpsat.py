"""Answers a query with CP-SAT. Only the solver's own process imports this, and so OR-Tools."""

from collections.abc import Callable
from math import floor
from threading import Event, Thread

from ortools.sat.python import cp_model

from scheduler.solving.exact.model.choices import Choices, NoRoom
from scheduler.solving.exact.model.schedules import ScheduleModel
from scheduler.solving.exact.target import Query
from scheduler.solving.problem import Plan


def answer(query: Query, send: Callable[[Plan | int], None], stop: Event) -> None:
    """Sends each schedule's outline and each lower bound as it is found."""
    target, beyond = query.target, query.target.most + 1
    try:
        model = (Choices if query.loads_only else ScheduleModel)(query.relaxation, target)
    except NoRoom:
        send(beyond)
        return
    listener = None
    if isinstance(model, ScheduleModel):
        listener = _Listener(model, send)
        if query.hint:
            model.hint(query.hint)

    def send_bound(bound: float) -> None:
        send(min(model.value(floor(bound + 1e-6)), beyond))

    solver, done = _solver(query), Event()
    solver.best_bound_callback = send_bound
    Thread(target=_stop_when_told, args=[solver, stop, done]).start()
    try:
        status = solver.solve(model.model, listener)
    finally:
        done.set()
    if status == cp_model.MODEL_INVALID:
        raise RuntimeError(model.model.validate())
    if status == cp_model.INFEASIBLE:
        send(beyond)
    else:
        send_bound(solver.best_objective_bound)


def _solver(query: Query) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = query.workers
    solver.parameters.random_seed = query.seed % 2**31
    solver.parameters.catch_sigint_signal = False
    if query.relaxation.problem.rules:  # the full presolve takes seconds on pauses
        solver.parameters.cp_model_probing_level = 0
        solver.parameters.max_presolve_iterations = 1
    if query.tactic != "search":
        solver.parameters.use_objective_lb_search = query.tactic != "from above"
        solver.parameters.linearization_level = 2 if query.tactic == "linear" else 0
        late = query.target.objective == "lateness"
        solver.parameters.use_dynamic_precedence_in_disjunctive = late
    return solver


def _stop_when_told(solver: cp_model.CpSolver, stop: Event, done: Event) -> None:
    stop.wait()
    while not done.is_set():  # a stop sent before the search has begun is lost
        solver.stop_search()
        done.wait(0.005)


class _Listener(cp_model.CpSolverSolutionCallback):
    def __init__(self, model: ScheduleModel, send: Callable[[Plan], None]) -> None:
        super().__init__()
        self._model, self._send = model, send

    def on_solution_callback(self) -> None:
        self._send(self._model.outline(self))
