import random
import re
from datetime import date, datetime, time, timedelta

import pytest

from scheduler import InputError, JobSet, Shift
from tests.model.minutes import open_minutes
from tests.model.rows import DAY, MONDAY, WEEK, shift, step

TICKS = 1000
DAYS, NIGHTS = shift("06:00", "14:00"), shift("22:00", "06:00")


def calendar(*shifts, start=MONDAY, unit=None):
    jobset = JobSet((step("A", 1, M1=1),), shifts=shifts, start=start, unit=unit)
    return jobset.calendar_of("M1")


def span(hours, ready, work):
    start = hours.next_open(ready * TICKS)
    return start / TICKS, hours.end_of(start, work * TICKS) / TICKS


@pytest.mark.parametrize(
    ("shifts", "ready", "work", "expected"),
    [
        pytest.param([DAYS], 0, 480, (0, 480), id="ends exactly at closing"),
        pytest.param([DAYS], 1, 480, (1, DAY + 1), id="pauses"),
        pytest.param([DAYS], 480, 0, (DAY, DAY), id="no length, at closing"),
        pytest.param([DAYS], 479, 0, (479, 479), id="no length"),
        pytest.param([DAYS, shift("14:00", "22:00")], 480, 0, (480, 480), id="windows that touch"),
        pytest.param([DAYS, shift("10:00", "16:00")], 0, 601, (0, DAY + 1), id="overlap"),
        pytest.param(
            [NIGHTS], 4 * DAY + 1000, 500, (4 * DAY + 1000, WEEK + 1020), id="Friday night"
        ),
        pytest.param([NIGHTS, shift(on=2)], 0, 481, (960, 2 * DAY + 961), id="holiday and night"),
        pytest.param([shift(on=2)], 0, 1081, (0, DAY + 1081), id="holiday without a week"),
        pytest.param([shift("06:00", "06:00", [0])], 0, DAY + 1, (0, WEEK + 1), id="24 hours"),
        pytest.param([DAYS, shift("08:00", "09:00", [2], "m1")], 0, 1, (3000, 3001), id="own week"),
        pytest.param(
            [DAYS, shift(on=1), shift("07:00", "08:00", machine="M1", on=1)],
            0,
            61,
            (60, DAY + 1),
            id="own date",
        ),
        pytest.param([DAYS], 0, 2400 * 40_000, (0, 39_999 * WEEK + 4 * DAY + 480), id="far off"),
    ],
)
def test_start_and_end(shifts, ready, work, expected):
    assert span(calendar(*shifts), ready, work) == expected


def test_a_plan_may_start_inside_the_night_shift_of_the_day_before():
    hours = calendar(NIGHTS, start=datetime(2027, 3, 6, 2))
    assert span(hours, 0, 241) == (0, 2 * DAY + 1201)


def test_seconds():
    assert span(calendar(DAYS, unit="seconds"), 0, 28_801) == (0, 86_401)


def test_a_machine_may_close_for_good_or_never():
    for_good = Shift(dates=(date(2027, 3, 2), date.max))
    hours = calendar(DAYS, for_good)
    assert hours.end_of(0, 480 * TICKS) == 480 * TICKS
    assert hours.end_of(0, 480 * TICKS + 1) is hours.next_open(480 * TICKS) is None
    assert calendar(shift("06:00", "06:00", range(7))) is None
    assert calendar(shift("06:00", "14:00", machine="M2")) is None


def random_shifts(draw):
    def row():
        hours = [f"{draw.randrange(0, 24, 2):02}:{draw.choice([0, 0, 20]):02}" for _ in range(2)]
        machine = draw.choice(["", "", "M1", "M2"])
        if draw.random() < 0.5:
            return shift(*hours, draw.sample(range(7), draw.randint(1, 7)), machine)
        first = draw.randint(1, 14)
        dates = first, first + draw.choice([0, 0, 3])
        return shift(*draw.choice([hours, ()]), machine=machine, on=dates)

    return [row() for _ in range(draw.randint(1, 6))]


@pytest.mark.parametrize("seed", range(60))
def test_the_calendar_agrees_with_a_simulation(seed):
    draw = random.Random(seed)
    shifts = random_shifts(draw)
    start = MONDAY + timedelta(minutes=draw.randrange(0, WEEK, 20))
    minutes, hours = open_minutes(shifts, "M1", start, 70), calendar(*shifts, start=start)
    if hours is None:
        assert all(minutes)
        return
    windows = [found.span() for found in re.finditer(b"\1+", minutes)]
    assert hours.windows(0, len(minutes) * TICKS) == [(a * TICKS, b * TICKS) for a, b in windows]
    working = [minute for window in windows for minute in range(*window)]
    edges = [edge + off for window in windows for edge in window for off in (-1, 0, 1)]
    for ready in draw.choices([0, *(edge for edge in edges if 0 <= edge < 5 * WEEK)], k=20):
        done = minutes.count(1, 0, ready)
        assert hours.worked(ready * TICKS) == done * TICKS
        begins = working[done] * TICKS
        assert hours.next_open(ready * TICKS) == begins
        to_closing = minutes.count(1, ready, draw.choice(windows)[1])
        for work in 1, draw.randint(1, len(working) - done), to_closing or 1:
            ends = (working[done + work - 1] + 1) * TICKS
            assert hours.end_of(begins, work * TICKS) == ends


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: calendar(DAYS, start=None), "at which the plan starts"),
        (lambda: calendar(DAYS, unit="hours"), "minutes or seconds"),
        (lambda: Shift(time(6), time(7)), "either weekdays or dates"),
        (lambda: shift("06:00"), "only one of its times"),
        (lambda: shift(days=[7]), r"Use 0 \(Monday\) to 6"),
        (lambda: shift(on=(5, 3), machine="M1"), "of M1 runs from 2027-03-05 back to"),
        (lambda: calendar(DAYS, start=datetime(9999, 12, 30)), "Check the start's year"),
    ],
)
def test_bad_shifts_are_named(make, cause):
    with pytest.raises(InputError, match=cause):
        make()
