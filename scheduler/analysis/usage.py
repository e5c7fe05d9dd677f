"""How busy a schedule keeps each machine and tool copy, and how long its jobs wait."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Literal, NamedTuple

from scheduler.model.jobset import JobSet
from scheduler.model.names import natural_order
from scheduler.model.schedule import Schedule, ScheduledOperation
from scheduler.model.shop.availability import Downtime
from scheduler.model.times import rounded

ResourceKind = Literal["machine", "tool"]


class Unit(NamedTuple):
    """What serves one operation at a time: a machine, or one copy of a tool."""

    kind: ResourceKind
    name: str
    copy: int = 1

    def title(self, jobset: JobSet) -> str:
        """`T2`, or `T2 copy 1` where there are several."""
        several = jobset.availability_of(self.kind, self.name).copies > 1
        return f"{self.name} copy {self.copy}" if several else self.name


@dataclass(frozen=True)
class Usage:
    """One unit's time up to the makespan. `unavailable` is downtime and time before it is ready."""

    kind: ResourceKind
    name: str
    copy: int
    title: str
    operations: int
    busy: float
    unavailable: float
    idle: float
    share: float  # busy, as a part of the makespan: 0 to 1


@dataclass(frozen=True)
class JobTimes:
    """`waiting` is the time from `ready` to `completion` in which nothing is done to the job."""

    job: str
    ready: float
    start: float
    completion: float
    working: float
    waiting: float


class Load(NamedTuple):
    """A machine's or a tool's time over a span, as the mean of its copies."""

    kind: ResourceKind
    name: str
    copies: int
    busy: float
    unavailable: float


def units(jobset: JobSet) -> list[Unit]:
    """Machines, then tool copies, each with M2 before M10."""
    machines = [Unit("machine", name) for name in sorted(jobset.machines, key=natural_order)]
    return machines + [
        Unit("tool", name, copy + 1)
        for name in sorted(jobset.tools, key=natural_order)
        for copy in range(jobset.availability_of("tool", name).copies)
    ]


def units_of(entry: ScheduledOperation) -> list[Unit]:
    copies = zip(entry.tools, entry.tool_copies, strict=True)
    return [Unit("machine", entry.machine), *(Unit("tool", tool, copy) for tool, copy in copies)]


def unavailable_windows(jobset: JobSet, kind: ResourceKind, name: str) -> list[Downtime]:
    """The time before it is ready, then its downtime, without overlaps."""
    rule = jobset.availability_of(kind, name)
    later = [Downtime(max(start, rule.ready), end) for start, end in rule.downtime]
    return [window for window in (Downtime(0, rule.ready), *later) if window.start < window.end]


def utilisation(schedule: Schedule) -> list[Usage]:
    """Every machine, then every tool copy, used or not."""
    jobset, makespan = schedule.jobset, schedule.makespan
    durations: dict[Unit, list[float]] = defaultdict(list)
    for entry in schedule.operations:
        for unit in units_of(entry):
            durations[unit].append(entry.duration)
    usages = []
    for unit in units(jobset):
        busy = rounded(sum(durations[unit]))
        unavailable = _unavailable(schedule, unit.kind, unit.name, since=0)
        usages.append(
            Usage(
                *unit,
                title=unit.title(jobset),
                operations=len(durations[unit]),
                busy=busy,
                unavailable=unavailable,
                idle=rounded(makespan - busy - unavailable),
                share=busy / makespan if makespan else 0,
            )
        )
    return usages


def loads(schedule: Schedule, since: float = 0) -> list[Load]:
    """The machines and tools in use from `since` on, the one with the least idle time first."""
    work: dict[tuple[ResourceKind, str], float] = defaultdict(float)
    for entry in schedule.operations:
        if entry.end > since:
            for kind, name, _ in units_of(entry):
                work[kind, name] += entry.end - max(entry.start, since)
    found = []
    for (kind, name), total in work.items():
        copies = schedule.jobset.availability_of(kind, name).copies
        unavailable = _unavailable(schedule, kind, name, since)
        found.append(Load(kind, name, copies, rounded(total / copies), unavailable))
    return sorted(found, key=lambda load: (-load.busy - load.unavailable, natural_order(load.name)))


def job_times(schedule: Schedule) -> list[JobTimes]:
    """In the job set's order."""
    routes: dict[str, list[ScheduledOperation]] = {job: [] for job in schedule.jobset.jobs}
    for entry in schedule.operations:
        routes[entry.job].append(entry)
    times = []
    for job, route in routes.items():
        ready = schedule.jobset.availability_of("job", job).ready
        working = rounded(sum(entry.duration for entry in route))
        waiting = rounded(route[-1].end - ready - working)
        times.append(JobTimes(job, ready, route[0].start, route[-1].end, working, waiting))
    return times


def _unavailable(schedule: Schedule, kind: ResourceKind, name: str, since: float) -> float:
    windows = unavailable_windows(schedule.jobset, kind, name)
    return rounded(
        sum(max(0, min(end, schedule.makespan) - max(start, since)) for start, end in windows)
    )
