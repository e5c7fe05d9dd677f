"""The parts of the search for lateness that only large plants meet."""

import numpy as np
import pytest

from benchmarks.generated_plants import Kind, generated_plant
from scheduler import Settings, check, solve
from scheduler.solving.search.annealing import colony
from scheduler.solving.search.compiled import new_random
from scheduler.solving.search.dispatch.one_queue import Jobs, places
from tests.solving.tiny_plants import RULES, tiny_plant

BRIEF = Settings(objective="lateness", population=3, generations=4, prove=False)


def test_the_queue_lets_one_long_order_go_so_that_the_rest_are_on_time():
    load = np.array([50.0, 10, 10, 10, 10])
    jobs = Jobs(load, weight=np.ones(5), due=np.array([50.0, 55, 56, 57, 58]), alone=load)
    place = places(jobs, done=load.cumsum(), blur=0, random=new_random(1))
    assert place[0] == 90
    assert sorted(place[1:]) == [10, 20, 30, 40]


def test_the_queue_puts_the_heavier_of_two_late_orders_first():
    jobs = Jobs(np.full(2, 10.0), weight=np.array([1.0, 4]), due=np.zeros(2), alone=np.zeros(2))
    assert list(places(jobs, np.array([10, 20]), 0, new_random(1))) == [20, 10]


def test_passing_over_hopeless_moves_keeps_most_of_the_gain(monkeypatch):
    plant = generated_plant(Kind(300, shifts=True, changeovers=True, moves=True))
    glancing = solve(plant, BRIEF)
    monkeypatch.setattr(colony, "SMALLEST_GLANCED", 10_000)
    thorough = solve(plant, BRIEF)
    assert glancing.schedule != thorough.schedule
    first = glancing.history[0].best
    assert first - glancing.lateness > 0.8 * (first - thorough.lateness) > 0


@pytest.mark.parametrize("seed", range(20))
def test_a_glance_leaves_every_rule_intact(monkeypatch, seed):
    monkeypatch.setattr(colony, "SMALLEST_GLANCED", 0)
    plant = tiny_plant(seed, RULES)
    assert check(plant, solve(plant, BRIEF).schedule) == []
