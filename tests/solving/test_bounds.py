import pytest

from scheduler import Availability, Changeover, JobSet, Move, Order, Settings, solve
from tests.examples import down, operation, paper_jobset
from tests.model.rows import DAY, MONDAY, WEEK, shift, step

ONE_TOOL = tuple(operation(f"J{n}", 1, "T1", **{f"M{n}": 10}) for n in range(4))


@pytest.mark.parametrize(
    ("operations", "rules", "bound"),
    [
        pytest.param([operation("J1", n, M1=5, M2=4) for n in range(3)], [], 12, id="job"),
        pytest.param([operation(f"J{n}", 1, M1=6, M2=6) for n in range(4)], [], 12, id="machines"),
        pytest.param([operation(f"J{n}", 1, M1=1, M2=3) for n in range(8)], [], 6, id="speeds"),
        pytest.param(ONE_TOOL, [], 40, id="tool"),
        pytest.param(ONE_TOOL, [Availability("tool", "T1", copies=2)], 20, id="copies"),
        pytest.param(ONE_TOOL, [Availability("tool", "T1", ready=7)], 47, id="ready"),
        pytest.param(ONE_TOOL, [down("tool", "T1", 10, 15)], 45, id="downtime"),
        pytest.param(ONE_TOOL, [down("tool", "T1", 40, 90)], 40, id="later downtime"),
    ],
)
def test_bounds_without_cp_sat(operations, rules, bound):
    jobset = JobSet(tuple(operations), tuple(rules))
    assert solve(jobset, Settings(method="sos", prove=False)).lower_bound == bound


def jobs(count, **times):
    return tuple(step(f"J{n}", 1, **times) for n in range(count))


def due(moment, *weights):
    return [Order(f"J{n}", due=moment, weight=weight) for n, weight in enumerate(weights)]


def quick(jobset, objective="makespan"):
    return solve(jobset, Settings(method="sos", generations=1, prove=False, objective=objective))


HOUR = shift("06:00", "07:00")
TWO_STEPS = step("A", 1, wait=7, M1=5, M2=6), step("A", 2, M3=5)


@pytest.mark.parametrize(
    ("operations", "tables", "bound"),
    [
        pytest.param(jobs(13, M1=10), {"shifts": [HOUR]}, 2 * DAY + 10, id="shifts"),
        pytest.param(jobs(12, M1=10), {"shifts": [HOUR]}, DAY + 60, id="until closing"),
        pytest.param(
            jobs(10, M1=10, M2=10),
            {"shifts": [HOUR, shift("06:00", "06:20", machine="M2")]},
            DAY + 10,
            id="two calendars",
        ),
        pytest.param(
            ONE_TOOL, {"shifts": [shift("06:00", "06:30")]}, DAY + 10, id="a tool rests too"
        ),
        pytest.param(TWO_STEPS, {}, 17, id="wait"),
        pytest.param(
            TWO_STEPS,
            {"moves": [Move("part", "M1", "M3", 9), Move("part", "", "", 2)]},
            20,
            id="the nearer machine",
        ),
        pytest.param(
            (*jobs(3, wait=4, M1=10), step("All", 1, M2=5)),
            {
                "orders": [Order("All", after=("J0", "J1", "J2"))],
                "moves": [Move("part", "", "", 2)],
            },
            41,
            id="assembly",
        ),
        pytest.param(
            jobs(3, M1=10), {"changeovers": [Changeover("", "", 5)]}, 45, id="changeovers"
        ),
        pytest.param(
            jobs(4, M1=10, M2=10), {"changeovers": [Changeover("", "", 6)]}, 32, id="spread"
        ),
        pytest.param(
            jobs(3, family="F", M1=10), {"changeovers": [Changeover("", "", 5)]}, 35, id="family"
        ),
    ],
)
def test_the_bound_counts_a_plants_rules(operations, tables, bound):
    assert quick(JobSet(operations, start=MONDAY, **tables)).lower_bound == bound


@pytest.mark.parametrize("number", [3, 6, 9])
def test_one_calendar_for_all_costs_the_bound_nothing(number):
    plain = paper_jobset(number)
    days, minutes = divmod(quick(plain).lower_bound - 1, 7)
    daily = plain.edited(shifts=[shift("06:00", "06:07", range(7))], start=MONDAY)
    assert quick(daily).lower_bound == days * DAY + minutes + 1


@pytest.mark.parametrize("objective", ["makespan", "lateness"])
def test_the_bound_on_lateness_counts_each_job_alone(objective):
    jobset = JobSet(
        (*TWO_STEPS, step("B", 1, wait=2, M4=1)),
        orders=[Order("A", due=10, weight=3), Order("B", due=-1)],
    )
    assert quick(jobset, objective).lateness_bound == 3 * 7 + 4


@pytest.mark.parametrize("needs", [{"M1": 10}, {"tools": "T1", "M1": 10, "M2": 10}])
def test_the_bound_on_lateness_counts_the_bottleneck(needs):
    jobset = JobSet(jobs(4, **needs), orders=due(0, 1, 2, 3, 4))
    assert quick(jobset, "lateness").lateness_bound == 4 * 10 + 3 * 20 + 2 * 30 + 1 * 40


@pytest.mark.parametrize("method", ["sos", "exact"])
def test_beyond_the_calendars_that_are_written_out_a_bound_still_holds(method):
    jobset = JobSet(jobs(3, M1=200_000), shifts=[HOUR], start=MONDAY)
    result = solve(jobset, Settings(method=method, generations=1, time_limit=60))
    assert result.lower_bound <= result.makespan == 1999 * WEEK + 4 * DAY + 60
    assert not any("failed" in notice for notice in result.notices)


def test_a_model_that_would_be_too_large_is_not_built():
    jobset = JobSet(jobs(400, M1=1, M2=2), changeovers=[Changeover("", "", 1)])
    result = solve(jobset, Settings(method="exact", time_limit=60))
    assert result.method == "hybrid"
    assert "too large for the exact solver" in result.notices[0]
