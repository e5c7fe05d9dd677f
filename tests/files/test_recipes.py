"""A recipe is saved, edited, found again, and reads the next export without a guess."""

import csv
import io
from random import Random

import pytest

from scheduler import InputError, read_jobset
from scheduler.files import FORMS, load_plant, parse_recipe, recipe_for, recipe_text
from tests.files.makers import ROUTES, ROWS, routes, table, times, xlsx
from tests.plants import START

CODED = table(
    "Z1,Z2,Z3,Z4,Z5,Z6,Z7,Z8 / A,10,Saw,0.5,4,15/03/2027,Acme,3 / A,20,Mill,1,4,15/03/2027,Acme,1 "
    "/ B,10,Mill,2,1,04/03/2027,Bolt,1"
)
FIELDS = "job", "operation", "machine", "time_per_piece", "quantity", "due", "carry"
COLUMNS = {field: f"Z{number}" for number, field in enumerate(FIELDS, start=1)}


def shuffled(text, seed=1):
    rows = list(csv.reader(io.StringIO(text)))
    order = Random(seed).sample(range(len(rows[0])), len(rows[0]))
    out = io.StringIO()
    csv.writer(out).writerows([row[column] for column in order] for row in rows)
    return out.getvalue()


@pytest.fixture
def recipe(tmp_path):
    return tmp_path / "erp.toml"


@pytest.fixture
def monday(read, recipe):
    return read(CODED, columns=COLUMNS, unit="hours", start=START, save_recipe=recipe)


def test_the_next_export_needs_no_answer_in_any_order_of_columns(read, recipe, monday):
    assert [doubt.kind for doubt in monday.doubts] == ["unread_columns"]
    tuesday = read(shuffled(CODED), recipe=recipe, start=START, strict=True)
    assert (tuesday, times(tuesday)) == (monday, [120, 240, 120])
    assert tuesday.carried_by("B") == {"Z7": "Bolt"}


def test_a_saved_recipe_names_each_column_once(read, recipe):
    text = table("Order,Op,Work centre,Machine,Run hrs/pc,Qty,Customer,Site / A,1,Saws,,2,3,Acme,7")
    read(text, save_recipe=recipe)
    own = parse_recipe(recipe.read_text())["jobset"]
    fields = "job", "operation", "machine", "time_per_piece", "quantity"
    headers = "Order", "Op", "Work centre", "Run hrs/pc", "Qty"
    assert own.columns == {field: (header,) for field, header in zip(fields, headers, strict=True)}
    assert (own.carry, own.ignore, own.idle) == (("Customer",), (), ("Machine", "Site"))


def test_the_order_of_day_and_month_is_remembered(read, recipe, monday):
    tuesday = read(CODED.replace("15/03", "05/03"), recipe=recipe, start=START)
    assert tuesday.order_of("B").due == monday.order_of("B").due


@pytest.mark.usefixtures("monday")
def test_a_lacking_column_is_an_error_and_a_new_one_a_doubt(read, refused, recipe):
    assert "no column 'Z5' to use as the quantity" in refused(
        CODED.replace("Z5", "Y"), recipe=recipe
    )
    (doubt,) = read(CODED.replace("Z8", "Z9"), recipe=recipe, start=START).doubts
    assert (doubt.kind, "'Z9'" in doubt.text) == ("unread_columns", True)
    assert (
        read(CODED.replace("Z8", "Wait (h)"), recipe=recipe, start=START).operations[0].wait == 180
    )


@pytest.mark.usefixtures("monday")
def test_options_win(read, recipe):
    jobset = read(
        CODED, recipe=recipe, start=START, unit="minutes", columns={"quantity": "", "setup": "Z8"}
    )
    assert (times(jobset), jobset.doubts) == ([3.5, 2, 3], ())


@pytest.mark.parametrize(
    ("text", "answers"),
    [
        ("Job,Op,Saw (h),Mill (h) / A,1,5,6 / A,2,,7", {}),
        ("Job,Saw,Mill / A,5,6 / B,7,8", {"across": "steps"}),
        ("Job,Op 1 machine,Op 1 time,Op 1 setup,Op 2 machine,Op 2 time / A,Saw,5,1,Mill,6", {}),
        ("Part,Op,Tool 1,Tool 2,Machine,Time,Alt machine,Alt time / A,1,T1,T2,Saw,5,Mill,6", {}),
        ("Job,Op,Time,M1,M2 / A,1,5,x, / A,2,6,x,x", {}),
        ("ID,Machines / J1_O1,M1:5;M2:6 / J1_O2,M2:7", {}),
        ("Op,Machine,Time / 10,Saw,5 / 20,Mill,6", {}),
        ("Job,Op,Machine,Time,Qty / A,1,Saw,5,3", {}),
    ],
)
@pytest.mark.parametrize("seed", [1, 2])
def test_every_layout_keeps_its_meaning_when_its_columns_move(read, recipe, text, answers, seed):
    first = read(table(text), save_recipe=recipe, **answers)
    assert read(shuffled(table(text), seed), recipe=recipe, strict=True) == first


