"""Every method, objective and bound against the brute force, with every mix of rules."""

import random
from dataclasses import replace
from math import inf

import pytest

from scheduler import InputError, Replan, Settings, check, prove, solve
from scheduler.model.edits import with_breakdown
from scheduler.solving.replan import StartedWork, started_work
from tests.solving.brute_force import optima
from tests.solving.tiny_plants import MIXES, RULES, tiny_plant

# The searches run without CP-SAT, so that they cannot lean on it.
HYBRID = Settings(generations=2, population=3, prove=False, workers=1)
SOS = Settings(method="sos", population=6, generations=3, prove=False)
EXACT = Settings(method="exact", time_limit=60, workers=1)
OBJECTIVES = "makespan", "lateness"


def assert_all_methods_agree(jobset, objective, replan=None):
    started = started_work(jobset, replan)
    best = optima(jobset, started)
    hybrid, sos, exact = (
        solve(jobset, replace(method, objective=objective), replan=replan)
        for method in (HYBRID, SOS, EXACT)
    )
    proved = prove(sos, replace(EXACT, objective=objective), replan=replan)
    rank = best.rank if objective == "lateness" else (best.makespan,) * 2
    for seed in 1, 2, 3:  # a search may stall, but no optimum may be out of its reach
        if hybrid.rank > rank:
            longer = replace(HYBRID, objective=objective, generations=60, seed=seed)
            hybrid = solve(jobset, longer, replan=replan)
    assert hybrid.rank == exact.rank == proved.rank == rank <= sos.rank
    assert exact.optimal
    assert exact.method == "exact"
    assert proved.optimal
    for result in hybrid, sos, exact, proved:
        assert check(jobset, result.schedule) == []
        assert result.lateness_bound <= best.rank[0]
        assert result.lower_bound <= (rank[1] if result.value == rank[0] else best.makespan)
        assert {op for op in result.schedule.operations if op.start < started.now} == set(
            started.operations
        )


@pytest.mark.parametrize("seed", range(len(MIXES)), ids=lambda seed: "+".join(MIXES[seed]))
def test_every_mix_of_rules(seed):
    objective = random.Random(seed).choice(OBJECTIVES)
    assert_all_methods_agree(tiny_plant(seed, MIXES[seed]), objective)


def planned(seed, jobset, objective):
    """A plan, and a moment at which some of it is still to come."""
    result = solve(jobset, replace(SOS, objective=objective))
    starts = [entry.start for entry in result.schedule.operations]
    draw = random.Random(seed)
    return result, max(draw.choice(starts) - draw.choice([0, 0.5, 2]), 0)


@pytest.mark.parametrize("seed", range(200, 224))
def test_replans_after_a_breakdown(seed):
    jobset, objective = tiny_plant(seed, RULES[seed % 3 > 0 :]), OBJECTIVES[seed % 2]
    result, now = planned(seed, jobset, objective)
    start = max(now - seed % 5, 0)
    broken = with_breakdown(jobset, "machine", jobset.machines[0], start, start + 3)
    assert_all_methods_agree(broken, objective, Replan(result.schedule, now))


@pytest.mark.parametrize("method", [HYBRID, SOS, EXACT], ids=lambda settings: settings.method)
@pytest.mark.parametrize("seed", range(300, 312))
def test_a_replan_with_nothing_changed_is_never_worse(seed, method):
    jobset, objective = tiny_plant(seed, RULES[seed % 3 > 0 :], (3,) * 5), OBJECTIVES[seed % 2]
    result, now = planned(seed, jobset, objective)
    hurried = replace(method, objective=objective, seed=2, time_limit=1e-6)
    assert solve(jobset, hurried, replan=Replan(result.schedule, now)).rank <= result.rank


@pytest.mark.parametrize("seed", range(400, 416))
def test_a_machine_that_closes_for_good(seed):
    jobset = tiny_plant(seed, ("shifts", "closing", *MIXES[seed % len(MIXES)]), (2, 1, 1))
    objective = OBJECTIVES[seed % 2]
    if optima(jobset, StartedWork()).makespan < inf:
        assert_all_methods_agree(jobset, objective)
        return
    for method in HYBRID, SOS, EXACT:
        with pytest.raises(InputError, match="machine M1"):
            solve(jobset, replace(method, objective=objective))
