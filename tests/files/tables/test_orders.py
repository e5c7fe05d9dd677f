"""Orders: in a table of their own or in the job set, for jobs or for parts."""

import pytest

from scheduler import Order
from tests.files.makers import notices, routes, times, xlsx

PER_PIECE = "job,operation,machine,time_per_piece,setup\nJ1,1,M1,2,10\nJ2,1,M1,3,0\n"
ROUTINGS = [
    ["Item", "Step", "Resource", "Setup (min)", "Minutes per unit"],
    ["P1", 10, "Lathe", 10, 2],
    ["P1", 20, "Saw", 5, 1],
    ["P2", 10, "Saw", 0, 4],
    ["P3", 10, "Mill", 0, 4],
]
DEMAND = [["Order", "Item", "Qty"], ["SO-1", "P1", 3], ["SO-2", "P2", 6], ["SO-3", "p1", 1]]
ORDERED = [
    "SO-1 10 Lathe=16",
    "SO-1 20 Saw=8",
    "SO-2 10 Saw=24",
    "SO-3 10 Lathe=12",
    "SO-3 20 Saw=6",
]


@pytest.mark.parametrize(
    "text",
    [
        "job,quantity,ready,due,weight,after\nJ1,40,,90,4,\nJ2,,15,,,J1\n",
        "job_id,Qty due,Material release (min),Customer due date,Weight (kg),Importance,"
        "predecessor_ids\nJ1,40,,90,7,4,\nJ2,1,15,,7,,J1\n",
        "Open orders\n\nWork order no.;Order date;Order qty;Release time;Deadline;Priority;"
        "Depends on\nj1;x;40 pcs;-;90,0;High;-\nJ2;x;1;15;;low;j1\nTotal;;41\nPrinted on Monday\n",
    ],
)
def test_orders_as_they_come(read, text):
    assert read(PER_PIECE, orders=text).orders == (
        Order("J1", quantity=40, due=90, weight=4),
        Order("J2", ready=15, after=("J1",)),
    )


def test_the_work_is_multiplied_before_it_is_rounded(read):
    jobs = "job,operation,machine,Hours per piece\nJ1,1,M1,0.0184\n"
    assert times(read(jobs, orders='job,quantity\nJ1,"3,000"\n')) == [55.2]


def test_quantities_beside_a_time_of_unknown_kind(read):
    whole = read(orders="job,quantity\nJ2,10\n")
    assert times(whole) == [6, 7, 12, 9]
    assert "--per-piece" in whole.doubts[0]
    for per_piece, time in (True, 90), (False, 9):
        settled = read(orders="job,quantity\nJ2,10\n", per_piece=per_piece)
        assert (times(settled)[-1], settled.doubts) == (time, ())


def test_a_job_without_an_order_is_one_piece(read):
    jobset = read(PER_PIECE, orders="job,quantity\nJ1,5\n")
    assert times(jobset) == [20, 3]
    assert "the quantity 1: J2" in notices(jobset)


@pytest.mark.parametrize(
    "names", [("Demand", "Routings"), ("Orders", "Job set"), ("Sheet1", "Sheet2")]
)
def test_each_order_gets_its_parts_routing(read, names):
    jobset = read(xlsx(dict(zip(names, (DEMAND, ROUTINGS), strict=True))))
    assert routes(jobset) == ORDERED
    assert (jobset.is_by_part, jobset.unit) == (True, "minutes")
    assert "without an order were left out: P3" in notices(jobset)


def test_orders_without_names_take_their_parts(read):
    jobset = read(xlsx({"Routings": ROUTINGS}), orders="Item,Qty\nP2,2\nP2,1\n")
    assert routes(jobset) == ["P2 10 Saw=8", "P2 #2 10 Saw=4"]


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (["SO-4", "P11", 1], "cell B5: order SO-4 has no routing: the job set has no part 'P11'"),
        (["SO-4", "", 1], "cell B5: order SO-4 names no part"),
        (["SO-4", "P1", 0], "cell C5: the quantity '0'"),
        (["SO-1", "P1", 3], "row 5: order SO-1 is also in row 2"),
    ],
)
def test_no_order_for_a_part_is_lost(refused, row, words):
    assert words in refused(xlsx({"Demand": [*DEMAND, row], "Routings": ROUTINGS}))


