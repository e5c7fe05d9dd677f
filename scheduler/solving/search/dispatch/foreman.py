"""Builds a plan as a foreman would: the machine that comes free takes the most pressing work.

The priority is apparent tardiness cost (Vepsalainen and Morton) in logarithms, less the time that
a choice wastes. Its constants suit no two shops alike, so the search tunes them as it goes.
"""

from typing import NamedTuple

import numpy as np

from scheduler.solving.problem import NO_DUE, Plan, Problem, Reals, Rules, Times, measured
from scheduler.solving.search.compiled import NEVER, Random
from scheduler.solving.search.decoder import new_floor
from scheduler.solving.search.dispatch.one_queue import Jobs, places
from scheduler.solving.search.dispatch.queues import Priorities, Queues, dispatch
from scheduler.solving.search.prices import alternate_costs

ALONE = 1.5  # times its work: how long a job takes without a queue
BLUR = 1.7  # turns


class Taste(NamedTuple):
    """All are positive. Times count in mean operation times."""

    remaining: float = 0.55  # the power of a job's remaining work that divides its weight
    own: float = 0.15  # how much more the operation's own work counts in that
    whole: float = 0.05  # and how much the job's whole work
    slack: float = 0.08
    lead: float = 4.0  # how long remaining work is expected to take
    idle: float = 2.3
    slow: float = 2.0
    changeover: float = 0.3
    pause: float = 0.5  # of holding a tool while the machine is closed
    fading: float = 0.12  # how fast waste matters less as fewer orders are left to suffer
    patience: float = 0.35  # how far ahead a machine may commit itself
    nap: float = 1.5  # how long a machine that waits does not look up
    pricing: float = 1.0  # how far prices count, against plain time
    scarce: float = 0.1  # for keeping a dear tool busy
    demand: float = 0.1  # for a tool that much other work is waiting for
    queue: float = 0.15  # how far a place in the one queue counts, if there is one
    head_start: float = 0.8  # on that place, for remaining work


class Foreman:
    def __init__(self, problem: Problem, price: Reals) -> None:
        self._problem, self._price = problem, price
        count, jobs = len(problem.job), len(problem.due)
        self._operation_of = np.repeat(
            np.arange(count, dtype=np.uint32), np.diff(problem.first_alternate)
        )
        self._shortest = self._least(problem.time)
        self.mean_time = max(float(self._shortest.mean()), 1.0)
        cost = alternate_costs(problem, price)
        self._cost = cost * self.mean_time / max(float(self._least(cost).mean()), 1e-9)
        self.load = (self._cost + problem.time) / 2
        waits = problem.rules.wait if problem.rules else 0
        self._tail = self._left_in_job(self._shortest + waits)
        self._lacking = (np.arange(count) > problem.first_operation[problem.job]).astype(np.int64)
        self._weight = problem.weight.astype(np.float64)
        self._due, self._beyond = problem.due.astype(np.float64), np.zeros(jobs)
        if problem.rules:
            self._lacking += np.diff(problem.rules.first_feeder)
            self._pass_down_to_feeders(problem.rules)
        users = np.bincount(problem.machine - jobs, minlength=problem.machine_count)
        self._first = np.cumsum(users) - users

    def untuned(self, any_plan: Plan) -> Plan:
        return self.plan(Taste(), np.zeros(len(self._problem.due)), any_plan, 0, None)

    def places(self, plan: Plan, random: Random) -> Reals:
        """By job, in one queue for the whole shop. A place counts in turns of all machines."""
        problem, firsts = self._problem, self._problem.first_operation[:-1]
        turn = self.mean_time * problem.machine_count
        load = np.add.reduceat(self._least(self.load), firsts.astype(np.int64)) / turn + 1e-6
        alone = problem.ready[: len(firsts)] + ALONE * self._tail[firsts]
        jobs = Jobs(load, self._weight, self._due - self._beyond, alone)
        return places(jobs, plan.end[problem.first_operation[1:] - 1], BLUR, random)

    def plan(
        self, taste: Taste, bias: Reals, beginning: Plan, kept: int, places: Reals | None
    ) -> Plan:
        """With the first `kept` operations of `beginning`. `bias` adds to jobs' priorities."""
        problem, plan = self._problem, beginning.copy()
        given = plan.by_start()[:kept]
        queues = Queues(
            np.zeros(len(problem.time), np.uint32),
            self._first,
            self._first.copy(),
            np.full(problem.machine_count, NEVER),
            self._operation_of,
            self._lacking.copy(),
            np.zeros(len(problem.ready), np.int64),
            np.zeros(len(problem.ready)),
        )
        priorities = self._priorities(taste, bias)
        if places is not None:
            behind = places[problem.job] - taste.head_start * self._tail / self.mean_time
            priorities.merit[:] -= taste.queue * behind
        dispatch(problem, priorities, queues, plan, given, new_floor(problem))
        return measured(problem, plan)

    def _priorities(self, taste: Taste, bias: Reals) -> Priorities:
        problem, mean, job = self._problem, self.mean_time, self._problem.job
        cost = (problem.time + taste.pricing * self._cost) / (1 + taste.pricing)
        least = self._least(cost)
        tail = self._tail + self._beyond[job]
        if problem.weight.any():
            left = self._left_in_job(least)
            left += (
                taste.whole * left[problem.first_operation[job]] + taste.own * least + 0.01 * mean
            )
            weight = np.maximum(self._weight, 1e-3 * self._weight.max())
            merit = np.log(weight[job]) - taste.remaining * np.log(left)
            due = np.minimum(self._due, self._due[self._due < NO_DUE].max() + 2 * tail.max())
            latest = due[job] - taste.lead * tail
        else:
            merit, latest = taste.slack * tail / mean - taste.own * least / mean, np.zeros(len(job))
        tools = self._price[problem.tool].sum(axis=1)
        merit += bias[job] + taste.scarce * tools / max(tools.max(), 1e-9)
        waste = cost - least[self._operation_of]
        return Priorities(
            merit,
            latest,
            taste.slow * waste / mean,
            taste.fading,
            taste.demand,
            taste.slack / mean,
            taste.idle / mean,
            taste.changeover / mean,
            taste.pause / mean,
            int(taste.patience * mean),
            int(taste.nap * mean) + 1,
        )

    def _least(self, by_alternate: Reals | Times) -> Reals:
        return np.minimum.reduceat(by_alternate, self._problem.first_alternate[:-1]).astype(float)

    def _left_in_job(self, work: Reals) -> Reals:
        so_far = np.cumsum(work)
        return so_far[self._problem.first_operation[self._problem.job + 1] - 1] - so_far + work

    def _pass_down_to_feeders(self, rules: Rules) -> None:
        """A component is as pressing as the assembly that it goes into."""
        problem = self._problem
        for first in np.flatnonzero(np.diff(rules.first_feeder))[::-1]:
            job = problem.job[first]
            feeders = problem.job[rules.feeder[slice(*rules.first_feeder[first : first + 2])]]
            beyond = self._beyond[job] + self._tail[first]
            inherits = self._due[job] - beyond <= self._due[feeders] - self._beyond[feeders]
            self._due[feeders[inherits]] = self._due[job]
            self._beyond[feeders[inherits]] = beyond
            self._weight[feeders] += self._weight[job]
