"""What differs between two schedules, in plain words: by the calendar, where both have one."""

from dataclasses import dataclass, field

from scheduler.analysis.clocks import Conversion
from scheduler.analysis.wording import (
    how_late,
    length,
    lengths,
    measure_name,
    moment,
    percent,
    unit_of,
)
from scheduler.model.jobset import JobSet
from scheduler.model.names import name_key
from scheduler.model.schedule import Schedule, ScheduledOperation
from scheduler.solving.settings import Objective


@dataclass(frozen=True)
class MovedOperation:
    """An operation that is in both schedules, on another machine, tool copy or time.

    It starts `shift` later. `changes` is for example "from M3 to M1, starts 4 later (6 to 10)".
    """

    before: ScheduledOperation
    after: ScheduledOperation
    shift: float
    same_end: bool
    jobsets: tuple[JobSet, JobSet] = field(repr=False, compare=False)

    @property
    def changes(self) -> str:
        before, after, (old, new), parts = self.before, self.after, self.jobsets, []
        if name_key(before.machine) != name_key(after.machine):
            parts.append(f"from {before.machine} to {after.machine}")
        if self.shift:
            times = f"{moment(old, before.start)} to {moment(new, after.start)}"
            parts.append(f"starts {earlier_or_later(new, self.shift)} ({times})")
        elif not self.same_end:
            parts.append(f"ends at {moment(new, after.end)}, not {moment(old, before.end)}")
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
    jobsets = before.jobset, after.jobset
    later = Conversion.between(*jobsets).later
    moves = (
        MovedOperation(old, new, later(old.start, new.start), not later(old.end, new.end), jobsets)
        for new in after.operations
        if (old := earlier.get(_key(new)))
    )
    return [move for move in moves if move.shift or move.changes]


def moved_orders(before: Schedule, after: Schedule) -> list[str]:
    """A line for each order whose lateness changed, the one that lost most first."""
    earlier = {name_key(outcome.job): outcome for outcome in before.jobs}
    pairs = [(earlier[key], new) for new in after.jobs if (key := name_key(new.job)) in earlier]
    longer = Conversion.between(before.jobset, after.jobset).longer
    pairs.sort(key=lambda pair: -longer(pair[0].late, pair[1].late))
    return [
        f"{new.job} is {how_late(after.jobset, new.late)}, "
        f"and was {how_late(before.jobset, old.late)}"
        for old, new in pairs
        if longer(old.late, new.late)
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
    """For example "The makespan goes from 42 to 44: 2 longer (4.8%)".

    Makespans that count from different starts say nothing, so then the ends are compared.
    """
    conversion = Conversion.between(before.jobset, after.jobset)
    if not conversion.offset:
        return _change(before, after, "makespan", "shorter", "longer")
    was, now = (moment(each.jobset, each.makespan) for each in (before, after))
    starts = f"The plan starts {earlier_or_later(after.jobset, -conversion.offset)}"
    if not (shift := conversion.later(before.makespan, after.makespan)):
        return f"{starts}, and still ends at {now}."
    return f"{starts}, and ends {earlier_or_later(after.jobset, shift)}: at {now}, not {was}."


def earlier_or_later(jobset: JobSet, shift: float) -> str:
    return f"{length(jobset, abs(shift))} {'later' if shift > 0 else 'earlier'}"


def _change(before: Schedule, after: Schedule, measure: Objective, less: str, more: str) -> str:
    jobset, name = after.jobset, measure_name(after.jobset, measure)
    old, new = getattr(before, measure), getattr(after, measure)
    if bool(unit_of(before.jobset)) != bool(unit_of(jobset)):
        return f"The {name} goes from {length(before.jobset, old)} to {length(jobset, new)}."
    gap = Conversion.between(before.jobset, jobset).longer(old, new)
    was, now = lengths(jobset, new - gap, new)
    if not gap:
        return f"The {name} stays at {now}."
    change = f"{length(jobset, abs(gap))} {more if gap > 0 else less}"
    share = f" ({percent(abs(gap), new - gap)})" if old and new > gap else ""
    return f"The {name} goes from {was} to {now}: {change}{share}."


def _key(entry: ScheduledOperation) -> tuple[str, str]:
    return name_key(entry.job), name_key(entry.operation)
