"""What planners have entered and run, kept in SQLite. Nothing here knows Streamlit."""

from dashboard.workspace.store.pruning import Limits, StoreFull
from dashboard.workspace.store.records import (
    Finding,
    Origin,
    Run,
    RunSummary,
    Stack,
    StaleWrite,
    Version,
    WorkspaceSummary,
    is_workspace_id,
    new_workspace_id,
)
from dashboard.workspace.store.store import Store, default_path

__all__ = [
    "Finding",
    "Limits",
    "Origin",
    "Run",
    "RunSummary",
    "Stack",
    "StaleWrite",
    "Store",
    "StoreFull",
    "Version",
    "WorkspaceSummary",
    "default_path",
    "is_workspace_id",
    "new_workspace_id",
]
