"""A machine's changeovers as a matrix, and the least that they take in any order."""

from typing import NamedTuple

import numpy as np

from scheduler.solving.arrays import Times
from scheduler.solving.exact.hours import OpenHours
from scheduler.solving.problem import Problem
from scheduler.solving.rules import INTO, KEY, OUT_OF, PLANNED, SINCE, TIME, Rules, pair_key

# Of all machines' matrices and rows together. With more, the bounds count no changeovers.
MOST_CELLS = 3_000_000


class Matrix(NamedTuple):
    """Over the families that one machine can run."""

    modes: Times
    family: Times  # by mode: its row and column
    between: Times
    first: Times  # by family: the changeover from what the machine is set up for
    first_begins: Times  # by family: when that one can begin, in the machine's working time


class ChangeoverTable:
    def __init__(self, problem: Problem, rules: Rules) -> None:
        self._problem, self._opening, self._table = problem, rules.opening, rules.changeovers
        self.family = self._table.family[problem.modes.operation].astype(np.int64)  # by mode
        families = self._table.side.shape[1]
        pairs = self._table.pair[self._table.pair[:, KEY] >= 0]
        cells = pairs[:, KEY] // pair_key(0, 0, 1, families)
        owner, *pair = np.unravel_index(cells, (len(self._table.side), families, families))
        rows = np.array([*pair, pairs[:, TIME]])
        self._pairs = [rows[:, owner == table] for table in range(len(self._table.side))]

    def cells(self, machine: int) -> int:
        """How much work its matrix is."""
        families = len(np.unique(self.family[self._problem.modes.machine == machine]))
        return families**2 + sum(self._pairs[t].shape[1] for t in {0, self._table.table[machine]})

    def matrix(self, machine: int, hours: OpenHours) -> Matrix:
        modes = np.flatnonzero(self._problem.modes.machine == machine)
        families, family = np.unique(self.family[modes], return_inverse=True)
        set_up_for = self._table.family[len(self._problem.job) + machine]
        origins = np.union1d(families, [set_up_for])
        times = self._rows_of(0, origins, families)
        if table := self._table.table[machine]:
            own = self._rows_of(table, origins, families)
            times = np.where(own < 0, times, own)
        times = np.maximum(times, 0)
        opening = self._opening[machine]
        free = np.where(families == opening[PLANNED], opening[SINCE], self._problem.ready[machine])
        between, first = times[np.searchsorted(origins, families)], times[origins == set_up_for][0]
        return Matrix(modes, family, between, first, hours.worked(free))

    def _rows_of(self, table: int, origins: Times, families: Times) -> Times:
        """-1 where none matches."""
        side = self._table.side[table]
        times: Times = np.where(
            side[families, INTO] < 0, side[origins, OUT_OF, None], side[families, INTO]
        )
        times[np.searchsorted(origins, families), np.arange(len(families))] = -1
        row, column = np.full((2, len(side)), -1)
        row[origins], column[families] = np.arange(len(origins)), np.arange(len(families))
        before, after, time = self._pairs[table]
        used = (row[before] >= 0) & (column[after] >= 0)
        times[row[before[used]], column[after[used]]] = time[used]
        return times


class LeastChangeovers:
    """After its first operation, a machine changes into each of its families but one."""

    def __init__(self, problem: Problem, hours: dict[int, OpenHours]) -> None:
        self.table: ChangeoverTable | None = None
        self.family = np.zeros_like(problem.modes.work)  # by mode, as is the next
        self.into = np.zeros_like(problem.modes.work)
        self.spared = np.zeros_like(problem.ready)  # by unit: the most that the one can take
        self.ready = problem.ready.copy()  # by unit: after the first changeover
        if problem.rules is None or not len(problem.rules.changeovers.pair):
            return
        self.table = ChangeoverTable(problem, problem.rules)
        self.family = self.table.family
        machines = np.unique(problem.modes.machine).tolist()
        if sum(map(self.table.cells, machines)) <= MOST_CELLS:
            for machine in machines:
                self._add(machine, self.table.matrix(machine, hours[machine]), hours[machine])

    def _add(self, machine: int, matrix: Matrix, hours: OpenHours) -> None:
        if len(matrix.between) > 1:
            others = ~np.eye(len(matrix.between), dtype=bool)
            into = matrix.between.min(axis=0, where=others, initial=matrix.between.max())
            self.into[matrix.modes], self.spared[machine] = into[matrix.family], into.max()
        changed_over = hours.reached((matrix.first_begins + matrix.first).min())
        self.ready[machine] = max(self.ready[machine], changed_over)
