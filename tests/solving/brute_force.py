"""The optima of a tiny plant, by trying every order, machine and tool copy."""

import re
from functools import cache
from itertools import product
from math import inf
from typing import NamedTuple

from tests.model.minutes import open_minutes

DAYS_SIMULATED = 120


class Optima(NamedTuple):
    """Infinite where there is no schedule."""

    makespan: float
    rank: tuple[float, float]  # the least lateness, and the least makespan with it


class Last(NamedTuple):
    """What a job, a machine or a tool's copy did last."""

    end: float = 0
    machine: str = ""
    family: str | None = None
    wait: float = 0


def optima(jobset, started):
    """`started` gives the operations that are fixed, `now`, and the changeovers under way."""
    jobs, routes, plant = jobset.jobs, list(jobset.routes.values()), _Plant(jobset, started)
    parts = [[jobs.index(part) for part in jobset.order_of(job).after] for job in jobs]

    @cache
    def best(placed, frozen):
        last = dict(frozen)
        left = [job for job, route in enumerate(routes) if placed[job] < len(route)]
        if not left:
            makespan = max(each.end for each in last.values())
            return Optima(makespan, (plant.lateness(last), makespan))
        found = [Optima(inf, (inf, inf))]
        for job in left:
            if any(part in left for part in parts[job]):
                continue
            operation = routes[job][placed[job]]
            after = (*placed[:job], placed[job] + 1, *placed[job + 1 :])
            for (machine, work), *tools in product(operation.alternates, *plant.copies(operation)):
                if (end := plant.end(operation, machine, work, tools, last)) < inf:
                    state = last | plant.held(operation, machine, tools, end)
                    found.append(best(after, frozenset(state.items())))
        return Optima(*map(min, zip(*found, strict=True)))

    last = {}
    for entry in started.operations:
        tools = [("tool", *held) for held in zip(entry.tools, entry.tool_copies, strict=True)]
        last |= plant.held(jobset.find(entry.job, entry.operation), entry.machine, tools, entry.end)
    placed = tuple(sum(entry.job == job for entry in started.operations) for job in jobs)
    return best(placed, frozenset(last.items()))


class _Plant:
    def __init__(self, jobset, started):
        self.jobset, self.started = jobset, started
        self.rule = cache(jobset.availability_of)
        self.windows, self.fitted = cache(self._windows), cache(self._fitted)
        self.changeover = cache(jobset.changeover_times.between)
        self.move = cache(jobset.move_times.between)

    def copies(self, operation):
        return [
            [("tool", tool, copy + 1) for copy in range(self.rule("tool", tool).copies)]
            for tool in operation.tools
        ]

    def held(self, operation, machine, tools, end):
        place = machine if self.jobset.moves else ""
        family = self.jobset.family_of(operation) if self.jobset.changeovers else ""
        return dict.fromkeys(tools, Last(end, place)) | {
            ("job", operation.job): Last(end, place, wait=operation.wait),
            ("machine", machine): Last(end, family=family),
        }

    def lateness(self, last):
        dated = ((o, last["job", o.job]) for o in self.jobset.orders if o.due is not None)
        return round(sum(o.weight * max(job.end + job.wait - o.due, 0) for o, job in dated), 6)

    def end(self, operation, machine, work, tools, last):
        order = self.jobset.order_of(operation.job)
        ready = [self.started.now, order.ready, self.rule("job", order.job).ready]
        ready += (self.rule("tool", tool).ready for tool in operation.tools)
        ready.append(self._changed_over(machine, self.jobset.family_of(operation), last))
        jobs = [order.job] if ("job", order.job) in last else order.after
        for cargo, units in ("part", [("job", job) for job in jobs]), ("tool", tools):
            for each in (last[unit] for unit in units if unit in last):
                ready.append(each.end + each.wait + self.move(cargo, each.machine, machine))
        return self.fitted(machine, operation.tools, round(max(ready), 3), work)

    def _changed_over(self, machine, family, last):
        rule = self.rule("machine", machine)
        before = last.get(("machine", machine), Last(rule.ready, family=rule.set_up_for))
        free = before.end
        if self.started.next_family.get(machine) != family:
            free = max(free, self.started.now)
        work = self.changeover(machine, before.family, family)
        return self.fitted(machine, (), free, work) if work else free

    def _fitted(self, machine, tools, ready, work):
        rules = self.rule("machine", machine), *(self.rule("tool", tool) for tool in tools)
        start, left = None, work
        for opens, closes in self.windows(machine):
            if closes > ready:
                start = max(opens, ready) if start is None else start
                if (end := round(max(opens, ready) + left, 3)) <= closes:
                    downtime = (window for rule in rules for window in rule.downtime)
                    cuts = [back for down, back in downtime if down < end and start < back]
                    return self.fitted(machine, tools, min(cuts), work) if cuts else end
                left = end - closes
        return inf

    def _windows(self, machine):
        if not self.jobset.shifts:
            return [(0, inf)]
        minutes = open_minutes(self.jobset.shifts, machine, self.jobset.start, DAYS_SIMULATED)
        return [found.span() for found in re.finditer(b"\1+", minutes)]
