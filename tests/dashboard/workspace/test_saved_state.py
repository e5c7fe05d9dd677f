"""Undo, and edits from two tabs or two dashboards."""

import random
import subprocess
import sys
from contextlib import ExitStack
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import pytest

from dashboard.workspace.saved_state import acting_as
from dashboard.workspace.store import StoreFull, documents
from scheduler import InputError
from scheduler.files import SIDE_TABLES
from tests.dashboard.planning import M1, M2, load_sample, type_in, with_cell


def test_undo_covers_every_table_and_the_clock_and_survives_a_restart(desk, start_server):
    states = [desk.state]
    for name, table in SIDE_TABLES.items():
        desk.change(**{name: [table.header, ["x"] * len(table.header)]})
        states.append(desk.state)
    desk.change(start=datetime(2030, 1, 7, 6), unit="hours")
    states.append(desk.state)
    load_sample(desk, "Paper job set 1")
    again = start_server().find(desk.id)
    for state in reversed(states):
        again.undo()
        assert again.state == state
    assert not again.can_undo()
    again = start_server().find(desk.id)
    for state in [*states[1:], desk.state]:
        again.redo()
        assert again.state == state
    assert not again.can_redo()


def test_a_tab_undoes_only_its_own_steps_and_never_over_anothers(desk):
    def cells():
        return desk.state.matrix[1][M1], desk.state.matrix[2][M2]

    first = cells()
    for tab, place, text in ("a", (1, M1), "71"), ("b", (2, M2), "82"):
        with acting_as(tab):
            type_in(desk, *place, text)
    with acting_as("a"):
        desk.undo()
        desk.undo()
        assert cells() == (first[0], "82")
        desk.redo()
    with acting_as("b"):
        type_in(desk, 1, M1, "72")
    with acting_as("a"), pytest.raises(InputError, match="another tab has typed"):
        desk.undo()
    assert cells() == ("72", "82")


def test_typing_before_ones_own_undo_is_drawn_is_no_conflict(desk):
    type_in(desk, 1, M1, "71")
    drawn = desk.state.matrix
    desk.undo()
    desk.edit("matrix", drawn, with_cell(drawn, 1, M1, "72"))
    assert not desk.state.conflicts
    assert (desk.state.matrix[1][M1], desk.can_redo()) == ("72", False)


def test_the_oldest_undo_steps_make_room(start_server):
    for limits, kept in ({"undo_steps": 2}, "2"), ({"undo_bytes": 1}, "3"):
        desk = start_server(**limits).new()
        for text in "1234":
            type_in(desk, 1, M1, text)
        while desk.can_undo():
            desk.undo()
        assert desk.state.matrix[1][M1] == kept


def test_an_edit_writes_only_the_table_that_it_changed(desk, monkeypatch):
    packed, pack = [], documents.pack
    monkeypatch.setattr(documents, "pack", lambda value: packed.append(value) or pack(value))
    before = desk.state.table("shifts")
    after = [*before, ["", "Mon", "", ""]]
    desk.edit("shifts", before, after)
    assert packed == [
        after,
        {
            "before": {"source": desk.state.source, "shifts": before},
            "after": {"source": desk.state.source, "shifts": after},
        },
    ]


def test_an_edit_from_a_tab_that_is_behind_keeps_the_other_tabs_edit(desk):
    stale = desk.state.matrix
    type_in(desk, 2, M2, "8")
    desk.edit("matrix", stale, with_cell(stale, 1, M1, "9"))
    assert not desk.state.conflicts
    assert (desk.state.matrix[1][M1], desk.state.matrix[2][M2]) == ("9", "8")


def test_a_clash_is_kept_until_it_is_settled_and_later_edits_stay(desk, start_server):
    stale = desk.state.matrix
    type_in(desk, 1, M1, "71")
    desk.edit("matrix", stale, with_cell(stale, 1, M1, "72"))
    assert desk.state.conflicts
    type_in(desk, 2, M2, "8")
    again = start_server().find(desk.id)
    (conflict,) = again.state.conflicts
    assert conflict.places == ("Row 1, M1: '72' is shown; the other version has '71'.",)
    for use_other, text in (True, "71"), (False, "72"):
        again.settle(conflict, use_other)
        assert (again.state.matrix[1][M1], again.state.matrix[2][M2]) == (text, "8")
        assert again.state.conflicts == ()
        again.undo()
        assert again.state == desk.state


