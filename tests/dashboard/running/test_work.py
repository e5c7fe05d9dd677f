"""Runs, studies and what follows them, under both objectives."""

import threading
from dataclasses import replace
from functools import partial

import pytest

from dashboard.running import follow_up, queue, work
from dashboard.running.queue import Task
from scheduler import check
from scheduler.analysis import studies
from tests.dashboard.planning import M1, PATIENCE, finish, finish_all, load_sample, run, type_in

WEAK = {"population": 3, "generations": 1}


def give_due_dates(desk):
    header = desk.state.table("orders")[0]
    rows = ({"job": job, "due": "20"} for job in desk.jobset().jobs)
    desk.change(orders=[header, *([row.get(name, "") for name in header] for row in rows)])


def test_the_objective_follows_the_due_dates_unless_the_planner_chose(desk):
    assert desk.objective == "makespan"
    give_due_dates(desk)
    assert run(desk).result.objective == "lateness"
    desk.set(chosen_objective="makespan")
    assert run(desk).result.objective == "makespan"
    assert [(each.objective, each.late_jobs > 0) for each in desk.runs()] == [
        ("makespan", True),
        ("lateness", True),
    ]
    desk.restore(1)
    assert desk.objective == "lateness"


def test_under_lateness_the_proof_offers_less_lateness_even_after_a_restart(desk, start_server):
    give_due_dates(desk)
    weak = run(desk, **WEAK).result
    again = start_server().find(desk.id)
    work.accept_offer(again)
    finish_all(again)
    best = again.shown().result
    assert (best.method, best.optimal, again.offer) == ("exact", True, None)
    assert weak.lateness > weak.lateness_bound == best.lateness
    assert weak.lower_bound <= best.makespan


def test_a_promise_survives_a_restart_and_taking_it_is_one_step(desk, start_server):
    give_due_dates(desk)
    run(desk)
    before = desk.state
    promise = partial(studies.promise, like="J1", name="Rush", seconds=0.2)
    work.start_study(desk, "promise", promise, of_run=True)
    finish_all(desk)
    again = start_server().find(desk.id)
    finding = again.finding("promise")
    assert finding == desk.finding("promise")
    assert again.is_current(finding)

    taken = work.take(again, finding.found.safe.result)
    again.stop()
    finish_all(again)
    assert (again.shown(), again.is_current(taken)) == (taken, True)
    assert "Rush" in again.jobset().jobs
    assert check(again.jobset(), taken.result.schedule) == []
    assert not again.is_current(finding)
    again.undo()
    assert again.state == before


@pytest.mark.parametrize(
    ("kind", "study"),
    [("gain", studies.alternates_gain), ("steadiness", partial(studies.steadiness, runs=2))],
)
def test_a_study_survives_a_restart_of_a_workspace_that_was_never_edited(start_server, kind, study):
    desk = start_server().new()
    work.start_study(desk, kind, study)
    finish_all(desk)
    found = start_server().find(desk.id).finding(kind).found
    assert found == desk.finding(kind).found


def test_an_edit_that_can_only_harm_is_never_credited_with_a_gain(desk, start_server):
    unlucky = run(desk, **WEAK).result.makespan
    type_in(desk, 1, M1, "60")
    rerun = run(desk, population=130, generations=60)
    credit = start_server().find(desk.id).credit(rerun)
    assert credit.difference == rerun.result.makespan - unlucky < 0
    assert credit.credited >= 0
    assert credit.evidence != "open"


def test_the_credit_delays_no_result_and_goes_on_after_making_way(desk, monkeypatch):
    open_credit = studies.Credit(
        measure="makespan", difference=1, evidence="open", label="", sentence=""
    )
    searching = threading.Semaphore(0)

    def search(*attempts, stop):
        searching.release()
        stop.wait(PATIENCE)
        return open_credit

    run(desk)
    monkeypatch.setattr(studies, "credit_at_once", lambda *attempts: open_credit)
    monkeypatch.setattr(studies, "credit_by_search", search)
    work.start_run(desk)
    assert searching.acquire(timeout=PATIENCE)
    finish(desk.task)
    assert (desk.shown().number, desk.credit(desk.shown())) == (2, open_credit)

    work.start_study(desk, "other", lambda *_, **__: None)
    finish_all(desk)
    work.prepare(desk)
    assert searching.acquire(timeout=PATIENCE)
    desk.stop()
    finish_all(desk)
    work.prepare(desk)
    assert desk.active_tasks() == []


def test_a_run_after_a_restore_is_compared_with_the_restored_run(desk):
    load_sample(desk, "Paper job set 4")
    first = run(desk)
    type_in(desk, 1, desk.state.matrix[0].index("M3"), "")
    second = run(desk)
    desk.restore(first.number)
    third = run(desk)
    assert (desk.credit(third).evidence, desk.credit(third).credited) == ("no edit", 0)
    assert desk.credit(second).evidence != "no edit"
    desk.delete(first.number)
    assert (desk.credit(second), desk.credit(third)) == (None, None)


def test_a_study_belongs_to_its_job_set_and_to_the_run_it_was_measured_against(desk):
    first = run(desk, **WEAK)
    work.start_study(desk, "other", lambda *_, **__: "found", of_run=True)
    finish_all(desk)
    assert desk.is_current(desk.finding("other"))
    run(desk, **WEAK, seed=2)
    assert not desk.is_current(desk.finding("other"))
    desk.restore(first.number)
    assert desk.is_current(desk.finding("other"))
    load_sample(desk, "Paper job set 1")
    assert desk.finding("other") is None


def start_long_run(desk, monkeypatch):
    begun, record = threading.Event(), Task.record
    monkeypatch.setattr(Task, "record", lambda *arguments: (record(*arguments), begun.set()))
    desk.set(settings=replace(desk.state.settings, population=500, generations=100_000))
    work.start_run(desk)
    assert begun.wait(PATIENCE)


def test_a_dashboard_that_is_ended_keeps_the_best_so_far(desk, start_server, monkeypatch):
    monkeypatch.setattr(queue, "SECONDS_TO_END", PATIENCE)
    start_long_run(desk, monkeypatch)
    desk.runner.shut_down()
    again = start_server().find(desk.id)
    assert work.CUT_SHORT in again.shown().result.notices
    assert work.unfinished(again) is None


def test_the_next_dashboard_reports_a_run_that_never_ended(desk, start_server, monkeypatch):
    beside = start_server()
    start_long_run(desk, monkeypatch)
    again = start_server().find(desk.id)
    assert work.unfinished(again)[:2] == ("run", "Paper job set 5")
    assert (work.unfinished(desk), work.unfinished(beside.find(desk.id))) == (None, None)
    desk.stop()
    finish(desk.task)
    desk.stop()
    finish_all(desk)
    again.catch_up()
    assert work.unfinished(again) is None


def test_a_better_schedule_that_a_study_met_is_offered_and_its_advice_still_holds(
    desk, monkeypatch
):
    monkeypatch.setattr(follow_up, "start_proof", lambda *_: None)
    weak = run(desk, **WEAK).result
    work.start_study(desk, "advice", studies.what_would_help, of_run=True)
    finish_all(desk)
    assert desk.offer[1].makespan < weak.makespan
    work.accept_offer(desk)
    finish_all(desk)
    assert desk.shown().result.schedule == desk.finding("advice").found.base.schedule
    assert desk.is_current(desk.finding("advice"))
