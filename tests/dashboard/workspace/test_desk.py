"""A desk and its background work, with the real solver and store."""

from dataclasses import replace
from datetime import datetime

import pytest

from dashboard.running import work
from dashboard.running.queue import Task
from dashboard.workspace.store import StoreFull
from scheduler import InputError, check
from scheduler.analysis.studies import alternates_gain
from scheduler.model import edits
from tests.dashboard.planning import M1, finish, load_sample, run, type_in
from tests.examples import hold_to_machine


def test_everything_comes_back_after_a_restart(desk, start_server):
    result = run(desk).result
    type_in(desk, 1, M1, "half")
    desk.set(start=datetime(2030, 1, 2, 6), unit="hours", replan_run=1, replan_now=2.5)
    again = start_server().find(desk.id)
    assert again.state == desk.state
    assert again.shown().result == result


@pytest.mark.parametrize(
    ("method", "time_limit", "paced"),
    [("hybrid", 2, False), ("hybrid", 10, True), ("sos", 2, True)],
)
def test_pauses_do_not_use_up_a_short_time_limit(desk, monkeypatch, method, time_limit, paced):
    asked = []
    monkeypatch.setattr(Task, "pause", lambda task: asked.append(task))
    desk.set(paced=True)
    run(desk, method=method, time_limit=time_limit, population=4, generations=2)
    assert bool(asked) == paced


def test_undo_takes_back_a_load_with_its_settings_and_result(desk):
    run(desk)
    type_in(desk, 1, M1, "9")
    before = desk.state
    load_sample(desk, "Paper job set 10")
    assert (desk.state.settings.population, desk.shown()) == (210, None)
    desk.undo()
    assert desk.state == before
    desk.undo()
    assert not desk.state.edited
    assert not desk.can_undo()


def test_a_mistake_blocks_a_run_and_outdates_the_result(desk):
    jobset = run(desk).jobset
    assert desk.holds(jobset)
    type_in(desk, 1, M1, "soon")
    assert "soon" in desk.mistakes()[0]
    assert not desk.holds(jobset)
    with pytest.raises(InputError):
        work.start_run(desk)


def test_restoring_a_run_of_another_job_set_brings_back_its_title_and_table(desk):
    first = run(desk)
    load_sample(desk, "Paper job set 1")
    run(desk)
    desk.restore(first.number)
    assert (desk.state.title, desk.shown()) == ("Paper job set 5", first)
    desk.reset()
    assert desk.holds(first.jobset)


def test_the_proof_tightens_the_bound_and_never_passes_its_schedule_off_as_sos(desk):
    weak = run(desk, population=3, generations=1).result
    assert (weak.method, weak.lower_bound) == ("sos", 42)
    assert weak.makespan > 42
    work.accept_offer(desk)
    assert [(each.method, each.makespan) for each in desk.runs()] == [
        ("exact", 42),
        ("sos", weak.makespan),
    ]


@pytest.mark.parametrize("from_previous", [True, False])
def test_local_search_starts_from_the_last_schedule_when_asked(desk, monkeypatch, from_previous):
    previous, starts, solve = run(desk).result.schedule, [], work.solve

    def spy(*arguments, start_from, **options):
        starts.append(start_from)
        return solve(*arguments, start_from=start_from, **options)

    monkeypatch.setattr(work, "solve", spy)
    desk.set(from_previous=from_previous)
    run(desk, method="hybrid", population=4)
    assert starts == [previous if from_previous else None]


def test_a_replan_keeps_started_work_even_once_its_base_is_deleted(desk):
    base = run(desk)
    jobset = edits.with_rush_job(base.jobset, "J1", ready=10)
    desk.change(**desk.tables_for(jobset), replan_run=base.number, replan_now=10)
    replanned = run(desk)
    desk.delete(base.number)
    desk.restore(replanned.number)
    assert desk.is_current(replanned)
    desk.change(replan_run=None)
    assert not desk.is_current(replanned)
    desk.undo()
    schedule = run(desk, seed=2).result.schedule
    assert check(jobset, schedule) == []
    assert {op for op in schedule.operations if op.start < 10} == {
        op for op in base.result.schedule.operations if op.start < 10
    }


def test_an_edited_job_set_leaves_the_planners_spellings_and_unused_rows(desk):
    header = desk.state.table("availability")[0]
    rules = [header, ["Machine", "M9", "", "1 h", "", "", ""], ["job", "j2", "", "2.0", "", "", ""]]
    desk.change(availability=rules, unit="minutes")
    type_in(desk, 1, M1, "6 min")
    jobset = edits.with_rush_job(desk.jobset(), "J1", ready=10)
    desk.change(**desk.tables_for(jobset))
    assert desk.jobset() == jobset
    assert (desk.state.table("availability")[:3], desk.state.matrix[1][M1]) == (rules, "6 min")
    matrix = desk.state.matrix
    desk.change(**desk.tables_for(hold_to_machine(jobset, "J2", "M1", "1")))
    assert [n for n, row in enumerate(desk.state.matrix) if row != matrix[n]] == [4]


def test_an_edit_that_cannot_be_patched_in_is_written_anew(desk):
    shifts = [desk.state.table("shifts")[0], ["", "Mon-Fri", "06:00", "14:00"]]
    rules = [*desk.state["availability"], ["tool", "T9", "2", "", "1", "2", ""]]
    desk.change(shifts=shifts, availability=rules, start=datetime(2030, 1, 7, 6), unit="hours")
    jobset = edits.with_rush_job(desk.jobset(), "J1")
    desk.change(**desk.tables_for(jobset))
    assert (desk.jobset(), desk.state.unit) == (jobset, "minutes")
    assert ["tool", "T9", "2", "", "1 hours", "2 hours", ""] in desk.state["availability"]


def test_a_desk_solves_one_thing_at_a_time(desk):
    desk.set(settings=replace(desk.state.settings, population=5000, generations=100_000))
    work.start_run(desk)
    with pytest.raises(InputError, match="still being solved"):
        work.start_study(desk, "gain", alternates_gain)
    desk.stop()
    finish(desk.task)
    desk.stop()


def test_a_full_store_loses_neither_the_edit_nor_the_result(desk, monkeypatch):
    def full(*arguments, **options):
        raise StoreFull("No room.")

    monkeypatch.setattr(desk.store, "add_run", full)
    monkeypatch.setattr(desk.store, "save_workspace", full)
    type_in(desk, 1, M1, "7")
    result = run(desk).result
    assert "not saved. No room." in desk.storage_problem
    assert desk.holds(result.schedule.jobset)
    assert "Not saved. No room." in result.notices
