"""Replanning: which operations of an earlier schedule have started, and so stay as they are."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise

from scheduler.checker import check
from scheduler.model.errors import InputError
from scheduler.model.jobset import JobSet
from scheduler.model.limits import MAX_TIME
from scheduler.model.names import name_key
from scheduler.model.schedule import Schedule, ScheduledOperation
from scheduler.model.timeline import Timeline
from scheduler.model.times import format_moment, format_time, from_ticks, rounded, to_ticks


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
    """The operations that stay fixed, in the job set's spelling. They all start before `now`.

    `next_family` is what the earlier plan had next on each machine. A changeover to that family
    began when the machine was free; any other begins no sooner than `now`.
    """

    now: float = 0
    operations: tuple[ScheduledOperation, ...] = ()
    notices: tuple[str, ...] = ()
    next_family: Mapping[str, str] = field(default_factory=dict)


def started_work(jobset: JobSet, replan: Replan | None) -> StartedWork:
    """What stays fixed in `jobset`. Raises `InputError` where it contradicts started work."""
    if replan is None:
        return StartedWork()
    _require_same_clock(replan.schedule.jobset, jobset)
    started, moved = [], {}
    for entry in replan.schedule.operations:
        if entry.start < replan.now:
            entry = _respelled(jobset, entry)
            if (end := _end_in_new_shifts(jobset, replan, entry)) != entry.end:
                new, old = (format_moment(time, jobset.clock) for time in (end, entry.end))
                notice = f"{entry} is under way. With the shifts of {entry.machine} it ends at "
                notice += f"{new}, not at {old}."
                moved[entry := replace(entry, end=end)] = notice
            started.append(entry)
    kept, notices = _without_interrupted(Schedule(jobset, tuple(started)))
    if problems := _contradictions(kept):
        now = format_time(replan.now)  # as the checker gives its times
        raise InputError(f"This contradicts work started before {now}: {p}" for p in problems)
    notices += (moved[entry] for entry in kept.operations if moved and entry in moved)
    return StartedWork(
        replan.now, kept.operations, tuple(notices), _next_families(replan.schedule, kept)
    )


def _require_same_clock(then: JobSet, now: JobSet) -> None:
    for name, old, new in ("start", then.start, now.start), ("unit", then.unit, now.unit):
        if old and new and old != new:
            raise InputError(
                f"The plan to keep was made with the {name} {old}, and now it is {new}, so its "
                f"times would mean other moments. Set the {name} back, or plan afresh."
            )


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


def _end_in_new_shifts(jobset: JobSet, replan: Replan, entry: ScheduledOperation) -> float:
    """Overtime or a holiday moves the end of an operation that is still under way."""
    versions = jobset, replan.schedule.jobset
    if entry.end <= replan.now or not any(each.calendar_of(entry.machine) for each in versions):
        return entry.end
    operations = (each.find(entry.job, entry.operation) for each in versions)
    work, work_then = (op and op.time_on(entry.machine) for op in operations)
    if not work or work_then not in (None, work):
        return entry.end
    calendar, start = jobset.calendar_of(entry.machine), to_ticks(entry.start)
    end = calendar.end_of(start, to_ticks(work)) if calendar else start + to_ticks(work)
    return from_ticks(end) if end and end > to_ticks(replan.now) else entry.end


def _without_interrupted(started: Schedule) -> tuple[Schedule, list[str]]:
    """Leaves out what downtime cuts, and then whatever cannot stand without it."""
    jobset, kept, notices = started.jobset, started, []
    interrupted_jobs: set[str] = set()
    excused = {}
    while True:
        if jobset.changeovers or jobset.moves:
            excused = _newly_unprepared(started, kept)
        entries, redone_jobs = [], set()
        for entry in kept.operations:
            first = jobset.routes[entry.job][0].name if entry.job in jobset.routes else None
            parts = jobset.order_of(entry.job).after if entry.operation == first else ()
            if entry.job in redone_jobs:
                notices.append(
                    f"{entry} is done again, because an earlier operation of its job is."
                )
            elif part := next((job for job in parts if job in interrupted_jobs), None):
                notices.append(
                    f"{entry} is done again, because work on {part}, which goes into it, is."
                )
            elif cause := _cutting_downtime(jobset, entry) or excused.get(entry):
                notices.append(f"{entry} had started, but {cause}. It is done again.")
            else:
                entries.append(entry)
                continue
            redone_jobs.add(entry.job)
            interrupted_jobs.add(entry.job)
        if not redone_jobs:
            return kept, notices
        kept = Schedule(jobset, tuple(entries))


def _cutting_downtime(jobset: JobSet, entry: ScheduledOperation) -> str | None:
    rules = [jobset.availability_of("machine", entry.machine)]
    rules += (jobset.availability_of("tool", tool) for tool in entry.tools)
    for rule in rules:
        for start, end in rule.downtime:
            if start < entry.end and entry.start < end:
                down, back = (format_moment(time, jobset.clock) for time in (start, end))
                return f"the downtime of {rule.name} from {down} to {back} cuts through it"
    return None


def _newly_unprepared(started: Schedule, kept: Schedule) -> dict[ScheduledOperation, str]:
    """Where downtime is to blame, itself or by what it took out, and not an edit of the tables."""
    if not (unprepared := _unprepared(kept)):
        return {}
    rules = (replace(rule, downtime=()) for rule in started.jobset.availability)
    anyway = _unprepared(replace(started, jobset=started.jobset.edited(availability=rules)))
    return {entry: cause for entry, cause in unprepared.items() if entry not in anyway}


def _unprepared(schedule: Schedule) -> dict[ScheduledOperation, str]:
    timeline = Timeline(schedule)
    return {
        move.needed_by: f"{move.tool} cannot have come from {move.from_machine} by then"
        for move in timeline.tool_moves
        if move.start <= move.needed_by.start < move.end
    } | {
        entry: f"{change.machine} cannot have changed over to {change.to_family} by then"
        for entry, change in timeline.changeovers.items()
        if change.end > entry.start
    }


def _contradictions(kept: Schedule) -> list[str]:
    jobset = kept.jobset
    violations = check(jobset, kept)
    problems = [violation.message for violation in violations if violation.rule != "missing"]
    fixed = {(entry.job, entry.operation) for entry in kept.operations}
    for job, route in jobset.routes.items():
        links = [(jobset.routes[part][-1], route[0]) for part in jobset.order_of(job).after]
        problems += (
            f"{later} has started, but {earlier}, which comes before it, has not."
            for earlier, later in (*links, *pairwise(route))
            if (job, later.name) in fixed and (earlier.job, earlier.name) not in fixed
        )
    return problems


def _next_families(earlier: Schedule, kept: Schedule) -> dict[str, str]:
    if not kept.jobset.changeovers:
        return {}
    fixed = {(name_key(entry.job), name_key(entry.operation)) for entry in kept.operations}
    spelling = {name_key(machine): machine for machine in kept.jobset.machines}
    timeline, families = Timeline(earlier), {}
    for machine, entries in timeline.on_machines.items():
        for entry in reversed(entries) if name_key(machine) in spelling else ():
            if (name_key(entry.job), name_key(entry.operation)) in fixed:
                break
            families[spelling[name_key(machine)]] = timeline.family(entry)
    return families
