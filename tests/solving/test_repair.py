import random

import pytest

from scheduler import Changeover, JobSet, Order, Replan, Schedule, Shift
from scheduler.model.edits import with_order
from scheduler.solving.repair import carried, fitted_in
from tests.analysis.plants import MONDAY, made_harder, planned, random_plant
from tests.examples import entry_of, operation, table_3_schedule, without_machine


def test_the_papers_schedule_is_carried_over_as_it_is():
    schedule = table_3_schedule()
    assert carried(schedule, schedule.jobset) == schedule


def test_what_has_lost_its_machine_finds_another():
    before = table_3_schedule()
    after = carried(before, without_machine(before.jobset, "M1"))
    assert {entry.machine for entry in after.operations} == {"M2", "M3", "M4"}


@pytest.mark.parametrize("seed", range(40))
def test_nothing_ends_later_in_an_easier_plant(seed):
    easier = random_plant(seed)
    schedule = planned(made_harder(easier, seed))
    back = carried(schedule, easier)
    assert all(new.done <= old.done for old, new in zip(schedule.jobs, back.jobs, strict=True))


@pytest.mark.parametrize("seed", range(40))
def test_a_new_job_moves_nothing_and_keeps_to_a_replan(seed):
    before = planned(jobset := random_plant(seed))
    replan = Replan(before, random.Random(seed).choice(before.operations).start)
    larger = with_order(jobset, Order("New"), like="J3")
    after = fitted_in(before, larger, replan)
    assert set(before.operations) < set(after.operations)
    assert entry_of(after, "New", 1).start >= replan.now


@pytest.mark.parametrize(("gap", "start"), [(19, 45), (20, 15)])
def test_a_gap_must_hold_both_changeovers(gap, start):
    steps = (operation("A", 1, M1=10), operation("B", 1, M1=11))
    changes = [Changeover("A", "C", 5), Changeover("C", "B", 5), Changeover("B", "C", 5)]
    before = planned(JobSet(steps, orders=[Order("B", ready=10 + gap)], changeovers=changes))
    larger = before.jobset.edited(operations=(*steps, operation("C", 1, M1=10)))
    assert entry_of(fitted_in(before, larger), "C", 1).start == start


def test_no_room_gives_no_schedule():
    day = Shift(MONDAY.time(), MONDAY.time(), dates=(MONDAY.date(),) * 2)
    shifts = [Shift(weekdays=tuple(range(7))), day]
    jobset = JobSet((operation("A", 1, M1=1441),), shifts=shifts, start=MONDAY)
    assert carried(Schedule(jobset, ()), jobset) is None
