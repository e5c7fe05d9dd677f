from dataclasses import replace

import pytest

from scheduler import Availability, JobSet, Schedule
from scheduler.analysis.comparison import describe_edits, makespan_change, moved_operations
from scheduler.model import edits
from tests.examples import dispatched, down, operation, paper_jobset, table_3_schedule

SET_5 = paper_jobset(5)


@pytest.mark.parametrize(
    ("edited", "line"),
    [
        (edits.hold_to_machine(SET_5, "J2", "M1", "1"), "J2 operation 1: M3 and M2 removed"),
        (edits.without_machine(SET_5, "M1"), "Machine M1 removed from the shop (8 operations)"),
        (edits.with_twin_machine(SET_5, "M1"), "Machine M5 added to the shop (8 operations)"),
        (edits.with_rush_job(SET_5, "J4"), "Job J6 added, with 2 operations"),
        (JobSet(SET_5.operations[:-2]), "Job J5 removed"),
        (JobSet(SET_5.operations[:-1]), "J5 operation 2 removed"),
        (JobSet((*SET_5.operations, operation("J1", 4, M1=2))), "J1 operation 4 added"),
        (edits.with_tool_copy(SET_5, "T2"), "Tool T2: copies changed from 1 to 2"),
        (paper_jobset(5, Availability("job", "J2", ready=15)), "Job J2: ready at 15, not 0"),
        (
            paper_jobset(5, down("machine", "M3", 10, 30)),
            "Machine M3: downtime from 10 to 30 added",
        ),
    ],
)
def test_one_edit_gives_one_line(edited, line):
    assert describe_edits(SET_5, edited) == [line]


def test_a_removed_rule_is_named():
    before = paper_jobset(5, down("tool", "T1", 1, 2.5))
    assert describe_edits(before, SET_5) == ["Tool T1: downtime from 1 to 2.5 removed"]


def test_all_changes_to_an_operation_share_a_line():
    before = JobSet((operation("A", 1, "T1", M1=5, M2=6),))
    after = JobSet((operation("A", 1, "T1+T2", M2=6.5, M1=5, M3=9),))
    assert describe_edits(before, after) == [
        "A operation 1: M3 (time 9) added; time on M2 changed from 6 to 6.5; "
        "primary machine is M2, not M1; tool changed from T1 to T1+T2"
    ]


def test_a_new_order_of_operations_is_an_edit():
    steps = (operation("A", "Mill", M1=1), operation("A", "Drill", M1=1))
    lines = describe_edits(JobSet(steps), JobSet(steps[::-1]))
    assert lines == ["Job A now runs in the order Drill, Mill"]


def test_letter_case_and_the_order_of_other_alternates_are_not_edits():
    before = JobSet((operation("a", "mill", "t1", m1=1, m2=2, m3=3),))
    after = JobSet((operation("A", "Mill", "T1", M1=1, M3=3, M2=2),))
    assert describe_edits(before, after) == []
    assert moved_operations(dispatched(before), dispatched(after)) == []


def test_only_operations_that_moved_are_listed():
    moves = moved_operations(table_3_schedule(), table_3_schedule(down("machine", "M3", 30, 31)))
    assert [move.sentence for move in moves] == ["J2 operation 3: starts 3 later (28 to 31)"]


def test_another_machine_or_copy_is_a_move_and_a_new_job_is_not():
    jobset = JobSet((operation("A", 1, "T1", M1=2, M2=3),), (Availability("tool", "T1", 2),))
    before = dispatched(jobset)
    changed = replace(before.operations[0], machine="M2", end=3, tool_copies=(2,))
    (move,) = moved_operations(before, Schedule(jobset, (changed,)))
    assert move.changes == "from M1 to M2, ends at 3, not 2, uses copy 2 of T1, not copy 1"
    assert moved_operations(before, dispatched(edits.with_rush_job(jobset, "A"))) == []


def test_the_change_in_makespan():
    short, long = table_3_schedule(), table_3_schedule(down("machine", "M3", 28, 34))
    assert makespan_change(long, short) == "The makespan goes from 48 to 42: 6 shorter (12.5%)."
    assert makespan_change(short, long) == "The makespan goes from 42 to 48: 6 longer (14.3%)."
    assert makespan_change(short, short) == "The makespan stays at 42."
