"""The shop's rules as constraints, one rule a method."""

from collections.abc import Sequence

import numpy as np
from ortools.sat.python.cp_model import Domain, IntervalVar, IntVar, LinearExpr

from scheduler.solving.arrays import Times
from scheduler.solving.exact.changeovers import Matrix
from scheduler.solving.exact.hours import WALL_CLOCK, OpenHours
from scheduler.solving.exact.model.sequences import Sequences
from scheduler.solving.exact.model.variables import Variables
from scheduler.solving.exact.relaxation import Relaxation
from scheduler.solving.exact.target import Target
from scheduler.solving.rules import PART, PLACE, SINCE, TOOL, Rules


class Constraints(Variables):
    def __init__(self, relaxation: Relaxation, target: Target) -> None:
        super().__init__(relaxation, target)
        self.sequences, problem = Sequences(self), self.problem
        self._operation: list[int] = relaxation.operation.tolist()
        follows = np.flatnonzero(problem.job[1:] == problem.job[:-1]).tolist()
        links = [(earlier, earlier + 1) for earlier in follows] + problem.assembly_links
        for earlier, later in sorted(links, key=lambda link: link[1]):
            self._job_order(earlier, later)
        self._earliest_starts()
        for machine in relaxation.hours.keys() & self.load.keys():
            self._machine(machine, relaxation.hours[machine])
            if matrix := relaxation.changeovers.matrices.get(machine):
                self._changeovers(machine, relaxation.hours[machine], matrix)
        for copy in self.holds:
            self._tool(copy)
            if problem.rules and problem.rules.move[TOOL].any():
                self._tool_moves(problem.rules, copy)

    def _job_order(self, earlier: int, later: int) -> None:
        self.model.add(self.start[later] >= self.end[earlier])
        if rules := self.problem.rules:
            self.sequences.keep_apart(earlier, later, [])
            self._gap(earlier, later, rules.move[PART], int(rules.wait[earlier]), [])

    def _earliest_starts(self) -> None:
        """Releases and ready times."""
        relaxation = self.relaxation
        earliest = self.clock.worked(relaxation.earliest_start)
        later = relaxation.earliest_start > relaxation.head[relaxation.operation]
        for mode in np.flatnonzero(later).tolist():
            start = self.start[self._operation[mode]]
            self.model.add(start >= int(earliest[mode])).only_enforce_if(self.chosen[mode])

    def _machine(self, machine: int, hours: OpenHours) -> None:
        """One operation at a time, and none in downtime. In its working time, nothing pauses."""
        work = self.time
        modes = [a for a in self.load[machine] if a in self.working_start]
        intervals = [
            self.model.new_optional_fixed_size_interval_var(
                self.working_start[a], work[a], self.chosen[a], ""
            )
            for a in modes
        ]
        self.model.add_no_overlap([*intervals, *self._down_intervals(machine, hours)])
        # Downtime that began in the night shrinks to an edge, which work of no length may touch.
        for mode in (a for a in modes if hours is not WALL_CLOCK and not work[a]):
            start = self.start[self._operation[mode]]
            self._clear_of_downtime(machine, WALL_CLOCK, start, 0, [self.chosen[mode]])

    def _tool(self, copy: int) -> None:
        """One operation at a time on each copy, from when it is ready, and none in downtime."""
        clock, intervals = self.clock, []
        ready = int(clock.worked(self.problem.ready[copy]))
        for operation, used in self.holds[copy].items():
            if used is None:
                intervals.append(self.interval[operation])
                continue
            span = self.start[operation], self.length[operation], self.end[operation]
            intervals.append(self.model.new_optional_interval_var(*span, used, ""))
            if ready:
                self.model.add(self.start[operation] >= ready).only_enforce_if(used)
        self.model.add_no_overlap([*intervals, *self._down_intervals(copy, clock)])
        # Implied by the copies' own constraints, but it prunes before a copy is chosen.
        if (copies := int(self.problem.copies[copy])) > 1:
            pooled = [self.interval[operation] for operation in self.holds[copy]]
            self.model.add_cumulative(pooled, [1] * len(pooled), copies)

    def _changeovers(self, machine: int, hours: OpenHours, matrix: Matrix) -> None:
        if not (matrix.between.any() or matrix.first.any()):
            return
        starts = self.working_start
        on_machine = zip(matrix.modes.tolist(), matrix.family.tolist(), strict=True)
        nodes = {self._operation[a]: (a, family) for a, family in on_machine if a in starts}
        between, ready = matrix.between.tolist(), hours.worked(self.problem.ready[machine])
        shortest = np.full(len(between), self.horizon)
        np.minimum.at(shortest, matrix.family, self.problem.modes.work[matrix.modes])
        first = np.maximum(matrix.first_begins + matrix.first - ready, 0)
        breaks = bool(self._downtime(machine, hours))
        links = self.sequences.links(
            {operation: self.chosen[mode] for operation, (mode, _) in nodes.items()},
            matters=lambda earlier, later: between[nodes[earlier][1]][nodes[later][1]] > 0,
            only_neighbours=breaks
            or self._has_shortcut(np.vstack([matrix.between, first]), shortest),
        )
        for earlier, later, conditions in links:
            mode, family = nodes[later]
            free: LinearExpr | int
            if earlier is None:
                free, time = int(matrix.first_begins[family]), int(matrix.first[family])
            else:
                last, last_family = nodes[earlier]
                free, time = starts[last] + self.time[last], between[last_family][family]
            if breaks and time:
                begins = self.variable(0, self.horizon)
                self._clear_of_downtime(machine, hours, begins, time, conditions)
                self.model.add(begins >= free).only_enforce_if(conditions)
                free = begins
            self.model.add(starts[mode] >= free + time).only_enforce_if(conditions)

    def _tool_moves(self, rules: Rules, copy: int) -> None:
        move = rules.move[TOOL]
        since, origin = rules.opening[copy, [SINCE, PLACE]].tolist()
        users = self.holds[copy]
        places = np.unique(np.concatenate([self._places(operation) for operation in users]))
        shortest = np.full(len(places), self.relaxation.shortest[[*users]].min())
        links = self.sequences.links(
            users,
            matters=lambda earlier, later: bool(self._between(move, earlier, later).any()),
            only_neighbours=self._has_shortcut(move[np.ix_([*places, origin], places)], shortest),
        )
        for earlier, later, conditions in links:
            if earlier is not None:
                self.model.add(self.start[later] >= self.end[earlier]).only_enforce_if(conditions)
                self._gap(earlier, later, move, 0, conditions)
            elif (moves := move[origin, self._places(later)]).any():
                arrival = since + self.by_choice(later, moves.tolist())
                self.model.add(self.wall_start(later) >= arrival).only_enforce_if(conditions)

    def _gap(
        self, earlier: int, later: int, move: Times, wait: int, conditions: Sequence[IntVar]
    ) -> None:
        """A wait and a move, which run on the wall clock."""
        gaps = wait + self._between(move, earlier, later)
        if not gaps.any():
            return
        elapsed, least = self.wall_start(later) - self.wall_end(earlier), int(gaps.min())
        if least:
            self.model.add(elapsed >= least).only_enforce_if(conditions)
        for source, row in zip(self.modes(earlier), gaps.tolist(), strict=True):
            if max(row) > least:
                enough = self.model.add(elapsed >= self.by_choice(later, row))
                enough.only_enforce_if([*conditions, self.chosen[source]])

    def _has_shortcut(self, gaps: Times, shortest: Times) -> bool:
        """Whether a way through another operation can be quicker. The last row is the opening's."""
        return any(
            (gaps > gaps[:, via, None] + shortest[via] + gaps[via]).any()
            for via in range(len(shortest))
        )

    def _places(self, operation: int) -> Times:
        return np.array([self.machine[a] - self.problem.job_count for a in self.modes(operation)])

    def _between(self, move: Times, earlier: int, later: int) -> Times:
        """By the modes of both."""
        return move[self._places(earlier)[:, None], self._places(later)]

    def _downtime(self, unit: int, hours: OpenHours) -> list[tuple[int, int]]:
        """In the working time of these hours."""
        windows = slice(*self.problem.first_window[unit : unit + 2])
        starts, ends = self.problem.down_from[windows], self.problem.down_to[windows]
        met = starts < self.horizon
        return [(a, b) for a, b in hours.worked(np.column_stack([starts, ends])[met]).tolist()]

    def _down_intervals(self, unit: int, hours: OpenHours) -> list[IntervalVar]:
        return [
            self.model.new_fixed_size_interval_var(start, end - start, "")
            for start, end in self._downtime(unit, hours)
        ]

    def _clear_of_downtime(
        self, unit: int, hours: OpenHours, begins: IntVar, work: int, conditions: Sequence[IntVar]
    ) -> None:
        cut = ([start - work + 1, end - 1] for start, end in self._downtime(unit, hours))
        clear = Domain.from_intervals([span for span in cut if span[0] <= span[1]]).complement()
        self.model.add_linear_expression_in_domain(begins, clear).only_enforce_if(conditions)
