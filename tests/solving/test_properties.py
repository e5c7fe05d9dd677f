from dataclasses import replace

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from scheduler import Availability, JobSet, Replan, Settings, check, solve
from scheduler.solving.replan import StartedWork, started_work
from tests.examples import random_jobset
from tests.solving.brute_force import optima
from tests.solving.searching import solve_until
from tests.solving.tiny_plants import jobsets

seeded = settings(
    max_examples=120, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck)
)
# Without CP-SAT, so that the search cannot lean on it.
HYBRID = Settings(generations=25, prove=False)
EXACT = Settings(method="exact", time_limit=60)
SOS = Settings(method="sos", population=6, generations=3)


def assert_all_methods_agree(jobset, best, replan=None):
    results = [solve_until(best, jobset, HYBRID, replan=replan)]
    results += (solve(jobset, method, replan=replan) for method in (EXACT, SOS))
    hybrid, exact, sos = results
    assert hybrid.makespan == exact.makespan == best <= sos.makespan
    assert exact.optimal
    assert exact.method == "exact"
    for result in results:
        assert result.lower_bound <= best
        assert check(jobset, result.schedule) == []
        assert not any("failed" in notice for notice in result.notices)
    return results


@seeded
@given(st.one_of(jobsets(rules=False), jobsets()))
def test_methods_agree_with_brute_force(jobset):
    assert_all_methods_agree(jobset, optima(jobset, StartedWork()).makespan)


@seeded
@given(jobsets(), st.sampled_from([4, 0.5, 8, 12]))
def test_replans_agree_with_brute_force(jobset, now):
    replan = Replan(solve(jobset, replace(SOS, prove=False)).schedule, now)
    started = started_work(jobset, replan)
    for result in assert_all_methods_agree(jobset, optima(jobset, started).makespan, replan):
        assert {op for op in result.schedule.operations if op.start < now} == set(
            started.operations
        )


@pytest.mark.parametrize("seed", range(25))
def test_hybrid_matches_exact_with_all_rules_mixed(seed):
    jobset = random_jobset(seed)
    assert_all_methods_agree(jobset, solve(jobset, EXACT).makespan)


@pytest.mark.parametrize(("seed", "jobs"), [(1, 10), (2, 20), (3, 40), (4, 110)])
@pytest.mark.parametrize("method", ["sos", "hybrid"])
def test_larger_schedules_with_all_rules_are_valid(seed, jobs, method):
    jobset = random_jobset(seed, jobs=jobs, steps=5, machines=8, tools=6)
    rules = [rule for rule in jobset.availability if rule.name != "T1"]
    jobset = JobSet(jobset.operations, (*rules, Availability("tool", "T1", copies=6)))
    result = solve(jobset, Settings(method=method, population=3, generations=2, prove=False))
    assert check(jobset, result.schedule) == []
    assert result.lower_bound <= result.makespan == result.history[-1].best
