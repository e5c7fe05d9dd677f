"""Columns that are not read are doubts where they bear on the work, and only there."""

import pytest

from tests.files.makers import load, one_step, refusal, routes, table, times, xlsx


@pytest.mark.parametrize(
    ("header", "cell", "said"),
    [
        ("Teardown", "2", "is not read"),
        ("Tear-down (min)", "2", "is not read"),
        ("Load/unload time", "2", "is not read"),
        ("Move time", "2", "--column 'wait=Move time'"),
        ("transport_hours", "2", "--column 'wait=transport_hours'"),
        ("Remaining time", "0", "--column 'time=Remaining time'"),
        ("Max processing time", "9", "--column 'time=Max processing time'"),
        ("Op status", "Complete", "Line 2, column E: 'Op status' says 'Complete'"),
        ("Cancelled?", "yes", "read as work to do"),
        ("Qty done", "20", "'Qty done' says '20'"),
        ("% complete", "50 %", "in full"),
    ],
)
def test_a_column_that_bears_on_the_work_is_a_doubt(header, cell, said):
    jobset = one_step(f"Time,{header}", f"5,{cell}")
    assert times(jobset) == [5]
    (doubt,) = jobset.doubts
    assert said in doubt


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Teardown", "0"),
        ("Load", "80"),
        ("Down time", "2"),
        ("Queue time", "60"),
        ("Move time", ""),
        ("Remaining time", "5.0"),
        ("Max speed", "9"),
        ("Status", "Released"),
        ("Done", "no"),
        ("Qty done", "0"),
        ("Fixture", "F1"),  # no other job needs it
        ("Routing version", "2"),
        ("Cavities", "4"),  # there are no quantities
    ],
)
def test_one_that_changes_nothing_is_not(header, cell):
    assert not one_step(f"Time,{header}", f"5,{cell}").doubts


def test_an_answer_either_way_ends_the_doubt():
    taken = one_step("Time,Move time", "5,2", columns={"wait": "Move time"})
    assert (taken.operations[0].wait, taken.doubts) == (2, ())
    assert not one_step("Time,Move time", "5,2", columns={"wait": ""}).doubts
    assert not one_step("Time,Time left", "5,2", columns={"time": "Time"}).doubts
    assert not one_step("Time each,Cavities,Qty", "5,2,8", columns={"base_quantity": ""}).doubts


@pytest.mark.parametrize("header", ["Base Quantity", "No. of cavities", "Parts per cycle"])
def test_a_time_may_be_for_several_pieces(header):
    text = table(
        f"Job,Op,Machine,Cycle time,Setup,{header},Qty / A,1,M1,30,7,4,100 / B,1,M1,30,7,,2"
    )
    assert times(load(text)) == [3007, 67]
    assert f"--column 'base_quantity={header}'" in load(text).doubts[0]
    divided = load(text, columns={"base_quantity": header})
    assert (times(divided), divided.doubts) == ([757, 67], ())


def test_a_base_quantity_says_that_the_time_is_not_the_whole_orders():
    jobset = one_step("Time,Base,Qty", "30,100,1000", columns={"base_quantity": "Base"})
    assert (times(jobset), jobset.doubts) == ([300], ())


@pytest.mark.parametrize("cell", ["0", "few", "2 h", "1.000"])
def test_a_bad_base_quantity_is_named_with_its_cell(cell):
    text = table(f"Job,Op,Machine,Time,Base / A,1,Saw,5,{cell}")
    message = str(refusal(text, columns={"base_quantity": "Base"}))
    assert "Line 2, column E" in message
    assert f"the base quantity '{cell}' is no count" in message


def test_a_time_for_a_batch_is_a_doubt_where_an_order_may_take_several():
    assert "'Batch size'" in one_step("Time per batch,Batch size,Qty", "30,10,50").doubts[0]
    assert not one_step("Time per batch,Batch size", "30,10").doubts
    routings = [["Part", "Op", "Machine", "Time per batch", "Batch size"], ["P", 1, "Oven", 30, 10]]
    orders = [["Order", "Part", "Qty"], ["A", "P", 50]]
    jobset = load(xlsx({"Orders": orders, "Routings": routings}))
    assert routes(jobset) == ["A 1 Oven=30"]
    assert "several batches" in jobset.doubts[0]


def test_a_least_time_is_not_in_minutes():
    assert one_step("Min time", "5").unit is None
    assert one_step("Min per piece", "5").unit == "minutes"


def test_a_second_column_of_set_ups_is_a_doubt():
    jobset = one_step("Time,Setup,Changeover", "5,2,3")
    assert times(jobset) == [7]
    assert "'Changeover' is not read" in jobset.doubts[0]
    assert not one_step("Time,Setup,Changeover", "5,2,3", columns={"setup": "Setup"}).doubts


def test_a_fixture_that_two_jobs_share_may_be_a_tool():
    text = table("Job,Op,Machine,Time,Fixture no. / A,1,M1,5,F1 / B,1,M2,5,F1")
    assert "--column 'tool=Fixture no.'" in load(text).doubts[0]
    taken = load(text, columns={"tool": "Fixture no."})
    assert (taken.tools, taken.doubts) == (("F1",), ())


@pytest.mark.parametrize("header", ["Process plan", "Routing version", "instance_id"])
def test_two_routings_of_a_job_are_not_mixed_unremarked(header):
    text = f"Job,{header},Op,Machine,Time / A,1,1,M1,5 / A,1,2,M2,6 / A,2,1,M3,4"
    assert not load(table(text)).doubts
    (doubt,) = load(table(f"{text} / A,2,2,M1,4")).doubts
    assert doubt.startswith(f"Line 5, column B: A has rows for '1' and for '2' under '{header}'")
