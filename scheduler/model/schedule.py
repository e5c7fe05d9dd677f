"""A schedule: where and when each operation of a job set runs."""

from dataclasses import dataclass
from datetime import timedelta
from functools import cache, cached_property, partial
from operator import attrgetter

from scheduler.model.errors import Notice
from scheduler.model.jobset import JobSet
from scheduler.model.labels import Labels
from scheduler.model.shop.shifts import Roster
from scheduler.model.times import from_squared_ticks, rounded, to_ticks


@dataclass(frozen=True)
class ScheduledOperation:
    """`tool_copies` gives the copy of each of `tools`, from 1. Left out, it means the first."""

    job: str
    operation: str
    machine: str
    start: float
    end: float
    tools: tuple[str, ...] = ()
    tool_copies: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "tools", tuple(self.tools))
        object.__setattr__(self, "tool_copies", tuple(self.tool_copies) or (1,) * len(self.tools))

    def __str__(self) -> str:
        return f"{self.job} operation {self.operation}"

    @property
    def duration(self) -> float:
        return rounded(self.end - self.start)


@dataclass(frozen=True)
class JobOutcome:
    """A job is `done` once its last operation's wait is over. `late` is by how long, or 0."""

    job: str
    done: float
    due: float | None
    late: float


@dataclass(frozen=True)
class Schedule:
    """Operations sorted by start. Only `check` says whether they keep the job set's rules."""

    jobset: JobSet
    operations: tuple[ScheduledOperation, ...]

    def __post_init__(self) -> None:
        # Ties go by the job set's order, which keeps a job's operations of time 0 in sequence.
        position = {(op.job, op.name): index for index, op in enumerate(self.jobset.operations)}
        ordered = sorted(
            self.operations,
            key=lambda op: (op.start, op.end, position.get((op.job, op.operation), -1)),
        )
        object.__setattr__(self, "operations", tuple(ordered))

    @cached_property
    def doubts(self) -> tuple[str, ...]:
        """The job set's, and whether work falls on a day that a machine's shifts leave out."""
        jobset, clock = self.jobset, self.jobset.clock
        rosters = cache(partial(Roster, jobset.shifts))
        is_dated = any(shift.dates and shift.start is not None for shift in jobset.shifts)
        for each in sorted(self.operations, key=attrgetter("start")) if is_dated else ():
            if clock and each.end > each.start and rosters(each.machine).is_by_date:
                first, last = clock.at(each.start), clock.at(each.end) - timedelta(seconds=1)
                days = (
                    first.date() + timedelta(n)
                    for n in range((last.date() - first.date()).days + 1)
                )
                if day := next(filter(rosters(each.machine).has_no_row, days), None):
                    doubt = Notice(
                        f"The shifts of {each.machine} are only for some dates, so it was planned "
                        f"as open all day on {day}, which has none. Add a shift or close that day."
                    )
                    doubt.kind = "days_without_shifts"
                    return (*jobset.doubts, doubt)
        return jobset.doubts

    @cached_property
    def makespan(self) -> float:
        return max((operation.end for operation in self.operations), default=0)

    @cached_property
    def jobs(self) -> tuple[JobOutcome, ...]:
        """In the job set's order. A job whose last operation is missing is left out."""
        ends = {self.jobset.find(op.job, op.operation): op.end for op in self.operations}
        outcomes = []
        for job, (*_, last) in self.jobset.routes.items():
            if last in ends:
                done, due = rounded(ends[last] + last.wait), self.jobset.order_of(job).due
                late = 0 if due is None else max(rounded(done - due), 0)
                outcomes.append(JobOutcome(job, done, due, late))
        return tuple(outcomes)

    @cached_property
    def lateness(self) -> float:
        """The sum of each job's weight times how late it is."""
        late = (job for job in self.jobs if job.late)
        return from_squared_ticks(
            sum(to_ticks(self.jobset.order_of(job.job).weight) * to_ticks(job.late) for job in late)
        )

    @property
    def late_jobs(self) -> int:
        return sum(job.late > 0 for job in self.jobs)

    def label(self, operation: ScheduledOperation) -> str:
        """Job, operation, machine and tool, such as `4142`."""
        return self._labels.of(
            operation.job, operation.operation, operation.machine, operation.tools
        )

    @cached_property
    def _labels(self) -> Labels:
        return Labels(self.jobset)
