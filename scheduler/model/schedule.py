"""A schedule: where and when each operation of a job set runs."""

from dataclasses import dataclass
from functools import cached_property

from scheduler.model.jobset import JobSet
from scheduler.model.labels import Labels
from scheduler.model.times import rounded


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
    def makespan(self) -> float:
        return max((operation.end for operation in self.operations), default=0)

    def label(self, operation: ScheduledOperation) -> str:
        """Job, operation, machine and tool, such as `4142`."""
        return self._labels.of(
            operation.job, operation.operation, operation.machine, operation.tools
        )

    @cached_property
    def _labels(self) -> Labels:
        return Labels(self.jobset)
