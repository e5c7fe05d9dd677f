"""The paper's mathematical model for CP-SAT, and its relaxation to loads alone."""

from collections import defaultdict
from collections.abc import Callable

import numpy as np
from ortools.sat.python import cp_model

from scheduler.solving.exact.bounds import Relaxation
from scheduler.solving.problem import FIRST_TOOL, Plan, open_plan
from scheduler.solving.search.decoder import complete


class Interrupted(Exception):  # noqa: N818
    """The run ended while the model was being built."""


class LoadModel:
    """Gives each operation one alternate, such that every machine's and tool's load fits.

    The makespan is sought from `least`, a known lower bound, up to `most`.
    """

    def __init__(
        self, relaxation: Relaxation, least: int, most: int, interrupted: Callable[[], bool]
    ) -> None:
        self.model = cp_model.CpModel()
        self.makespan = self.model.new_int_var(least, most, "makespan")
        self.model.minimize(self.makespan)
        self._relaxation, self._problem = relaxation, relaxation.problem
        self._most = most
        self._time: list[int] = self._problem.time.tolist()
        self._machine: list[int] = self._problem.machine.tolist()
        self._chosen: list[cp_model.IntVar] = []
        self._load: dict[int, list[int]] = defaultdict(list)
        for operation in range(len(self._problem.job)):
            if interrupted():
                raise Interrupted
            self._add_operation(operation)
        # Beyond `least`, a unit gains at most one step of capacity for each step of makespan.
        capacity = relaxation.capacity(least).tolist()
        for unit, alternates in self._load.items():
            gain = int(self._problem.copies[unit]) * (self.makespan - least)
            self.model.add(self._work(alternates) <= capacity[unit] + gain)

    def _add_operation(self, operation: int) -> None:
        alternates = self._alternates(operation)
        self._chosen += (self.model.new_bool_var("") for _ in alternates)
        self.model.add_exactly_one(self._chosen[alternates.start :])
        for alternate in alternates:
            self._load[self._machine[alternate]].append(alternate)
        for tool in self._tools(operation):
            self._load[tool] += alternates

    def _alternates(self, operation: int) -> range:
        return range(*self._problem.first_alternate[operation : operation + 2].tolist())

    def _tools(self, operation: int) -> list[int]:
        tools = self._problem.tool[operation, FIRST_TOOL : self._problem.slots[operation]]
        return [int(tool) for tool in tools]

    def _work(self, alternates: list[int] | range) -> cp_model.LinearExpr:
        return cp_model.LinearExpr.weighted_sum(
            [self._chosen[a] for a in alternates], [self._time[a] for a in alternates]
        )


class ScheduleModel(LoadModel):
    """Adds start times: the order within each job, and no overlap on a machine or a tool."""

    def __init__(
        self, relaxation: Relaxation, least: int, most: int, interrupted: Callable[[], bool]
    ) -> None:
        self._times: list[tuple[cp_model.IntVar, cp_model.IntVar, cp_model.IntVar]] = []
        self._held: dict[int, list[cp_model.IntervalVar]] = defaultdict(list)
        self._uses_copy: dict[tuple[int, int, int], cp_model.IntVar] = {}
        self._pooled: dict[int, list[cp_model.IntervalVar]] = defaultdict(list)
        super().__init__(relaxation, least, most, interrupted)
        for unit, intervals in self._held.items():
            self.model.add_no_overlap([*intervals, *self._downtime(unit)])
        # Implied by the copies' own constraints, but it prunes before a copy is chosen.
        for tool, intervals in self._pooled.items():
            copies = int(self._problem.copies[tool])
            self.model.add_cumulative(intervals, [1] * len(intervals), copies)

    def hint(self, plan: Plan) -> None:
        self.model.add_hint(self.makespan, plan.makespan)
        chosen = set(plan.alternate.tolist())
        for alternate, variable in enumerate(self._chosen):
            self.model.add_hint(variable, alternate in chosen)
        for (operation, slot, copy), variable in self._uses_copy.items():
            self.model.add_hint(variable, bool(plan.unit[operation, slot] == copy))
        for operation, (start, time, end) in enumerate(self._times):
            planned_time = self._time[plan.alternate[operation]]
            self.model.add_hint(start, int(plan.start[operation]))
            self.model.add_hint(time, planned_time)
            self.model.add_hint(end, int(plan.start[operation]) + planned_time)

    def plan(self, solver: cp_model.CpSolver) -> Plan:
        """The solver's solution, with every operation as early as its order allows."""
        plan = open_plan(self._problem)
        plan.alternate[:] = np.flatnonzero([solver.value(chosen) for chosen in self._chosen])
        for (operation, slot, copy), variable in self._uses_copy.items():
            if solver.value(variable):
                plan.unit[operation, slot] = copy
        starts = np.array([solver.value(start) for start, _, _ in self._times])
        plan.order[:] = np.lexsort((self._problem.time[plan.alternate], starts))
        return complete(self._problem, plan)

    def _add_operation(self, operation: int) -> None:
        super()._add_operation(operation)
        model, alternates = self.model, self._alternates(operation)
        head = min(int(self._relaxation.head[operation]), self._most)
        lengths = cp_model.Domain.from_values(self._time[alternates.start : alternates.stop])
        start, end = (model.new_int_var(head, self._most, "") for _ in range(2))
        time = model.new_int_var_from_domain(lengths, "")
        interval = model.new_interval_var(start, time, end, "")
        job = self._problem.job[operation]
        if operation > self._problem.first_operation[job]:
            model.add(start >= self._times[-1][2])
        if operation + 1 == self._problem.first_operation[job + 1]:
            model.add(self.makespan >= end)
        self._times.append((start, time, end))

        model.add(time == self._work(alternates))
        for alternate in alternates:
            chosen, length = self._chosen[alternate], self._time[alternate]
            on_machine = model.new_optional_fixed_size_interval_var(start, length, chosen, "")
            self._hold(self._machine[alternate], on_machine, chosen)
        for slot, tool in enumerate(self._tools(operation), start=FIRST_TOOL):
            if self._problem.copies[tool] == 1:
                self._held[tool].append(interval)
            else:
                self._pooled[tool].append(interval)
                self._choose_copy(operation, slot, tool)

    def _choose_copy(self, operation: int, slot: int, tool: int) -> None:
        uses = []
        for copy in range(tool, tool + int(self._problem.copies[tool])):
            uses.append(used := self.model.new_bool_var(""))
            self._uses_copy[operation, slot, copy] = used
            held = self.model.new_optional_interval_var(*self._times[operation], used, "")
            self._hold(copy, held, used)
        self.model.add_exactly_one(uses)

    def _hold(self, unit: int, interval: cp_model.IntervalVar, chosen: cp_model.IntVar) -> None:
        """For the operation being added."""
        self._held[unit].append(interval)
        if ready := int(self._problem.ready[unit]):
            self.model.add(self._times[-1][0] >= ready).only_enforce_if(chosen)

    def _downtime(self, unit: int) -> list[cp_model.IntervalVar]:
        windows = slice(*self._problem.first_window[unit : unit + 2])
        return [
            self.model.new_fixed_size_interval_var(int(start), int(end - start), "")
            for start, end in zip(
                self._problem.down_from[windows], self._problem.down_to[windows], strict=True
            )
        ]