def test_a_column_of_any_table_can_be_named(read, refused, recipe):
    files = {"orders": "A,B\nJ1,30\n", "shifts": "X,Y,Z\nMon,6,14\n", "start": START}
    columns = {"orders.job": "A", "orders.due": "B"}
    columns |= {"shifts.days": "X", "shifts.from": "Y", "shifts.to": "Z"}
    jobset = read(columns=columns, save_recipe=recipe, **files)
    assert (jobset.orders[0].due, jobset.shifts[0].end.hour) == (30, 14)
    assert read(recipe=recipe, **files) == jobset
    assert {doubt.kind for doubt in read(recipe=recipe).doubts} == {"missing_table"}
    assert not load_plant(xlsx({"Work": ROWS}), "a", parse_recipe(recipe.read_text())).doubts
    assert "no such table" in refused(columns={"moves.time": "T"})
    assert "the nearest is 'orders'" in refused(columns={"order.due": "B"})


def test_sheets_are_found_again_under_other_names(read, recipe):
    def book(day):
        return xlsx({f"Work {day}": ROWS, f"Dates {day}": [["X", "Y"], ["J1", 30]]})

    plant = load_plant(book("Mon"), "a.xlsx")
    edited = plant.recipe.with_sheet("Dates Mon", "orders")
    edited = edited.with_meaning("orders", "X", "job").with_meaning("orders", "Y", "due")
    recipe.write_text(recipe_text(load_plant(book("Mon"), "a.xlsx", edited).recipe))
    tuesday = read(book("Tue"), recipe=recipe, strict=True)
    assert (routes(tuesday), tuesday.orders[0].due) == (ROUTES, 30)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ('[jobset]\nacross = "steps\n', "line 2"),
        ("[jobset]\ncarry = [", "line 2"),
        ("[jobset]\n[order]\n", "Line 2 of the recipe: 'order' is not a table"),
        ('[orders.columns]\njob = "A"\n[jobset.columns]\njob = "A"\ntme = "B"', "Line 5"),
        ('[jobset]\n\ncolums.job = "A"', "Line 3 of the recipe: 'colums' is not a setting"),
        ("[jobset.columns]\n# a note\njob = 3", "Line 3 of the recipe: job is 3"),
        ('[jobset.columns]\njob = ["A", "B"]', "Give one text"),
        ('[jobset.units]\ntime = "weeks"', "Line 2 of the recipe: The unit of time is 'weeks'"),
        ('[jobset]\nper_piece = "yes"', "Use false or true"),
        ('[jobset.columns]\njob = "A"\nmachine = "A"', "Line 3 of the recipe: 'A' is both"),
        ("jobset = 3", "Line 1 of the recipe: jobset is a section"),
        ("# nothing", "empty"),
    ],
)
def test_a_bad_recipe_names_its_line_and_cause(refused, recipe, text, said):
    recipe.write_text(text)
    assert said in refused(recipe=recipe)


def test_a_recipe_holds_any_header():
    data = 'Job,Op,Machine,"Zeit ""é"" = [x]\n# y",Note\\\nA,1,Saw,5,a\n'.encode()
    plant = load_plant(data, "a.csv")
    edited = plant.recipe.with_meaning("jobset", plant.mapped[0].headers[3], "time")
    assert parse_recipe(recipe_text(edited)) == edited
    assert times(load_plant(data, "a.csv", edited).jobset) == [5]


def test_a_strict_read_saves_no_recipe_and_none_replaces_the_input(refused, recipe, tmp_path):
    assert "'Z8'" in refused(CODED, columns=COLUMNS, start=START, strict=True, save_recipe=recipe)
    assert not recipe.exists()
    with pytest.raises(InputError, match="something else than a recipe"):
        read_jobset(tmp_path / "jobs", columns=COLUMNS, save_recipe=tmp_path / "jobs")


@pytest.mark.usefixtures("monday")
def test_it_is_found_again_by_the_headers(recipe):
    known = [
        load_plant(b"Job,Op,Machine,Time\nA,1,M,5\n", "a").recipe,
        parse_recipe(recipe.read_text()),
    ]
    for text in shuffled(CODED), CODED.replace("Z8", "Z9"):
        assert recipe_for(text.encode(), "a.csv", known) is known[1]
    assert recipe_for(CODED.replace("Z", "Y").encode(), "a.csv", known) is None


