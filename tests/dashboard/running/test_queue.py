import threading

import pytest

from dashboard.running.queue import LONGEST_PAUSE_SECONDS, MAX_SOLVES_VARIABLE, Runner, Task
from scheduler import InputError, Progress
from tests.dashboard.planning import PATIENCE, finish


def until_stopped(runner):
    """A task that works until it is stopped, and the event that says it has begun."""
    task, begun = Task("run"), threading.Event()

    def work(task):
        begun.set()
        task.stop.wait(PATIENCE)

    runner.submit(task, work)
    return task, begun


def test_tasks_beyond_the_limit_wait_in_line_and_start_in_turn():
    runner = Runner(max_solves=1)
    tasks, begun = zip(*(until_stopped(runner) for _ in range(3)), strict=True)
    for turn, task in enumerate(tasks):
        assert begun[turn].wait(PATIENCE)
        assert not any(event.is_set() for event in begun[turn + 1 :])
        assert [runner.place_in_line(each) for each in tasks[turn:]] == list(range(3 - turn))
        task.stop.set()
        assert not finish(task).active


def test_a_task_stopped_while_waiting_never_starts_and_stops_no_other():
    runner = Runner(max_solves=1)
    (first, _), (second, second_begun) = until_stopped(runner), until_stopped(runner)
    second.stop.set()
    finish(second)
    assert not second_begun.is_set()
    assert first.active
    first.stop.set()


def test_a_task_that_nobody_watches_is_ended(monkeypatch):
    monkeypatch.setattr("dashboard.running.queue.ABANDONED_AFTER_SECONDS", 0.01)
    task, _ = until_stopped(Runner())
    assert finish(task).abandoned


@pytest.mark.parametrize(
    ("error", "told"), [(InputError("Too large."), "Too large."), (OSError("x"), "solver failed")]
)
def test_a_failure_is_reported_and_frees_its_place(error, told):
    def fail(task):
        raise error

    runner, failing, following = Runner(max_solves=1), Task("run"), Task("run")
    runner.submit(failing, fail)
    runner.submit(following, lambda task: None)
    assert told in finish(failing).problems[0]
    assert finish(following).problems == ()


def test_a_later_report_of_a_generation_replaces_the_earlier():
    task = Task("run")
    for generation, best in ((0, 50), (1, 48), (1, 45)):
        task.record(Progress(generation, best, 60, 0, generation / 4))
    assert [step.best for step in task.history] == [50, 45]
    assert task.fraction_done == 0.25


@pytest.mark.parametrize(
    ("elapsed", "done", "pause"),
    [(0, 0.1, 0.3), (0.2, 0.1, 0.1), (5, 0.5, 0), (0, 0.9, LONGEST_PAUSE_SECONDS), (0, 1, 0)],
)
def test_only_a_run_that_is_ahead_of_the_pace_pauses(monkeypatch, elapsed, done, pause):
    monkeypatch.setattr(Task, "elapsed", elapsed)
    assert Task("run", fraction_done=done).pause() == pytest.approx(pause)


def test_the_limit_comes_from_the_environment(monkeypatch):
    monkeypatch.setenv(MAX_SOLVES_VARIABLE, "7")
    assert Runner().max_solves == 7
    monkeypatch.setenv(MAX_SOLVES_VARIABLE, "many")
    assert Runner().max_solves >= 2


def test_work_that_gives_way_keeps_no_planner_waiting():
    runner, credit, waiting = Runner(max_solves=1), Task("credit", gives_way=True), Task("run")
    runner.submit(credit, lambda task: task.stop.wait(PATIENCE))
    runner.submit(waiting, lambda task: None)
    finish(waiting)
    assert finish(credit).made_way
