"""Next week's export opens with this week's answers."""

from datetime import datetime

import pytest

from dashboard.views.inputs.uploads import loading
from dashboard.views.page import Page
from scheduler.files import with_date_order

ACROSS = b"Job,Machine 1,Time 1,Machine 2,Time 2,Qty,Due\nA,Saw,4,Mill,5,10,03/04/2099\n"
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
    orders = with_date_order("orders", desk.state.table("orders"), False)
    desk.change(start=datetime(2099, 3, 3, 6), orders=orders)
    loading.remember_date_order(page, "orders", False)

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
