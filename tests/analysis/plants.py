"""Small plants with every rule, and valid schedules for them, made without a search."""

import random
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from itertools import permutations

from scheduler import Changeover, Clock, JobSet, Move, Order, Result, Schedule, Shift
from scheduler.solving.repair import fitted_in
from tests.examples import down, operation, random_jobset

MONDAY = datetime(2027, 3, 1, 6)
SUNDAY = MONDAY - timedelta(days=1)
DAY = 24 * 60


def weekly(start, end, days=range(5), machine=""):
    return Shift(time(start), time(end), weekdays=tuple(days), machine=machine)


def random_plant(seed, **sizes):
    """Shifts last minutes, so that work pauses, and the tables break the triangle inequality."""
    draw, jobset = random.Random(-seed), random_jobset(seed, **sizes)
    jobs, machines, families = jobset.jobs, jobset.machines, ["", "A", "B", "C"]

    def sometimes(rows):
        return list(rows) if draw.random() < 0.7 else []

    def window(first, last, machine=""):
        return Shift(time(6, first), time(6, last), weekdays=(0, 1, 2, 3, 4), machine=machine)

    holiday = Shift(dates=(date(2027, 3, 3),) * 2)
    return jobset.edited(
        start=MONDAY,
        operations=[
            replace(op, family=draw.choice(families), wait=draw.choice([0, 0, 0, 2.5]))
            for op in jobset.operations
        ],
        orders=[
            Order(
                job,
                ready=draw.choice([0, 0, 6]),
                due=draw.choice([None, -5, 20, 45, DAY + 10, 3 * DAY]),
                weight=draw.choice([1, 1, 3]),
                after=draw.sample(jobs[index + 1 :], draw.choice([0, 0, 2]) * (index < 2)),
            )
            for index, job in enumerate(jobs)
        ],
        shifts=sometimes([window(2, 20), window(25, 50), window(0, 35, machines[0]), holiday]),
        changeovers=sometimes(
            Changeover(a, b, draw.choice([0, 1, 7])) for a in families for b in families
        ),
        moves=sometimes(
            Move(what, a, b, draw.choice([0, 1, 6]))
            for what in ("part", "tool")
            for a, b in permutations(machines, 2)
        ),
    )


def planned(jobset):
    """Job after job, each operation in the gap where it ends first."""
    schedule = fitted_in(Schedule(jobset, ()), jobset)
    assert schedule
    return schedule


def a_week_of_work(start=MONDAY, unit="minutes", last=400):
    """The same work, due date and maintenance by the calendar, whatever the start and the unit."""
    clock = Clock(start, unit)

    def at(minutes):
        return clock.time_of(MONDAY + timedelta(minutes=minutes))

    def takes(minutes):
        return at(minutes) - at(0)

    return JobSet(
        (operation("A", 1, M1=takes(200)), operation("B", 1, M1=takes(last))),
        [down("machine", "M1", at(2 * DAY), at(3 * DAY))],
        orders=[Order("B", due=at(480))],
        shifts=[weekly(6, 14)],
        changeovers=[Changeover("A", "B", takes(20))],
        start=start,
        unit=unit,
    )


def result_of(schedule, lower_bound=0, **more):
    return Result(
        schedule=schedule,
        lower_bound=lower_bound,
        method="sos",
        seed=1,
        generations=1,
        seconds=0,
        **more,
    )


def made_harder(jobset, seed):
    """With edits that can only harm: slower work, fewer alternates and copies, and a breakdown."""
    draw = random.Random(seed)

    def slower(op):
        alternates = op.alternates[: draw.choice([1, 3, 3])]
        return replace(op, alternates=[(m, t + draw.choice([0, 0, 0.1])) for m, t in alternates])

    harder = jobset.with_operations(map(slower, jobset.operations))
    rules = [replace(rule, copies=draw.randint(1, rule.copies)) for rule in harder.availability]
    return harder.edited(availability=[*rules, down("machine", harder.machines[0], 5, 6)])
