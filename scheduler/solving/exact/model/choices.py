"""The model's core: one mode for each operation, such that every load fits."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from scheduler.solving.exact.hours import WALL_CLOCK
from scheduler.solving.exact.relaxation import Relaxation, Tails
from scheduler.solving.exact.target import Target, base_clock, horizon
from scheduler.solving.problem import MACHINE


class NoRoom(Exception):  # noqa: N818
    """Building the model has already shown that no schedule meets the target."""


class Choices:
    """By itself a relaxation, which bounds the makespan. That counts in the time of `clock`."""

    def __init__(self, relaxation: Relaxation, target: Target) -> None:
        self.model = CpModel()
        self.relaxation, self.problem, self.target = relaxation, relaxation.problem, target
        self.clock, self.horizon = base_clock(relaxation), horizon(relaxation, target)
        self.time: list[int] = self.problem.modes.work.tolist()
        self.machine: list[int] = self.problem.modes.machine.tolist()
        self.operations, self.modes = range(len(self.problem.job)), self.problem.modes.of
        least = target.least if target.objective == "makespan" else 0
        self._least = int(self.clock.worked(least - 1)) + 1 if least else 0
        self.makespan = self.variable(self._least, self.clock.worked(self.horizon))
        self.model.minimize(self.makespan)
        self.chosen: list[IntVar] = []
        # By machine and tool: the modes that use it.
        self.load: dict[int, list[int]] = defaultdict(list)
        for operation in self.operations:
            self._choose(operation)
        if target.objective == "makespan":
            self._limit_loads()

    def value(self, objective: int) -> int:
        """In the target's terms."""
        is_time = self.target.objective == "makespan"
        return int(self.clock.reached(objective)) if is_time else objective

    def needs(self, mode: int) -> list[int]:
        """By slot."""
        modes = self.problem.modes
        needs: list[int] = modes.needs[mode, : self.problem.slots[modes.operation[mode]]].tolist()
        return needs

    def variable(self, least: int, most: int) -> IntVar:
        if least > most:
            raise NoRoom
        return self.model.new_int_var(int(least), int(most), "")

    def work(self, modes: Sequence[int]) -> LinearExpr:
        return LinearExpr.weighted_sum(
            [self.chosen[a] for a in modes], [self.time[a] for a in modes]
        )

    def by_choice(self, operation: int, values: Sequence[int]) -> LinearExpr:
        """The chosen mode's value. The least is a constant, which prunes before the choice."""
        own, least = self.modes(operation), min(values)
        extra = [value - least for value in values]
        return least + LinearExpr.weighted_sum(self.chosen[own.start : own.stop], extra)

    def _choose(self, operation: int) -> None:
        modes = self.modes(operation)
        self.chosen += (self.model.new_bool_var("") for _ in modes)
        self.model.add_exactly_one(self.chosen[modes.start :])
        for mode in modes:
            for unit in self.needs(mode)[MACHINE:]:
                self.load[unit].append(mode)

    def _limit_loads(self) -> None:
        """Beyond the least makespan, a unit gains at most one step of capacity for each step."""
        relaxation, least = self.relaxation, int(self.clock.reached(self._least))
        tails = relaxation.unit_tails(relaxation.tails)
        # Waits run through the night, so in working time they may be over at once.
        sure_tails = tails if self.clock is WALL_CLOCK else Tails(tails.work, tails.work)
        at_least = relaxation.pooled(relaxation.capacity(least, sure_tails)).tolist()
        at_most = relaxation.pooled(relaxation.capacity(self.horizon, tails)).tolist()
        for unit, modes in self.load.items():
            gain = int(self.problem.copies[unit]) * (self.makespan - self._least)
            for load in self._loads(unit, modes):
                self.model.add(load <= at_least[unit] + gain)
                if self.problem.rules:
                    self.model.add(load <= at_most[unit])

    def _loads(self, unit: int, modes: list[int]) -> Iterator[LinearExpr]:
        """Its work, and that with a changeover into each of its families but one."""
        yield (work := self.work(modes))
        changeovers = self.relaxation.changeovers
        if spared := int(changeovers.spared[unit]):
            runs: dict[tuple[int, int], IntVar] = defaultdict(lambda: self.model.new_bool_var(""))
            for mode in modes:
                family = int(changeovers.family[mode]), int(changeovers.into[mode])
                self.model.add_implication(self.chosen[mode], runs[family])
            yield work + LinearExpr.weighted_sum([*runs.values()], [t for _, t in runs]) - spared
