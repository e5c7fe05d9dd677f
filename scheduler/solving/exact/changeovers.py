"""A machine's changeovers as a matrix, and the least that they take in any order."""

from typing import NamedTuple

import numpy as np

from scheduler.solving.arrays import Times, indices
from scheduler.solving.exact.hours import OpenHours
from scheduler.solving.problem import Problem
from scheduler.solving.rules import PLANNED, SINCE, Rules

# Of all machines' matrices. With more, the bounds count no changeovers, and no model is built.
MOST_CELLS = 3_000_000


class Matrix(NamedTuple):
    """Over the families that one machine can run."""

    modes: Times
    family: Times  # by mode: its row and column
    between: Times
    first: Times  # by family: the changeover from what the machine is set up for
    first_begins: Times  # by family: when that one can begin, in the machine's working time


class LeastChangeovers:
    """After its first operation, a machine changes into each of its families but one."""

    def __init__(self, problem: Problem, hours: dict[int, OpenHours]) -> None:
        self.matrices: dict[int, Matrix] = {}  # by machine
        self.family = np.zeros_like(problem.modes.work)  # by mode, as is the next
        self.into = np.zeros_like(problem.modes.work)
        self.spared = np.zeros_like(problem.ready)  # by unit: the most that the one can take
        self.ready = problem.ready.copy()  # by unit: after the first changeover
        if not (rules := problem.rules) or not len(rules.changeovers.pair):
            return
        self.family[:] = rules.changeovers.family[problem.modes.operation]
        machines = problem.modes.machine
        modes = {each: np.flatnonzero(machines == each) for each in np.unique(machines).tolist()}
        if sum(len(np.unique(self.family[own])) ** 2 for own in modes.values()) <= MOST_CELLS:
            for machine, own in modes.items():
                self._add(problem, rules, machine, own, hours[machine])

    def _add(
        self, problem: Problem, rules: Rules, machine: int, modes: Times, hours: OpenHours
    ) -> None:
        from scheduler.solving.evaluation.timing import fill_changeovers  # not in CP-SAT's process

        families, examples, family = np.unique(
            self.family[modes], return_index=True, return_inverse=True
        )
        nodes = indices([len(problem.job) + machine, *problem.modes.operation[modes[examples]]])
        times = np.zeros((len(nodes), len(nodes)), np.int64)
        fill_changeovers(rules, machine, nodes, times)
        first, between, opening = times[0, 1:], times[1:, 1:], rules.opening[machine]
        free = np.where(families == opening[PLANNED], opening[SINCE], problem.ready[machine])
        self.matrices[machine] = Matrix(modes, family, between, first, hours.worked(free))
        if len(between) > 1:
            others = ~np.eye(len(between), dtype=bool)
            into = between.min(axis=0, where=others, initial=between.max())
            self.into[modes], self.spared[machine] = into[family], into.max()
        changed_over = hours.reached((hours.worked(free) + first).min())
        self.ready[machine] = max(self.ready[machine], changed_over)
