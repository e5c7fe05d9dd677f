from dataclasses import replace
from threading import Event

import pytest

from scheduler import InputError, JobSet, Order, Replan, Settings, Shift, check
from scheduler.analysis.studies import parts_on_offer, promise, series
from scheduler.model.operations import Rate
from scheduler.model.orders import ordered_operations
from scheduler.solving.repair import carried
from tests.analysis.plants import MONDAY, planned, random_plant, result_of, weekly
from tests.examples import operation, table_3_schedule

AMPLE = 60  # seconds; these searches end sooner, as each is proved
ROUTINGS = (replace(operation("Shaft", 1, M1=12), rates=(Rate("M1", 10, 2),)),)


def one_machine(*dues, **fields):
    """Orders of an hour each, in a row."""
    orders = [Order(f"WO-{n}", part="Shaft", quantity=25, due=due) for n, due in enumerate(dues, 1)]
    operations = ordered_operations(ROUTINGS, orders)
    jobset = JobSet(operations, orders=orders, routings=ROUTINGS, start=MONDAY, **fields)
    return result_of(planned(jobset), objective="lateness")


def test_the_new_order_takes_the_others_slack_or_makes_one_pay():
    found = promise(one_machine(60, 200, 300), part="shaft", quantity=10, seconds=AMPLE)
    assert (found.job, found.safe.done, found.first.done) == ("WO-4", 90, 30)
    assert found.sentence() == (
        "WO-4 can be promised for Mon 1 Mar 07:30, with no order later than now. "
        "If it goes first: Mon 1 Mar 06:30, and 1 order would pay."
    )
    assert found.first.sentence() == "Done at Mon 1 Mar 06:30, but WO-1 becomes 30 min late."
    for offer, lateness in (found.safe, 0), (found.first, 30):
        assert offer.jobset.order_of("WO-4").due == offer.done
        assert (offer.result.lateness, check(offer.jobset, offer.result.schedule)) == (lateness, [])
        assert offer.jobset.is_by_part


def test_an_order_that_is_late_already_gets_no_later():
    found = promise(one_machine(10, 20), like="WO-1", name="Rush", seconds=AMPLE)
    assert (found.safe.done, found.first.done) == (180, 60)
    assert sum(payer.loss for payer in found.first.payers) == 120


def test_where_nobody_pays_both_answers_are_one():
    found = promise(one_machine(500), part="Shaft", ready=5, seconds=AMPLE)
    assert (found.first, found.safe.done) == (found.safe, 17)
    assert found.sentence().endswith("No schedule has it done sooner.")


def test_without_due_dates_no_job_ends_later():
    before = table_3_schedule()
    found = promise(result_of(before), like="J5", quantity=3, seconds=0.3)
    assert all(b.done <= a.done for a, b in zip(before.jobs, found.safe.result.jobs, strict=False))
    assert found.first.done == found.earliest_alone < found.safe.done
    assert "the quantity does not change them" in found.sentence()


@pytest.mark.parametrize("seed", range(12))
def test_the_promise_holds_whatever_the_search_returns(monkeypatch, seed):
    def selfish(jobset, _, start_from, replan, **__):
        return result_of(carried(start_from, jobset, replan, first=jobset.jobs[-1]))

    monkeypatch.setattr(series, "solve", selfish)
    before = planned(random_plant(seed))
    replan = Replan(before, before.operations[seed % 6].start)
    found = promise(result_of(before, objective="lateness"), like="J4", replan=replan)
    assert all(b.late <= a.late for a, b in zip(before.jobs, found.safe.result.jobs, strict=False))
    assert found.earliest_alone <= found.first.done <= found.safe.done
    for offer in found.safe, found.first:
        result = offer.result
        assert check(offer.jobset, result.schedule) == []
        assert (result.jobs[-1].done, result.jobs[-1].late) == (offer.done, 0)
        assert (result.lateness_bound, result.lower_bound) <= result.rank
        early = {entry for entry in result.schedule.operations if entry.start < replan.now}
        assert early == {entry for entry in before.operations if entry.start < replan.now}
        later = {b.job for a, b in zip(before.jobs, result.jobs, strict=False) if b.late > a.late}
        assert {payer.job for payer in offer.payers} == later


def test_a_stop_still_gives_both_answers():
    (stop := Event()).set()
    found = promise(one_machine(60, 200, shifts=[weekly(6, 14)]), like="WO-2", stop=stop)
    assert (found.stopped, found.safe.done, found.first.done) == (True, 180, 60)


def test_primary_machines_only_holds_for_the_new_order():
    jobset = JobSet((operation("A", 1, M1=10, M2=1),))
    before = carried(planned(jobset.primary_only()), jobset, primary_only=True)
    found = promise(result_of(before), Settings(primary_only=True), like="A", seconds=AMPLE)
    assert (found.safe.done, found.first.done) == (20, 10)


def test_a_copied_assembly_says_that_its_parts_are_not_planned():
    steps = (operation("A", 1, M1=1), operation("B", 1, M2=1))
    jobset = JobSet(steps, orders=[Order("B", part="Pump", after=("A",))])
    assert parts_on_offer(jobset) == ["Pump"]
    assert "B needs A" in promise(result_of(planned(jobset)), part="Pump").sentence()


@pytest.mark.parametrize(
    ("order", "words"),
    [
        ({}, "either a part or a job"),
        ({"part": "Gear"}, "no routing for part Gear"),
        ({"like": "WO-9"}, "no job WO-9"),
        ({"part": "Shaft", "quantity": 0}, "the quantity is 0"),
        ({"part": "Shaft", "name": "wo-1"}, "already a job"),
        ({"part": "Shaft", "quantity": 1000}, "No room"),
    ],
)
def test_an_order_that_cannot_be_planned_is_refused(order, words):
    one_day = [
        Shift(weekdays=range(7)),
        replace(weekly(6, 14), weekdays=(), dates=(MONDAY.date(),) * 2),
    ]
    with pytest.raises(InputError, match=words):
        promise(one_machine(60, shifts=one_day), **order)
