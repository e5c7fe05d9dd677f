"""What differs between two schedules, in plain words."""

from dataclasses import dataclass, field

from scheduler.analysis.wording import how_late, length, measure_name, moment, percent, unit_of
from scheduler.model.jobset import JobSet
from scheduler.model.names import name_key
from scheduler.model.schedule import Schedule, ScheduledOperation
from scheduler.model.times import rounded
from scheduler.solving.settings import Objective


@dataclass(frozen=True)
class MovedOperation:
    """An operation that is in both schedules, on another machine, tool copy or time.

    `changes` is for example "from M3 to M1, starts 4 later (6 to 10)".
    """

    job: str
    operation: str
    before: ScheduledOperation
    after: ScheduledOperation
    jobset: JobSet = field(repr=False, compare=False)

    @property
    def changes(self) -> str:
        before, after, jobset, parts = self.before, self.after, self.jobset, []
        if name_key(before.machine) != name_key(after.machine):
            parts.append(f"from {before.machine} to {after.machine}")
        if shift := rounded(after.start - before.start):
            way = "later" if shift > 0 else "earlier"
            times = f"{moment(jobset, before.start)} to {moment(jobset, after.start)}"
            parts.append(f"starts {length(jobset, abs(shift))} {way} ({times})")
        elif before.end != after.end:
            parts.append(f"ends at {moment(jobset, after.end)}, not {moment(jobset, before.end)}")
        copies = dict(zip(map(name_key, before.tools), before.tool_copies, strict=True))
        for tool, copy in zip(after.tools, after.tool_copies, strict=True):
            if (earlier := copies.get(name_key(tool), copy)) != copy:
                parts.append(f"uses copy {copy} of {tool}, not copy {earlier}")
        return ", ".join(parts)

    @property
    def sentence(self) -> str:
        return f"{self.after}: {self.changes}"


def moved_operations(before: Schedule, after: Schedule) -> list[MovedOperation]:
    """In the order in which they start in `after`. Added and removed operations are left out."""
    earlier = {_key(entry): entry for entry in before.operations}
    moves = (
        MovedOperation(entry.job, entry.operation, earlier[key], entry, after.jobset)
        for entry in after.operations
        if (key := _key(entry)) in earlier
    )
    return [move for move in moves if move.before.start != move.after.start or move.changes]


def moved_orders(before: Schedule, after: Schedule) -> list[str]:
    """A line for each order whose lateness changed, the one that lost most first."""
    earlier = {name_key(outcome.job): outcome for outcome in before.jobs}
    pairs = [(earlier[key], new) for new in after.jobs if (key := name_key(new.job)) in earlier]
    pairs.sort(key=lambda pair: pair[0].late - pair[1].late)
    return [
        f"{new.job} is {how_late(after.jobset, new.late)}, "
        f"and was {how_late(before.jobset, old.late)}"
        for old, new in pairs
        if old.late != new.late
    ]


def schedule_change(before: Schedule, after: Schedule, objective: Objective) -> str:
    """What is minimised comes first. Lateness is left out where nothing is due."""
    makespan = makespan_change(before, after)
    if not (before.jobset.has_due_dates or after.jobset.has_due_dates):
        return makespan
    old, new = before.late_jobs, after.late_jobs
    lateness = "No order is late in either."
    if old or new:
        count = f"stay at {new:,}" if old == new else f"go from {old:,} to {new:,}"
        lateness = f"Late orders {count}. {_change(before, after, 'lateness', 'less', 'more')}"
    return f"{lateness} {makespan}" if objective == "lateness" else f"{makespan} {lateness}"


def makespan_change(before: Schedule, after: Schedule) -> str:
    """For example "The makespan goes from 42 to 44: 2 longer (4.8%)"."""
    return _change(before, after, "makespan", "shorter", "longer")


def _change(before: Schedule, after: Schedule, measure: Objective, less: str, more: str) -> str:
    old, new = (rounded(getattr(schedule, measure)) for schedule in (before, after))
    name = measure_name(after.jobset, measure)
    was, now = length(before.jobset, old), length(after.jobset, new)
    if not same_unit(before.jobset, after.jobset):
        return f"The {name} goes from {was} to {now}."
    if old == new:
        return f"The {name} stays at {now}."
    change = f"{length(after.jobset, abs(new - old))} {more if new > old else less}"
    share = f" ({percent(abs(new - old), old)})" if old else ""
    return f"The {name} goes from {was} to {now}: {change}{share}."


def same_unit(before: JobSet, after: JobSet) -> bool:
    """As far as is known."""
    return len({unit_of(before), unit_of(after)} - {None}) < 2


def _key(entry: ScheduledOperation) -> tuple[str, str]:
    return name_key(entry.job), name_key(entry.operation)
