"""Where all machines keep the same hours and nothing else runs on the wall clock, a plan that is
shortest in working time is shortest on the calendar. So the search need not know the calendar.
"""

from collections.abc import Iterable
from functools import cache

import numpy as np

from scheduler.solving.arrays import Times
from scheduler.solving.evaluation.evaluator import evaluate
from scheduler.solving.evaluation.working_time import work_from, worked_by
from scheduler.solving.problem import Plan, Problem, rank_of
from scheduler.solving.runtime.compiled import uncompiled
from scheduler.solving.search.step import Steps


class SharedHours:
    """`problem` is the one that was given, with all its moments in working time."""

    def __init__(self, problem: Problem) -> None:
        assert problem.rules
        self._on_calendar, self._calendars = problem, problem.rules.calendars
        self._machine = problem.job_count
        self.problem = problem._replace(
            ready=self._all_worked(problem.ready),
            down_from=self._all_worked(problem.down_from),
            down_to=self._all_worked(problem.down_to),
            fixed_end=self.worked(problem.fixed_end),
            modes=problem.modes._replace(release=self._all_worked(problem.modes.release)),
            rules=None,
        )

    def worked(self, moment: int) -> int:
        return int(uncompiled(worked_by)(self._calendars, self._machine, moment))

    def on_calendar(self, steps: Steps, best: Plan) -> Steps:
        """The steps of a search of `problem`, as they are for the one that was given."""
        converted = None
        for step in steps:
            if step.best is not converted:
                converted = step.best
                best = min(best, evaluate(self._on_calendar, converted.copy()), key=rank_of)
            _, mean = uncompiled(work_from)(self._calendars, self._machine, 0, round(step.mean))
            yield step._replace(best=best, mean=float(max(mean, best.makespan)))

    def _all_worked(self, moments: Iterable[int]) -> Times:
        return np.fromiter(map(cache(self.worked), moments), np.int64)
