"""For each rule of a plant, a schedule that breaks only that rule."""

from dataclasses import replace
from itertools import pairwise

import pytest

from scheduler import (
    Availability,
    Changeover,
    JobSet,
    Move,
    Order,
    Schedule,
    ScheduledOperation,
    check,
)
from tests.examples import down, operation
from tests.model.rows import DAY, MONDAY, WEEK, shift

MORNINGS = shift("06:00", "07:00")


def violations(jobset, *spans):
    """Each operation on its first machine, from a start or over a span."""
    entries = []
    for step, span in zip(jobset.operations, spans, strict=True):
        machine, work = step.alternates[0]
        start, end = span if isinstance(span, tuple) else (span, span + work)
        entries.append(ScheduledOperation(step.job, step.name, machine, start, end, step.tools))
    return check(jobset, Schedule(jobset, tuple(entries)))


def broken(jobset, *spans):
    return [violation.rule for violation in violations(jobset, *spans)]


@pytest.mark.parametrize(
    ("work", "span", "rules"),
    [
        (20, (40, 60), []),
        (20, (40, DAY), ["duration"]),
        (20, (50, DAY + 10), []),
        (20, (50, 70), ["duration"]),
        (20, (60, DAY + 20), ["shift"]),
        (20, (4 * DAY + 50, WEEK + 10), []),
        (0, (59.999, 59.999), []),
        (0, (60, 60), ["shift"]),
        (0, (DAY, DAY), []),
        (300 * 100_000, (0, 99_999 * WEEK + 4 * DAY + 60), []),
    ],
)
def test_work_starts_in_a_shift_and_pauses_outside(work, span, rules):
    jobset = JobSet((operation("A", 1, M1=work),), shifts=[MORNINGS], start=MONDAY)
    assert broken(jobset, span) == rules


def test_a_paused_operation_keeps_its_tool_and_meets_downtime():
    steps = operation("A", 1, "T1", M1=70), operation("B", 1, "T1", M2=5)
    jobset = JobSet(steps, shifts=[replace(MORNINGS, machine="M1")], start=MONDAY)
    assert broken(jobset, (0, DAY + 10), 100) == ["overlap"]
    jobset = replace(jobset, availability=[down("machine", "M1", 100, 110)])
    assert broken(jobset, (0, DAY + 10), DAY + 10) == ["downtime"]


def test_a_machine_that_closes_for_good_is_named():
    once = shift("06:00", "07:00", on=1)
    jobset = JobSet((operation("A", 1, M1=61),), shifts=[shift(days=range(7)), once], start=MONDAY)
    assert [str(violation) for violation in violations(jobset, 0)] == [
        "A operation 1 (0 to 61) must take 61 on M1, which closes for good before that."
    ]


@pytest.mark.parametrize(("ordered", "available"), [(5, 3), (3, 5)])
def test_the_later_ready_time_holds(ordered, available):
    rule = Availability("job", "A", ready=available)
    jobset = JobSet((operation("A", 1, M1=1),), (rule,), orders=[Order("A", ready=ordered)])
    assert (broken(jobset, 4), broken(jobset, 5)) == (["ready"], [])


@pytest.mark.parametrize(("job", "too_soon"), [("A", "order"), ("B", "after")])
def test_the_next_operation_follows_the_end_the_wait_and_the_move(job, too_soon):
    jobset = JobSet(
        (replace(operation("A", 1, M1=10), wait=5), operation(job, 2, M2=1)),
        orders=[Order("B", after=("A",))] if job == "B" else [],
        moves=[Move("part", "M2", "M1", 3), Move("tool", "", "", 50)],
    )
    starts = 9.999, 10, 14.999, 15, 17.999, 18
    assert [broken(jobset, 0, start) for start in starts] == [
        [too_soon],
        ["wait"],
        ["wait"],
        ["move"],
        ["move"],
        [],
    ]


def test_a_tool_moves_between_machines_but_not_to_its_first():
    steps = (
        operation(job, 1, "T1", **{m: 10}) for job, m in zip("ABC", ("M1", "M1", "M2"), strict=True)
    )
    jobset = JobSet(tuple(steps), moves=[Move("tool", "", "", 4)])
    assert broken(jobset, 0, 10, 24) == []
    assert broken(jobset, 0, 10, 19) == ["overlap"]
    assert [(v.rule, v.message) for v in violations(jobset, 0, 10, 23)] == [
        ("move", "C operation 1 (23 to 33) starts before tool T1 has come from M1 to M2, at 24.")
    ]


@pytest.mark.parametrize(
    ("tables", "first", "second"),
    [
        ({}, 2, 42),
        ({"availability": [Availability("machine", "M1", set_up_for="a")]}, 0, 40),
        ({"availability": [Availability("machine", "M1", ready=5, set_up_for="B")]}, 12, 52),
        ({"availability": [down("machine", "M1", 41, 50)]}, 2, 80),
        ({"availability": [down("tool", "T1", 20, 30)]}, 2, 42),
        (
            {"shifts": [shift("06:00", "06:30")], "start": MONDAY},
            2,
            DAY + 12,
        ),
    ],
)
def test_a_changeover_takes_the_machines_working_time(tables, first, second):
    rows = Changeover("A", "B", 30), Changeover("B", "A", 7), Changeover("", "A", 2)
    steps = operation("A", 1, M1=10), operation("B", 1, "T1", M1=10)
    jobset = JobSet(steps, changeovers=rows, **tables)
    assert broken(jobset, first, second) == []
    assert broken(jobset, first, second - 1) == ["changeover"]
    if first:
        assert broken(jobset, first - 1, second) == ["changeover"]


def test_operations_of_no_length_may_run_in_whatever_order_fits():
    jobs = "ABCDEFGHIJ"
    free = [Changeover(later, earlier, 0) for earlier, later in pairwise(jobs)]
    steps = tuple(operation(job, 1, M1=0) for job in jobs)
    jobset = JobSet(steps, changeovers=[*free, Changeover("", "", 5)])
    assert broken(jobset, *[5] * len(jobs)) == []
    jobset = replace(jobset, changeovers=jobset.changeovers[1:])
    assert set(broken(jobset, *[5] * len(jobs))) == {"changeover"}


def test_operations_of_no_length_keep_their_jobs_order():
    steps = tuple(replace(operation("A", n, M1=0), family=f"F{n}") for n in (1, 2))
    assert broken(JobSet(steps, changeovers=[Changeover("F1", "F2", 5)]), 0, 0) == ["changeover"]
