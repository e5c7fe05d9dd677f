"""What format 3 knows: where runs come from, whose the tables are, and whose the steps."""

import pytest

from dashboard.running import work
from dashboard.running.queue import Runner
from dashboard.server import Server
from dashboard.workspace.handover import OwnShopError
from dashboard.workspace.saved_state import acting_as
from dashboard.workspace.store import Origin, documents
from tests.dashboard.workspace.store.examples import ID, LATE, STATE, TABLES, UPLOADED
from tests.dashboard.workspace.store.test_documents import store_in_format


def set_field(name, value):
    return "REPLACE INTO fields VALUES (?, ?, ?)", [ID, name, documents.pack(value)]


def test_format_2_compares_runs_of_one_title_and_its_steps_spare_later_edits(path, open_store):
    copy = "CREATE TEMP TABLE copy AS SELECT * FROM runs"
    more = [["UPDATE copy SET number = number + 1"], ["INSERT INTO runs SELECT * FROM copy"]]
    store_in_format(2, path, [copy], *more, *more, set_field("sources", {"2": "Other.csv"}))
    desk = Server(open_store(), Runner()).find(ID)
    assert [run.origin[1:3] for run in desk.runs()] == [
        ("Plant.xlsx", 1),
        ("Other.csv", None),
        ("Plant.xlsx", None),
    ]
    assert list(map(desk.is_own, desk.runs())) == [True, False, True]
    typed = ["part", "", "", "3"]
    with acting_as("another"):
        desk.change(moves=[*desk.state["moves"], typed])
    desk.undo()
    assert sorted(desk.state["moves"]) == sorted([*TABLES["moves"], typed])


def test_in_format_2_an_uploads_shop_is_the_planners(path, open_store):
    store_in_format(2, path)
    with pytest.raises(OwnShopError):
        Server(open_store(), Runner()).find(ID).load_sample("Paper job set 1")


def test_in_format_2_a_samples_shop_is_not(path, open_store):
    store_in_format(2, path, set_field("title", "Machine shop week (invented)"))
    desk = Server(open_store(), Runner()).find(ID)
    desk.load_sample("Paper job set 1")
    assert desk.jobset().shifts == ()


@pytest.mark.parametrize(
    "advice",
    [
        "--column setup= leaves it out.",
        "If they are its steps, use --across steps.",
        "If it must pass after each operation, use --column 'wait=Move time'.",
    ],
)
def test_a_notice_of_format_2_gets_its_table_and_loses_its_options(advice, path, open_store):
    note, doubt = "Column 'A--unit' was read. If it is no machine, remove it.", "Orders: done?"
    step = "UPDATE steps SET document = ?", [documents.pack({"notices": [note], "doubts": []})]
    said = set_field("notices", [doubt, f"{note} {advice}"]), set_field("doubts", [doubt])
    store_in_format(2, path, *said, step)
    desk = Server(open_store(), Runner()).find(ID)
    assert desk.state.notices == ((doubt, "orders", True), (note, "", False))
    desk.undo()
    assert desk.state.notices == ((note, "", False),)


def test_a_workspace_of_format_3_opens_whole(path, open_store):
    store_in_format(3, path)
    desk = Server(open_store(), Runner()).find(ID)
    assert desk.state == STATE.updated(
        {"under_way": ("run", "Plant.xlsx", 1.5), "shown": 2} | UPLOADED
    )
    assert work.unfinished(desk) == desk.state.under_way
    assert desk.shown().result == LATE
    assert desk.shown().origin == Origin("Plant.xlsx", "Plant.xlsx", 1, (("a", "2"),))
    with acting_as("second"):
        desk.redo()
    with acting_as("first"):
        desk.undo()
    assert (desk.state.unit, desk.state["moves"]) == ("days", TABLES["moves"])
    assert desk.store.problem is None
