"""What holds for every schedule, whatever the order of its operations."""

from collections import defaultdict
from functools import cache
from itertools import compress
from typing import NamedTuple

import numpy as np

from scheduler.solving.arrays import Indices, Times
from scheduler.solving.exact.changeovers import LeastChangeovers
from scheduler.solving.exact.hours import WALL_CLOCK, OpenHours, union, written_out
from scheduler.solving.problem import FIRST_TOOL, TOO_LATE, Plan, Problem
from scheduler.solving.rules import PART, WEEK

# With more, a tool is taken to work whenever any machine does, not only one of its own.
MOST_CALENDARS_COMBINED = 5


class Tails(NamedTuple):
    """The least that must follow: its work, and the time that passes with waits and moves."""

    work: Times
    elapsed: Times


class Relaxation:
    """`known` is any plan. It says how far the calendars are needed."""

    def __init__(self, problem: Problem, known: Plan) -> None:
        # Imported here, so that CP-SAT's process can be sent a relaxation without loading Numba.
        from scheduler.solving.evaluation.alone import run_each_job_alone

        self.problem = problem
        modes = problem.modes
        self.operation = modes.operation.astype(np.int64)  # by mode
        self.shortest = modes.least(modes.work)
        start, end = np.zeros_like(modes.work), np.zeros_like(modes.work)
        run_each_job_alone(problem, np.zeros(problem.width, np.uint32), start, end)
        self.earliest_start = start  # by mode
        self.head = modes.least(start)
        self.end_alone = modes.least(end)
        deadlines = problem.deadlines
        self.late_alone: Times = np.maximum(self.end_alone[deadlines.operation] - deadlines.time, 0)

        ends = np.concatenate([known.end, self.end_alone, problem.ready])
        week = problem.rules.calendars.machine[:, WEEK].max() if problem.rules else 0
        reach = 2 * int(ends.max(where=ends < TOO_LATE, initial=0) + week)
        self.hours = _machine_hours(problem, reach)
        self.any_open = union(set(self.hours.values()))
        self.changeovers = LeastChangeovers(problem, self.hours)

        self.in_job, self.tails = self._tails()

        users, slots = np.nonzero(modes.needs[:, FIRST_TOOL:])
        used_tools = modes.needs[users, FIRST_TOOL + slots]
        pairs = self.operation[users] * len(problem.ready) + used_tools
        pairs, modes_using = np.unique(pairs, return_counts=True)
        tool_users, tools = np.divmod(pairs, len(problem.ready))
        # Each pair of an operation and a machine or tool that it may use.
        self.users = np.concatenate([self.operation, tool_users])
        self.used = np.concatenate([modes.machine, tools])
        choices = np.diff(modes.first)[self.users]
        self.unavoidable = choices == np.append(np.ones_like(self.operation), modes_using)
        self._first_copy = np.repeat(np.arange(len(problem.copies)), problem.copies)
        self._groups = self._units_by_hours(used_tools, modes.machine[users])
        heads = self._least(np.concatenate([start, self.head[tool_users]]))
        self._opens = self._worked(np.maximum(self.changeovers.ready, heads))
        self._down_unit = np.repeat(np.arange(len(heads)), np.diff(problem.first_window))
        self._down_from = self._worked(problem.down_from, self._down_unit)
        self._down_to = self._worked(problem.down_to, self._down_unit)

    def unit_tails(self, tails: Tails) -> Tails:
        return Tails(*(self._least(each[self.users]) for each in tails))

    def capacity(self, deadline: int | Times, unit_tails: Tails) -> Times:
        """By unit: the most that it can work, if what follows is to be over by the deadline.

        A column of deadlines gives a row for each.
        """
        closes = deadline - unit_tails.elapsed
        if self.any_open is not WALL_CLOCK:
            left = self.any_open.worked(deadline) - unit_tails.work
            closes = np.minimum(closes, self.any_open.resumed(left))
        closes = np.maximum(self._opens, self._worked(closes))
        capacity, unit = closes - self._opens, self._down_unit
        down = np.minimum(self._down_to, closes[..., unit]) - np.maximum(
            self._down_from, self._opens[unit]
        )
        np.subtract.at(capacity.T, unit, np.maximum(down, 0).T)
        return capacity

    def pooled(self, by_unit: Times) -> Times:
        """A tool's copies summed, at the first."""
        total = np.zeros_like(by_unit)
        np.add.at(total.T, self._first_copy, by_unit.T)
        return total

    def _tails(self) -> tuple[Tails, Tails]:
        """To the end of each operation's job, and to that of all that the job goes into."""
        problem, modes, rules = self.problem, self.problem.modes, self.problem.rules
        wait = rules.wait if rules else np.zeros_like(self.shortest)
        place = modes.machine - problem.job_count
        # By operation and place: the least move of its part to there.
        move = np.zeros((len(wait), problem.machine_count + 1), np.int64)
        if rules and rules.move[PART].any():
            move[:] = TOO_LATE
            for machine in range(problem.machine_count):
                users = self.operation[place == machine]
                move[users] = np.minimum(move[users], rules.move[PART, machine])
        before = modes.least(wait[self.operation - 1] + move[self.operation - 1, place])
        totals = np.cumsum([self.shortest, self.shortest + before], axis=1)
        in_job = totals[:, problem.last_operation[problem.job]] - totals
        beyond = np.zeros((2, problem.job_count), np.int64)
        for last, first in reversed(problem.assembly_links):
            gap = wait[last] + move[last, place[modes.of(first)]].min()
            own = self.shortest[first] + in_job[:, first] + beyond[:, problem.job[first]] + (0, gap)
            beyond[:, problem.job[last]] = np.maximum(beyond[:, problem.job[last]], own)
        return Tails(*in_job), Tails(*(in_job + beyond[:, problem.job]))

    def _units_by_hours(self, tools: Indices, machines: Indices) -> dict[OpenHours, Times]:
        """Masks by unit. A tool gets on with its work only while the machine is open."""
        calendars = list(dict.fromkeys(self.hours.values()))
        hours = dict.fromkeys(range(len(self._first_copy)), self.any_open) | self.hours
        if 1 < len(calendars) <= MOST_CALENDARS_COMBINED:
            calendar = np.array([calendars.index(self.hours[m]) for m in self.problem.machines])
            meets = np.zeros((len(hours), len(calendars)), bool)
            meets[tools, calendar[machines - self.problem.job_count]] = True
            combined = cache(lambda *met: union(list(compress(calendars, met))))
            by_unit = enumerate(meets[self._first_copy].tolist())
            hours |= {unit: combined(*met) for unit, met in by_unit if any(met)}
        groups: dict[OpenHours, Times] = defaultdict(lambda: np.zeros(len(hours), bool))
        for unit, each in hours.items():
            if each is not WALL_CLOCK:
                groups[each][unit] = True
        return dict(groups)

    def _worked(self, moments: Times, units: Times | slice = slice(None)) -> Times:
        """Each moment in the working time of its unit."""
        worked = moments.copy()
        for hours, members in self._groups.items():
            own = members[units]
            worked[..., own] = hours.worked(moments[..., own])
        return worked

    def _least(self, by_use: Times) -> Times:
        least = np.full(len(self._first_copy), TOO_LATE)
        np.minimum.at(least, self.used, by_use)
        return least[self._first_copy]


def _machine_hours(problem: Problem, reach: int) -> dict[int, OpenHours]:
    """Equal calendars are one object."""
    if problem.rules is None or not len(problem.rules.calendars.window):
        return dict.fromkeys(problem.machines, WALL_CLOCK)
    calendars = problem.rules.calendars
    rows = {machine: calendars.machine[machine].tobytes() for machine in problem.machines}
    hours = {
        row: written_out(calendars, machine, reach)
        for row, machine in {row: machine for machine, row in rows.items()}.items()
    }
    return {machine: hours[row] for machine, row in rows.items()}
