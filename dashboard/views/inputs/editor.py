"""The job set's tables in three tabs, what is wrong with them, and what can be done with them."""

from collections.abc import Sequence

import streamlit as st

from dashboard.views import undo
from dashboard.views.downloads import download
from dashboard.views.frame import ASSETS
from dashboard.views.inputs import operations, own_shop, questions, quick_changes, side_tables
from dashboard.views.inputs.grid.component import show_mistakes
from dashboard.views.inputs.uploads import loading
from dashboard.views.page import Page
from dashboard.views.text import bullets, file_stem, plain
from dashboard.workspace import table_edits
from dashboard.workspace.samples import SAMPLES_BY_TITLE
from scheduler.files import SIDE_TABLES, jobset_csv, jobset_workbook, table_csv
from scheduler.model.names import counted

GRID_HEIGHT = 438
LOW_GRID_HEIGHT = 276  # below a question or a receipt
TOOLBAR_HEIGHT = 54
OTHER_TABLES = [name for name in SIDE_TABLES if name != "availability"]
STYLE = (ASSETS / "inputs.css").read_text(encoding="utf-8")
HOW_TO_EDIT = """
- Each number is the operation's time on that machine. Fill a cell to add an alternate, and clear it
  to remove one.
- Select a cell and type, or paste from a spreadsheet. A new name adds that job or tool.
- Right-click to insert, remove or find rows. Ctrl+Z undoes, and Ctrl+Y redoes.
- Double-click a machine's name to change it.
"""


def show(page: Page, with_undo: bool) -> None:
    st.html(f"<style>{STYLE}</style>")
    with st.container():
        questions.show(page)
    is_low = questions.is_asking(page) or loading.waiting(page) or loading.receipt_of(page)
    height = LOW_GRID_HEIGHT if is_low else GRID_HEIGHT
    steps, orders, shop = st.tabs(
        ["Operations", "Orders", "Shop"], key="editor-tab", on_change="rerun"
    )
    mistakes: Sequence[str] = page.desk.mistakes()
    with steps:
        operations.show(page, height)
    if orders.open:
        with orders:
            side_tables.show_orders(page, height - TOOLBAR_HEIGHT)
    if shop.open:
        with shop, st.container(gap="xsmall"):
            mistakes = side_tables.show_shop(page, mistakes)
    _buttons(page, bool(steps.open), with_undo)
    with st.container(gap="xsmall"):
        _findings(page, mistakes)


def _findings(page: Page, mistakes: Sequence[str]) -> None:
    state, jobset = page.desk.state, page.desk.reading().jobset
    summary = f"**{plain(state.title)}**{' (edited)' if state.edited else ''}"
    if jobset:
        summary += f": {jobset.summary()}"
    if jobset and jobset.availability:
        summary += f", {counted(len(jobset.availability), 'availability rule')}"
    if others := [name for name in OTHER_TABLES if table_edits.filled_rows(state.table(name))]:
        summary += f"; with {', '.join(others)}"
    if state.unit:
        summary += f"; times in {state.unit}"
    if not table_edits.filled_rows(state.matrix):
        st.info(
            "Give each operation a row: its job, its number, and a time under each machine. "
            "Or paste a table from a spreadsheet, with its header."
        )
    else:
        show_mistakes(mistakes)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.container().markdown(summary)
        st.caption("How to edit", help=HOW_TO_EDIT, width="content")
    if sample := SAMPLES_BY_TITLE.get(state.source):
        st.caption(sample.description)
    said = [notice.text for notice in state.notices]
    if notices := dict.fromkeys([*said, *(jobset.notices if jobset else ())]):
        with st.expander(
            f"{counted(len(notices), 'note')} on how it was read",
            expanded=True,
            icon=":material/info:",
        ):
            st.markdown(bullets(notices))


def _buttons(page: Page, on_operations: bool, with_undo: bool) -> None:
    desk = page.desk
    with st.container(horizontal=True, gap="xsmall"):
        quick_changes.show(page)
        if on_operations:
            operations.show_column_choice(page)
        if with_undo:
            undo.show(page)
        if desk.state.edited:
            page.button(
                "Reset", lambda: own_shop.asking_first(page, "Reset", desk.reset), key="reset"
            )
        st.space("stretch")
        if on_operations:
            page.button("Empty table", lambda: loading.start_empty(page), key="empty")
        with st.popover("Download", key="job-set-downloads"):
            _downloads(page)


def _downloads(page: Page) -> None:
    state, jobset = page.desk.state, page.desk.reading().jobset
    stem = file_stem(state.title)
    if jobset:
        download("Download job set CSV", lambda: jobset_csv(jobset), f"{stem}.csv")
        if left_out := [table.title for table in SIDE_TABLES.values() if table.rows(jobset)]:
            st.caption(f"The CSV leaves out {', '.join(left_out)}. The workbook has it all.")
        download("Download job set workbook", lambda: jobset_workbook(jobset), f"{stem}.xlsx")
    else:
        download("Download the table as it is", lambda: table_csv(state.matrix), f"{stem}.csv")
    download("Download template", lambda: table_csv(table_edits.TEMPLATE), "job-set-template.csv")
