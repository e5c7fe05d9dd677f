"""Replanning: which operations of an earlier schedule have started, and so stay as they are."""

from dataclasses import dataclass, replace
from itertools import pairwise

from scheduler.checker import check
from scheduler.model.errors import InputError
from scheduler.model.jobset import JobSet
from scheduler.model.limits import MAX_TIME
from scheduler.model.names import name_key
from scheduler.model.schedule import Schedule, ScheduledOperation
from scheduler.model.times import format_time, rounded


@dataclass(frozen=True)
class Replan:
    """Keep what `schedule` started before `now`, and plan the rest from `now` on."""

    schedule: Schedule
    now: float

    def __post_init__(self) -> None:
        if not 0 <= self.now <= MAX_TIME:
            raise InputError(f"The time to replan from is {self.now}. Use 0 to {MAX_TIME:,}.")
        object.__setattr__(self, "now", rounded(self.now))


@dataclass(frozen=True)
class StartedWork:
    """The operations that stay fixed, in the job set's spelling. They all start before `now`."""

    now: float = 0
    operations: tuple[ScheduledOperation, ...] = ()
    notices: tuple[str, ...] = ()


def started_work(jobset: JobSet, replan: Replan | None) -> StartedWork:
    """What stays fixed in `jobset`. Raises `InputError` where it contradicts started work."""
    if replan is None:
        return StartedWork()
    started = [
        _respelled(jobset, entry)
        for entry in replan.schedule.operations
        if entry.start < replan.now
    ]
    kept, notices = [], []
    interrupted_jobs = set()
    for entry in Schedule(jobset, tuple(started)).operations:
        if entry.job in interrupted_jobs:
            notices.append(f"{entry} is done again, because an earlier operation of its job is.")
        elif cause := _cutting_downtime(jobset, entry):
            interrupted_jobs.add(entry.job)
            notices.append(f"{entry} had started, but {cause} cuts through it. It is done again.")
        else:
            kept.append(entry)
    if problems := _contradictions(jobset, kept):
        now = format_time(replan.now)
        raise InputError(f"This contradicts work started before {now}: {p}" for p in problems)
    return StartedWork(replan.now, tuple(kept), tuple(notices))


def _respelled(jobset: JobSet, entry: ScheduledOperation) -> ScheduledOperation:
    operation = jobset.find(entry.job, entry.operation)
    if operation is None:
        return entry
    machines = {name_key(machine): machine for machine, _ in operation.alternates}
    tools = {name_key(tool): tool for tool in operation.tools}
    return replace(
        entry,
        job=operation.job,
        operation=operation.name,
        machine=machines.get(name_key(entry.machine), entry.machine),
        tools=tuple(tools.get(name_key(tool), tool) for tool in entry.tools),
    )


def _cutting_downtime(jobset: JobSet, entry: ScheduledOperation) -> str | None:
    rules = [jobset.availability_of("machine", entry.machine)]
    rules += (jobset.availability_of("tool", tool) for tool in entry.tools)
    for rule in rules:
        for start, end in rule.downtime:
            if start < entry.end and entry.start < end:
                return f"the downtime of {rule.name} from {start} to {end}"
    return None


def _contradictions(jobset: JobSet, kept: list[ScheduledOperation]) -> list[str]:
    violations = check(jobset, Schedule(jobset, tuple(kept)))
    problems = [violation.message for violation in violations if violation.rule != "missing"]
    fixed = {(entry.job, entry.operation) for entry in kept}
    for job, route in jobset.routes.items():
        problems += (
            f"{later} has started, but {earlier}, which comes before it, has not."
            for earlier, later in pairwise(route)
            if (job, later.name) in fixed and (job, earlier.name) not in fixed
        )
    return problems
