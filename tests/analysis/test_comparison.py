from dataclasses import replace
from datetime import timedelta

import pytest

from scheduler import Availability, JobSet, Order, Schedule
from scheduler.analysis.comparison import (
    makespan_change,
    moved_operations,
    moved_orders,
    schedule_change,
)
from scheduler.analysis.differences import describe_edits
from scheduler.model import edits
from tests.analysis.plants import MONDAY, SUNDAY, a_week_of_work, planned
from tests.examples import dispatched, down, operation, table_3_schedule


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


def test_the_change_in_lateness_comes_first_where_it_is_minimised():
    steps = (operation("A", 1, M1=120), operation("B", 1, M1=30))
    jobset = JobSet(steps, orders=[Order("A", due=140), Order("B", due=60)], start=MONDAY)
    before, after = (dispatched(jobset, [(job, None) for job in jobs]) for jobs in ("AB", "BA"))
    assert schedule_change(before, after, "lateness") == (
        "Late orders stay at 1. The lateness goes from 1 h 30 min to 10 min: 1 h 20 min less "
        "(88.9%). The makespan stays at 2 h 30 min."
    )
    assert schedule_change(before, after, "makespan").startswith("The makespan stays")
    assert moved_orders(before, after) == [
        "A is 10 min late, and was on time",
        "B is on time, and was 1 h 30 min late",
    ]
    assert moved_operations(before, after)[0].changes == (
        "starts 2 h earlier (Mon 1 Mar 08:00 to Mon 1 Mar 06:00)"
    )


@pytest.mark.parametrize("unit", ["minutes", "seconds"])
def test_the_same_plan_from_another_start_has_not_moved(unit):
    before, after = planned(a_week_of_work(SUNDAY, unit)), planned(a_week_of_work())
    assert schedule_change(before, after, "lateness") == (
        "Late orders stay at 1. The lateness stays at 18 h 20 min. "
        "The plan starts 24 h later, and still ends at Tue 2 Mar 08:20."
    )
    assert moved_operations(before, after) == moved_orders(before, after) == []


def test_a_later_start_moves_the_dates_though_the_numbers_stay():
    before, after = planned(a_week_of_work()), planned(a_week_of_work(MONDAY - timedelta(7)))
    assert makespan_change(after, before) == (
        "The plan starts 7 days later, and ends 7 days later: at Tue 2 Mar 08:20, "
        "not Tue 23 Feb 08:20."
    )
    assert moved_operations(after, before)[0].sentence == (
        "A operation 1: starts 7 days later (Mon 22 Feb 06:00 to Mon 1 Mar 06:00)"
    )


def test_other_units_are_converted():
    def schedule(unit, *times):
        steps = [operation("A", number, M1=time) for number, time in enumerate(times)]
        return dispatched(JobSet(steps, unit=unit))

    before, after = schedule("hours", 0.333, 2.167), schedule("minutes", 20, 90)
    assert makespan_change(before, after) == (
        "The makespan goes from 2 h 30 min to 1 h 50 min: 40 min shorter (26.7%)."
    )
    assert [move.changes for move in moved_operations(before, after)] == [
        "ends at 1 h 50 min, not 2 h 30 min"
    ]
    assert makespan_change(schedule(None, 46), after) == "The makespan goes from 46 to 1 h 50 min."
