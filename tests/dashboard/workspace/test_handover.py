from datetime import date, datetime

import pytest

from dashboard.workspace import shop_edits
from dashboard.workspace.handover import OwnShopError, handover
from dashboard.workspace.reading import read_entries
from dashboard.workspace.state import loading, new_state
from dashboard.workspace.table_edits import TEMPLATE
from scheduler import Settings
from tests.dashboard.planning import with_cell
from tests.dashboard.workspace.test_table_edits import tables

MONDAY, SATURDAY = datetime(2027, 3, 1, 7), date(2027, 3, 6)
SHOP = tables(shifts=[",Mon-Fri,06:00,14:00"], moves=["part,,,1.5"], orders=["J1,,,,9"])
WEEK = "Machine shop week (invented)"


def state_with(**fields):
    entries = {"matrix": TEMPLATE, "start": MONDAY, "unit": "hours", **fields}
    return new_state(loading("week", entries) | {"settings": Settings()})


def upload(state, keep_shop=None, **entries):
    return handover(state, {"matrix": TEMPLATE, **entries}, keep_shop, today=SATURDAY)


def rules(*rows):
    return tables(availability=rows)["availability"]


def test_next_week_keeps_the_shop_but_not_the_orders_or_the_start():
    passed = upload(state_with(**SHOP))
    assert (list(passed.without), list(passed.left_out)) == (["shifts", "moves"], ["orders"])
    assert passed.clock == {"start": datetime(2027, 3, 8, 7), "unit": "hours"}


def test_tool_copies_and_downtime_that_is_not_over_last_and_ready_times_do_not():
    old = rules(
        "tool,T1,2,5",
        "job,J1,,4",
        "machine,M1,,,2027-03-02 08:00,2027-03-02 12:00,Steel",
        "machine,M2,,,2027-03-05,2027-03-09",
        "machine,M3,,,10,20",
        "machine,M3,,,192,194.5",
        "tool,T2,,,soon,later",
    )
    passed = upload(state_with(availability=old), availability=rules("job,J2,,3"))
    assert passed.entries["start"] == datetime(2027, 3, 8, 7)
    assert passed.entries["availability"] == rules(
        "job,J2,,3",
        "tool,T1,2",
        "machine,M2,,,2027-03-05,2027-03-09",
        "machine,M3,,,2027-03-09 07:00,2027-03-09 09:30",
        "tool,T2,,,soon,later",
    )


def test_a_file_with_another_shop_has_to_ask_and_only_about_what_differs():
    state = state_with(**SHOP | {"availability": rules("tool,T1,2", "tool,T2,3")})
    brought = tables(
        shifts=[",Monday-Friday,6:00,2 pm"],
        moves=["part,,,4"],
        availability=["tool,T1,4", "machine,M1,,,1,2"],
    ) | {"start": MONDAY, "unit": "hours"}
    with pytest.raises(OwnShopError) as asked:
        upload(state, **brought)
    assert set(asked.value.names) == {"moves", "availability"}
    kept, replaced = (upload(state, keep, **brought).entries for keep in (True, False))
    assert kept["moves"] == SHOP["moves"]
    assert kept["availability"] == rules("tool,T1,2", "machine,M1,,,1,2", "tool,T2,3")
    assert replaced == {"matrix": TEMPLATE, **brought, "shifts": SHOP["shifts"], "carried": []}


def test_kept_times_mean_the_same_beside_another_unit():
    state = state_with(**SHOP | {"availability": rules("machine,M1,,,1,2")})
    jobset = read_entries(upload(state, start=MONDAY, unit="minutes").entries).jobset
    assert jobset.moves[0].time == 90
    assert jobset.availability_of("machine", "M1").downtime == ((60, 120),)


def test_only_typed_weights_last_and_even_past_a_file_that_gives_the_same():
    def orders(*rows):
        return tables(orders=rows)["orders"]

    state = state_with(orders=orders("J1,,,,,5", "J2,,,,,4", "Gone,,,,,3"))
    state = state.updated({"borrowed": {"orders": orders("J2,,,,,High")}})
    for given, expected in [
        (orders("J2,,,,9"), orders("J2,,,,9", "J1,,,,,5")),
        (orders("J1,,,,,5", "J2,,,,,2"), orders("J1,,,,,5", "J2,,,,,2")),
        (orders("j1,,,,8,1", "J2"), orders("j1,,,,8,5", "J2")),
    ]:
        passed = upload(state, orders=given)
        assert (passed.entries["orders"], passed.loaded["orders"]) == (expected, given)
        state = state.updated(passed.entries | {"borrowed": passed.borrowed})


def test_a_samples_shop_goes_with_it_but_not_a_table_that_the_planner_has_made_theirs(desk):
    desk.load_sample(WEEK)
    assert upload(desk.state)[2:] == ({}, {}, {}, {})
    holiday = [*desk.state["shifts"], ["", "2027-03-03", "", ""]]
    desk.change(shifts=holiday, availability=[*desk.state["availability"], rules("tool,T1,2")[1]])
    for replace_all in desk.reset, lambda: desk.load_sample("Paper job set 1"):
        with pytest.raises(OwnShopError, match="shifts"):
            replace_all()
    desk.load_sample("Paper job set 1", keep_shop=True)
    assert (desk.state["shifts"], desk.state["availability"]) == (holiday, rules("tool,T1,2"))
    assert desk.jobset().changeovers == ()
    assert upload(desk.state).entries["shifts"] == holiday


def test_an_own_shop_stays_own_under_a_sample_that_has_the_same(desk):
    desk.load_sample(WEEK)
    desk.change(**loading("Ours.xlsx", desk.state.entries))
    desk.change(matrix=with_cell(desk.state.matrix, 1, 1, "5"))
    desk.load_sample(WEEK)
    with pytest.raises(OwnShopError):
        desk.load_sample("Paper job set 1")


def test_a_pattern_leaves_holidays_and_a_machines_own_shifts():
    shifts = tables(shifts=[",Mon-Sat,08:00,16:00", ",2027-03-03", "M1,Sun,06:00,12:00"])["shifts"]
    changed = shop_edits.with_pattern(shifts, "One shift")
    assert changed[1:] == [["", "Mon-Fri", "06:00", "14:00"], *shifts[2:]]


def test_the_start_is_offered_when_the_first_order_is_ready():
    orders = tables(orders=["J1,,,2027-03-04 14:00", "J2,,,2027-03-03"])
    assert shop_edits.suggested_start(orders, MONDAY.date()) == datetime(2027, 3, 3, 6)
    assert shop_edits.suggested_start(SHOP, MONDAY.date()) == datetime(2027, 3, 1, 6)
