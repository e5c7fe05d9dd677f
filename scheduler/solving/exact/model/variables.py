"""When each operation runs, in the model's clock, on the wall clock and in its machine's hours."""

from collections import defaultdict
from functools import cache

import numpy as np
from ortools.sat.python.cp_model import Domain, IntervalVar, IntVar, LinearExpr

from scheduler.solving.exact.hours import WALL_CLOCK, OpenHours
from scheduler.solving.exact.model.choices import Choices
from scheduler.solving.exact.relaxation import Relaxation
from scheduler.solving.exact.target import Target, latest_ends
from scheduler.solving.problem import FIRST_TOOL


class Variables(Choices):
    """`start`, `length` and `end` are by operation, in the time of `clock`."""

    def __init__(self, relaxation: Relaxation, target: Target) -> None:
        super().__init__(relaxation, target)
        self._head = relaxation.head.tolist()
        self._latest = latest_ends(relaxation, target).tolist()
        self.start: list[IntVar] = []
        self.length: list[IntVar] = []
        self.end: list[IntVar] = []
        self.interval: list[IntervalVar] = []
        # By mode, in its machine's working time. One that cannot be in time is left out.
        self.working_start: dict[int, IntVar] = {}
        # By a tool's copy: its operations, and whether they use it. None is for certain.
        self.holds: dict[int, dict[int, IntVar | None]] = defaultdict(dict)
        self.slot: dict[tuple[int, int], int] = {}  # by operation and copy
        self.wall_start = cache(lambda op: self._on_wall(self.clock, self.start[op], ends=False))
        self.wall_end = cache(lambda op: self._on_wall(self.clock, self.end[op], ends=True))
        for operation in self.operations:
            self._add_times(operation)
            self._add_copies(operation)

    def _add_times(self, operation: int) -> None:
        clock, by_hours = self.clock, defaultdict(list)
        for mode in (modes := self.modes(operation)):
            by_hours[self.relaxation.hours[self.machine[mode]]].append(mode)
        span = self._head[operation], self._latest[operation]
        first, last = span if clock is WALL_CLOCK else clock.worked(np.array(span))
        shortest = self.relaxation.shortest[operation]
        start = self.variable(first, last - shortest)
        end = self.variable(first + shortest, last)
        if [*by_hours] == [clock]:
            times = Domain.from_values(self.time[modes.start : modes.stop])
            length = self.model.new_int_var_from_domain(times, "")
            self.model.add(length == self.work(modes))
        else:
            length = self.variable(shortest, last - first)
        self.start.append(start)
        self.length.append(length)
        self.end.append(end)
        self.interval.append(self.model.new_interval_var(start, length, end, ""))
        for hours, own in by_hours.items():
            if hours is not clock:
                self._add_pauses(operation, hours, own)
                continue
            self.working_start |= dict.fromkeys(own, start)
            for mode in own if len(by_hours) > 1 else ():
                self.model.add(length == self.time[mode]).only_enforce_if(self.chosen[mode])

    def _add_pauses(self, operation: int, hours: OpenHours, modes: list[int]) -> None:
        """On these machines, which share their hours, it starts and ends in working time."""
        model = self.model
        first, last = hours.worked(np.array([self._head[operation], self._latest[operation]]))
        times = [self.time[mode] for mode in modes]
        if first + min(times) > last or hours.resumed(first) > self._latest[operation]:
            model.add_bool_and(~self.chosen[mode] for mode in modes)
            return
        last_start = min(last - min(times), hours.worked(self._latest[operation] + 1) - 1)
        start = self.variable(first, last_start)
        end = self.variable(first + min(times), last)
        self.working_start |= dict.fromkeys(modes, start)
        wall_start, wall_end = self._on_wall(hours, start, False), self._on_wall(hours, end, True)
        here = model.new_bool_var("")
        model.add(here == sum(self.chosen[mode] for mode in modes))
        model.add(self.start[operation] == wall_start).only_enforce_if(here)
        for mode, time in zip(modes, times, strict=True):
            model.add(end == start + time).only_enforce_if(self.chosen[mode])
            ends = self.end[operation] == (wall_end if time else wall_start)
            model.add(ends).only_enforce_if(self.chosen[mode])
        # Where it runs elsewhere, these stand still, and the search need not try their values.
        model.add(start == int(first)).only_enforce_if(~here)
        model.add(end == int(first + min(times))).only_enforce_if(~here)

    def _on_wall(self, hours: OpenHours, worked: IntVar, ends: bool) -> IntVar:
        """The working time plus each pause that lies before it. An end stays before a pause."""
        if hours is WALL_CLOCK:
            return worked
        model, span = self.model, np.array([worked.domain.min(), worked.domain.max()])
        first, last = np.maximum(np.searchsorted(hours.before, span - ends, "right") - 1, 0)
        opens, closes, before = (
            each[first : last + 1].tolist() for each in (hours.opens, hours.closes, hours.before)
        )
        moments = [
            [a + ends * (w > 0), b - 1 + ends]
            for a, b, w in zip(opens, closes, before, strict=True)
        ]
        moments[-1][1] = int(span[1]) + opens[-1] - before[-1]
        wall = model.new_int_var_from_domain(Domain.from_intervals(moments), "")
        passed = [model.new_bool_var("") for _ in opens[1:]]
        for window, beyond in enumerate(passed, start=1):
            model.add(worked >= before[window] + ends).only_enforce_if(beyond)
            model.add(worked < before[window] + ends).only_enforce_if(~beyond)
            model.add(wall >= opens[window]).only_enforce_if(beyond)
            model.add(wall < opens[window]).only_enforce_if(~beyond)
        pauses = [after - until for until, after in zip(closes, opens[1:], strict=False)]
        model.add(wall == worked + opens[0] - before[0] + LinearExpr.weighted_sum(passed, pauses))
        return wall

    def _add_copies(self, operation: int) -> None:
        """Its modes may differ in a unit that has no copies."""
        users = defaultdict(list)
        for mode in (modes := self.modes(operation)):
            for slot, unit in enumerate(self.needs(mode)[FIRST_TOOL:], start=FIRST_TOOL):
                users[slot, unit].append(self.chosen[mode])
        for (slot, first), chosen in users.items():
            copies = range(first, first + int(self.problem.copies[first]))
            always, uses = len(chosen) == len(modes), []
            if len(copies) > 1 or not always:
                uses = [self.model.new_bool_var("") for _ in copies]
                self.model.add(sum(uses) == (1 if always else sum(chosen)))
            for copy, used in zip(copies, uses or (None,), strict=True):
                self.holds[copy][operation], self.slot[operation, copy] = used, slot
