"""How busy a schedule keeps each machine and tool copy, and how long its jobs wait."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from itertools import accumulate
from operator import itemgetter
from statistics import fmean
from typing import Literal, NamedTuple

from scheduler.model.jobset import JobSet
from scheduler.model.names import natural_order
from scheduler.model.schedule import Schedule, ScheduledOperation
from scheduler.model.shop.availability import Downtime
from scheduler.model.shop.calendar import Calendar
from scheduler.model.timeline import Timeline
from scheduler.model.times import from_ticks, rounded, to_ticks

ResourceKind = Literal["machine", "tool"]


class Resource(NamedTuple):
    """What serves one operation at a time: a machine, or one copy of a tool."""

    kind: ResourceKind
    name: str
    copy: int = 1

    def title(self, jobset: JobSet) -> str:
        """`T2`, or `T2 copy 1` where there are several."""
        several = jobset.availability_of(self.kind, self.name).copies > 1
        return f"{self.name} copy {self.copy}" if several else self.name


class Usage(NamedTuple):
    """What fills a machine's or a tool's `working` time, up to the makespan.

    A tool's is the time in which any machine works. `unavailable` is downtime and time before it
    is ready.
    """

    kind: ResourceKind
    name: str
    working: float
    busy: float
    changeover: float
    moving: float
    unavailable: float

    @property
    def idle(self) -> float:
        return rounded(self.working - self.busy - self.changeover - self.moving - self.unavailable)


@dataclass(frozen=True)
class JobTimes:
    """`waiting` is the time from `ready` to `completion` in which nothing is done to the job."""

    job: str
    ready: float
    start: float
    completion: float
    working: float
    waiting: float


class Tally:
    """Spans that do not overlap, for asking how much working time they fill between two moments."""

    def __init__(
        self, spans: Iterable[tuple[float, float]], worked: Callable[[float, float], float]
    ) -> None:
        self._spans, self._worked = sorted(spans), worked
        self._before = list(accumulate((worked(*span) for span in self._spans), initial=0))

    def within(self, start: float, end: float) -> float:
        return rounded(self._until(end) - self._until(start)) if self._spans else 0

    def _until(self, moment: float) -> float:
        index = bisect_right(self._spans, moment, key=itemgetter(1))
        if index < len(self._spans) and (start := self._spans[index][0]) < moment:
            return self._before[index] + self._worked(start, moment)
        return self._before[index]


class Diary(NamedTuple):
    """What fills one unit's time. `worked` gives its working time between two moments."""

    worked: Callable[[float, float], float]
    busy: Tally
    changeover: Tally
    moving: Tally
    unavailable: Tally

    def idle(self, start: float, end: float) -> float:
        tallies = self.busy, self.changeover, self.moving, self.unavailable
        return self.worked(start, end) - sum(tally.within(start, end) for tally in tallies)


def units(jobset: JobSet) -> list[Resource]:
    """Machines, then tool copies, each with M2 before M10."""
    machines = [Resource("machine", name) for name in sorted(jobset.machines, key=natural_order)]
    return machines + [
        Resource("tool", name, copy + 1)
        for name in sorted(jobset.tools, key=natural_order)
        for copy in range(jobset.availability_of("tool", name).copies)
    ]


def units_of(entry: ScheduledOperation) -> list[Resource]:
    copies = zip(entry.tools, entry.tool_copies, strict=True)
    return [
        Resource("machine", entry.machine),
        *(Resource("tool", tool, copy) for tool, copy in copies),
    ]


def queues_of(timeline: Timeline) -> dict[Resource, list[ScheduledOperation]]:
    """The operations of each unit that is used, in running order."""
    queues = {Resource("machine", name): list(own) for name, own in timeline.on_machines.items()}
    return queues | {Resource("tool", *held): list(own) for held, own in timeline.on_tools.items()}


def unavailable_windows(jobset: JobSet, kind: ResourceKind, name: str) -> list[Downtime]:
    """The time before it is ready, then its downtime, without overlaps."""
    rule = jobset.availability_of(kind, name)
    later = [Downtime(max(start, rule.ready), end) for start, end in rule.downtime]
    return [window for window in (Downtime(0, rule.ready), *later) if window.start < window.end]


