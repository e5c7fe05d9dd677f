"""A table of text that the planner edits in place."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
import streamlit as st

from dashboard.views.page import Page
from dashboard.workspace.table_edits import column_id, with_grid_edits
from scheduler.files import Table

ROW_HEIGHT = 29
OVERWRITTEN = (
    "This workspace was changed in another tab, and your edit has replaced that change. "
    "Undo brings it back."
)


def show_grid(page: Page, name: str, columns: Sequence[Any], height: int, description: str) -> None:
    """Every cell is text, so a mistyped number stays in its cell to be named and mended."""
    table = page.desk.state.table(name)

    def write(edited: Table) -> None:
        if not page.desk.edit(name, page.fields[name].value, edited):
            page.problems[name] = (OVERWRITTEN,)

    # The widget records its edits against the table that it began with, so that table stays
    # its input for life. Feeding it its own output would lose every second edit.
    key = page.field(name, table, write, read=lambda edits: with_grid_edits(table, edits))
    ids = [column_id(position) for position in range(len(table[0]))]
    st.data_editor(
        page.cached(name, (key,), lambda: pd.DataFrame(table[1:], columns=ids, dtype="string")),
        key=key,
        column_config=dict(zip(ids, columns, strict=True)),
        num_rows="dynamic",
        hide_index=True,
        height=height,
        row_height=ROW_HEIGHT,
        placeholder="",
        alt=description,
    )
