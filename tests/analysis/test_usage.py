import pytest

from scheduler import Availability, Changeover, Downtime, JobSet, Move
from scheduler.analysis.usage import (
    JobTimes,
    job_times,
    loads,
    unavailable_windows,
    units,
    utilisation,
)
from tests.analysis.plants import DAY, MONDAY, planned, random_plant, weekly
from tests.examples import dispatched, down, operation, random_jobset, table_3_schedule


def test_utilisation_of_the_papers_schedule():
    usages = utilisation(table_3_schedule()).values()
    busy = {"M1": 25, "M2": 25, "M3": 36, "M4": 33, "T1": 24, "T2": 35, "T3": 39, "T4": 21}
    assert {usage.name: usage.busy for usage in usages} == busy
    assert [usage.busy / usage.working for usage in usages] == [time / 42 for time in busy.values()]


def test_each_copy_is_counted_by_itself_even_when_unused():
    steps = (operation("A", 1, "T1+T2", M1=4), operation("B", 1, "T1", M2=2))
    jobset = JobSet(steps, (Availability("tool", "T1", copies=3),))
    usages = utilisation(dispatched(jobset)).items()
    tools = [(unit.title(jobset), u.busy, u.idle) for unit, u in usages if unit.kind == "tool"]
    assert tools == [("T1 copy 1", 4, 0), ("T1 copy 2", 2, 2), ("T1 copy 3", 0, 4), ("T2", 4, 0)]


def test_downtime_counts_once_and_only_up_to_the_makespan():
    rule = Availability("machine", "M1", ready=5, downtime=(Downtime(3, 7), Downtime(50, 60)))
    jobset = JobSet((operation("A", 1, M1=3),), (rule,))
    assert unavailable_windows(jobset, "machine", "M1") == [(0, 5), (5, 7), (50, 60)]
    (usage,) = utilisation(dispatched(jobset)).values()
    assert (usage.busy, usage.unavailable, usage.idle) == (3, 7, 0)


def test_units_come_in_natural_order():
    jobset = JobSet((operation("A", 1, "T10+T9", M10=1, M2=1),))
    assert [unit.name for unit in units(jobset)] == ["M2", "M10", "T9", "T10"]


def test_a_job_waits_from_its_ready_time():
    assert job_times(table_3_schedule())[4] == JobTimes("J5", 0, 22, 36, 12, 24)
    late = table_3_schedule(Availability("job", "J5", ready=20))
    assert job_times(late)[4] == JobTimes("J5", 20, 22, 36, 12, 4)


def test_loads_count_downtime_and_leave_out_the_past():
    assert loads(table_3_schedule())[0].name == "T3"
    assert loads(table_3_schedule(down("tool", "T2", 10, 30)))[0].name == "T2"
    assert [(load.name, load.busy) for load in loads(table_3_schedule(), since=36)] == [
        ("T3", 6),
        ("M3", 6),
    ]


@pytest.mark.parametrize("seed", range(30))
def test_no_time_is_negative_with_all_rules_mixed(seed):
    schedule = dispatched(random_jobset(seed))
    usages = utilisation(schedule).values()
    assert all(usage.idle >= 0 and 0 <= usage.busy <= usage.working for usage in usages)
    assert all(times.waiting >= 0 for times in job_times(schedule))
    assert max(times.completion for times in job_times(schedule)) == schedule.makespan


def test_use_is_measured_against_working_time():
    steps = (operation("A", 1, "T1", M1=400), operation("B", 1, "T1", M2=100))
    jobset = JobSet(
        steps,
        shifts=[weekly(6, 14), weekly(6, 16, machine="M1")],
        changeovers=[Changeover("", "B", 30)],
        moves=[Move("tool", "", "", 10)],
        start=MONDAY,
    )
    schedule = planned(jobset)  # B pauses at 14:00, and ends on Tuesday at 06:30
    found = {
        u.name: (u.working, u.busy, u.changeover, u.moving, u.idle)
        for u in utilisation(schedule).values()
    }
    assert found == {
        "M1": (630, 400, 0, 0, 230),
        "M2": (510, 100, 30, 0, 380),
        "T1": (630, 620, 0, 10, 0),
    }
    assert job_times(schedule)[1] == JobTimes("B", 0, 410, DAY + 30, 100, DAY - 70)


@pytest.mark.parametrize("seed", range(30))
def test_a_machines_work_adds_up_in_a_whole_plant(seed):
    schedule = planned(jobset := random_plant(seed))
    usages = utilisation(schedule).values()
    work = (jobset.find(op.job, op.operation).time_on(op.machine) for op in schedule.operations)
    assert sum(u.busy for u in usages if u.kind == "machine") == pytest.approx(sum(work))
    assert all(usage.idle >= 0 and usage.working <= schedule.makespan for usage in usages)
