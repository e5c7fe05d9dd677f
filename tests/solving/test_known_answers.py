from dataclasses import replace
from datetime import datetime
from statistics import fmean

import pytest

from scheduler import Availability, JobSet, Settings, solve
from tests.examples import down, paper_jobset
from tests.model.rows import MONDAY, shift
from tests.plants import plant
from tests.solving.searching import solve_until

# Job set: the optimum, the paper's best and mean, and the optimum on primary machines.
PAPER = {
    1: (53, 53, 53, 69),
    2: (54, 54, 54, 80),
    3: (70, 70, 70, 80),
    4: (54, 54, 54, 62),
    5: (42, 42, 42, 48),
    6: (81, 83, 84.4, 88),
    7: (62, 62, 62, 70),
    8: (90, 90, 90, 141),
    9: (95, 95, 95, 113),
    10: (103, 106, 106.4, 133),
}


def twenty_runs(number, **options):
    jobset, settings = paper_jobset(number), Settings(method="sos", prove=False, **options)
    return [solve(jobset, replace(settings, seed=seed)).makespan for seed in range(1, 21)]


@pytest.mark.parametrize("number", PAPER)
def test_sos_is_as_good_as_the_paper(number):
    _, best, mean, on_primary_machines = PAPER[number]
    makespans = twenty_runs(number)
    assert min(makespans) <= best
    assert fmean(makespans) <= mean
    assert min(twenty_runs(number, primary_only=True)) == on_primary_machines


@pytest.mark.parametrize("method", ["hybrid", "exact"])
@pytest.mark.parametrize("number", PAPER)
def test_the_papers_job_sets_are_proved(number, method):
    result = solve(paper_jobset(number), Settings(method=method, time_limit=120))
    assert result.makespan == result.lower_bound == PAPER[number][0]


def with_two_tools():
    return JobSet(
        tuple(
            replace(op, tools=("T2", "T1")) if (op.job, op.name) == ("J2", "1") else op
            for op in paper_jobset(5).operations
        )
    )


RULES = {
    "J2 ready at 15": (paper_jobset(5, Availability("job", "J2", ready=15)), 51),
    "M3 down": (paper_jobset(5, down("machine", "M3", 10, 30)), 44),
    "T2 down": (paper_jobset(5, down("tool", "T2", 10, 30)), 66),
    "two tools": (with_two_tools(), 47),
    "second T1": (paper_jobset(5, Availability("tool", "T1", copies=2)), 42),
    "second T2": (paper_jobset(5, Availability("tool", "T2", copies=2)), 37),
    "second T3": (paper_jobset(5, Availability("tool", "T3", copies=2)), 37),
    "second T4": (paper_jobset(5, Availability("tool", "T4", copies=2)), 42),
    "job set 9, second T4": (paper_jobset(9, Availability("tool", "T4", copies=2)), 71),
}


@pytest.mark.parametrize("rule", RULES)
def test_each_rule_gives_its_proved_optimum(rule):
    jobset, makespan = RULES[rule]
    exact = solve(jobset, Settings(method="exact", time_limit=120))
    assert exact.makespan == exact.lower_bound == makespan
    assert solve_until(makespan, jobset, Settings(generations=20, prove=False)).makespan == makespan
    assert solve(jobset, Settings(method="sos", prove=False)).makespan == makespan


# The least lateness with the least makespan that it allows, and the least makespan.
PLANTS = {
    "orders_1": ((0, 1175), 961),
    "orders_2": ((86, 925), 802),
    "shifts_1": ((0, 1823), 1754),
    "shifts_2": ((115, 1966), 1672),
    "changeovers_1": ((4, 1121), 1121),
    "changeovers_2": ((220, 914), 828),
    "moves_1": ((1106, 1408), 1328),
    "moves_2": ((809, 922), 844),
    "all_1": ((44, 3226), 1964),
    "all_2": ((574, 1912), 1710),
}


@pytest.mark.parametrize("objective", ["lateness", "makespan"])
@pytest.mark.parametrize("folder", PLANTS)
def test_the_tiny_plants_are_proved(folder, objective):
    by_lateness, makespan = PLANTS[folder]
    rank = by_lateness if objective == "lateness" else (makespan, makespan)
    jobset, settings = plant(folder), Settings(objective=objective, workers=1)
    exact = solve(jobset, replace(settings, method="exact", time_limit=120))
    assert exact.rank == (exact.bound, exact.lower_bound) == rank
    assert solve(jobset, replace(settings, generations=2, prove=False)).rank == rank


@pytest.mark.parametrize("method", ["sos", "hybrid", "exact"])
def test_job_set_5_in_20_minutes_a_day_ends_on_wednesday(method):
    jobset = paper_jobset(5).edited(shifts=[shift("06:00", "06:20")], start=MONDAY)
    result = solve(jobset, Settings(method=method, time_limit=120))
    assert result.makespan == result.lower_bound == 2882
    assert jobset.clock.at(result.makespan) == datetime(2027, 3, 3, 6, 2)
