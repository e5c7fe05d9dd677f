import pytest

from scheduler import Availability, Downtime, JobSet
from scheduler.analysis.usage import (
    JobTimes,
    job_times,
    loads,
    unavailable_windows,
    units,
    utilisation,
)
from tests.examples import dispatched, down, operation, random_jobset, table_3_schedule


def test_utilisation_of_the_papers_schedule():
    usages = utilisation(table_3_schedule())
    busy = {"M1": 25, "M2": 25, "M3": 36, "M4": 33, "T1": 24, "T2": 35, "T3": 39, "T4": 21}
    assert {usage.title: usage.busy for usage in usages} == busy
    assert [usage.share for usage in usages] == [time / 42 for time in busy.values()]


def test_each_copy_is_counted_by_itself_even_when_unused():
    steps = (operation("A", 1, "T1+T2", M1=4), operation("B", 1, "T1", M2=2))
    usages = utilisation(dispatched(JobSet(steps, (Availability("tool", "T1", copies=3),))))
    tools = [(usage.title, usage.busy, usage.idle) for usage in usages if usage.kind == "tool"]
    assert tools == [("T1 copy 1", 4, 0), ("T1 copy 2", 2, 2), ("T1 copy 3", 0, 4), ("T2", 4, 0)]


def test_downtime_counts_once_and_only_up_to_the_makespan():
    rule = Availability("machine", "M1", ready=5, downtime=(Downtime(3, 7), Downtime(50, 60)))
    jobset = JobSet((operation("A", 1, M1=3),), (rule,))
    assert unavailable_windows(jobset, "machine", "M1") == [(0, 5), (5, 7), (50, 60)]
    (usage,) = utilisation(dispatched(jobset))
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
        ("M3", 6),
        ("T3", 6),
    ]


@pytest.mark.parametrize("seed", range(30))
def test_no_time_is_negative_with_all_rules_mixed(seed):
    schedule = dispatched(random_jobset(seed))
    assert all(usage.idle >= 0 and 0 <= usage.share <= 1 for usage in utilisation(schedule))
    assert all(times.waiting >= 0 for times in job_times(schedule))
    assert max(times.completion for times in job_times(schedule)) == schedule.makespan
