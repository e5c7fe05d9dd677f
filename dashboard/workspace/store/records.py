"""What the store holds."""

import re
import secrets
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from scheduler import Clock, JobSet, Replan, Result, Settings
from scheduler.files import Table


def new_workspace_id() -> str:
    """128 random bits. Knowing the id is all that it takes to open a workspace."""
    return secrets.token_hex(16)


def is_workspace_id(text: object) -> bool:
    return isinstance(text, str) and re.fullmatch("[0-9a-f]{32}", text) is not None


@dataclass(frozen=True, kw_only=True)
class Workspace:
    """The editor's tables as typed, valid or not, and as they were loaded, for a reset.

    `preferences` is for whatever else the page wants back, as anything that JSON can hold.
    """

    title: str = ""
    matrix: Table = field(default_factory=list)
    availability: Table = field(default_factory=list)
    loaded_matrix: Table = field(default_factory=list)
    loaded_availability: Table = field(default_factory=list)
    settings: Settings = field(default_factory=Settings)
    preferences: dict[str, Any] = field(default_factory=dict)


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
    """Enough to list a run. `description` is its job set's summary."""

    makespan: float
    lower_bound: float
    method: str
    description: str


@dataclass(frozen=True)
class Run(_RunHeading):
    result: Result
    settings: Settings
    replan: Replan | None = None
    clock: Clock | None = None

    @property
    def jobset(self) -> JobSet:
        return self.result.schedule.jobset
