from datetime import date, time

import pytest

from scheduler import JobSet, Replan, Shift
from scheduler.analysis.studies.overtime import with_longer_days, with_saturday_shift
from scheduler.model.timeline import Timeline
from scheduler.solving.repair import carried
from tests.analysis.plants import DAY, MONDAY, planned, weekly
from tests.examples import operation

WEDNESDAY_OFF = Shift(dates=(date(2027, 3, 3),) * 2)
WITH_LUNCH = [weekly(7, 12), weekly(13, 16), weekly(16, 23)]


def shop(*shifts):
    steps = (operation("A", 1, M1=600), operation("A", 2, M1=900), operation("B", 1, M2=1))
    return JobSet(steps, shifts=shifts, start=MONDAY)


def hours(jobset, machine="M1"):
    """For each day of the first week, from 06:00 to 06:00."""
    timeline = Timeline(planned(jobset))
    return [timeline.worked(machine, day * DAY, (day + 1) * DAY) / 60 for day in range(7)]


@pytest.mark.parametrize(
    ("edit", "shifts", "expected"),
    [
        (with_saturday_shift, [weekly(6, 22), WEDNESDAY_OFF], [16, 16, 0, 16, 16, 8, 0]),
        (with_saturday_shift, WITH_LUNCH, [15, 15, 15, 15, 15, 8, 0]),
        (with_saturday_shift, [weekly(6, 22), weekly(22, 5, [0], "m1")], [7, 0, 0, 0, 0, 7, 0]),
        (with_longer_days, [weekly(6, 14), WEDNESDAY_OFF], [10, 10, 0, 10, 10, 0, 0]),
        (with_longer_days, [*WITH_LUNCH, WEDNESDAY_OFF], [17, 17, 0, 17, 17, 0, 0]),
    ],
)
def test_overtime_is_for_one_machine_and_keeps_holidays(edit, shifts, expected):
    edited = edit(shop(*shifts), "M1")
    assert hours(edited) == expected
    assert hours(edited, "M2") == hours(shop(*shifts), "M2")


def test_nothing_is_added_where_there_is_no_room():
    assert with_saturday_shift(shop(weekly(6, 14, range(6))), "M1") is None
    assert with_longer_days(shop(weekly(6, 14), weekly(14, 22), weekly(22, 6)), "M1") is None
    assert with_longer_days(shop(Shift(time(0), time(23), weekdays=(0,))), "M1") is None


@pytest.mark.parametrize(("now", "expected"), [(DAY + 200, [8, 10, 10]), (DAY + 500, [8, 8, 10])])
def test_after_a_replan_the_past_keeps_its_hours(now, expected):
    before = planned(shop(weekly(6, 14)))
    edited = with_longer_days(before.jobset, "M1", now)
    assert hours(edited)[:3] == expected
    assert carried(before, edited, Replan(before, now)).makespan < before.makespan
