"""Next week's export opens with this week's recipe."""

from dataclasses import replace
from datetime import datetime
from hashlib import sha256

import pytest

from dashboard.views.inputs.uploads import loading
from dashboard.views.page import Page
from dashboard.workspace import recipes, table_edits
from dashboard.workspace.state import KeptRecipe
from scheduler import InputError
from scheduler.files.cells.headers.header import key_of
from tests.browser.test_uploads import workbook
from tests.dashboard.planning import with_cell

ACROSS = b"Job,Machine 1,Time 1,Machine 2,Time 2,Qty,Due\nA,Saw,4,Mill,5,10,03/04/2099\n"
SET_UPS = b"Job,Op,Machine,Set-up,Time\nA,1,Saw,60,4\nA,2,Mill,30,5\n"
UNKNOWN = b"Kennung,Folge,Platz,Vorgabe\nA,10,Saw,4\nA,20,Mill,5\n"
MEANINGS = {"Kennung": "job", "Folge": "operation", "Platz": "machine", "Vorgabe": "time"}


@pytest.fixture
def page(desk):
    return Page(desk, settled=True)


def map_so(page, meanings=(), **answers):
    upload = loading.waiting(page)
    recipe = upload.plant.recipe
    for header, meaning in dict(meanings).items():
        recipe = recipe.with_meaning(upload.table, header, meaning)
    for name, value in answers.items():
        recipe = recipe.with_answer(upload.table, name, value)
    loading.confirm(page, upload.read_with(recipe))


def times(desk):
    return [[time for _, time in operation.alternates] for operation in desk.jobset().operations]


def due_day(desk):
    return desk.state["orders"][1][4]


def test_every_answer_is_recalled(page, desk):
    loading.load(page, "jobset", "monday.csv", ACROSS)
    assert desk.state.title != "monday.csv"
    map_so(page, across="steps", per_piece=True, day_first=False)
    assert "least lateness" in loading.receipt_of(page).settings
    desk.change(start=datetime(2099, 3, 3, 6))
    loading.load(page, "jobset", "next.csv", ACROSS.replace(b",10,03/04", b",2,03/05"))
    assert (times(desk), due_day(desk)) == ([[8], [10]], "2099-03-05")
    assert loading.receipt_of(page).recalled


def test_a_date_order_that_the_cells_showed_is_recalled(page, desk):
    loading.load(page, "jobset", "monday.csv", ACROSS.replace(b"03/04", b"23/04"))
    map_so(page)
    loading.load(page, "jobset", "next.csv", ACROSS)
    assert (desk.state.title, due_day(desk), desk.state.doubts) == ("next.csv", "2099-04-03", ())


def test_a_recipe_outlasts_a_sample_and_asks_only_about_a_new_column(page, desk):
    loading.load(page, "jobset", "monday.csv", UNKNOWN)
    map_so(page, MEANINGS)
    loading.load_sample(page, "Paper job set 1")
    loading.load(page, "jobset", "next.csv", b"Vorgabe,Platz,Folge,Kennung\n4,Saw,10,B\n")
    assert desk.jobset().jobs == ("B",)

    more = b"Kennung,Folge,Platz,Vorgabe,Z9\nC,10,Saw,4,7\nC,20,Mill,5,2\n"
    loading.load(page, "jobset", "more.csv", more)
    (doubt,) = loading.waiting(page).plant.doubts
    assert (doubt.confirm.value, desk.state.title) == (("Z9",), "next.csv")
    map_so(page)
    for data in more, UNKNOWN:
        loading.load(page, "jobset", "again.csv", data)
        assert (loading.waiting(page), len(desk.state.recipes)) == (None, 1)


def test_a_column_that_the_recipe_needs_is_named(page):
    wide = b"Kennung,Folge,Platz,Vorgabe,K5,K6,K7\nA,10,Saw,4,1,2,3\nA,20,Mill,5,4,5,6\n"
    loading.load(page, "jobset", "monday.csv", wide)
    map_so(page, MEANINGS)
    loading.load(page, "jobset", "next.csv", b"Kennung,Folge,Platz,K5,K6,K7\nA,10,Saw,1,2,3\n")
    assert "no column 'Vorgabe'" in loading.waiting(page).mistakes[0]


