import pytest

from scheduler import InputError, JobSet, Order, Schedule, ScheduledOperation
from scheduler.model.operations import Rate
from scheduler.model.orders import ordered_operations
from tests.model.rows import step

STEPS = step("A", 1, M1=10, wait=5), step("B", 1, M2=10, family="Steel"), step("C", 1, M3=10)
ROUTING = (step("Lid", 1, M1=0.518, M2=7, rates=(Rate("M1", 0.5, 0.0184),)),)


def test_each_order_gets_its_parts_routing_multiplied_before_rounding():
    orders = Order("W1", part="lid", quantity=3000), Order("W2", part="Lid", quantity=10)
    steps = ordered_operations(ROUTING, orders)
    assert [(op.job, op.time_on("M1"), op.time_on("M2")) for op in steps] == [
        ("W1", 55.7, 7),
        ("W2", 0.684, 7),
    ]
    jobset = JobSet(tuple(steps), orders=orders, routings=ROUTING)
    assert jobset.is_by_part
    assert not jobset.primary_only().is_by_part


def test_a_family_is_the_operations_else_the_part_else_the_job():
    jobset = JobSet(STEPS, orders=[Order("a", part="Lid"), Order("B", part="Lid")])
    assert [jobset.family_of(op) for op in jobset.operations] == ["Lid", "Steel", "C"]


def test_lateness_counts_the_last_wait_the_weight_and_due_dates_before_the_start():
    orders = Order("A", due=12.5, weight=0.5), Order("B", due=-2, weight=4), Order("C", weight=9)
    entries = (ScheduledOperation(op.job, "1", op.alternates[0].machine, 0, 10) for op in STEPS)
    schedule = Schedule(JobSet(STEPS, orders=orders), tuple(entries))
    assert [(job.done, job.late) for job in schedule.jobs] == [(15, 2.5), (10, 12), (10, 0)]
    assert (schedule.lateness, schedule.late_jobs, schedule.makespan) == (49.25, 2, 10)


def test_taking_a_job_out_takes_its_order_and_its_links():
    jobset = JobSet(STEPS, orders=[Order("A", due=1), Order("C", after=("a", "B"))])
    assert jobset.with_operations(STEPS[1:]).orders == (Order("C", after=("B",)),)


@pytest.mark.parametrize(
    ("orders", "cause"),
    [
        (lambda: [Order("A", quantity=0)], "Order A: the quantity is 0"),
        (lambda: [Order("A", weight=-1)], "the weight is -1"),
        (lambda: [Order("A", due=float("nan"))], "due at nan"),
        (lambda: [Order("D", part="Lid")], "Order D has no routing for part Lid"),
        (lambda: [Order("A"), Order("a")], "Order A is there twice"),
        (lambda: [Order("A", after=("D",))], "after D, which is no job"),
        (lambda: [Order("A", after=("A",))], "circle: A after A"),
        (
            lambda: [Order(job, after=(part,)) for job, part in ("AB", "BC", "CA")],
            "circle: A after B after C after A",
        ),
    ],
)
def test_bad_orders_are_named(orders, cause):
    with pytest.raises(InputError, match=cause):
        JobSet(STEPS, orders=orders())
