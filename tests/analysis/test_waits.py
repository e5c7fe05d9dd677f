from dataclasses import replace
from itertools import pairwise

import pytest

from scheduler import Availability, JobSet, Replan, Schedule, Settings, check, solve
from scheduler.analysis.usage import units_of
from scheduler.analysis.waits import Waits, bottleneck, critical_chain, fixed_operations
from scheduler.model.edits import with_breakdown
from tests.examples import dispatched, down, entry_of, operation, random_jobset, table_3_schedule


def wait_of(schedule, job, name, replan=None):
    return Waits(schedule, replan).of(entry_of(schedule, job, name))


def labels(schedule, entries):
    return [schedule.label(entry) for entry in entries]


@pytest.mark.parametrize(
    ("job", "name", "cause", "words"),
    [
        ("J4", 1, "nothing", "starts at 0"),
        ("J1", 2, "job", "operation 1 ends at 7"),
        ("J4", 2, "machine", "machine M1, which J3 operation 1 holds until 11"),
        ("J2", 1, "tool", "tool T2, which J4 operation 1 holds until 6"),
    ],
)
def test_what_the_papers_operations_waited_for(job, name, cause, words):
    wait = wait_of(table_3_schedule(), job, name)
    assert wait.cause == cause
    assert words in wait.sentence


@pytest.mark.parametrize(
    ("rule", "cause", "words"),
    [
        (Availability("job", "J4", ready=3), "ready", "job J4 to be ready at 3"),
        (Availability("tool", "T2", ready=2), "ready", "tool T2 to be ready at 2"),
        (down("machine", "M4", 2, 9), "downtime", "machine M4, which is down from 2 to 9"),
    ],
)
def test_waiting_for_availability(rule, cause, words):
    wait = wait_of(table_3_schedule(rule), "J4", 1)
    assert (wait.cause, wait.after) == (cause, None)
    assert words in wait.sentence


def test_waiting_names_the_copy_of_the_second_tool():
    steps = (
        operation("A", 1, "T2", M1=5),
        operation("B", 1, "T2", M2=3),
        operation("C", 1, "T1+T2", M3=4),
    )
    schedule = dispatched(JobSet(steps, (Availability("tool", "T2", copies=2),)))
    assert "tool T2 copy 2, which B operation 1 holds" in wait_of(schedule, "C", 1).sentence


def test_a_needless_delay_is_blamed_on_nothing():
    schedule = dispatched(JobSet((operation("A", 1, M1=5),)))
    late = Schedule(schedule.jobset, (replace(schedule.operations[0], start=2, end=7),))
    assert wait_of(late, "A", 1).cause == "nothing"


def test_the_papers_critical_chain_and_bottleneck():
    schedule = table_3_schedule()
    assert labels(schedule, critical_chain(schedule)) == ["4142", "2132", "2231", "2333"]
    expected = "The bottleneck is tool T3, busy for 93% of the makespan (39 of 42)."
    assert bottleneck(schedule) == expected


@pytest.mark.parametrize(("down_from", "chain"), [(6, ["A", "B"]), (3, ["B"])])
def test_the_chain_crosses_downtime_only_if_earlier_work_is_to_blame(down_from, chain):
    steps = (operation("A", 1, M1=3), operation("B", 1, M1=4))
    schedule = dispatched(JobSet(steps, (down("machine", "M1", down_from, 20),)))
    assert [entry.job for entry in critical_chain(schedule)] == chain


def test_downtime_can_make_a_less_busy_tool_the_bottleneck():
    sentence = bottleneck(table_3_schedule(down("tool", "T2", 10, 30)))
    assert sentence.startswith("The bottleneck is tool T2")
    assert "unavailable for 30%" in sentence


def test_a_job_that_never_waits_is_named():
    schedule = table_3_schedule(Availability("job", "J2", ready=100))
    only_late_job = [("J1", None)] * 3 + [("J3", None)] * 3 + [("J4", None), ("J5", None)] * 2
    schedule = dispatched(schedule.jobset, only_late_job + [("J2", None)] * 3)
    assert bottleneck(schedule).startswith("Job J2 sets the makespan, running from 100 to 136")


def test_work_that_takes_no_time_has_no_bottleneck():
    schedule = dispatched(JobSet((operation("A", 1, M1=0), operation("A", 2, M1=0))))
    assert bottleneck(schedule).startswith("There is no bottleneck")


def test_a_replan_fixes_started_work_but_not_what_is_done_again():
    before = table_3_schedule()
    jobset, replan = with_breakdown(before.jobset, "machine", "M3", 10, 30), Replan(before, 10)
    after = solve(jobset, Settings(generations=5, prove=False), replan=replan).schedule
    assert set(labels(after, fixed_operations(after, replan))) == {"4142", "3113", "1124", "1241"}
    assert wait_of(after, "J1", 2, replan).cause == "fixed"
    assert all(entry.start >= 10 for entry in critical_chain(after, replan)[1:])
    assert "from 10 on" in bottleneck(after, replan)


def test_an_operation_can_wait_for_the_replan_itself():
    before = dispatched(JobSet((operation("A", 1, M1=2),)))
    jobset = JobSet((*before.jobset.operations, operation("B", 1, M1=1)))
    replan = Replan(before, 9)
    after = solve(jobset, Settings(generations=1, prove=False), replan=replan).schedule
    assert wait_of(after, "B", 1, replan).cause == "replan"


def could_start_sooner(schedule, entry):
    sooner = replace(entry, start=entry.start - 0.001, end=entry.end - 0.001)
    entries = tuple(sooner if other is entry else other for other in schedule.operations)
    return check(schedule.jobset, Schedule(schedule.jobset, entries)) == []


@pytest.mark.parametrize("seed", range(40))
def test_every_start_is_explained_with_all_rules_mixed(seed):
    schedule = dispatched(random_jobset(seed))
    waits = Waits(schedule)
    for entry in schedule.operations:
        if entry.start and entry.duration:
            assert (waits.of(entry).cause == "nothing") == could_start_sooner(schedule, entry)
    chain = critical_chain(schedule)
    assert chain[-1].end == schedule.makespan
    for earlier, later in pairwise(chain):
        assert earlier.job == later.job or set(units_of(earlier)) & set(units_of(later))
        assert (
            earlier.end == later.start
            or waits.of(later).cause == "downtime"
            or could_start_sooner(schedule, later)
        )
    assert "% of the makespan" in bottleneck(schedule)
