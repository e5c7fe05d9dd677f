"""The whole model: its variables, constraints and objective, and the way to and from plans."""

import numpy as np
from ortools.sat.python.cp_model import CpSolverSolutionCallback, LinearExpr

from scheduler.solving.exact.model.constraints import Constraints
from scheduler.solving.exact.relaxation import Relaxation
from scheduler.solving.exact.target import Target
from scheduler.solving.problem import Plan, open_plan


class ScheduleModel(Constraints):
    def __init__(self, relaxation: Relaxation, target: Target) -> None:
        super().__init__(relaxation, target)
        if target.objective == "lateness":
            lateness = self._lateness()
            self.model.add_linear_constraint(lateness, target.least, target.most)
            self.model.minimize(lateness)
            return
        for last in self.problem.last_operation.tolist():
            self.model.add(self.makespan >= self.end[last])
        # Without lateness to spend, each operation's latest end already says it all.
        if target.lateness:
            self.model.add(self._lateness() <= target.lateness)

    def hint(self, plan: Plan) -> None:
        """CP-SAT fills in the variables that follow from these."""
        model = self.model
        if self.target.objective == "makespan":
            model.add_hint(self.makespan, int(self.clock.worked(plan.makespan)))
        chosen = set(plan.mode.tolist())
        for mode, variable in enumerate(self.chosen):
            model.add_hint(variable, mode in chosen)
        for (operation, copy), slot in self.slot.items():
            if (used := self.holds[copy][operation]) is not None:
                model.add_hint(used, bool(plan.unit[operation, slot] == copy))
        start, end = self.clock.worked(plan.start), self.clock.worked(plan.end)
        for variables, values in (self.start, start), (self.length, end - start), (self.end, end):
            for variable, value in zip(variables, values.tolist(), strict=True):
                model.add_hint(variable, value)
        position = np.argsort(plan.order).tolist()
        for (one, other), ahead in self.sequences.precedes.items():
            model.add_hint(ahead, position[one] < position[other])

    def outline(self, solver: CpSolverSolutionCallback) -> Plan:
        """The order and the choices of the solver's solution. The evaluator gives them times."""
        plan = open_plan(self.problem)
        plan.mode[:] = np.flatnonzero([solver.value(chosen) for chosen in self.chosen])
        for (operation, copy), slot in self.slot.items():
            if (used := self.holds[copy][operation]) is None or solver.value(used):
                plan.unit[operation, slot] = copy
        starts = np.array([solver.value(start) for start in self.start])
        ranks = np.zeros_like(starts)
        for operation, rank in self.sequences.rank.items():
            ranks[operation] = solver.value(rank)
        plan.order[:] = np.lexsort((ranks, self.problem.modes.work[plan.mode], starts))
        return plan

    def _lateness(self) -> LinearExpr:
        deadlines, late, weights = self.problem.deadlines, [], []
        for index in np.flatnonzero(deadlines.weight).tolist():
            weights.append(weight := int(deadlines.weight[index]))
            late.append(self.variable(0, self.target.most_lateness // weight))
            end = self.wall_end(int(deadlines.operation[index]))
            self.model.add(late[-1] >= end - int(deadlines.time[index]))
        return LinearExpr.weighted_sum(late, weights)
