"""Builds a plan as a foreman would: the machine that comes free takes the most pressing work.

The priority is apparent tardiness cost (Vepsalainen and Morton) in logarithms, less the time that
a choice wastes. Its weights suit no two shops alike, so the search evolves them as it goes.
"""

import numpy as np

from scheduler.solving.arrays import Reals
from scheduler.solving.evaluation.evaluator import new_floor
from scheduler.solving.evaluation.timing import waits
from scheduler.solving.parameters import PriorityRule, SequenceParameters
from scheduler.solving.problem import FIRST_TOOL, NO_DEADLINE, Plan, Problem
from scheduler.solving.runtime.chance import Random
from scheduler.solving.runtime.compiled import NEVER
from scheduler.solving.search.dispatch.job_sequence import AggregateJobs, places
from scheduler.solving.search.dispatch.queues import Priorities, Queues, dispatch


class Foreman:
    """Each operation is as pressing as the deadlines that wait for it."""

    def __init__(self, problem: Problem) -> None:
        self.problem, modes, count = problem, problem.modes, len(problem.job)
        self._shortest = modes.least(modes.work).astype(float)
        self.mean_time = max(float(self._shortest.mean()), 1.0)
        self._tail = self._left_in_job(self._shortest + waits(problem))
        self._lacking = (np.arange(count) > problem.first_operation[problem.job]).astype(np.int64)
        self._weigh_deadlines()
        for feeder, first in reversed(problem.assembly_links):
            self._lacking[first] += 1
            beyond = self._beyond[first] + self._tail[first]
            self._press(feeder, self._due[first], beyond, self._weight[first])
        users = np.bincount(modes.machine - problem.job_count, minlength=problem.machine_count)
        self._first = np.cumsum(users) - users

    def plan(
        self,
        rule: PriorityRule,
        beginning: Plan,
        kept: int = 0,
        bias: Reals | None = None,
        places: Reals | None = None,
    ) -> Plan:
        """With the first `kept` operations of `beginning`. `bias` adds to jobs' priorities."""
        problem, plan = self.problem, beginning.copy()
        queues = Queues(
            np.zeros(len(problem.modes.work), np.uint32),
            self._first,
            self._first.copy(),
            np.full(problem.machine_count, NEVER),
            self._lacking.copy(),
            np.zeros(len(problem.ready), np.int64),
            np.zeros(len(problem.ready)),
        )
        priorities = self._priorities(rule, 0.0 if bias is None else bias[problem.job])
        if places is not None:
            behind = places[problem.job] - rule.head_start * self._tail / self.mean_time
            priorities.merit[:] -= rule.job_sequence * behind
        given, floor = plan.by_start()[:kept], new_floor(problem)
        lateness, makespan = dispatch(problem, priorities, queues, plan, given, floor)
        return plan._replace(lateness=lateness, makespan=makespan)

    def places(self, plan: Plan, parameters: SequenceParameters, random: Random) -> Reals:
        """By job, in one sequence for the whole shop. A place counts in turns of all machines."""
        problem, firsts = self.problem, self.problem.first_operation[:-1]
        turn = self.mean_time * problem.machine_count
        load = np.add.reduceat(self._shortest, firsts.astype(np.int64)) / turn + 1e-6
        alone = problem.ready[: len(firsts)] + parameters.flow_factor * self._tail[firsts]
        jobs = AggregateJobs(load, self._weight[firsts], (self._due - self._beyond)[firsts], alone)
        return places(jobs, plan.end[problem.last_operation], parameters, random)

    def _weigh_deadlines(self) -> None:
        """By operation: their weight, the most pressing, and the work from the job's end to it."""
        problem, deadlines = self.problem, self.problem.deadlines
        due_date = deadlines.first[problem.last_operation]
        self._weight = deadlines.weight[due_date][problem.job].astype(np.float64)
        self._due = deadlines.time[due_date][problem.job].astype(np.float64)
        self._beyond = np.zeros(len(problem.job))
        for other in np.setdiff1d(np.arange(len(deadlines.time)), due_date).tolist():
            operation = int(deadlines.operation[other])
            beyond = self._shortest[operation] - self._tail[operation]
            self._press(operation, deadlines.time[other], beyond, deadlines.weight[other])

    def _press(self, operation: int, due: float, beyond: float, weight: float) -> None:
        """One more deadline waits for the operation, and for those before it in its job."""
        earlier = np.arange(
            self.problem.first_operation[self.problem.job[operation]], operation + 1
        )
        inherits = earlier[due - beyond <= self._due[earlier] - self._beyond[earlier]]
        self._due[inherits], self._beyond[inherits] = due, beyond
        self._weight[earlier] += weight

    def _priorities(self, rule: PriorityRule, bias: Reals | float) -> Priorities:
        problem, mean = self.problem, self.mean_time
        least, tail = self._shortest, self._tail + self._beyond
        if problem.seeks_lateness:
            left = self._left_in_job(least)
            whole = left[problem.first_operation[problem.job]]
            left += rule.whole_work * whole + rule.own_work * least + 0.01 * mean
            weight = np.maximum(self._weight, 1e-3 * self._weight.max())
            merit = np.log(weight) - rule.remaining_work * np.log(left)
            due = np.minimum(self._due, self._due[self._due < NO_DEADLINE].max() + 2 * tail.max())
            latest = due - rule.lead_time * tail
        else:
            merit = rule.slack * tail / mean - rule.own_work * least / mean
            latest = np.zeros(len(least))
        merit += bias + rule.tool * (problem.slots > FIRST_TOOL)
        return Priorities(
            merit,
            latest,
            waste=rule.slow_mode * (problem.modes.work - least[problem.modes.operation]) / mean,
            fading=rule.fading,
            tool_queue=rule.tool_queue,
            slack=rule.slack / mean,
            idle=rule.idle / mean,
            changeover=rule.changeover / mean,
            pause=rule.pause / mean,
            look_ahead=int(rule.look_ahead * mean),
            recheck=int(rule.recheck * mean) + 1,
        )

    def _left_in_job(self, work: Reals) -> Reals:
        so_far = np.cumsum(work)
        return so_far[self.problem.last_operation[self.problem.job]] - so_far + work