@pytest.mark.parametrize("largest", [0, loading.LARGEST_KEPT])
def test_another_mapping_keeps_the_edits_and_undo_takes_back_its_recipe(
    page, desk, monkeypatch, largest
):
    monkeypatch.setattr(loading, "LARGEST_KEPT", largest)
    loading.load(page, "jobset", "setups.csv", SET_UPS)
    matrix = table_edits.with_machine(desk.state.matrix, "Drill")
    desk.change(matrix=with_cell(matrix, 2, len(matrix[0]) - 1, "3"))
    desk.change(moves=[*desk.state["moves"], ["part", "", "", "2"]])
    desk.set(settings=replace(desk.state.settings, seed=9))
    edited = desk.state
    loading.map_again(page, "jobset")
    map_so(page, {"Set-up": "carry"})
    assert (times(desk), desk.state.conflicts) == ([[4], [5, 3]], ())
    assert (desk.state["moves"], desk.state.settings) == (edited["moves"], edited.settings)
    assert desk.jobset().carried_by("A", "2") == {"Set-up": "30"}
    desk.reset(keep_shop=True)
    assert times(desk) == [[4], [5]]

    desk.undo()
    desk.undo()
    assert (desk.state, loading.data_of(page, "jobset")) == (edited, SET_UPS)
    assert bool(loading.data_of(Page(desk, settled=True), "jobset")) == bool(largest)
    loading.load(page, "jobset", "next.csv", SET_UPS)
    assert times(desk) == [[64], [35]]


def test_a_side_table_is_mapped_recalled_and_mapped_again_around_its_edits(page, desk):
    data = b"K1,K2,K3,K4\nJ1,9,20,Acme\nJ2,8,30,Bolt\n"
    loading.load(page, "orders", "a.csv", data)
    map_so(page, {"K1": "job", "K2": "due", "K4": "carry"})
    loading.load(page, "orders", "b.csv", data.replace(b"Acme", b""))
    assert [desk.jobset().carried_by(job) for job in ("J1", "J2")] == [{}, {"K4": "Bolt"}]
    assert [notice.text for notice in desk.state.notices] == ["b.csv was read as last time."]
    desk.change(orders=with_cell(desk.state["orders"], 1, 3, "2"))
    loading.map_again(page, "orders")
    map_so(page, {"K3": "due", "K4": "ignore"})
    assert [(order.ready, order.due) for order in desk.jobset().orders] == [(2, 20), (0, 30)]
    assert (desk.state.carried, desk.state.conflicts) == ([], ())


def test_uploaded_orders_keep_the_typed_weights_and_bring_none(page, desk):
    loading.load(page, "orders", "a.csv", b"job,due,weight\nJ1,9,1\nJ2,9,3\n")
    desk.change(orders=with_cell(desk.state["orders"], 1, 5, "7"))
    loading.load(page, "orders", "b.csv", b"job,due,weight\nJ1,8,2\nJ2,8,2\n")
    assert [(order.due, order.weight) for order in desk.jobset().orders] == [(8, 7), (8, 2)]


def headers_key(data):
    return key_of(data.decode().splitlines()[0].split(","))


@pytest.mark.parametrize(
    ("data", "answers", "expected"),
    [
        (UNKNOWN, {"columns": {"tool": ""} | {f: h for h, f in MEANINGS.items()}}, [[4], [5]]),
        (SET_UPS, {"options": ["--column setup="]}, [[4], [5]]),
        (ACROSS, {"across": "steps", "per_piece": True, "day_first": True}, [[40], [50]]),
    ],
)
def test_answers_of_format_2_become_a_recipe(page, desk, data, answers, expected):
    desk.set(answers={headers_key(data): answers}, start=datetime(2099, 1, 5))
    loading.load(page, "jobset", "next.csv", data)
    desk.set(start=datetime(2099, 1, 5))
    assert (times(desk), desk.state.answers, len(desk.state.recipes)) == (expected, {}, 1)


def test_format_2_also_kept_a_sheet_and_a_side_tables_date_order(page, desk):
    rows = [["job", "operation", "machine", "time"], ["A", 1, "Saw", 4], ["A", 2, "Saw", 5]]
    of_orders = f"orders {sha256(b'job,due').hexdigest()[:16]}"
    sheet = {key_of(["Early", "Late"]): {"sheet": "Late"}}
    desk.set(answers=sheet | {of_orders: {"day_first": False}})
    book = workbook(Early=rows, Late=rows[:2], Notes=[["Hello"]])
    loading.load(page, "jobset", "weeks.xlsx", book)
    assert times(desk) == [[4]]
    loading.load(page, "orders", "orders.csv", b"job,due\nA,03/04/2099\n")
    assert due_day(desk) == "2099-03-04"


def test_the_oldest_recipe_makes_room(desk):
    known = tuple(KeptRecipe("a.csv", "jobset", str(n)) for n in range(recipes.MOST_RECIPES))
    new = KeptRecipe("b.csv", "jobset", "new")
    assert recipes.with_recipe(replace(desk.state, recipes=known), new) == (*known[1:], new)


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"\xff\xfe", "UTF-8"), (b"[jobset]\nguess = false", "no column"), (b"#" * 500_001, "large")],
    ids=["binary", "no columns", "large"],
)
def test_a_file_that_is_no_recipe_is_refused(data, cause):
    with pytest.raises(InputError, match=cause):
        recipes.uploaded("a.toml", data)
