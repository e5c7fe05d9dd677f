"""Plants that run for centuries, far beyond the calendars that the model writes out."""

import random

import pytest

from scheduler import Changeover, JobSet, Move, Order, Settings, prove, solve
from scheduler.solving.encoding import Encoding
from scheduler.solving.replan import StartedWork
from tests.model.rows import MONDAY, shift, step


def long_plant(seed):
    draw = random.Random(seed)
    longest, decimals = draw.choice([1e5, 1e6, 1e6, 1e8]), draw.choice([0, 3, 3])

    def some(most):
        return round(draw.uniform(most / 100, most), decimals)

    machines = ["M1", "M2"][: draw.randint(1, 2)]
    operations = tuple(
        step(
            f"J{job}",
            number,
            draw.choice(["", "", "T1"]),
            wait=draw.choice([0, 0, 0, some(longest)]),
            **{
                name: some(longest)
                for name in draw.sample(machines, draw.randint(1, len(machines)))
            },
        )
        for job in range(draw.randint(1, 3))
        for number in range(draw.randint(1, 2))
    )
    weights = draw.choice([[1], [1, 4], [0.001, 1, 7.5], [999_999.999, 3]])
    hours = [("22:00", "00:00"), ("06:00", "14:00"), ("06:00", "06:45")]
    return JobSet(
        operations,
        orders=[
            Order(job, due=some(draw.choice([longest, 1e8])), weight=draw.choice(weights))
            for job in JobSet(operations).jobs
        ],
        shifts=[
            shift(*draw.choice(hours), draw.sample(range(7), draw.randint(1, 5)), machine)
            for machine in draw.choice([[""], [""], ["", "M1"], []])
        ],
        changeovers=draw.choice([[], [], [], [Changeover("", "", some(1000))]]),
        moves=draw.choice([[], [], [], [Move("part", "", "", some(1000))]]),
        start=MONDAY,
    )


def assert_true_bounds(jobset, objective):
    """Each bound against each schedule."""
    quick = Settings(method="sos", population=6, generations=3, prove=False, objective=objective)
    exact = Settings(method="exact", time_limit=0.3, workers=1, objective=objective)
    searched = solve(jobset, quick)
    results = searched, solve(jobset, exact), prove(searched, exact)
    for result in results:
        assert not [notice for notice in result.notices if "failed" in notice]
        for other in results:
            assert result.lateness_bound <= other.lateness
            if objective == "makespan" or other.lateness <= result.lateness:
                assert result.lower_bound <= other.makespan


def test_a_job_that_starts_beyond_the_calendar_is_no_proof_of_more_lateness():
    jobset = JobSet(
        (step("A", 1, M1=999_999.999), step("A", 2, M1=931_176.246), step("B", 1, M1=191_717.529)),
        orders=[Order("A", due=66_496_171), Order("B", due=87_455_328, weight=4)],
        shifts=[shift("22:00", "00:00", [2, 4])],
        start=MONDAY,
    )
    result = solve(jobset, Settings(method="exact", objective="lateness", time_limit=3))
    assert result.lateness_bound <= result.lateness == 21_439_068.341
    assert not [notice for notice in result.notices if "failed" in notice]


@pytest.mark.parametrize("seed", range(24))
def test_no_bound_lies_above_a_schedule(seed):
    assert_true_bounds(long_plant(seed), "lateness" if seed % 4 else "makespan")


def test_a_bound_that_is_taken_up_again_does_not_rise_by_rounding():
    encoding, draw = Encoding(long_plant(65), StartedWork(), lateness=True), random.Random(1)
    for bits in range(1, 70):
        bound = draw.getrandbits(bits)
        again = encoding.plan_lateness(encoding.lateness(bound))
        assert again == bound if bits <= 51 else again <= bound
