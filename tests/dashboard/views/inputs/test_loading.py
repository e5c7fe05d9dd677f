"""Next week's export opens with this week's answers."""

from dataclasses import replace
from datetime import datetime

import pytest

from dashboard.views.inputs.uploads import loading, other_readings
from dashboard.views.page import Page
from dashboard.workspace import table_edits
from tests.dashboard.planning import with_cell

ACROSS = b"Job,Machine 1,Time 1,Machine 2,Time 2,Qty,Due\nA,Saw,4,Mill,5,10,03/04/2099\n"
SET_UPS = b"Job,Op,Machine,Set-up,Time\nA,1,Saw,60,4\nA,2,Mill,30,5\n"
UNKNOWN = b"Kennung,Folge,Platz,Vorgabe\nA,10,Saw,4\nA,20,Mill,5\n"


@pytest.fixture
def page(desk):
    return Page(desk, settled=True)


def answer(page, value):
    upload = page.memory["upload"]
    loading.load(page, upload.answered(upload.error, value))


def test_every_answer_is_recalled_and_can_be_asked_again(page, desk):
    loading.load(page, loading.Upload("monday.csv", ACROSS))
    answer(page, "steps")
    answer(page, True)
    assert "least lateness" in loading.receipt_of(page).settings
    desk.change(start=datetime(2099, 3, 3, 6))
    loading.settle_date_order(page, "orders", False)

    loading.load(page, loading.Upload("next.csv", ACROSS.replace(b",10,03/04", b",2,03/05")))
    jobset, upload = desk.jobset(), loading.receipt_of(page).upload
    assert [operation.alternates[0].time for operation in jobset.operations] == [8, 10]
    assert jobset.clock.at(jobset.orders[0].due) == datetime(2099, 3, 6)
    assert len(upload.recalled) == 3
    loading.ask_again(page, upload)
    assert page.memory["upload"].error.doubt.option == "across"


def test_columns_are_recalled_for_the_same_headers_only(page, desk):
    loading.load(page, loading.Upload("monday.csv", UNKNOWN))
    answer(page, {"job": "Kennung", "operation": "Folge", "machine": "Platz", "time": "Vorgabe"})
    loading.load(page, loading.Upload("next.csv", UNKNOWN.replace(b"A,", b"B,")))
    assert desk.jobset().jobs == ("B",)
    loading.load(page, loading.Upload("other.csv", UNKNOWN.replace(b"Folge", b"Nummer")))
    assert desk.state.title == "next.csv"
    assert "upload" in page.memory


def leave_out_the_set_up(page):
    upload = loading.receipt_of(page).upload
    (option,) = other_readings.options_in(upload.plant.notices)
    loading.load(page, upload.read_with(upload.plant.key, option))


def times(desk):
    return [[time for _, time in operation.alternates] for operation in desk.jobset().operations]


def test_another_reading_keeps_the_edits_and_undo_takes_back_its_answer(page, desk):
    loading.load(page, loading.Upload("setups.csv", SET_UPS))
    matrix = table_edits.with_machine(desk.state.matrix, "Drill")
    desk.change(matrix=with_cell(matrix, 2, len(matrix[0]) - 1, "3"))
    desk.change(moves=[*desk.state["moves"], ["part", "", "", "2"]])
    desk.set(settings=replace(desk.state.settings, seed=9))
    edited = desk.state
    leave_out_the_set_up(page)
    assert (times(desk), desk.state.conflicts) == ([[4], [5, 3]], ())
    assert (desk.state["moves"], desk.state.settings) == (edited["moves"], edited.settings)
    desk.reset(keep_shop=True)
    assert times(desk) == [[4], [5]]

    desk.undo()
    desk.undo()
    assert desk.state == edited
    assert other_readings.options_in(loading.receipt_of(page).upload.plant.notices)
    loading.load(page, loading.Upload("next.csv", SET_UPS))
    assert times(desk) == [[64], [35]]


def test_uploaded_orders_keep_the_typed_weights_and_bring_none(page, desk):
    loading.load_side_table(page, "orders", "a.csv", b"job,due,weight\nJ1,9,1\nJ2,9,3\n")
    desk.change(orders=with_cell(desk.state["orders"], 1, 5, "7"))
    loading.load_side_table(page, "orders", "b.csv", b"job,due,weight\nJ1,8,2\nJ2,8,2\n")
    assert [(order.due, order.weight) for order in desk.jobset().orders] == [(8, 7), (8, 2)]
