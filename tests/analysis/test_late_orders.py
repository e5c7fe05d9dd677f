from dataclasses import replace
from itertools import pairwise

import pytest

from scheduler import Changeover, JobSet, Move, Order, Replan
from scheduler.analysis.bottleneck import critical_chain
from scheduler.analysis.late_orders import LateOrders, headline
from scheduler.analysis.waits import Waits
from scheduler.solving.repair import carried
from tests.analysis.plants import DAY, MONDAY, planned, random_plant, weekly
from tests.examples import down, operation


def test_a_late_orders_waits_are_summed_by_machine_and_tool():
    steps = (
        operation("A", 1, M1=200),
        operation("B", 1, "T1", M3=400),
        operation("C", 1, M1=30),
        operation("C", 2, "T1", M2=100),
    )
    jobset = JobSet(
        steps,
        orders=[Order("C", due=480)],
        shifts=[weekly(6, 14)],
        changeovers=[Changeover("A", "C", 20)],
        moves=[Move("tool", "", "", 10), Move("part", "", "", 5)],
        start=MONDAY,
    )
    orders = LateOrders(schedule := planned(jobset))
    why = orders.why("C")
    assert [(delay.title, delay.time) for delay in why.delays] == [
        ("Outside working hours", 960),
        ("Waiting for machine M1", 200),
        ("Waiting for tool T1", 145),
        ("Changeovers on M1", 20),
        ("Moves of tool T1", 10),
        ("Moves between machines", 5),
    ]
    assert why.sentence == (
        "C is 16 h 30 min late: due at Mon 1 Mar 14:00, done at Tue 2 Mar 06:30. Its longest waits "
        "were 3 h 20 min for machine M1, 2 h 25 min for tool T1 and 20 min for changeovers on M1, "
        "counted in working hours."
    )
    assert (why.earliest_alone, len(orders.steps("C"))) == (135, 2)
    assert [entry.job for entry in critical_chain(schedule, job="C")] == ["B", "C"]
    assert headline(schedule) == "1 of 3 orders is late"


@pytest.mark.parametrize(("due", "hopeless"), [(DAY + 19, True), (DAY + 20, False)])
def test_late_even_alone_counts_parts_shifts_and_the_best_machine(due, hopeless):
    steps = (
        operation("Other", 1, M2=400),
        replace(operation("Part", 1, M1=900, M2=300), wait=100),
        operation("Whole", 1, M1=100),
    )
    orders = [Order("Whole", due=due, after=("Part",))]
    jobset = JobSet(steps, orders=orders, shifts=[weekly(6, 14)], start=MONDAY)
    why = LateOrders(planned(jobset)).why("Whole")
    assert (why.done > due, why.earliest_alone) == (True, DAY + 20)
    assert ("even alone" in why.sentence) == hopeless


def test_a_replan_and_a_tools_downtime_hold_an_order_even_alone():
    steps = (operation("A", 1, M1=5), operation("A", 2, "T1", M1=10))
    before = planned(JobSet(steps, orders=[Order("A", due=20)]))
    jobset, replan = (
        before.jobset.edited(availability=[down("tool", "T1", 8, 30)]),
        Replan(before, 8),
    )
    why = LateOrders(carried(before, jobset, replan), replan).why("A")
    assert (why.earliest_alone, "even alone" in why.reason) == (40, True)
    assert why.delays == (("downtime", "T1", 22), ("replan", "", 3))


def test_the_reason_has_the_ready_date_of_the_order_or_of_its_last_part():
    steps = operation("Part", 1, M1=60), operation("Whole", 1, M2=60)
    orders = [Order("Part", ready=DAY, due=DAY), Order("Whole", due=DAY + 90, after=("Part",))]
    late = LateOrders(planned(JobSet(steps, orders=orders, start=MONDAY)))
    assert late.why("Part").reason.startswith("It was not ready to start before Tue 2 Mar 06:00.")
    assert late.why("Whole").reason.startswith(
        "Part, which goes into it, was not ready to start before Tue 2 Mar 06:00."
    )


@pytest.mark.parametrize("nested", [False, True], ids=["one queue", "each goes into the next"])
def test_explaining_every_order_looks_at_each_operation_once(monkeypatch, nested):
    jobs = [f"J{number}" for number in range(200)]
    orders = [Order(b, due=0, after=(a,) * nested) for a, b in pairwise(jobs)]
    schedule = planned(JobSet([operation(job, 1, M1=5) for job in jobs], orders=orders))
    looked_at, holds = [], Waits.holds
    monkeypatch.setattr(Waits, "holds", lambda self, op: looked_at.append(op) or holds(self, op))
    late = LateOrders(schedule)
    assert [late.why(job).work for job in jobs][-1] == (1000 if nested else 5)
    assert len(looked_at) == len(jobs)


@pytest.mark.parametrize("seed", range(40))
def test_all_of_an_orders_time_is_accounted_for(seed):
    jobset = random_plant(seed)
    orders = LateOrders(schedule := planned(jobset))
    for job in jobset.jobs:
        why = orders.why(job)
        assert why.ready + why.work + sum(d.time for d in why.delays) == pytest.approx(why.done)
        assert all(delay.time > 0 for delay in why.delays)
        going_first = carried(schedule, jobset, first=job)
        assert why.earliest_alone <= going_first.jobs[jobset.jobs.index(job)].done
