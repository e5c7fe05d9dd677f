"""The job set as a matrix, its availability, and what is wrong with them."""

from typing import Any

import streamlit as st

from dashboard.views.downloads import download
from dashboard.views.inputs import quick_changes, upload
from dashboard.views.inputs.grid import show_grid
from dashboard.views.page import Page
from dashboard.views.text import bullets, file_stem, plain
from dashboard.workspace import table_edits
from scheduler.files import Table, jobset_csv, jobset_workbook, load_table, table_csv
from scheduler.model.names import counted

GRID_HEIGHT = 442
HOW_TO_EDIT = """
- Each number is the operation's time on that machine. Fill a cell to add an alternate, and clear it
  to remove one.
- Click the last row to add an operation. A new job or tool name adds that job or tool.
- To remove operations, tick them in the left margin and press Delete.
- Cells can be pasted from a spreadsheet. Machines are added under **Quick changes**.
- Point at the table to get its search and full-screen buttons.
"""
Text = st.column_config.TextColumn


def show(page: Page) -> None:
    operations, availability = st.tabs(
        ["Operations", "Availability"], key="editor-tab", on_change="rerun"
    )
    with operations:
        columns = _matrix_columns(page.desk.state.matrix)
        show_grid(page, "matrix", columns, GRID_HEIGHT, "Operations and their machine times")
    if availability.open:
        with availability:
            _availability(page)
    with st.container():
        _findings(page)
    _buttons(page)


def _matrix_columns(matrix: Table) -> list[Any]:
    return [
        Text("Job", pinned=True, help="A new name starts a new job."),
        Text("Operation", pinned=True, help="Numbered operations run in order of their numbers."),
        Text("Tool", help="Empty for none, T1+T2 for two. A new name adds a tool."),
        Text("Primary", help="The usual machine. If empty, the leftmost one with a time."),
        *(
            Text(machine, help="The time here. Empty where it cannot be done.")
            for machine in table_edits.machines_of(matrix)
        ),
    ]


def _availability(page: Page) -> None:
    columns = [
        st.column_config.SelectboxColumn("Type", options=["job", "machine", "tool"]),
        Text("Name", help="As in the operations table."),
        Text("Copies", help="How many of a tool there are. Empty means 1."),
        Text("Ready", help="When it can first be used. Empty means 0."),
        Text("Down from", help="The start of a downtime. One on each row."),
        Text("Down to", help="The end of that downtime."),
    ]
    st.caption(
        "Click the shaded row to add a rule: a job, machine or tool that is ready late, "
        "a downtime, or a tool with several copies."
    )
    show_grid(page, "availability", columns, 320, "Ready times, downtime and tool copies")
    table = page.desk.state.table("availability")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        upload.file_field(
            page,
            "Upload availability",
            "Columns: type, name, copies, ready, down_from, down_to. It replaces the rows above.",
            lambda name, data: page.desk.change(
                availability=load_table("availability", data, name)[0]
            ),
        )
        name = f"{file_stem(page.desk.state.title)}-availability.csv"
        download("Download availability", lambda: table_csv(table), name)
    page.show_problems("Upload availability", "The file was not loaded")


def _findings(page: Page) -> None:
    state, jobset = page.desk.state, page.desk.reading().jobset
    page.show_problems("matrix")
    page.show_problems("availability")
    if not table_edits.filled_rows(state.matrix):
        st.info("Give each operation a row: its job, its number, and a time under each machine.")
    elif mistakes := page.desk.mistakes():
        st.error(bullets(mistakes), title="Mend this before you run")
    summary = f"**{plain(state.title)}**{' (edited)' if _edited(page) else ''}"
    if jobset:
        summary += f": {jobset.summary()}"
    if jobset and jobset.availability:
        summary += f", {counted(len(jobset.availability), 'availability rule')}"
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.container().markdown(summary)
        st.caption("How to edit", help=HOW_TO_EDIT, width="content")
    if notices := list(dict.fromkeys(state.notices + (jobset.notices if jobset else ()))):
        with st.expander(
            f"{counted(len(notices), 'note')} on how it was read",
            expanded=True,
            icon=":material/info:",
        ):
            st.markdown(bullets(notices))


def _edited(page: Page) -> bool:
    return page.desk.state.edited


def _buttons(page: Page) -> None:
    desk = page.desk
    with st.container(horizontal=True, gap="xsmall"):
        quick_changes.show(page)
        page.button("Undo", desk.undo, key="undo", disabled=not desk.can_undo)
        page.button("Reset", desk.reset, key="reset", disabled=not _edited(page))
        st.space("stretch")
        page.button(
            "Empty table",
            lambda: desk.load_tables("New job set", table_edits.EMPTY_MATRIX),
            key="empty",
        )
        with st.popover("Download"):
            _downloads(page)


def _downloads(page: Page) -> None:
    state, jobset = page.desk.state, page.desk.reading().jobset
    stem = file_stem(state.title)
    if jobset:
        download("Download job set CSV", lambda: jobset_csv(jobset), f"{stem}.csv")
        if jobset.availability:
            st.caption("The CSV leaves availability out. The workbook has it.")
        download("Download job set workbook", lambda: jobset_workbook(jobset), f"{stem}.xlsx")
    else:
        download("Download the table as it is", lambda: table_csv(state.matrix), f"{stem}.csv")
    download("Download template", lambda: table_csv(table_edits.TEMPLATE), "job-set-template.csv")
