"""The shop's rules as constraints, one rule a method."""

from collections.abc import Iterator, Sequence

import numpy as np
from ortools.sat.python.cp_model import Domain, IntervalVar, IntVar, LinearExpr

from scheduler.solving.arrays import Times
from scheduler.solving.exact.changeovers import Matrix
from scheduler.solving.exact.hours import WALL_CLOCK, OpenHours
from scheduler.solving.exact.model.sequences import Sequences
from scheduler.solving.exact.model.variables import Variables
from scheduler.solving.rules import PART, PLACE, SINCE, TOOL, Rules


class Constraints:
    def __init__(self, variables: Variables, sequences: Sequences) -> None:
        self._times, self._sequences = variables, sequences
        self._choices = choices = variables.choices
        self._model, self._problem, self._chosen = choices.model, choices.problem, choices.chosen
        self._operation: list[int] = choices.relaxation.operation.tolist()

    def add(self) -> None:
        hours, changeovers = self._choices.relaxation.hours, self._choices.relaxation.changeovers
        for earlier, later in self._links():
            self._job_order(earlier, later)
        self._earliest_starts()
        for machine in hours.keys() & self._choices.load.keys():
            self._machine(machine, hours[machine])
            if changeovers.table:
                self._changeovers(machine, changeovers.table.matrix(machine, hours[machine]))
        for copy in self._times.holds:
            self._tool(copy)
            if (rules := self._problem.rules) and rules.move[TOOL].any():
                self._tool_moves(rules, copy)

    def _links(self) -> Iterator[tuple[int, int]]:
        """Each operation, after the one before it in its job or those that go into it."""
        problem, rules = self._problem, self._problem.rules
        for later in self._choices.operations():
            if later > problem.first_operation[problem.job[later]]:
                yield later - 1, later
            elif rules:
                feeders = rules.link[rules.first_feeder[later] : rules.first_feeder[later + 1]]
                yield from ((feeder, later) for feeder in feeders.tolist())

    def _job_order(self, earlier: int, later: int) -> None:
        self._model.add(self._times.start[later] >= self._times.end[earlier])
        if rules := self._problem.rules:
            self._sequences.keep_apart(earlier, later, [])
            self._gap(earlier, later, rules.move[PART], int(rules.wait[earlier]), [])

    def _earliest_starts(self) -> None:
        """Releases and ready times."""
        relaxation = self._choices.relaxation
        earliest = self._choices.clock.worked(relaxation.earliest_start)
        later = relaxation.earliest_start > relaxation.head[relaxation.operation]
        for mode in np.flatnonzero(later).tolist():
            start = self._times.start[self._operation[mode]]
            self._model.add(start >= int(earliest[mode])).only_enforce_if(self._chosen[mode])

    def _machine(self, machine: int, hours: OpenHours) -> None:
        """One operation at a time, and none in downtime. In its working time, nothing pauses."""
        times, work = self._times, self._choices.time
        modes = [a for a in self._choices.load[machine] if a in times.working_start]
        intervals = [
            self._model.new_optional_fixed_size_interval_var(
                times.working_start[a], work[a], self._chosen[a], ""
            )
            for a in modes
        ]
        self._model.add_no_overlap([*intervals, *self._down_intervals(machine, hours)])
        # Downtime that began in the night shrinks to an edge, which work of no length may touch.
        for mode in (a for a in modes if hours is not WALL_CLOCK and not work[a]):
            start, clear = (
                times.start[self._operation[mode]],
                self._clear(machine, WALL_CLOCK, 0),
            )
            self._model.add_linear_expression_in_domain(start, clear).only_enforce_if(
                self._chosen[mode]
            )

    def _tool(self, copy: int) -> None:
        """One operation at a time on each copy, from when it is ready, and none in downtime."""
        times, clock, intervals = self._times, self._choices.clock, []
        ready = int(clock.worked(self._problem.ready[copy]))
        for operation, used in times.holds[copy].items():
            if used is None:
                intervals.append(times.interval[operation])
                continue
            span = times.start[operation], times.length[operation], times.end[operation]
            intervals.append(self._model.new_optional_interval_var(*span, used, ""))
            if ready:
                self._model.add(times.start[operation] >= ready).only_enforce_if(used)
        self._model.add_no_overlap([*intervals, *self._down_intervals(copy, clock)])
        # Implied by the copies' own constraints, but it prunes before a copy is chosen.
        if (copies := int(self._problem.copies[copy])) > 1:
            pooled = [times.interval[operation] for operation in times.holds[copy]]
            self._model.add_cumulative(pooled, [1] * len(pooled), copies)

    def _changeovers(self, machine: int, matrix: Matrix) -> None:
        choices, starts, hours = (
            self._choices,
            self._times.working_start,
            self._choices.relaxation.hours[machine],
        )
        on_machine = zip(matrix.modes.tolist(), matrix.family.tolist(), strict=True)
        nodes = {self._operation[a]: (a, family) for a, family in on_machine if a in starts}
        between, ready = matrix.between.tolist(), hours.worked(self._problem.ready[machine])
        shortest = np.full(len(between), choices.horizon)
        np.minimum.at(shortest, matrix.family, self._problem.modes.work[matrix.modes])
        first = np.maximum(matrix.first_begins + matrix.first - ready, 0)
        breaks = bool(self._downtime(machine, hours))
        links = self._sequences.links(
            {operation: self._chosen[mode] for operation, (mode, _) in nodes.items()},
            matters=lambda earlier, later: between[nodes[earlier][1]][nodes[later][1]] > 0,
            only_neighbours=breaks
            or self._has_shortcut(np.vstack([matrix.between, first]), shortest),
        )
        for earlier, later, conditions in (
            links if matrix.between.any() or matrix.first.any() else ()
        ):
            mode, family = nodes[later]
            free: LinearExpr | int
            if earlier is None:
                free, time = int(matrix.first_begins[family]), int(matrix.first[family])
            else:
                last, last_family = nodes[earlier]
                free, time = starts[last] + choices.time[last], between[last_family][family]
            if breaks and time:
                begins = choices.variable(0, choices.horizon)
                clear = self._clear(machine, hours, time)
                self._model.add_linear_expression_in_domain(begins, clear).only_enforce_if(
                    conditions
                )
                self._model.add(begins >= free).only_enforce_if(conditions)
                free = begins
            self._model.add(starts[mode] >= free + time).only_enforce_if(conditions)

    def _tool_moves(self, rules: Rules, copy: int) -> None:
        choices, times, move = self._choices, self._times, rules.move[TOOL]
        since, origin = rules.opening[copy, [SINCE, PLACE]].tolist()
        users = times.holds[copy]
        places = np.unique(np.concatenate([self._places(operation) for operation in users]))
        shortest = np.full(len(places), choices.relaxation.shortest[[*users]].min())
        links = self._sequences.links(
            users,
            matters=lambda earlier, later: move[
                self._places(earlier)[:, None], self._places(later)
            ].any(),
            only_neighbours=self._has_shortcut(move[np.ix_([*places, origin], places)], shortest),
        )
        for earlier, later, conditions in links:
            if earlier is not None:
                self._model.add(times.start[later] >= times.end[earlier]).only_enforce_if(
                    conditions
                )
                self._gap(earlier, later, move, 0, conditions)
            elif (moves := move[origin, self._places(later)]).any():
                arrival = since + choices.by_choice(later, moves.tolist())
                self._model.add(times.wall_start(later) >= arrival).only_enforce_if(conditions)

    def _gap(
        self, earlier: int, later: int, move: Times, wait: int, conditions: Sequence[IntVar]
    ) -> None:
        """A wait and a move, which run on the wall clock."""
        gaps = wait + move[self._places(earlier)[:, None], self._places(later)]
        if not gaps.any():
            return
        elapsed, least = (
            self._times.wall_start(later) - self._times.wall_end(earlier),
            int(gaps.min()),
        )
        if least:
            self._model.add(elapsed >= least).only_enforce_if(conditions)
        for source, row in zip(self._choices.modes(earlier), gaps.tolist(), strict=True):
            if max(row) > least:
                enough = self._model.add(elapsed >= self._choices.by_choice(later, row))
                enough.only_enforce_if([*conditions, self._chosen[source]])

    def _has_shortcut(self, gaps: Times, shortest: Times) -> bool:
        """Whether a way through another operation can be quicker. The last row is the opening's."""
        return any(
            (gaps > gaps[:, via, None] + shortest[via] + gaps[via]).any()
            for via in range(len(shortest))
        )

    def _places(self, operation: int) -> Times:
        own = self._choices.modes(operation)
        return (
            self._problem.modes.machine[own.start : own.stop].astype(np.int64)
            - self._problem.job_count
        )

    def _downtime(self, unit: int, hours: OpenHours) -> list[tuple[int, int]]:
        """In the working time of these hours."""
        windows = slice(*self._problem.first_window[unit : unit + 2])
        starts, ends = self._problem.down_from[windows], self._problem.down_to[windows]
        met = starts < self._choices.horizon
        return list(
            zip(hours.worked(starts[met]).tolist(), hours.worked(ends[met]).tolist(), strict=True)
        )

    def _down_intervals(self, unit: int, hours: OpenHours) -> list[IntervalVar]:
        return [
            self._model.new_fixed_size_interval_var(start, end - start, "")
            for start, end in self._downtime(unit, hours)
        ]

    def _clear(self, unit: int, hours: OpenHours, work: int) -> Domain:
        """The starts at which this work meets no downtime."""
        cut = ([start - work + 1, end - 1] for start, end in self._downtime(unit, hours))
        return Domain.from_intervals([span for span in cut if span[0] <= span[1]]).complement()