def test_two_dashboards_join_their_edits_and_name_what_clashes(desk, start_server):
    other, settings = start_server().find(desk.id), desk.state.settings
    type_in(desk, 1, M1, "71")
    desk.set(answers={"monday": {"across": "steps"}})
    desk.set(settings=replace(settings, seed=5, population=20), name="Ours")
    other.set(settings=replace(settings, generations=9, population=30))
    assert other.state.settings == replace(settings, seed=5, generations=9, population=30)
    type_in(desk, 2, M2, "8")
    type_in(other, 2, M2, "9")
    assert len(other.state.conflicts) == 2
    desk.set(answers={"monday": {"across": "steps"}, "friday": {}})
    other.catch_up()
    assert other.state == desk.state
    assert (desk.state.matrix[1][M1], desk.state.name) == ("71", "Ours")
    assert list(desk.state.answers) == ["monday", "friday"]
    assert [conflict.places for conflict in desk.state.conflicts] == [
        ("Population: '30' is shown; the other version has '20'.",),
        ("Row 2, M2: '9' is shown; the other version has '8'.",),
    ]


def test_an_edit_of_a_workspace_that_another_dashboard_deleted_is_not_lost(desk, start_server):
    other = start_server()
    other.delete(other.find(desk.id))
    type_in(desk, 1, M1, "71")
    assert start_server().find(desk.id).state == desk.state


def test_changes_without_room_are_saved_with_the_next_or_undone(desk, start_server, monkeypatch):
    def full(*arguments, **options):
        raise StoreFull("No room.")

    saved = desk.state
    with monkeypatch.context() as patch:
        patch.setattr(desk.store, "save_workspace", full)
        type_in(desk, 1, M1, "70")
        desk.undo()
        assert (desk.state, desk.storage_problem) == (saved, None)
        type_in(desk, 1, M1, "71")
    type_in(desk, 2, M2, "8")
    assert desk.state.matrix[1][M1] == "71"
    assert start_server().find(desk.id).state == desk.state


# It types into a cell that both writers use, and adds a row of its own. Then it says so.
WRITER = """
import itertools, random, sys, time
from pathlib import Path
from dashboard.workspace.saved_state import SavedState
from dashboard.workspace.state import stored_state
from dashboard.workspace.store import Store
path, key, who = sys.argv[1:]
store = Store(Path(path))
desk = SavedState(key, *store.load_workspace(key, stored_state), store)
print(flush=True)
sys.stdin.readline()
for count in itertools.count():
    text, seen = f"{who}-{count}", desk.state.table("orders")
    header, shared, *rows = seen
    desk.edit("orders", seen, [header, [text, *shared[1:]], *rows, [text, *shared[1:]]])
    assert not (store.problem or desk.storage_problem)
    print(text, shared[0], flush=True)
    time.sleep(random.random() / 100)
"""


def test_two_writers_killed_at_random_lose_no_acknowledged_edit(desk, start_server, tmp_path):
    header = desk.state.table("orders")[0]
    desk.change(orders=[header, ["first", *[""] * (len(header) - 1)]])
    rng, acknowledged = random.Random(1), []
    for turn in range(2):
        with ExitStack() as stack:
            writers = []
            for who in f"a{turn}", f"b{turn}":
                command = [sys.executable, "-c", WRITER, tmp_path / "store.sqlite3", desk.id, who]
                pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
                writer = subprocess.Popen(command, cwd=Path(__file__).parents[3], **pipes)
                writers.append(stack.enter_context(writer))
                stack.callback(writer.kill)
            assert [writer.stdout.readline() for writer in writers] == ["\n", "\n"]
            for writer in writers:
                writer.stdin.close()
            for writer in rng.sample(writers, 2):
                lines = [writer.stdout.readline() for _ in range(rng.randint(5, 25))]
                writer.kill()
                acknowledged += (line.split() for line in (*lines, *writer.stdout))

    again = start_server().find(desk.id)
    _, shared, *rows = again.state.table("orders")
    assert again.store.problem is None
    assert {text for text, _ in acknowledged} <= {row[0] for row in rows}
    # In the shared cell, a text went only by the hand of a writer who had seen it. Each writer may
    # have saved one more edit than it could acknowledge.
    seen = {replaced for _, replaced in acknowledged}
    kept = {shared[0], *(conflict.other[1][0] for conflict in again.state.conflicts)}
    assert again.state.conflicts
    assert len({text for text, _ in acknowledged} - seen - kept) <= len(rows) - len(acknowledged)
