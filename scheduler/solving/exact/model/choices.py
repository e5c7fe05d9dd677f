"""The model's core: one alternate for each operation, such that every load fits."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from scheduler.solving.exact.hours import WALL_CLOCK
from scheduler.solving.exact.relaxation import Relaxation, Tails
from scheduler.solving.exact.target import Target, base_clock, horizon
from scheduler.solving.problem import FIRST_TOOL


class NoRoom(Exception):  # noqa: N818
    """Building the model has already shown that no schedule meets the target."""


class Choices:
    """By itself a relaxation, which bounds the makespan. That counts in the time of `clock`."""

    def __init__(self, relaxation: Relaxation, target: Target) -> None:
        self.model = CpModel()
        self.relaxation, self.problem, self.target = relaxation, relaxation.problem, target
        self.clock, self.horizon = base_clock(relaxation), horizon(relaxation, target)
        self.time: list[int] = self.problem.time.tolist()
        self.machine: list[int] = self.problem.machine.tolist()
        self._first_alternate: list[int] = self.problem.first_alternate.tolist()
        least = target.least if target.objective == "makespan" else 0
        self._least = int(self.clock.worked(least - 1)) + 1 if least else 0
        self.makespan = self.variable(self._least, self.clock.worked(self.horizon))
        self.model.minimize(self.makespan)
        self.chosen: list[IntVar] = []
        # By machine and tool: the alternates that use it.
        self.load: dict[int, list[int]] = defaultdict(list)
        for operation in self.operations():
            self._choose(operation)
        if target.objective == "makespan":
            self._limit_loads()

    def value(self, objective: int) -> int:
        """In the target's terms."""
        return (
            int(self.clock.reached(objective)) if self.target.objective == "makespan" else objective
        )

    def operations(self) -> range:
        return range(len(self.problem.job))

    def alternates(self, operation: int) -> range:
        return range(self._first_alternate[operation], self._first_alternate[operation + 1])

    def tools(self, operation: int) -> list[int]:
        tools = self.problem.tool[operation, FIRST_TOOL : self.problem.slots[operation]]
        return [int(tool) for tool in tools]

    def variable(self, least: int, most: int) -> IntVar:
        if least > most:
            raise NoRoom
        return self.model.new_int_var(int(least), int(most), "")

    def work(self, alternates: Sequence[int]) -> LinearExpr:
        return LinearExpr.weighted_sum(
            [self.chosen[a] for a in alternates], [self.time[a] for a in alternates]
        )

    def by_choice(self, operation: int, values: Sequence[int]) -> LinearExpr:
        """The chosen alternate's value. The least is a constant, which prunes before the choice."""
        own, least = self.alternates(operation), min(values)
        extra = [value - least for value in values]
        return least + LinearExpr.weighted_sum(self.chosen[own.start : own.stop], extra)

    def _choose(self, operation: int) -> None:
        alternates = self.alternates(operation)
        self.chosen += (self.model.new_bool_var("") for _ in alternates)
        self.model.add_exactly_one(self.chosen[alternates.start :])
        for alternate in alternates:
            self.load[self.machine[alternate]].append(alternate)
        for tool in self.tools(operation):
            self.load[tool] += alternates

    def _limit_loads(self) -> None:
        """Beyond the least makespan, a unit gains at most one step of capacity for each step."""
        relaxation, least = self.relaxation, int(self.clock.reached(self._least))
        tails = relaxation.unit_tails(relaxation.tails)
        # Waits run through the night, so in working time they may be over at once.
        sure_tails = tails if self.clock is WALL_CLOCK else Tails(tails.work, tails.work)
        at_least = relaxation.pooled(relaxation.capacity(least, sure_tails)).tolist()
        at_most = relaxation.pooled(relaxation.capacity(self.horizon, tails)).tolist()
        for unit, alternates in self.load.items():
            gain = int(self.problem.copies[unit]) * (self.makespan - self._least)
            for load in self._loads(unit, alternates):
                self.model.add(load <= at_least[unit] + gain)
                if self.problem.rules:
                    self.model.add(load <= at_most[unit])

    def _loads(self, unit: int, alternates: list[int]) -> Iterator[LinearExpr]:
        """Its work, and that with a changeover into each of its families but one."""
        yield (work := self.work(alternates))
        changeovers = self.relaxation.changeovers
        if spared := int(changeovers.spared[unit]):
            runs: dict[tuple[int, int], IntVar] = defaultdict(lambda: self.model.new_bool_var(""))
            for alternate in alternates:
                family = int(changeovers.family[alternate]), int(changeovers.into[alternate])
                self.model.add_implication(self.chosen[alternate], runs[family])
            yield work + LinearExpr.weighted_sum([*runs.values()], [t for _, t in runs]) - spared
