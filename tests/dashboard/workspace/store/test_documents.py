import sqlite3
from contextlib import closing
from dataclasses import replace
from datetime import UTC
from pathlib import Path

from dashboard.workspace.state import stored_state
from scheduler import Schedule, Settings
from tests.dashboard.workspace.store.examples import (
    CLOCK,
    FIELDS,
    HEADER,
    ID,
    JOBSET,
    PROVED,
    REPLAN,
    RESULT,
    RULES_HEADER,
    SCHEDULE,
    SETTINGS,
)

FORMAT_1 = Path(__file__).parents[3] / "fixtures" / "workspace_format_1.sql"


def test_a_workspace_of_format_1_opens_whole(path, open_store):
    path.parent.mkdir()
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(FORMAT_1.read_text(encoding="utf-8"))
    store = open_store()
    state, _ = store.load_workspace(ID, stored_state)
    assert {name: state[name] for name in FIELDS} == FIELDS
    assert state.loaded["matrix"] == [HEADER, ["007", "10", "T1+T2", "", "2.5", "3"]]
    assert state.loaded["availability"] == [RULES_HEADER]
    assert (state.settings, state.shown) == (SETTINGS, 2)
    assert [run.title for run in store.list_runs(ID)] == ["After the breakdown", "Run 1"]
    first, second = store.load_run(ID, 1), store.load_run(ID, 2)
    assert (first.result, first.settings) == (RESULT, Settings())
    assert (first.replan, first.clock) == (None, None)
    assert (second.result, second.settings) == (PROVED, SETTINGS)
    assert (second.replan, second.clock) == (REPLAN, CLOCK)
    assert second.jobset.notices == JOBSET.notices
    assert second.created.tzinfo == UTC
    assert store.add_run(ID, RESULT, SETTINGS).number == 3
    assert store.problem is None


def test_a_stored_schedule_that_breaks_a_rule_is_never_shown(open_store):
    store = open_store()
    store.add_run(ID, replace(RESULT, schedule=Schedule(JOBSET, SCHEDULE.operations[:1])), SETTINGS)
    assert store.load_run(ID, 1) is None
    assert "is damaged" in store.problem
