from datetime import date, datetime

from dashboard.workspace import shop_edits
from dashboard.workspace.handover import handover
from dashboard.workspace.state import loading, new_state
from dashboard.workspace.table_edits import TEMPLATE
from scheduler import Settings
from scheduler.files import jobset_from_tables
from tests.dashboard.workspace.test_table_edits import tables

MONDAY = datetime(2027, 3, 1, 7)
SHOP = tables(shifts=[",Mon-Fri,06:00,14:00"], moves=["part,,,1.5"], orders=["J1,,,,9"])
STATE = new_state(
    loading("week", {"matrix": TEMPLATE, **SHOP, "start": MONDAY, "unit": "hours"})
    | {"settings": Settings()}
)


def test_next_week_keeps_the_shop_but_not_the_orders_or_the_start():
    passed = handover(STATE, {"matrix": TEMPLATE}, False, today=date(2027, 3, 6))
    assert (list(passed.kept), list(passed.left_out)) == (["shifts", "moves"], ["orders"])
    assert passed.clock == {"start": datetime(2027, 3, 8, 7), "unit": "hours"}


def test_a_table_that_the_file_brings_is_not_kept():
    assert list(handover(STATE, {"matrix": TEMPLATE, "shifts": []}, False).kept) == ["moves"]


def test_another_shop_keeps_nothing_and_a_sample_leaves_nothing():
    other = [[*TEMPLATE[0][:4], "Saw"], ["J1", "1", "", "", "4"]]
    passed = handover(STATE, {"matrix": other}, False)
    assert (passed.fields, list(passed.left_out)) == ({}, ["orders", "shifts", "moves"])
    assert handover(STATE, {"matrix": TEMPLATE}, True) == ({}, {}, {})


def test_kept_times_mean_the_same_beside_another_unit():
    passed = handover(STATE, {"matrix": TEMPLATE, "unit": "minutes"}, False)
    jobset = jobset_from_tables(TEMPLATE, passed.kept, start=MONDAY, unit="minutes")
    assert jobset.moves[0].time == 90


def test_a_pattern_leaves_holidays_and_a_machines_own_shifts():
    shifts = tables(shifts=[",Mon-Sat,08:00,16:00", ",2027-03-03", "M1,Sun,06:00,12:00"])["shifts"]
    changed = shop_edits.with_pattern(shifts, "One shift")
    assert changed[1:] == [["", "Mon-Fri", "06:00", "14:00"], *shifts[2:]]


def test_the_start_is_offered_when_the_first_order_is_ready():
    orders = tables(orders=["J1,,,2027-03-04 14:00", "J2,,,2027-03-03"])
    assert shop_edits.suggested_start(orders, MONDAY.date()) == datetime(2027, 3, 3, 6)
    assert shop_edits.suggested_start(SHOP, MONDAY.date()) == datetime(2027, 3, 1, 6)
