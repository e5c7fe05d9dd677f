import pytest

from scheduler import JobSet
from scheduler.analysis.wording import at_least, deadline, length, lengths, moment, percent, work
from tests.analysis.plants import DAY, MONDAY
from tests.examples import operation


def timed(**fields):
    return JobSet((operation("A", 1, M1=1),), **fields)


@pytest.mark.parametrize(
    ("fields", "time", "words"),
    [
        ({}, 5510.04, "5510.04"),
        ({"unit": "minutes"}, 5510.04, "3 days 20 h"),
        ({"start": MONDAY}, 76 * 60, "3 days 4 h"),
        ({"start": MONDAY}, 26 * 60 + 50, "26 h 50 min"),
        ({"unit": "minutes"}, 119.7, "2 h"),
        ({"unit": "minutes"}, 12.5, "12 min 30 s"),
        ({"unit": "minutes"}, 0.001, "0.06 s"),
        ({"unit": "minutes"}, 0, "0 min"),
        ({"unit": "seconds"}, 3000.4, "50 min"),
        ({"unit": "hours"}, 0.333, "20 min"),
        ({"unit": "hours"}, 30_000.2, "1,250 days"),
        ({"unit": "days"}, 1.5, "1 day 12 h"),
    ],
)
def test_a_length_is_in_the_planners_words_where_the_unit_is_known(fields, time, words):
    assert length(timed(**fields), time) == words


def test_working_time_has_no_days_and_a_bound_is_not_rounded_up():
    jobset = timed(unit="minutes")
    assert (work(jobset, 5510.04), at_least(jobset, 5510.04)) == ("91 h 50 min", "3 days 19 h")


def test_different_lengths_do_not_read_alike():
    jobset = timed(unit="minutes")
    assert lengths(jobset, 4560, 4582) == ["76 h", "76 h 22 min"]
    assert lengths(jobset, 4560, 4620) == ["3 days 4 h", "3 days 5 h"]


def test_only_nothing_is_0_percent_and_only_all_is_100():
    shares = [percent(part, 1000, 0) for part in (0, 1, 500, 999, 1000)]
    assert shares == ["0%", "under 1%", "50%", "over 99%", "100%"]


def test_moments_are_dates_where_there_is_a_start():
    dated = timed(start=MONDAY)
    assert moment(timed(), 90.5) == "90.5"
    assert moment(timed(unit="minutes"), 3005) == "50 h 5 min"
    assert moment(dated, 90.4) == "Mon 1 Mar 07:30"
    assert moment(timed(start=MONDAY, unit="seconds"), 5430) == "Mon 1 Mar 07:30:30"
    assert moment(dated, 365 * DAY) == "Tue 29 Feb 2028 06:00"
    assert deadline(dated, 18 * 60) == "the end of Mon 1 Mar"
    assert moment(timed(start=MONDAY, unit="days"), 10**7) == "10000000"
