"""Each column has its own unit, and the results have one."""

import pytest

from tests.files.makers import CLEAN, notices, times
from tests.plants import START

HOURS = "job,operation,machine,Time (h)\nJ1,1,M1,5\n"
SHIFTS = "days,from,to\nMon-Fri,06:00,06:20\n"


def test_a_unit_that_the_file_states_is_the_clocks(read):
    jobset = read(HOURS, start=START)
    assert (jobset.unit, times(jobset), jobset.clock.at(5).hour) == ("hours", [5], 11)


def test_the_option_wins_over_the_header_and_converts_nothing(read):
    jobset = read(HOURS, unit="minutes")
    assert (jobset.unit, times(jobset)) == ("minutes", [5])
    assert "hours" in notices(jobset)


def test_bare_numbers_are_in_the_time_columns_unit_and_results_in_the_smallest(read):
    jobset = read(
        "job,operation,machine,Setup (min),Run (h)\nJ1,1,M1,10,2\n",
        orders="job,ready (min),due\nJ1,30,1.5\n",
        moves="from,to,time\n,,0.25\n",
    )
    assert (jobset.unit, times(jobset)) == ("minutes", [130])
    assert (jobset.orders[0].ready, jobset.orders[0].due, jobset.moves[0].time) == (30, 90, 15)


@pytest.mark.parametrize("table", [{"shifts": SHIFTS}, {"orders": "job,due\nJ1,2027-03-02\n"}])
def test_shifts_and_dates_make_it_minutes_at_most(read, table):
    options = {"start": START, "changeovers": "from,to,time\n,,0.5\n", **table}
    jobset = read(HOURS, **options)
    assert (jobset.unit, times(jobset), jobset.changeovers[0].time) == ("minutes", [300], 30)
    assert read(HOURS.replace("(h)", "(s)"), **options).unit == "seconds"
    assert read(CLEAN, **options).unit == "minutes"


def test_without_a_word_on_it_the_unit_is_not_known(read):
    assert read(orders="job,due\nJ1,5\n").unit is None


def test_a_unit_in_a_table_alone_makes_the_job_set_minutes(read):
    jobset = read(orders="job,due (h)\nJ1,2\n")
    assert (jobset.unit, jobset.orders[0].due) == ("minutes", 120)
    assert "--unit" in notices(jobset)
