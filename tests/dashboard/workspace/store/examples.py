"""A workspace and a run that use every stored field. tests/fixtures holds them in format 1."""

from dataclasses import replace
from datetime import datetime

from scheduler import (
    Availability,
    Clock,
    Downtime,
    JobSet,
    Progress,
    Replan,
    Result,
    Schedule,
    ScheduledOperation,
    Settings,
)
from tests.examples import operation

ID = "0123456789abcdef0123456789abcdef"
HEADER = ["job", "operation", "tool", "primary", "Fräse 1", "M2"]
RULES_HEADER = ["type", "name", "copies", "ready", "down_from", "down_to"]
SETTINGS = Settings(
    method="sos",
    population=12,
    generations=2,
    seed=7,
    time_limit=1.5,
    primary_only=True,
    prove=False,
    workers=2,
)
FIELDS = {
    "title": "Week 2.xlsx",
    "matrix": [HEADER, ["007", "10", "T1+T2", "", "soon", "-1"], ["=1+1", "", "", "", "", ""]],
    "availability": [RULES_HEADER, ["tool", "T9", "0", "", "", ""]],
}
JOBSET = JobSet(
    (operation("007", 10, "T1+T2", **{"Fräse 1": 2.5, "M2": 3}), operation("007", 20, M2=0)),
    (
        Availability("job", "007", ready=1),
        Availability("tool", "T2", copies=2, downtime=(Downtime(8, 9.25),)),
    ),
    notices=("The column 'Qty' was left out.",),
)
SCHEDULE = Schedule(
    JOBSET,
    (
        ScheduledOperation("007", "10", "Fräse 1", 1, 3.5, ("T1", "T2"), (1, 2)),
        ScheduledOperation("007", "20", "M2", 3.5, 3.5),
    ),
)
RESULT = Result(
    schedule=SCHEDULE,
    lower_bound=3,
    method="sos",
    seed=7,
    generations=1,
    seconds=0.25,
    history=(Progress(0, 4, 4.5, 0.125, 0), Progress(1, 3.5, 3.75, 0.25, 0.5)),
    stopped=True,
    notices=("Stopped early.",),
)
PROVED = replace(RESULT, lower_bound=3.5)
REPLAN = Replan(SCHEDULE, 2)
CLOCK = Clock(datetime(2030, 1, 7, 6, 30), "hours")


def save(store, workspace=ID, edited=True, **changes):
    store.save_workspace(
        workspace, store.version(workspace).revision, FIELDS | changes, edited=edited
    )


def load(store, workspace=ID):
    loaded = store.load_workspace(workspace, dict)
    return loaded and loaded[0]