def test_the_page_maps_column_by_column_and_nothing_is_guessed_meanwhile():
    plant = load_plant(CODED.encode(), "a.csv")
    for field, header in COLUMNS.items():
        assert (plant.matrix is None) == (field in FIELDS[:4])
        plant = load_plant(
            CODED.encode(), "a.csv", plant.recipe.with_meaning("jobset", header, field)
        )
    assert plant.mapped[0].meanings == [*FIELDS, ""]
    assert plant.tables["orders"][1][:5] == ["A", "", "4", "", "2027-03-15"]


MAPPED = [
    ("jobset", CODED),
    ("jobset", table("job,operation,tool,setup,primary,M1,M2 / A,1,T1,2,M1,5,6 / A,2,,,M2,,7")),
    ("jobset", table("Job,Op 1 machine,Op 1 time,Op 2 machine,Op 2 time / A,Saw,5,Mill,6")),
    ("jobset", table("Job,Op,Machine,Time / A,1,M1,5,M2,6 / ,2,M2,7")),
    ("jobset", table("Op,Time,M1,M2,Note / 1,5,x,,a / 2,6,x,x,b")),
    ("orders", table("Ref,Part,Qty,Due,Who / A1,P,2,04/03/2027,x / A2,P,,15,y")),
    ("shifts", table("Machine,Day,From,To,Type,Mon / M1,Mon,6,14,Work,x / ,Tue,7.5,8,Break,")),
    ("availability", table("Machine,Date,From,To / M1,2027-03-02,06:00,07:00")),
    ("changeovers", table("From,To,Time,Cost / A,B,5,1")),
]


@pytest.mark.parametrize(("name", "text"), MAPPED)
def test_any_choice_of_meanings_is_read_or_explained_and_can_be_saved(name, text):
    random, meanings = Random(1), [*FORMS[name].fields, "carry", "ignore", ""]
    for _ in range(60):
        plant = load_plant(text.encode(), "a.csv", table=name)
        for _ in range(3):
            header = random.choice(plant.mapped[0].headers)
            edited = plant.recipe.with_meaning(name, header, random.choice(meanings))
            plant = load_plant(text.encode(), "a.csv", edited, name)
            assert plant.problems or plant.jobset or name in plant.tables
            assert parse_recipe(recipe_text(plant.recipe))[name] == plant.recipe[name]


@pytest.mark.parametrize(
    ("header", "first", "then"),
    [("Status", "Open", "Done"), ("Z", "", "4"), ("UoM", "ea", "Dozen")],
)
def test_a_column_that_said_nothing_is_judged_anew(read, recipe, header, first, then):
    text = table(f"Job,Op,Machine,Time each,Qty,{header} / A,1,Saw,5,2,{first} / B,1,Saw,5,2,{{}}")
    read(text.format(first), save_recipe=recipe, strict=True)
    assert f"'{header}'" in read(text.format(then), recipe=recipe).doubts[0]


def test_a_recipe_for_one_job_does_not_merge_several(read, recipe):
    read(table("Op,Machine,Time / 10,Saw,3"), save_recipe=recipe)
    several = table("Job,Op,Machine,Time / A,10,Saw,3 / B,10,Mill,4")
    assert "'Job'" in read(several, recipe=recipe).doubts[-1]


def test_decimal_hours_are_remembered(read, recipe):
    read(shifts=table("Days,From,To / Mon,6.50,14.75"), start=START, save_recipe=recipe)
    again = read(shifts=table("Days,From,To / Mon,6.50,14.25"), start=START, recipe=recipe)
    assert again.shifts[0].start.minute == 30


def test_no_other_sheet_is_taken_for_a_lacking_one(read, refused, recipe):
    holidays, invoices = [["Date"], ["2027-03-03"]], [["Date", "Amount"], ["2027-03-04", 5]]
    read(xlsx({"Wk9": ROWS, "Holidays": holidays}), start=START, save_recipe=recipe)
    data = xlsx({"Wk9": ROWS, "Wk10": ROWS, "Invoices": invoices})
    jobset = read(data, start=START, recipe=recipe)
    assert (jobset.shifts, jobset.doubts[0].kind) == ((), "missing_table")
    assert "'Wk10', 'Invoices'" in jobset.doubts[1]
    assert "no sheet 'Nope'" in refused(data, recipe=recipe, sheet="Nope")
