from dataclasses import replace
from statistics import mean, stdev
from threading import Event

import pytest

from scheduler import InputError, JobSet, Order, Settings, solve
from scheduler.analysis.studies import steadiness
from scheduler.model.limits import MAX_SEED
from tests.examples import operation, paper_jobset

BRIEF = Settings(method="sos", population=5, generations=2, seed=7, prove=False)


def test_the_figures_are_those_of_single_runs_from_consecutive_seeds():
    jobset = paper_jobset(10)
    singles = [solve(jobset, replace(BRIEF, seed=seed)) for seed in range(7, 13)]
    makespans = [result.makespan for result in singles]
    study = steadiness(jobset, BRIEF, 6)
    assert (list(study.seeds), list(study.makespans)) == (list(range(7, 13)), makespans)
    assert study.deviation > 0
    assert (study.mean, study.deviation) == pytest.approx((mean(makespans), stdev(makespans)))
    assert study.best.schedule == min(singles, key=lambda result: result.makespan).schedule
    assert not study.stopped


def test_equal_schedules_are_counted_once():
    either_order = JobSet((operation("A", 1, M1=2), operation("B", 1, M1=3)))
    study = steadiness(either_order, BRIEF, 20)
    assert (study.reached_best, study.distinct_best) == (20, 2)
    assert "20 runs reached the best, with 2 different schedules." in study.sentence()


def test_the_first_runs_proof_serves_the_best_run():
    study = steadiness(paper_jobset(5), replace(BRIEF, prove=True), 10)
    assert (study.best.lower_bound, study.best.method) == (42, "sos")


def test_a_stop_keeps_the_runs_that_ended():
    stop = Event()

    def stop_in_the_third(progress):
        if progress.doing == "Run 3 of 9":
            stop.set()

    settings = Settings(method="sos", prove=False)
    study = steadiness(paper_jobset(5), settings, 9, on_progress=stop_in_the_third, stop=stop)
    assert (study.seeds, study.stopped) == ((1, 2), True)


def test_seeds_wrap_round_and_one_run_has_no_deviation():
    assert steadiness(paper_jobset(5), replace(BRIEF, seed=MAX_SEED), 2).seeds == (MAX_SEED, 0)
    assert steadiness(paper_jobset(5), BRIEF, 1).deviation == 0


@pytest.mark.parametrize("runs", [0, 1001])
def test_the_number_of_runs_is_limited(runs):
    with pytest.raises(InputError, match="number of runs"):
        steadiness(paper_jobset(5), BRIEF, runs)


def test_under_lateness_the_figures_are_of_the_lateness():
    jobset = paper_jobset(10).edited(orders=[Order(f"J{n}", due=10 * n) for n in range(1, 7)])
    settings = replace(BRIEF, objective="lateness")
    singles = [solve(jobset, replace(settings, seed=seed)) for seed in range(7, 11)]
    study = steadiness(jobset, settings, 4)
    assert study.mean == pytest.approx(mean(result.lateness for result in singles))
    assert study.best.rank == min(result.rank for result in singles)
    assert f"best lateness {study.best.lateness}, mean" in study.sentence()
