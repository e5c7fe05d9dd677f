"""What the store holds."""

import re
import secrets
from dataclasses import dataclass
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


class Version(NamedTuple):
    """`revision` counts a workspace's saves, and is 0 before the first."""

    revision: int = 0
    undo_steps: int = 0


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


@dataclass(frozen=True)
class _RunHeading:
    number: int  # counts up within a workspace, and is never used twice
    name: str  # empty until the planner gives one
    created: datetime  # in UTC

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
    """What a study `found`, and the question that it was asked, unless it is about a run."""

    jobset: JobSet | None
    replan: Replan | None
    found: Any
