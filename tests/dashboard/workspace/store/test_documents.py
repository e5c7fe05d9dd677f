import sqlite3
from contextlib import closing
from dataclasses import fields, replace
from datetime import UTC
from pathlib import Path

import pytest

from dashboard.running.queue import Runner
from dashboard.server import Server
from dashboard.workspace.state import stored_state
from dashboard.workspace.store import Finding, documents, findings
from scheduler import JobSet, Schedule, Settings, solve
from scheduler.analysis import studies
from scheduler.analysis.studies.alternates import AlternatesGain
from tests.dashboard.workspace.store.examples import (
    BEFORE_THE_EDIT,
    CLOCK,
    FIELDS,
    HEADER,
    ID,
    JOBSET,
    LATE,
    PLANT,
    PROVED,
    REPLAN,
    RESULT,
    RULES_HEADER,
    SCHEDULE,
    SETTINGS,
    STATE,
)
from tests.examples import paper_jobset

FIXTURES = Path(__file__).parents[3] / "fixtures"


def store_in_format(number, path, *statements):
    path.parent.mkdir()
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript((FIXTURES / f"workspace_format_{number}.sql").read_text("utf-8"))
        for statement in statements:
            with connection:
                connection.execute(*statement)


def every_field(result):
    """Also those that equality leaves out."""
    jobset = result.schedule.jobset
    return result, [getattr(jobset, field.name) for field in fields(jobset)]


def test_a_workspace_of_format_1_opens_whole(path, open_store):
    store_in_format(1, path)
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


def test_a_clock_of_format_1_still_dates_its_run_and_outdates_nothing(path, open_store):
    matrix = [HEADER, ["007", "10", "T1+T2", "", "2.5", "3"], ["007", "20", "", "", "", "0"]]
    rules = [RULES_HEADER, ["job", "007", "", "1", "", ""], ["tool", "T2", "2", "", "8", "9.25"]]
    document = {
        "title": "Old",
        **dict.fromkeys(("matrix", "loaded_matrix"), matrix),
        **dict.fromkeys(("availability", "loaded_availability"), rules),
        "settings": SETTINGS,
        "preferences": {"shown": 1, "clock": {"start": "2030-01-07T06:30:00", "unit": "hours"}},
    }
    store_in_format(1, path, ("UPDATE workspaces SET document = ?", [documents.pack(document)]))
    desk = Server(open_store(), Runner()).find(ID)
    assert desk.jobset().operations == JOBSET.operations
    assert (desk.is_current(desk.shown()), desk.state.edited) == (True, False)
    assert desk.clock_of(desk.shown()) == CLOCK
    desk.restore(1)
    assert desk.clock_of(desk.shown()) == CLOCK
    assert [each.title for each in open_store().list_workspaces()] == ["Old"]


def test_a_damaged_workspace_of_format_1_keeps_its_bytes_and_its_runs(path, open_store):
    store_in_format(1, path, ["UPDATE workspaces SET document = CAST('spoilt' AS BLOB)"])
    store = open_store()
    assert (store.problem, store.load_run(ID, 1).result) == (None, RESULT)
    assert store.load_workspace(ID, stored_state) is None
    assert "is damaged" in store.problem
    assert b"spoilt" in path.read_bytes()


def test_a_workspace_of_format_2_opens_whole(path, open_store):
    store_in_format(2, path)
    desk = Server(open_store(), Runner()).find(ID)
    assert desk.state == STATE
    run, (listed,) = desk.shown(), desk.runs()
    assert every_field(run.result) == every_field(LATE)
    assert (run.settings, run.clock) == (STATE.settings, PLANT.clock)
    assert (listed.objective, listed.lateness, listed.late_jobs) == ("lateness", 4, 1)
    assert (listed.lateness_bound, listed.unit) == (1.5, "minutes")
    desk.undo()
    assert (desk.state, desk.store.problem) == (BEFORE_THE_EDIT, None)


def test_no_field_of_a_job_set_is_left_out(open_store):
    assert set(documents.unpack(documents.pack(PLANT))) == {field.name for field in fields(JobSet)}
    open_store().add_run(ID, LATE, SETTINGS)
    assert every_field(open_store().load_run(ID, 1).result) == every_field(LATE)


def test_a_finding_comes_back_as_it_was_and_goes_with_its_run(open_store):
    store, finding = (
        open_store(),
        Finding(PLANT, REPLAN, AlternatesGain(LATE, RESULT), "a source", 1),
    )
    store.add_run(ID, RESULT, SETTINGS)
    for run in 0, 1, 2:
        store.save_finding(ID, "study", run, finding)
    assert [store.load_finding(ID, "study", run) for run in (0, 1, 2)] == [finding, finding, None]
    store.delete_run(ID, 1)
    assert [store.load_finding(ID, "study", run) for run in (0, 1)] == [finding, None]


@pytest.mark.parametrize(
    "record",
    [
        ["scheduler.model.orders", "Order", {"no_such_field": 1}],
        ["scheduler.gone", "Order", {}],
        ["dashboard.workspace.store.records", "Version", {}],
    ],
)
def test_a_finding_of_other_records_is_dropped_and_no_damage(open_store, monkeypatch, record):
    store, document = open_store(), {"kind": record[:2], "finding": [None, None, record[2]]}
    monkeypatch.setattr(findings, "pack_finding", lambda _: documents.pack(document))
    store.save_finding(ID, "study", 0, None)
    assert (store.load_finding(ID, "study", 0), store.problem) == (None, None)


def test_a_stored_schedule_that_breaks_a_rule_is_never_shown(open_store):
    store = open_store()
    store.add_run(ID, replace(RESULT, schedule=Schedule(JOBSET, SCHEDULE.operations[:1])), SETTINGS)
    assert store.load_run(ID, 1) is None
    assert "is damaged" in store.problem


def test_a_finding_of_format_2_is_still_read(path, open_store):
    store_in_format(2, path)
    assert every_field(open_store().load_finding(ID, "offer", 1).found) == every_field(LATE)


def test_whole_times_come_back_whole(open_store):
    open_store().add_run(ID, LATE, SETTINGS)
    assert repr(open_store().load_run(ID, 1).result) == repr(LATE)


QUICK = Settings(method="sos", population=3, generations=1, prove=False)
SOUND_PLANT = replace(PLANT, lateness_problems=())
STUDIES = {
    "gain": lambda: studies.alternates_gain(paper_jobset(4), QUICK),
    "steadiness": lambda: studies.steadiness(PLANT, QUICK, runs=2),
    "advice": lambda: studies.what_would_help(solve(paper_jobset(4), QUICK), QUICK),
    "promise": lambda: studies.promise(solve(SOUND_PLANT, QUICK), QUICK, part="Pin", quantity=3),
}


@pytest.mark.parametrize("study", STUDIES)
def test_each_study_is_read_back_by_its_annotations(study):
    finding = Finding(None, None, STUDIES[study]())
    assert findings.unpack_finding(findings.pack_finding(finding)) == finding
