"""What the store holds."""

import re
import secrets
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, NamedTuple

from scheduler import Clock, JobSet, Replan, Result, Settings
from scheduler.model.names import counted
from scheduler.model.times import TimeUnit
from scheduler.solving.settings import Objective


def new_workspace_id() -> str:
    """128 random bits. Knowing the id is all that it takes to open a workspace."""
    return secrets.token_hex(16)


def is_workspace_id(text: object) -> bool:
    return isinstance(text, str) and re.fullmatch("[0-9a-f]{32}", text) is not None


class StaleWrite(Exception):  # noqa: N818
    """Another dashboard has saved the workspace since this one read it. Nothing was written."""


class Stack(NamedTuple):
    """The steps that one tab can undo, or those that it has `undone` and can redo."""

    tab: str
    undone: bool = False


class Version(NamedTuple):
    """`revision` counts a workspace's saves, and is 0 before the first. `stacks` have steps."""

    revision: int = 0
    stacks: frozenset[Stack] = frozenset()


@dataclass(frozen=True)
class WorkspaceSummary:
    """Enough to list a workspace. `name` is the planner's, and `title` that of its job set."""

    id: str
    name: str
    title: str
    used: datetime  # in UTC
    runs: int

    @property
    def use(self) -> str:
        """For example "3 runs, last used 2030-01-07 14:05", in this machine's time."""
        return f"{counted(self.runs, 'run')}, last used {self.used.astimezone():%Y-%m-%d %H:%M}"


class Origin(NamedTuple):
    """A run's job set, as `State` knows it, and the run that was on the page when it began.

    `weights` are those that the planner had typed, by order.
    """

    source: str = ""
    title: str = ""
    compared_with: int | None = None
    weights: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True)
class _RunHeading:
    number: int  # counts up within a workspace, and is never used twice
    name: str  # empty until the planner gives one
    created: datetime  # in UTC
    origin: Origin = field(default=Origin(), kw_only=True)

    @property
    def title(self) -> str:
        return self.name or f"Run {self.number}"


@dataclass(frozen=True)
class RunSummary(_RunHeading):
    """Enough to list a run. `description` is its job set's summary.

    `lateness` and `late_jobs` are None without due dates.
    """

    makespan: float
    lower_bound: float
    method: str
    description: str
    objective: Objective
    lateness: float | None
    late_jobs: int | None
    lateness_bound: float
    unit: TimeUnit | None


@dataclass(frozen=True)
class Run(_RunHeading):
    result: Result
    settings: Settings
    replan: Replan | None = None
    clock: Clock | None = None

    @property
    def jobset(self) -> JobSet:
        return self.result.schedule.jobset


class Finding(NamedTuple):
    """What a study `found` for a job set, and the run that it was measured `against`, if any.

    One about a run has that run's inputs, and does not repeat them.
    """

    jobset: JobSet | None
    replan: Replan | None
    found: Any
    source: str = ""
    against: int | None = None
