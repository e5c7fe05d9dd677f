import numpy as np

from scheduler.solving.parameters import SequenceParameters
from scheduler.solving.runtime.chance import new_random
from scheduler.solving.search.dispatch.job_sequence import AggregateJobs, places

SHARP = SequenceParameters(blur=0)


def test_the_sequence_lets_one_long_order_go_so_that_the_rest_are_on_time():
    load = np.array([50.0, 10, 10, 10, 10])
    jobs = AggregateJobs(load, weight=np.ones(5), due=np.array([50.0, 55, 56, 57, 58]), alone=load)
    place = places(jobs, load.cumsum(), SHARP, new_random(1))
    assert place[0] == 90
    assert sorted(place[1:]) == [10, 20, 30, 40]


def test_the_sequence_puts_the_heavier_of_two_late_orders_first():
    jobs = AggregateJobs(
        np.full(2, 10.0), weight=np.array([1.0, 4]), due=np.zeros(2), alone=np.zeros(2)
    )
    assert list(places(jobs, np.array([10, 20]), SHARP, new_random(1))) == [20, 10]
