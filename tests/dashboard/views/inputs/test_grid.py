"""The grid's side on the server: edits arrive once, and each form leads back to its table."""

from hashlib import sha256

import pytest

from dashboard.views.inputs.grid.component import TABULATOR_FOLDER
from dashboard.views.inputs.grid.forms import Pairs, ShownTable
from dashboard.views.inputs.grid.operation_forms import ByMachine, SideBySide, suits_side_by_side
from dashboard.views.inputs.grid.receiver import Receiver
from dashboard.workspace.table_edits import TEMPLATE, machines_of
from sample_jobsets import SAMPLES
from scheduler import InputError
from scheduler.files import jobset_from_tables, jobset_to_matrix, read_jobset

CHANGEOVERS = [
    ["machine", "from", "to", "time"],
    ["M1", "A", "B", "5"],
    ["", "a", "B", "45"],
    ["", "", "", "20"],
]


def version_of(form, table):
    return ShownTable(form, form.shown(table), table)


def typed(version, row, column, text):
    view = [list(cells) for cells in version.view]
    view[row][column] = text
    return version.with_view(view)


def message(receiver, version, *edits, base=None):
    return {"receiver": receiver.id, "chain": "c", "version": version, "base": base, "edits": edits}


def writing(row, *texts):
    return {"cells": [[row, column, text] for column, text in enumerate(texts)]}


def tables(receiver, message):
    """Before and after each edit that is taken."""
    return [each[1:] for each in receiver.new_edits(message, lambda: TEMPLATE)]


def test_an_edit_that_is_sent_again_is_taken_once():
    receiver = Receiver()
    version, _ = receiver.offer(ByMachine("matrix"), TEMPLATE)
    first, second = writing(5, "J3", "1"), {"at": 1, "remove": 2, "insert": 1}
    [(before, after)] = tables(receiver, message(receiver, version, first))
    [(then, last)] = tables(receiver, message(receiver, version, first, second))
    assert (before, then) == (TEMPLATE, after)
    assert [row[0] for row in last[1:]] == ["", "J2", "J2", "J3"]


def test_an_edit_is_made_on_the_version_that_the_tab_saw():
    receiver = Receiver()
    version, _ = receiver.offer(ByMachine("matrix"), TEMPLATE)
    receiver.offer(ByMachine("matrix"), TEMPLATE[:2])
    [(before, _)] = tables(receiver, message(receiver, version, writing(1, "J0")))
    assert before == TEMPLATE


@pytest.mark.parametrize("form", [ByMachine("matrix"), SideBySide("matrix")])
def test_what_is_typed_after_undo_goes_into_the_table_that_undo_left(form):
    receiver, history = Receiver(), [TEMPLATE]
    version, _ = receiver.offer(form, TEMPLATE)
    edits = writing(1, "J9", "7"), {"action": "undo"}, writing(1, "J8")
    taking = receiver.new_edits(message(receiver, version, *edits), lambda: history[-1])
    for edit, before, after in taking:
        assert before == history[-1]  # so that nothing can clash
        history = history[:-1] if "action" in edit else [*history, after]
    assert history[1:] == [[TEMPLATE[0], ["J8", *TEMPLATE[1][1:]], *TEMPLATE[2:]]]


def test_after_a_restart_edits_count_only_with_their_table():
    old, new = Receiver(), Receiver()
    version, _ = old.offer(ByMachine("matrix"), TEMPLATE)
    new.offer(ByMachine("matrix"), TEMPLATE)
    edit = writing(1, "J0")
    assert not tables(new, message(old, version, edit))
    [(before, after)] = tables(new, message(new, version, edit, base=TEMPLATE))
    assert (before, after[1][0]) == (TEMPLATE, "J0")


def test_a_row_wider_than_the_table_brings_new_machines():
    receiver = Receiver()
    version, _ = receiver.offer(ByMachine("matrix"), TEMPLATE)
    edit = writing(7, "J3", "1", "", "M5", "1", "2", "3", "4", "5")
    [(_, after)] = tables(receiver, message(receiver, version, edit))
    assert jobset_from_tables(after).find("J3", "1").alternates[0] == ("M5", 5)


# Of `dist/` in the npm package tabulator-tables@6.3.1. The page loads no other file of it.
TABULATOR_RELEASE = {
    "css/tabulator.min.css": "a46d8051944c745cae8a7976b4fb9d93d894d20876a4521cc4f6f035cfef52ea",
    "js/tabulator.min.js": "e952272c3b2afa4ebb60cef5db8cbe9cbaabaa52b50c3cd3d22993ca5215a6ff",
}


def test_tabulator_is_its_makers_release():
    files = {name: (TABULATOR_FOLDER / name).read_bytes() for name in TABULATOR_RELEASE}
    assert {name: sha256(data).hexdigest() for name, data in files.items()} == TABULATOR_RELEASE


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.path.name)
def test_rows_typed_side_by_side_mean_what_the_matrix_does(sample):
    matrix = jobset_to_matrix(read_jobset(sample.path))
    form = SideBySide("matrix")
    assert version_of(form, matrix[:1]).with_view(form.shown(matrix)).table == matrix


def test_only_many_machines_are_shown_side_by_side():
    gearbox = next(sample for sample in SAMPLES if "gearbox" in sample.path.name)
    assert suits_side_by_side(jobset_to_matrix(read_jobset(gearbox.path)))
    assert not suits_side_by_side(TEMPLATE)


def test_a_mistyped_machine_leaves_no_column_behind():
    mistyped = typed(version_of(SideBySide("matrix"), TEMPLATE), 1, 5, "Lath")
    assert machines_of(typed(mistyped, 1, 5, "Lathe").table) == ["M1", "M2", "M3", "Lathe"]


@pytest.mark.parametrize(("column", "text"), [(5, ""), (6, ""), (5, "M1")])
def test_half_a_pair_or_a_machine_twice_is_a_mistake(column, text):
    with pytest.raises(InputError):
        jobset_from_tables(typed(version_of(SideBySide("matrix"), TEMPLATE), 1, column, text).table)


def test_a_bad_time_is_found_side_by_side():
    version = typed(version_of(SideBySide("matrix"), TEMPLATE), 2, 6, "soon")
    assert version.form.place(version, 2, version.table[2].index("soon")) == (2, 6)


def test_a_matrix_changes_only_the_rows_of_its_owner():
    version = version_of(Pairs("changeovers", ("",), ("", "A", "B")), CHANGEOVERS)
    assert version.view[1:] == [["Any", "20", "", ""], ["A", "", "", "45"], ["B", "", "", ""]]
    assert version.form.place(version, 2, 3) == (2, 3)
    edited = typed(typed(typed(version, 2, 3, "50"), 1, 1, ""), 3, 2, "9")
    assert edited.table[1:] == [["M1", "A", "B", "5"], ["", "a", "B", "50"], ["", "B", "A", "9"]]
