"""Workspaces and runs that use every stored field. tests/fixtures holds them in each format."""

from dataclasses import replace
from datetime import date, datetime, time

from dashboard.workspace.state import Conflict, KeptFile, KeptRecipe, Note, State
from scheduler import (
    Alternate,
    Availability,
    Changeover,
    Clock,
    Downtime,
    JobSet,
    Move,
    Operation,
    Order,
    Progress,
    Replan,
    Result,
    Schedule,
    ScheduledOperation,
    Settings,
    Shift,
)
from scheduler.model.operations import Rate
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

# What format 2 adds.
ROUTING = (
    Operation(
        "Pin", "10", (Alternate("M1", 5.5),), family="Steel", wait=3, rates=(Rate("M1", 5, 0.5),)
    ),
    Operation("Pin", "20", (Alternate("M2", 4),)),
)
ORDERS = (
    Order("A", part="Pin", quantity=10, due=18, weight=2),
    Order("B", part="Pin", quantity=2, ready=1, after=("A",)),
)
PLANT = JobSet(
    tuple(step.for_order(order.job, order.quantity) for order in ORDERS for step in ROUTING),
    (Availability("machine", "M1", set_up_for="Brass"),),
    notices=("Steps or alternates?",),
    orders=ORDERS,
    shifts=(
        Shift(time(0), time(14), weekdays=(0, 1, 4)),
        Shift(dates=(date(2030, 1, 8), date(2030, 1, 9)), machine="M2"),
    ),
    changeovers=(Changeover("Brass", "Steel", 2, machine="M1"),),
    moves=(Move("part", "M1", "M2", 1),),
    start=datetime(2030, 1, 7, 6),
    unit="minutes",
    routings=ROUTING,
    doubts=("Steps or alternates?",),
    lateness_problems=("A weight is no number.",),
)
LATE = replace(
    RESULT,
    schedule=Schedule(
        PLANT,
        (
            ScheduledOperation("A", "10", "M1", 2, 12),
            ScheduledOperation("A", "20", "M2", 16, 20),
            ScheduledOperation("B", "10", "M1", 21, 27),
            ScheduledOperation("B", "20", "M2", 31, 35),
        ),
    ),
    objective="lateness",
    lateness_bound=1.5,
)
TABLES = {
    "orders": [["job", "part", "quantity", "ready", "due", "weight", "after"], ["A", *"??????"]],
    "availability": [[*RULES_HEADER, "set_up_for"], ["machine", "M1", "", "", "", "", "Brass"]],
    "shifts": [["machine", "days", "from", "to"], ["", "Mon-Fri", "6 am", "14:00"]],
    "changeovers": [["machine", "from", "to", "time"], ["", "", "Steel", "2 h"]],
    "moves": [["what", "from", "to", "time"], ["tool", "", "", "soon"]],
}
BEFORE_THE_EDIT = State(
    name="Week 2",
    title="Plant.xlsx",
    matrix=FIELDS["matrix"],
    tables=TABLES,
    start=CLOCK.start,
    unit="hours",
    loaded={"matrix": [HEADER], **TABLES, "start": None, "unit": "days", "carried": []},
    settings=replace(SETTINGS, objective="lateness"),
    chosen_objective="makespan",
    notices=(Note("A note."),),
    shown=1,
    replan_run=1,
    replan_now=2.5,
    paced=False,
    from_previous=False,
    source="Plant.xlsx",
    borrowed={"orders": TABLES["orders"]},
    answers={"a key": {"across": "steps", "columns": {"job": "Auftrag"}}},
    conflicts=(Conflict("start", CLOCK.start, None, ("Start: two versions.",)),),
)
STATE = BEFORE_THE_EDIT.updated({"moves": TABLES["moves"][:1], "start": PLANT.start})

# What format 3 adds.
RECIPE = '[jobset.columns]\njob = "Auftrag"\n'
UPLOADED = {
    "carried": [["job", "operation", "Kunde"], ["007", "", "=Müller"]],
    "notices": (Note("A note."), Note("Closed?", "shifts", is_doubt=True)),
    "files": {"jobset": KeptFile("Plant.xlsx", b"PK\0\xff", RECIPE, (("a", "2"),))},
    "recipes": (KeptRecipe("Plant.xlsx", "jobset", RECIPE),),
}


def save(store, workspace=ID, edited=True, **changes):
    store.save_workspace(
        workspace, store.version(workspace).revision, FIELDS | changes, edited=edited
    )


def load(store, workspace=ID):
    loaded = store.load_workspace(workspace, dict)
    return loaded and loaded[0]
