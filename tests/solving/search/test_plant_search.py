"""The searches on plants that are too large for the brute force."""

import threading
from dataclasses import replace
from datetime import date, time

import pytest

from benchmarks.shops import START, generated_shop, with_changeovers, with_due_dates, with_shifts
from scheduler import Changeover, InputError, JobSet, Move, Replan, Settings, Shift, check, solve
from scheduler.model.timeline import Timeline
from scheduler.solving import compiling
from scheduler.solving.encoding import Encoding
from scheduler.solving.methods import ALL_PARTS
from scheduler.solving.replan import StartedWork
from tests.examples import down, operation

SHOP = generated_shop(80)
PLANT = with_shifts(with_changeovers(with_due_dates(SHOP, stretch=2), 4), each_its_own=True)
BRIEF = Settings(objective="lateness", population=3, generations=4, prove=False)


def test_the_seed_alone_decides_a_plants_schedule():
    alone = solve(PLANT, replace(BRIEF, workers=1))
    assert solve(PLANT, replace(BRIEF, workers=3, time_limit=600)).schedule == alone.schedule
    assert solve(PLANT, replace(BRIEF, seed=2)).schedule != alone.schedule


def test_progress_shows_the_lateness_falling():
    result = solve(PLANT, BRIEF)
    bests = [step.best for step in result.history]
    assert [step.generation for step in result.history] == [0, 1, 2, 3, 4]
    assert bests == sorted(bests, reverse=True)
    assert bests[0] > bests[-1] == result.lateness


@pytest.mark.parametrize("method", ["sos", "hybrid", "exact"])
def test_a_replan_with_nothing_changed_is_never_worse(method):
    before = solve(PLANT, BRIEF)
    hurried = replace(BRIEF, method=method, time_limit=1e-6)
    after = solve(PLANT, hurried, replan=Replan(before.schedule, before.makespan // 4))
    assert after.rank <= before.rank


def test_families_are_grouped_and_a_tool_stays_on_its_machine():
    jobs = [
        replace(operation(f"J{n}", 1, "T1", M1=10, M2=10), family=f"F{n % 3}") for n in range(30)
    ]
    jobset = JobSet(jobs, changeovers=[Changeover("", "", 7)], moves=[Move("tool", "", "", 50)])
    result = solve(jobset, replace(BRIEF, objective="makespan"))
    assert result.makespan == 30 * 10 + 3 * 7


def test_shared_hours_cost_no_working_time():
    settings = replace(BRIEF, objective="makespan")
    schedule = solve(with_shifts(SHOP), settings).schedule
    worked = Timeline(schedule).worked("M1", 0, schedule.makespan)
    assert schedule.makespan > worked
    assert worked <= 1.02 * solve(SHOP, settings).makespan


def test_changeovers_take_memory_by_their_rows():
    jobset = with_changeovers(generated_shop(5000), 500)
    changeovers = Encoding(jobset, StartedWork()).problem.rules.changeovers
    assert sum(array.nbytes for array in changeovers) < 40 * len(jobset.changeovers)


@pytest.mark.parametrize("method", ["sos", "hybrid", "exact"])
def test_work_that_can_never_be_done_is_named(method):
    monday = date(2027, 3, 1), date(2027, 3, 1)
    shifts = (
        Shift(weekdays=range(7), machine="M2"),
        Shift(time(6), time(8), dates=monday, machine="M2"),
    )
    operations = operation("J1", 1, M1=5), operation("J1", 2, M2=70)
    jobset = JobSet(operations, [down("machine", "M2", 55, 60)], shifts=shifts, start=START)
    with pytest.raises(InputError, match="J1 operation 2: machine M2"):
        solve(jobset, Settings(method=method))


def test_stop_does_not_wait_for_the_compiler(monkeypatch):
    class Endless:
        def poll(self):
            return None

    monkeypatch.setattr(compiling, "_loaded", set())
    monkeypatch.setattr(compiling, "is_marked", lambda part: False)
    monkeypatch.setattr(compiling, "_compilers", dict.fromkeys(ALL_PARTS, Endless()))
    stop = threading.Event()
    stop.set()
    result = solve(PLANT, BRIEF, stop=stop)
    assert (result.stopped, result.optimal) == (True, False)
    assert "being compiled" in result.notices[-1]
    assert check(PLANT, result.schedule) == []
