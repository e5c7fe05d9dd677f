from dataclasses import replace
from datetime import date, timedelta

import pytest

from scheduler import Availability, Changeover, JobSet, Move, Order, Shift
from scheduler.analysis.differences import describe_edits
from scheduler.model import edits
from scheduler.model.operations import Rate
from tests.analysis.plants import DAY, MONDAY, SUNDAY, a_week_of_work, weekly
from tests.examples import down, hold_to_machine, operation, paper_jobset, without_machine

SET_5 = paper_jobset(5)


@pytest.mark.parametrize(
    ("edited", "line"),
    [
        (hold_to_machine(SET_5, "J2", "M1", "1"), "J2 operation 1: M3 and M2 removed"),
        (without_machine(SET_5, "M1"), "Machine M1 removed from the shop (8 operations)"),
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


STEP = replace(operation("A", 1, M1=30, M2=40), rates=(Rate("M1", 10, 2),))
PLANT = JobSet(
    (STEP,),
    orders=[Order("A", quantity=10, due=18 * 60)],
    shifts=[weekly(6, 14), weekly(15, 22)],
    changeovers=[Changeover("X", "Y", 20), Changeover("", "", 5)],
    moves=[Move("part", "M1", "M2", 12)],
    start=MONDAY,
)


@pytest.mark.parametrize(
    ("changes", "line"),
    [
        (
            {"orders": [Order("A", quantity=10, due=DAY, weight=2)]},
            "Order A: due changed from the end of Mon 1 Mar to Tue 2 Mar 06:00; "
            "weight changed from 1 to 2",
        ),
        (
            {
                "orders": [replace(PLANT.orders[0], quantity=20)],
                "operations": [STEP.for_order("A", 20)],
            },
            "Order A: quantity changed from 10 to 20",
        ),
        (
            {"operations": [replace(STEP, family="X", wait=5)]},
            "A operation 1: family changed from none to X; wait changed from 0 to 5",
        ),
        (
            {"shifts": [weekly(6, 14)]},
            "Shifts (days Mon-Fri): 06:00 to 14:00, not 06:00 to 14:00, 15:00 to 22:00",
        ),
        (
            {"shifts": [*PLANT.shifts, Shift(dates=(date(2027, 3, 3),) * 2, machine="M1")]},
            "Shifts (machine M1, days 2027-03-03): closed added",
        ),
        (
            {"changeovers": [Changeover("", "", 6), *PLANT.changeovers]},
            "Changeovers (any other): 6, not 5",
        ),
        ({"moves": []}, "Moves (what part, from M1, to M2): 12 removed"),
        (
            {"availability": [Availability("machine", "M1", set_up_for="X")]},
            "Machine M1: set up for changed from none to X",
        ),
        (
            {"start": MONDAY + timedelta(hours=2), "orders": [replace(PLANT.orders[0], due=960)]},
            "The plan starts at Mon 1 Mar 08:00, not Mon 1 Mar 06:00",
        ),
    ],
)
def test_an_edit_of_any_table_gives_one_line(changes, line):
    assert describe_edits(PLANT, PLANT.edited(**changes)) == [line]


def test_the_order_of_rows_and_a_clock_that_changes_no_plan_are_not_edits():
    turned = PLANT.edited(shifts=PLANT.shifts[::-1], changeovers=PLANT.changeovers[::-1])
    assert describe_edits(PLANT, turned) == []
    dated = SET_5.edited(start=MONDAY)
    assert describe_edits(SET_5, dated) == []
    assert describe_edits(dated, SET_5.edited(start=MONDAY + timedelta(1), unit="hours")) == []


def test_times_are_compared_by_the_calendar_across_starts_and_units():
    assert describe_edits(a_week_of_work(SUNDAY, "seconds"), a_week_of_work(last=390)) == [
        "The plan starts at Mon 1 Mar 06:00, not Sun 28 Feb 06:00",
        "Times are in minutes, not seconds",
        "B operation 1: time on M1 changed from 24000 s to 390 min",
    ]


def test_a_date_that_moves_with_the_start_is_an_edit():
    assert describe_edits(PLANT, PLANT.edited(start=MONDAY + timedelta(1)))[1:] == [
        "Order A: due changed from the end of Mon 1 Mar to the end of Tue 2 Mar"
    ]


def test_what_the_later_start_has_passed_is_no_edit():
    rules = [down("machine", "M1", 60, 120), down("machine", "M2", 60, DAY + 60)]
    before = PLANT.edited(availability=rules, orders=[Order("A", ready=90)])
    after = PLANT.edited(
        availability=[down("machine", "M2", 0, 60)], orders=[], start=MONDAY + timedelta(1)
    )
    assert len(describe_edits(before, after)) == len(describe_edits(after, before)) == 1
