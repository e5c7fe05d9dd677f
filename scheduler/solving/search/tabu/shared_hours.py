"""Where all machines keep the same hours and nothing else runs on the wall clock, a plan that is
shortest in working time is shortest on the calendar. So the search need not know the calendar.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from scheduler.solving.evaluation.evaluator import evaluate
from scheduler.solving.evaluation.working_time import work_from, worked_by
from scheduler.solving.problem import Plan, Problem, rank_of
from scheduler.solving.runtime.compiled import uncompiled
from scheduler.solving.search.step import Steps


def in_working_time(
    search: Callable[[Problem, Plan, int], Steps], problem: Problem, best: Plan, lower_bound: int
) -> Steps:
    """Searches the problem with its moments in working time. The steps are on the calendar."""
    assert problem.rules
    hours = problem.rules.calendars, problem.job_count
    worked = cache(lambda moment: int(uncompiled(worked_by)(*hours, moment)))
    all_worked = np.vectorize(worked, [np.int64])
    plain = problem._replace(
        ready=all_worked(problem.ready),
        down_from=all_worked(problem.down_from),
        down_to=all_worked(problem.down_to),
        fixed_end=worked(problem.fixed_end),
        modes=problem.modes._replace(release=all_worked(problem.modes.release)),
        rules=None,
    )
    converted = None
    for step in search(plain, evaluate(plain, best.copy()), worked(lower_bound)):
        if step.best is not converted:
            converted = step.best
            best = min(best, evaluate(problem, converted.copy()), key=rank_of)
        _, mean = uncompiled(work_from)(*hours, 0, round(step.mean))
        yield step._replace(best=best, mean=float(max(mean, best.makespan)))
