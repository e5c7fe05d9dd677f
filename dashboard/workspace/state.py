"""Everything that a planner has entered or chosen, as one immutable value."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from dashboard.workspace.store import Workspace
from scheduler import Clock, JobSet, Settings
from scheduler.files import Table, availability_to_table, jobset_to_matrix
from scheduler.solving.settings import suggested_settings


@dataclass(frozen=True, kw_only=True)
class State:
    """`shown` and `replan_run` are run numbers. `sources` gives each run's job set title."""

    title: str
    matrix: Table
    availability: Table
    loaded_matrix: Table
    loaded_availability: Table
    settings: Settings
    notices: tuple[str, ...] = ()
    shown: int | None = None
    replan_run: int | None = None
    replan_now: float = 0
    paced: bool = True
    from_previous: bool = True
    clock: Clock | None = None
    sources: Mapping[int, str] = field(default_factory=dict)


def loaded_tables(
    title: str, matrix: Table, availability: Table, notices: tuple[str, ...] = ()
) -> dict[str, Any]:
    """The fields of `State` that change when other tables are loaded."""
    return {
        "title": title,
        "matrix": matrix,
        "availability": availability,
        "loaded_matrix": matrix,
        "loaded_availability": availability,
        "notices": notices,
        "shown": None,
        "replan_run": None,
    }


def loaded_jobset(title: str, jobset: JobSet) -> dict[str, Any]:
    tables = jobset_to_matrix(jobset), availability_to_table(jobset)
    return loaded_tables(title, *tables, jobset.notices) | {"settings": suggested_settings(jobset)}


_STORED_AS_THEY_ARE = (
    "title",
    "matrix",
    "availability",
    "loaded_matrix",
    "loaded_availability",
    "settings",
)
_PLAIN_PREFERENCES = ("shown", "replan_run", "replan_now", "paced", "from_previous")


def to_stored(state: State) -> Workspace:
    preferences = {name: getattr(state, name) for name in _PLAIN_PREFERENCES}
    preferences["notices"] = list(state.notices)
    preferences["sources"] = {str(number): title for number, title in state.sources.items()}
    if state.clock:
        preferences["clock"] = {"start": state.clock.start.isoformat(), "unit": state.clock.unit}
    fields = {name: getattr(state, name) for name in _STORED_AS_THEY_ARE}
    return Workspace(**fields, preferences=preferences)


def from_stored(workspace: Workspace) -> State:
    preferences: Mapping[str, Any] = workspace.preferences
    clock = preferences.get("clock")
    return State(
        **{name: getattr(workspace, name) for name in _STORED_AS_THEY_ARE},
        **{name: preferences[name] for name in _PLAIN_PREFERENCES if name in preferences},
        notices=tuple(preferences.get("notices", ())),
        sources={int(number): title for number, title in preferences.get("sources", {}).items()},
        clock=Clock(datetime.fromisoformat(clock["start"]), clock["unit"]) if clock else None,
    )
