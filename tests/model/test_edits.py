import pytest

from scheduler import Availability, Changeover, InputError, JobSet, Move, Order, solve
from scheduler.model.edits import (
    with_breakdown,
    with_order,
    with_rush_job,
    with_tool_copy,
    with_twin_machine,
)
from scheduler.model.operations import Rate
from tests.examples import down, hold_to_machine, operation, paper_jobset
from tests.model.rows import MONDAY, shift, step

SET_5 = paper_jobset(5)


def test_breakdowns_and_copies_add_to_what_is_there():
    edited = with_breakdown(with_tool_copy(SET_5, "T2"), "tool", "t2", 10, 30)
    edited = with_tool_copy(with_breakdown(edited, "tool", "T2", 25, 40), "T2")
    assert edited.availability == (Availability("tool", "T2", 3, downtime=((10, 40),)),)


def test_a_twin_has_the_same_times_and_downtime_and_the_next_number():
    edited = with_twin_machine(paper_jobset(5, down("machine", "M3", 1, 2)), "M3")
    assert all(op.time_on("M5") == op.time_on("M3") for op in edited.operations)
    assert edited.availability_of("machine", "M5").downtime == ((1, 2),)
    assert edited.primary_only() == paper_jobset(5, down("machine", "M3", 1, 2)).primary_only()


def test_twins_of_a_named_machine_get_free_names():
    jobset = JobSet((operation("A", 1, Lathe=1),))
    edited = with_twin_machine(with_twin_machine(jobset, "Lathe"), "Lathe")
    assert edited.machines == ("Lathe", "Lathe twin", "Lathe twin 2")


def test_a_rush_job_copies_a_route():
    edited = with_rush_job(SET_5, "J4", ready=12)
    assert [(op.alternates, op.tools) for op in edited.routes["J6"]] == [
        (op.alternates, op.tools) for op in SET_5.routes["J4"]
    ]
    assert edited.availability == (Availability("job", "J6", ready=12),)
    assert with_rush_job(SET_5, "J4", " Urgent ").jobs[-1] == "Urgent"
    assert with_rush_job(JobSet((operation("0047", 1, M1=1),)), "0047").jobs[-1] == "0048"


@pytest.mark.parametrize(
    ("edit", "arguments", "message"),
    [
        (with_twin_machine, ["M9"], "no machine M9"),
        (with_breakdown, ["machine", "M1", 9, 3], "must end after it starts"),
        (with_breakdown, ["job", "J1", 3, 9], "a job has no downtime"),
        (with_tool_copy, ["T9"], "no tool T9"),
        (with_rush_job, ["J1", "j2"], "already a job j2"),
    ],
)
def test_an_impossible_edit_is_refused(edit, arguments, message):
    with pytest.raises(InputError, match=message):
        edit(SET_5, *arguments)


@pytest.mark.parametrize(
    ("edit", "arguments", "optimum"),
    [
        (hold_to_machine, ["J2", "M1", "1"], 44),
        (with_breakdown, ["machine", "M3", 10, 30], 44),
        (with_breakdown, ["tool", "T2", 10, 30], 66),
    ],
)
def test_edits_of_job_set_5_give_the_known_optima(edit, arguments, optimum):
    assert solve(edit(SET_5, *arguments)).makespan == optimum


PLANT = JobSet(
    (step("A", 1, M1=25, rates=(Rate("M1", 5, 2),)), step("A", 2, M2=7)),
    (Availability("machine", "M1", set_up_for="A"),),
    orders=[Order("A", quantity=10, due=50)],
    shifts=[shift("06:00", "07:00", machine="m1"), shift(on=2, machine="M3")],
    changeovers=[Changeover("", "", 4, machine="M1")],
    moves=[Move("part", "M2", "M1", 3)],
    routings=(step("Lid", 1, M1=3, rates=(Rate("M1", 0, 3),)),),
    start=MONDAY,
)


def test_a_twin_has_its_models_rows_in_every_table_and_a_name_that_none_uses():
    edited = with_twin_machine(PLANT, "M1")
    assert edited.machines == ("M1", "M4", "M2")
    assert edited.calendar_of("M4") == edited.calendar_of("M1") is not None
    assert edited.changeover_times.between("M4", "A", "B") == 4
    assert edited.move_times.between("part", "M4", "M2") == 3
    assert edited.availability_of("machine", "M4").set_up_for == "A"
    assert edited.operations[0].for_order("B", 1).time_on("M4") == 7


def test_a_new_order_is_scaled_and_keeps_the_family_of_the_job_that_it_copies():
    edited = with_order(PLANT, Order("B", quantity=20), like="a")
    assert [(op.alternates[0].time, edited.family_of(op)) for op in edited.routes["B"]] == [
        (45, "A"),
        (7, "A"),
    ]
    by_part = with_order(PLANT, Order("B", part="lid", quantity=4))
    assert [op.alternates for op in by_part.routes["B"]] == [(("M1", 12),)]
    with pytest.raises(InputError, match="Order B has no routing for part Cap"):
        with_order(PLANT, Order("B", part="Cap"))