def diaries(schedule: Schedule, timeline: Timeline) -> dict[Resource, Diary]:
    """For every machine, then every tool copy, used or not."""
    jobset, any_machine_works = schedule.jobset, _shop_hours(schedule)
    busy: dict[Resource, list[tuple[float, float]]] = defaultdict(list)
    changes: dict[Resource, list[tuple[float, float]]] = defaultdict(list)
    moves: dict[Resource, list[tuple[float, float]]] = defaultdict(list)
    for entry in schedule.operations:
        for unit in units_of(entry):
            busy[unit].append((entry.start, entry.end))
    for change in timeline.changeovers.values():
        changes[Resource("machine", change.machine)].append((change.start, change.end))
    for move in timeline.tool_moves if jobset.moves else ():
        moves[Resource("tool", move.tool, move.copy)].append((move.start, move.end))

    def diary(unit: Resource) -> Diary:
        worked = (
            partial(timeline.worked, unit.name) if unit.kind == "machine" else any_machine_works
        )
        unavailable = Tally(unavailable_windows(jobset, unit.kind, unit.name), worked)
        # A tool can be carried while it is down, and that time must count only once.
        moving = Tally(moves[unit], lambda *span: worked(*span) - unavailable.within(*span))
        tallies = Tally(busy[unit], worked), Tally(changes[unit], worked), moving, unavailable
        return Diary(worked, *tallies)

    return {unit: diary(unit) for unit in units(jobset)}


def utilisation(schedule: Schedule, since: float = 0) -> dict[Resource, Usage]:
    """Of every machine, then every tool copy, used or not. `since` is the time of a replan."""
    span, timeline = (min(since, schedule.makespan), schedule.makespan), Timeline(schedule, since)
    return {
        unit: Usage(unit.kind, unit.name, worked(*span), *(each.within(*span) for each in tallies))
        for unit, (worked, *tallies) in diaries(schedule, timeline).items()
    }


def loads(schedule: Schedule, since: float = 0) -> list[Usage]:
    """The machines and tools in use from `since` on, each as the mean of its copies.

    The least idle comes first, and among equals the one with more work that can go nowhere else.
    """
    in_use = {unit[:2] for op in schedule.operations if op.end > since for unit in units_of(op)}
    copies = defaultdict(list)
    for usage in utilisation(schedule, since).values():
        if usage[:2] in in_use and usage.working:
            copies[usage[:2]].append(usage[2:])
    bound: dict[tuple[ResourceKind, str], float] = defaultdict(float)
    for step in schedule.jobset.operations:
        machine, time = min(step.alternates, key=lambda alternate: alternate.time)
        bound["machine", machine] += time if len(step.alternates) == 1 else 0
        for tool in step.tools:
            bound["tool", tool] += time / schedule.jobset.availability_of("tool", tool).copies
    means = (
        Usage(*key, *(rounded(fmean(times)) for times in zip(*own, strict=True)))
        for key, own in copies.items()
    )
    return sorted(means, key=lambda load: (load.idle / load.working, -bound[load[:2]]))


def job_times(schedule: Schedule) -> list[JobTimes]:
    """In the job set's order. A pause between shifts counts as waiting."""
    times, timeline = [], Timeline(schedule)
    for job in schedule.jobset.jobs:
        route, waiting = timeline.routes[job], timeline.waiting(job)
        ready, end = schedule.jobset.ready_of(job), route[-1].end
        working = rounded(end - ready - waiting)
        times.append(JobTimes(job, ready, route[0].start, end, working, waiting))
    return times


def _shop_hours(schedule: Schedule) -> Callable[[float, float], float]:
    """Gives the time between two moments, up to the makespan, in which any machine works."""
    calendars = set(map(schedule.jobset.calendar_of, schedule.jobset.machines))
    if None in calendars:
        return lambda start, end: rounded(end - start)
    horizon = to_ticks(schedule.makespan)
    windows = (window for each in calendars if each for window in each.windows(0, horizon))
    worked = Calendar.of(windows, repeats_from=horizon, week=1).worked
    return lambda start, end: from_ticks(worked(to_ticks(end)) - worked(to_ticks(start)))
