import pytest

from scheduler import JobSet
from scheduler.analysis.wording import deadline, length, moment
from tests.analysis.plants import DAY, MONDAY
from tests.examples import operation


def timed(**fields):
    return JobSet((operation("A", 1, M1=1),), **fields)


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({}, "3000.5"),
        ({"unit": "minutes"}, "3,000.5 min"),
        ({"unit": "hours", "start": MONDAY}, "3,000.5 h"),
        ({"unit": "seconds", "start": MONDAY}, "3,000.5 s"),
        ({"start": MONDAY}, "50 h"),
    ],
)
def test_a_length_has_its_unit_where_that_is_known(fields, words):
    assert length(timed(**fields), 3000.5) == words


def test_moments_are_dates_where_there_is_a_start():
    dated = timed(start=MONDAY)
    assert moment(timed(), 90.5) == "90.5"
    assert moment(dated, 90.5) == "Mon 1 Mar 07:30:30"
    assert moment(dated, 365 * DAY) == "Tue 29 Feb 2028 06:00"
    assert deadline(dated, 18 * 60) == "the end of Mon 1 Mar"
    assert moment(timed(start=MONDAY, unit="days"), 10**7) == "10000000"
