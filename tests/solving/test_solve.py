import subprocess
import sys
import threading
from dataclasses import replace

import pytest

from scheduler import Alternate, InputError, JobSet, Settings, check, prove, solve
from tests.examples import operation, paper_jobset, random_jobset

SHOP = random_jobset(1, jobs=15, steps=6, machines=6, tools=7, rules=False)
LARGE_SHOP = random_jobset(2, jobs=60, steps=9, machines=12, tools=14, rules=False)
WEAK_SOS = Settings(method="sos", population=3, generations=1, prove=False)


@pytest.mark.parametrize(
    ("jobset", "method"), [(SHOP, "sos"), (SHOP, "hybrid"), (LARGE_SHOP, "hybrid")]
)
def test_the_seed_alone_decides_the_schedule(jobset, method):
    settings = Settings(method=method, population=4, generations=2, seed=7, prove=False)
    alone = solve(jobset, replace(settings, workers=1))
    together = solve(jobset, replace(settings, workers=3, prove=True))
    assert alone.schedule == together.schedule
    assert together.method == method
    assert solve(jobset, replace(settings, seed=8)).schedule != alone.schedule


def test_the_order_of_other_alternates_does_not_change_the_search():
    turned = JobSet(
        tuple(replace(op, alternates=op.alternates[::-1]) for op in SHOP.operations),
    )
    assert solve(turned, WEAK_SOS).schedule.operations == solve(SHOP, WEAK_SOS).schedule.operations


@pytest.mark.parametrize("method", ["sos", "hybrid"])
def test_progress_follows_every_generation(method):
    seen = []
    settings = Settings(method=method, population=5, generations=4, prove=False)
    result = solve(SHOP, settings, on_progress=seen.append)
    assert result.history == tuple({step.generation: step for step in seen}.values())
    assert [step.generation for step in result.history] == [0, 1, 2, 3, 4]
    bests = [step.best for step in seen]
    assert bests == sorted(bests, reverse=True)
    assert all(step.mean >= step.best for step in seen)
    assert result.history[result.best_generation].best == result.makespan
    assert (result.generations, result.stopped, seen[-1].fraction_done) == (4, False, 1)


@pytest.mark.parametrize("method", ["sos", "hybrid"])
def test_stop_keeps_the_best_so_far(method):
    stop = threading.Event()

    def stop_in_generation_2(progress):
        if progress.generation == 2:
            stop.set()

    settings = Settings(method=method, generations=100_000, prove=False)
    result = solve(SHOP, settings, on_progress=stop_in_generation_2, stop=stop)
    assert result.stopped
    assert result.generations <= 2
    assert result.makespan == min(step.best for step in result.history)


@pytest.mark.parametrize("method", ["sos", "hybrid", "exact"])
def test_a_run_that_ends_at_once_still_has_a_schedule(method):
    stop = threading.Event()
    stop.set()
    stopped = solve(LARGE_SHOP, Settings(method=method), stop=stop)
    timed_out = solve(LARGE_SHOP, Settings(method=method, time_limit=1e-6))
    assert (stopped.stopped, timed_out.stopped) == (True, False)
    for result in stopped, timed_out:
        assert check(LARGE_SHOP, result.schedule) == []
        assert result.method != "exact"


def test_an_error_in_the_callback_leaves_no_thread_running():
    def fail(progress):
        if progress.generation == 1:
            raise KeyboardInterrupt

    before = set(threading.enumerate())
    with pytest.raises(KeyboardInterrupt):
        solve(SHOP, on_progress=fail)
    assert set(threading.enumerate()) <= before


def test_sos_keeps_its_own_schedule_and_prove_offers_the_shorter_one():
    jobset = paper_jobset(10)
    result = solve(jobset, replace(WEAK_SOS, prove=True))
    assert result.method == "sos"
    assert result.makespan > 103 >= result.lower_bound
    proved = prove(result, Settings(time_limit=120))
    assert (proved.method, proved.makespan, proved.optimal) == ("exact", 103, True)


def test_prove_leaves_an_optimal_schedule_with_its_method():
    settings = Settings(method="sos", primary_only=True, prove=False, time_limit=120)
    result = solve(paper_jobset(4), settings)
    assert not result.optimal
    proved = prove(result, settings)
    assert proved == replace(result, lower_bound=62)
    assert proved.verdict() == "Optimal: no shorter schedule exists"


def test_a_hybrid_run_names_cp_sat_where_it_wins(monkeypatch):
    monkeypatch.setattr(
        "scheduler.solving.search.tabu.hybrid.TabuHybrid._offspring", lambda _, plans, *__: plans[0]
    )
    monkeypatch.setattr("scheduler.model.limits.MAX_GENERATIONS", 10**9)
    result = solve(paper_jobset(5), Settings(time_limit=120))
    assert (result.method, result.makespan, result.best_generation) == ("exact", 42, None)


@pytest.mark.parametrize("method", ["hybrid", "exact"])
def test_starting_from_a_schedule_never_loses_by_an_added_alternate(method):
    before = solve(SHOP, Settings(generations=5, prove=False))
    first, *others = SHOP.operations
    edited = JobSet((replace(first, alternates=(*first.alternates, Alternate("M0", 99))), *others))
    after = solve(edited, Settings(method=method, time_limit=1e-6), start_from=before.schedule)
    assert after.makespan <= before.makespan


def test_a_starting_schedule_is_repaired_to_fit_edits():
    before = solve(SHOP, WEAK_SOS).schedule
    added = operation("J2", 0, "T9", M1=4), operation("Rush", 1, M9=3)
    edited = JobSet((*SHOP.primary_only().operations[2:], *added))
    result = solve(edited, Settings(generations=1, prove=False), start_from=before)
    assert check(edited, result.schedule) == []


def test_times_at_the_limits_stay_exact():
    jobset = JobSet(
        tuple(operation(f"J{n}", 1, "T1", M1=99_999_999.999, M2=10**8) for n in range(3))
    )
    for method in "sos", "hybrid", "exact":
        result = solve(jobset, Settings(method=method))
        assert result.makespan == result.lower_bound == 299_999_999.997


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"method": "best"}, "method is 'best'"),
        ({"population": 2}, "population is 2"),
        ({"generations": 100_001}, "generations is 100001"),
        ({"generations": 2.5}, "whole number"),
        ({"seed": -1}, "seed is -1"),
        ({"time_limit": float("nan")}, "time limit is nan"),
    ],
)
def test_bad_settings_are_named(options, cause):
    with pytest.raises(InputError, match=cause):
        Settings(**options)


def test_a_population_too_large_for_the_job_set_is_refused():
    jobset = JobSet(tuple(operation(f"J{n}", 1, M1=1) for n in range(2000)))
    with pytest.raises(InputError, match="Use 5,000 at most"):
        solve(jobset, Settings(population=5001))


def test_the_gap_is_rounded_up():
    result = solve(JobSet((operation("J1", 1, M1=10401),)), WEAK_SOS)
    assert replace(result, lower_bound=10000).verdict() == "At most 4.1% above the best possible"


def test_importing_the_library_loads_nothing_heavy():
    heavy = "{'numba', 'ortools', 'pandas', 'streamlit', 'plotly', 'dashboard'}"
    code = f"import sys, scheduler; print(sorted({heavy} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
