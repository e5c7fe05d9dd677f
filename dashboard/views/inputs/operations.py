"""The Operations tab, and the choice of its columns."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from dashboard.views.inputs.grid.component import show_grid
from dashboard.views.inputs.grid.operation_forms import ByMachine, SideBySide, suits_side_by_side
from dashboard.views.inputs.uploads import loading
from dashboard.views.inputs.uploads.upload import JOBSET
from dashboard.views.page import Page
from dashboard.workspace import table_edits
from dashboard.workspace.state import notices_of
from scheduler import InputError
from scheduler.files import Table, table_csv

OPTIONAL_COLUMNS = {
    "setup": "Set-up time",
    "per": "Time per piece",
    "family": "Family, for changeovers",
    "wait": "Wait afterwards",
}


def show(page: Page, height: int) -> None:
    machines = tuple(table_edits.machines_of(page.desk.state.matrix))
    form = SideBySide("matrix", machines) if _is_side_by_side(page) else ByMachine("matrix")
    description = "Operations and their machine times"
    show_grid(page, form, description, lambda block, row: _paste(page, block, row), height)


def _is_side_by_side(page: Page) -> bool:
    """Decided for each job set as it was loaded, so that no edit changes the form."""
    state = page.desk.state
    if page.memory.get("form chosen for") != state.source:
        page.memory["form chosen for"] = state.source
        page.memory["side by side"] = suits_side_by_side(state.loaded["matrix"])
    return bool(page.memory["side by side"])


def _paste(page: Page, block: Table, row: int) -> None:
    """A block with its own header is read as a file is."""
    state = page.desk.state
    if not table_edits.filled_rows(state.matrix):
        loading.load(page, JOBSET, "Pasted table", table_csv(block))
        return
    plant = loading.pasted(JOBSET, block)
    if any(map(table_edits.filled_rows, plant.tables.values())) or plant.unit not in (
        None,
        state.unit,
    ):
        raise InputError(
            "Nothing was pasted: the block brings its own orders or its own unit of time. "
            "Press Empty table first, or leave those out."
        )
    page.desk.change(
        matrix=table_edits.with_matrix_at(state.matrix, row, plant.matrix or []),
        notices=tuple(dict.fromkeys(state.notices + notices_of(plant.notices, plant.doubts))),
    )


def show_column_choice(page: Page) -> None:
    desk, matrix = page.desk, page.desk.state.matrix
    shown = table_edits.optional_columns(matrix)

    def check(label: str, value: bool, write: Callable[[bool], object], **options: Any) -> None:
        st.checkbox(label, value, key=page.field(label, value, write), **options)

    def show_column(name: str, wanted: bool) -> None:
        now = desk.state.matrix
        names = {*table_edits.optional_columns(now), name} - (set() if wanted else {name})
        desk.change(matrix=table_edits.rearranged(now, names, ()))

    def list_by_part(wanted: bool) -> None:
        header, *rows = desk.state.matrix
        desk.change(matrix=[["part" if wanted else "job", *header[1:]], *rows])

    with st.popover("Columns"), st.container(gap="xxsmall"):
        check(
            "Alternates side by side",
            _is_side_by_side(page),
            lambda wanted: page.memory.update({"side by side": wanted}),
        )
        check(
            "Routings by part, for the orders to copy", table_edits.is_by_part(matrix), list_by_part
        )
        for name, label in OPTIONAL_COLUMNS.items():
            in_use = any(table_edits.cells_of(matrix, name))
            check(label, name in shown, partial(show_column, name), disabled=in_use)
        if shown:
            st.caption("A column can be put away once it is empty.")
