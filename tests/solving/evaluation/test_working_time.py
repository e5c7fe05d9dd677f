"""The compiled calendar against the model's, far beyond the weeks that are written out."""

import random
from datetime import date, datetime, time

import pytest

from scheduler import JobSet, Shift
from scheduler.model.schedule import Schedule
from scheduler.model.timeline import Timeline
from scheduler.solving.encoding import Encoding
from scheduler.solving.evaluation.working_time import work_from, worked_by
from scheduler.solving.exact.hours import written_out
from scheduler.solving.problem import TOO_LATE
from scheduler.solving.replan import StartedWork
from scheduler.solving.runtime.compiled import uncompiled
from tests.examples import operation

WEEK = 7 * 24 * 60
WEDNESDAY = date(2027, 3, 3), date(2027, 3, 3)
SHIFTS = {
    "days": [Shift(time(6), time(14), weekdays=range(5)), Shift(dates=WEDNESDAY)],
    "nights": [Shift(time(22), time(6), weekdays=range(7))],
    "all but a holiday": [Shift(dates=WEDNESDAY)],
    "one day only": [Shift(weekdays=range(7)), Shift(time(6), time(14), dates=WEDNESDAY)],
}


@pytest.mark.parametrize("name", SHIFTS)
def test_work_ends_where_the_model_says(name):
    start = datetime(2027, 3, 1, 6)
    jobset = JobSet((operation("J1", 1, M1=1),), shifts=SHIFTS[name], start=start)
    calendars = Encoding(jobset, StartedWork()).problem.rules.calendars
    timeline, draw = Timeline(Schedule(jobset, ())), random.Random(1)
    for _ in range(500):
        ready = 60 * draw.randrange(draw.choice([80, 40 * 7 * 24])) + draw.choice([0, 0, 1, 59])
        work = draw.choice([0, 1, 60, 480, 481, 2400, 30 * WEEK])
        begins, ends = uncompiled(work_from)(calendars, 1, ready, work)
        if span := timeline.fitted("M1", ready, work):
            assert (begins, ends) == span
            assert uncompiled(worked_by)(calendars, 1, ready) == timeline.worked("M1", 0, ready)
        else:
            assert ends >= TOO_LATE


@pytest.mark.parametrize("name", SHIFTS)
def test_the_exact_models_windows_are_the_models(name):
    jobset = JobSet((operation("J1", 1, M1=1),), shifts=SHIFTS[name], start=datetime(2027, 3, 1, 6))
    calendars, until = Encoding(jobset, StartedWork()).problem.rules.calendars, 30 * WEEK
    hours = written_out(calendars, 1, until)
    listed = [
        (a, min(b, until)) for a, b in zip(hours.opens, hours.closes, strict=True) if a < until
    ]
    assert listed == Timeline(Schedule(jobset, ())).pieces("M1", 0, until)
