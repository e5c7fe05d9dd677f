"""No column or sheet is passed over, and none that only describes raises a doubt."""

import pytest

from scheduler import read_jobset, write_jobset
from tests.files.makers import ROWS, load, table, xlsx

STEPS = "A,10,Saw,5", "A,20,Mill,6", "B,10,Saw,7", "B,20,Mill,8", "C,10,Mill,9"


def beside(header, cells, **options):
    rows = (f"{step},{cell}" for step, cell in zip(STEPS, cells.split("|"), strict=True))
    return load(table(f"Job,Op,Machine,Time,{header} / {' / '.join(rows)}"), **options)


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("X", "1|2|3|4|5"),
        ("X", "2027-03-04|2027-03-04|2027-03-05|2027-03-05|"),
        ("X", "red|red|blue|blue|red"),
        ("X", "|||Hold|"),
        ("X", "85%|90%|85%|100%|70%"),
        ("X", "Mill|Saw|Mill Saw||"),
        ("Spare name", "Mill|Mill|Saw|Saw|Saw"),
        ("Updated ETA", "2027-03-04|2027-03-04|2027-03-05|2027-03-05|"),
        ("Status", "On hold|On hold|On hold|On hold|On hold"),
        ("", "1|1|2|2|2"),
        ("Customer priority", "1|1|2|2|3"),
        ("Efficiency %", "85|85|85|85|85"),
    ],
)
def test_a_number_a_date_or_a_few_words_are_a_doubt_until_settled(header, cells):
    name = header or "Column E"
    (doubt,) = beside(header, cells).doubts
    assert (doubt.kind, f"'{name}'" in doubt) == ("unread_columns", True)
    assert not beside(header, cells, columns={"ignore": name}).doubts
    carried = beside(header, cells, columns={"carry": [name]})
    assert (carried.doubts, carried.carried_by("B", "20")) == (
        (),
        {name: cells.split("|")[3]} if cells.split("|")[3] else {},
    )


@pytest.mark.parametrize(
    ("header", "cells", "is_carried"),
    [
        ("Customer no.", "71|71|72|72|71", True),
        ("Drawing", "D1|D1|D2|D2|D3", True),
        ("Std cost", "1.5|2|3|4|5", True),
        ("Notes", "rush||||", True),
        ("Row ID", "701|702|703|704|705", True),
        ("X", "saw it to length|mill both flats|cut two blanks||face and drill", True),
        ("X", "1000|1000|1000|1000|1000", False),
        ("X", "||||", False),
    ],
)
def test_what_only_describes_is_none(header, cells, is_carried):
    jobset = beside(header, cells)
    assert (jobset.doubts, header in jobset.carried_by("A", "10")) == ((), is_carried)


def test_quantities_in_another_unit_are_a_doubt():
    text = "Job,Op,Machine,Minutes per piece,Quantity ({}) / A,10,Saw,2,4"
    assert "'Quantity (dozen)'" in load(table(text.format("dozen"))).doubts[0]
    assert not load(table(text.format("pcs"))).doubts


def test_several_columns_make_one_doubt():
    (doubt,) = beside("X,Y", "1,a|2,a|3,b|4,b|5,b").doubts
    assert "Columns 'X', 'Y' are not read" in doubt


def test_finished_work_stays_a_doubt_under_a_saved_recipe(read, tmp_path):
    text = table("Job,Op,Machine,Time,Z / A,10,Saw,5,Complete / A,20,Mill,6,Open")
    read(text, save_recipe=tmp_path / "r.toml")
    assert [doubt.kind for doubt in read(text, recipe=tmp_path / "r.toml").doubts] == ["progress"]


@pytest.mark.parametrize(
    ("cell", "kinds"), [("2027-03-04", ["unread_sheet"]), ("M2", ["unread_sheet"]), ("Hello", [])]
)
def test_a_sheet_of_dates_or_machines_is_a_doubt(read, tmp_path, cell, kinds):
    data = xlsx({"Work": ROWS, "More": [["What", "Why"], [cell, "x"]]})
    assert [doubt.kind for doubt in read(data, save_recipe=tmp_path / "r").doubts] == kinds
    assert not read(data, recipe=tmp_path / "r").doubts


def test_text_goes_with_its_order_or_operation_and_through_a_workbook(read, tmp_path):
    jobs = "Part,Op,Machine,Time,Description / P,1,Saw,5,=cut / P,2,Mill,6,007"
    jobset = read(table(jobs), orders=table("Order,Part,Customer / A,P,Acme / B,P,"))
    write_jobset(jobset, tmp_path / "a.xlsx")
    for each in jobset, read_jobset(tmp_path / "a.xlsx"):
        assert each.carried_by("A") == {"Customer": "Acme"}
        assert each.carried_by("A", "1") == {"Customer": "Acme", "Description": "=cut"}
        assert (each.carried_by("B", "2"), each.doubts) == ({"Description": "007"}, ())
