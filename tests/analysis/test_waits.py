from dataclasses import replace
from itertools import pairwise
from unittest.mock import ANY

import pytest

from scheduler import (
    Availability,
    Changeover,
    JobSet,
    Move,
    Order,
    Replan,
    Schedule,
    Settings,
    check,
    solve,
)
from scheduler.analysis.bottleneck import bottleneck, critical_chain
from scheduler.analysis.usage import units_of
from scheduler.analysis.waits import Wait, Waits, fixed_operations
from scheduler.model.edits import with_breakdown
from scheduler.solving.repair import carried
from tests.analysis.plants import MONDAY, planned, random_plant, weekly
from tests.examples import (
    dispatched,
    down,
    entry_of,
    operation,
    paper_jobset,
    random_jobset,
    table_3_schedule,
)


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


@pytest.mark.parametrize("method", ["sos", "hybrid"])
@pytest.mark.parametrize("seed", range(1, 5))
def test_a_tool_that_is_never_idle_is_the_bottleneck_and_the_chain_follows_it(method, seed):
    settings = Settings(method=method, seed=seed, population=50, generations=100, prove=False)
    schedule = solve(paper_jobset(4), settings).schedule
    assert bottleneck(schedule) == (
        "The bottleneck is tool T2, busy for 100% of the makespan (54 of 54)."
    )
    assert critical_chain(schedule) == tuple(op for op in schedule.operations if "T2" in op.tools)


def test_of_two_that_are_never_idle_the_bottleneck_is_the_one_without_alternates():
    steps = [operation(job, 1, "T1", M1=5, M2=6) for job in "AB"]
    schedule = dispatched(JobSet(steps), [(job, "M1") for job in "AB"])
    assert bottleneck(schedule).startswith("The bottleneck is tool T1")


def test_all_that_ends_just_as_an_operation_starts_is_named_and_followed():
    steps = (
        operation("A", 1, "T1", M1=6),
        operation("B", 1, M2=5),
        operation("C", 1, M3=6),
        operation("C", 2, "T1", M2=4),
        operation("D", 1, "T1", M1=1),
    )
    schedule = dispatched(JobSet(steps), [(op.job, None) for op in steps])
    assert wait_of(schedule, "C", 2).sentence == (
        "C operation 2 waited for its job: operation 1 ends at 6. "
        "It also waited for tool T1, which A operation 1 holds until 6."
    )
    assert [entry.job for entry in critical_chain(schedule)] == ["A", "C", "D"]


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


TWO_STEPS = (operation("A", 1, "T1", M1=30), operation("A", 2, "T1", M2=30))
TWO_JOBS = (operation("A", 1, M1=30), operation("B", 1, M1=30))


@pytest.mark.parametrize(
    ("jobset", "cause", "reason"),
    [
        (
            JobSet((replace(TWO_STEPS[0], wait=90), TWO_STEPS[1]), start=MONDAY),
            "wait",
            "its part, which must wait 1 h 30 min after operation 1, until Mon 1 Mar 08:00",
        ),
        (
            JobSet(TWO_STEPS, moves=[Move("part", "", "", 5), Move("tool", "", "", 4)]),
            "part move",
            "its part, which arrives from M1 at 35",
        ),
        (
            JobSet(TWO_STEPS, moves=[Move("part", "", "", 5), Move("tool", "", "", 6)]),
            "tool move",
            "tool T1, which A operation 1 holds until 30, to arrive from M1 at 36",
        ),
        (
            JobSet(TWO_JOBS, changeovers=[Changeover("A", "B", 20)], unit="minutes"),
            "changeover",
            "machine M1 to change over from A to B, which takes 20 min and ends at 50 min",
        ),
        (
            JobSet(TWO_JOBS, orders=[Order("B", after=("A",))]),
            "assembly",
            "job A, which goes into B and is done at 30",
        ),
        (
            JobSet(TWO_STEPS, shifts=[weekly(14, 22, machine="M2")], start=MONDAY),
            "closed",
            "machine M2, which is closed until Mon 1 Mar 14:00",
        ),
    ],
)
def test_the_plants_reasons_are_named(jobset, cause, reason):
    first, last = (schedule := planned(jobset)).operations
    assert Waits(schedule).of(last) == Wait(cause, f"{last} waited for {reason}.", first, ANY)


def test_downtime_that_ends_at_night_is_the_reason_not_the_night():
    rules = [down("machine", "M1", 40, 600)]
    schedule = planned(JobSet(TWO_JOBS, rules, shifts=[weekly(6, 14)], start=MONDAY))
    assert wait_of(schedule, "B", 1).cause == "downtime"


def test_the_bottleneck_is_judged_by_working_time():
    steps = (operation("A", 1, M1=110), operation("B", 1, M2=600), operation("C", 1, M1=110))
    shifts, changeovers = [weekly(6, 8, machine="M1")], [Changeover("A", "C", 20)]
    assert bottleneck(
        planned(JobSet(steps, shifts=shifts, changeovers=changeovers, start=MONDAY))
    ) == (
        "The bottleneck is machine M1, busy for 92% of the working time (3 h 40 min of 4 h) and "
        "changing over for 8%."
    )


@pytest.mark.parametrize("seed", range(40))
def test_every_start_is_explained_in_a_whole_plant(seed):
    jobset = random_plant(seed)
    schedule = carried(planned(jobset), jobset)
    waits = Waits(schedule)
    assert all(waits.of(entry).cause != "nothing" for entry in schedule.operations if entry.start)
    for job in jobset.jobs:
        chain = critical_chain(schedule, job=job)
        assert chain[-1] == entry_of(schedule, job, 3)
        assert all(earlier.end <= later.start for earlier, later in pairwise(chain))