def test_too_many_copies_are_refused_before_they_are_made(refused):
    orders = "job,part\n" + "".join(f"SO-{number},P1\n" for number in range(10_001))
    assert "20,002 operations" in refused(xlsx({"Routings": ROUTINGS}), orders=orders)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("J1,0,,", "Line 2, column B: the quantity '0'"),
        ("J1,-3,,", "Line 2, column B: the quantity '-3'"),
        ("J1,many,,", "'many' is not a number"),
        ("J1,,urgent,", "High, Medium or Low"),
        ("J1,,-1,", "the weight '-1'"),
        ("J11,,,", "no job 'J11' (the nearest is 'J1')"),
        (",5,,", "the job is missing"),
        ("J1,,,J3", "column D: J1 comes after 'J3', which is no job"),
        ("J1,,,J2\nJ2,,,J1", "in a circle: J1 after J2 after J1"),
        ("J1,,,J1", "in a circle: J1 after J1"),
    ],
)
def test_a_bad_order_is_named(refused, rows, words):
    message = refused(orders=f"job,quantity,weight,after\n{rows}\n")
    assert message.startswith("Orders file: Line ")
    assert words in message


def test_a_column_that_the_user_names_must_be_somewhere(read, refused):
    orders = "job,Termin\nJ1,5\n"
    assert read(orders=orders, columns={"due": "termin"}).orders == (Order("J1", due=5),)
    assert "no column 'Termn'" in refused(orders=orders, columns={"due": "Termn"})


def test_a_numeric_priority_is_a_weight_only_if_the_user_says_so(read):
    orders = "job,due,Priority\nJ1,5,3\nJ2,5,1\n"
    jobset = read(orders=orders)
    assert jobset.orders[0].weight == 1
    assert "1 may be the highest" in jobset.doubts[0]
    assert read(orders=orders, columns={"weight": "Priority"}).orders[0].weight == 3


def test_orders_in_the_job_sets_own_columns(read):
    jobs = "job,operation,machine,time_per_piece,qty,due\n"
    jobs += "J1,1,M1,2,5,30\nJ1,2,M2,1,,30\nJ2,1,M1,3,2,\n"
    jobset = read(jobs)
    assert jobset.orders == (Order("J1", quantity=5, due=30), Order("J2", quantity=2))
    assert times(jobset) == [10, 5, 6]
    both = read(jobs, orders="job,due\nJ1,40\n")
    assert both.orders[0] == Order("J1", quantity=5, due=40)
    assert "replaces" in notices(both)


@pytest.mark.parametrize(
    ("header", "cell", "said"),
    [
        ("Status", "Cancelled", "Line 2, column D: 'Status' says 'Cancelled'"),
        ("Qty shipped", "4", "read as work to do in full"),
        ("Open qty", "4", "--column 'orders.quantity=Open qty'"),
        ("Remaining", "4", "--column 'orders.quantity=Remaining'"),
        ("Requested date", "70", "--column 'orders.due=Requested date'"),
    ],
)
def test_an_unread_column_that_says_otherwise_is_a_doubt(read, header, cell, said):
    jobset = read(PER_PIECE, orders=f"Order,Qty,Due,{header}\nJ1,10,90,{cell}\nJ2,1,90,\n")
    assert jobset.orders[0] == Order("J1", quantity=10, due=90)
    (doubt,) = jobset.doubts
    assert said in doubt


def test_one_that_agrees_or_is_answered_is_not(read):
    text = "Order,Qty,Status,Open qty,Qty shipped\nJ1,10,Open,10,0\nJ2,5,Released,5,\n"
    assert not read(PER_PIECE, orders=text).doubts
    text = "Order,Qty,Remaining\nJ1,10,4\nJ2,5,5\n"
    answered = read(PER_PIECE, orders=text, columns={"quantity": "Remaining"})
    assert (answered.orders[0].quantity, answered.doubts) == (4, ())


def test_dates_that_may_be_the_only_due_dates_are_a_doubt(read):
    text = "Order,Qty,Order date,Target completion\nJ1,1,2027-03-01,2027-03-19\nJ2,1,,\n"
    (doubt,) = read(PER_PIECE, orders=text).doubts
    assert "--column 'orders.due=Target completion'" in doubt
