"""Uploads, and the questions that a file can raise: which sheet, which columns, mend it here?"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import pandas as pd
import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from dashboard.views.page import Page
from dashboard.views.text import bullets, plain
from scheduler import InputError
from scheduler.files import (
    FIELDS,
    MAX_FILE_BYTES,
    BadCells,
    SheetNeeded,
    UnknownColumns,
    load_jobset,
)
from scheduler.files.cells.limits import MEGABYTE

FORMATS = (
    "CSV, text, Excel or OpenDocument, with a row for each alternate or a column for each machine. "
    "Benchmark files (.fjs) work too."
)


@dataclass(frozen=True)
class Upload:
    """A file that is not loaded yet, and the planner's answers so far."""

    name: str
    data: bytes
    sheet: str | None = None
    columns: dict[str, str] | None = None
    error: InputError | None = None
    unknown: UnknownColumns | None = None


def file_field(page: Page, label: str, help_text: str, take: Callable[[str, bytes], None]) -> None:
    """An uploader that hands each file over once and is then empty again."""

    def write(file: UploadedFile | None) -> None:
        if file:
            take(file.name, file.getvalue())

    st.file_uploader(
        label,
        key=page.field(label, None, write),
        help=help_text,
        max_upload_size=MAX_FILE_BYTES // MEGABYTE,
    )


def show_uploader(page: Page) -> None:
    file_field(page, "Upload job set", FORMATS, lambda name, data: _load(page, Upload(name, data)))


def forget(page: Page) -> None:
    page.memory.pop("upload", None)


def _load(page: Page, upload: Upload) -> None:
    try:
        jobset = load_jobset(upload.data, upload.name, columns=upload.columns, sheet=upload.sheet)
    except InputError as error:
        unknown = error if isinstance(error, UnknownColumns) else upload.unknown
        page.memory["upload"] = replace(upload, error=error, unknown=unknown)
    else:
        forget(page)
        page.desk.load(upload.name, jobset)


def show_questions(page: Page) -> None:
    upload: Upload | None = page.memory.get("upload")
    if not (upload and upload.error):
        return
    error = upload.error
    step: Step | None
    with st.container(border=True):
        if isinstance(error, SheetNeeded):
            step = _ask_for_sheet(page, upload, error)
        elif isinstance(error, UnknownColumns) and upload.columns is None:
            title = f"Which column of {plain(upload.name)} is which?"
            st.info(bullets(error.problems), title=title)
            step = _ask_for_columns(page, upload, error)
        else:
            st.error(bullets(error.problems), title=f"{plain(upload.name)} was not loaded")
            step = _ask_for_columns(page, upload, upload.unknown) if upload.unknown else None
        with st.container(horizontal=True):
            if step:
                page.button(*step, key="load-upload", type="primary")
            if isinstance(error, BadCells):
                page.button(
                    "Open in the editor to mend",
                    lambda: _open_to_mend(page, upload.name, error),
                    key="mend-upload",
                    type="secondary" if step else "primary",
                )
            page.button("Dismiss", lambda: forget(page), key="dismiss-upload")


Step = tuple[str, Callable[[], None]]


def _ask_for_sheet(page: Page, upload: Upload, error: SheetNeeded) -> Step:
    st.info("Which sheet holds the job set?", title=f"{plain(upload.name)} has several sheets")
    sheet = st.selectbox("Sheet", error.sheets)
    return "Use this sheet", lambda: _load(page, replace(upload, sheet=sheet))


def _ask_for_columns(page: Page, upload: Upload, unknown: UnknownColumns) -> Step:
    headers = list(unknown.headers)
    preview = pd.DataFrame(list(unknown.preview), dtype="string").reindex(
        columns=range(len(headers))
    )
    st.dataframe(
        preview.rename(columns=str),
        column_config={str(position): header for position, header in enumerate(headers)},
        hide_index=True,
        height=180,
        row_height=29,
        placeholder="",
        alt="The first rows of the file",
    )
    options = [header for header in dict.fromkeys(headers) if header]
    columns = {}
    with st.grid(3, min_column_width=150):
        for field in FIELDS:
            known = unknown.recognised.get(field)
            columns[field] = st.selectbox(
                f"{field.capitalize()} column",
                ["", *options],
                index=options.index(known) + 1 if known in options else 0,
                format_func=lambda header: header or "(none)",
            )
    st.caption("If each machine has a column of its own, leave Machine and Time at (none).")
    return "Use these columns", lambda: _load(page, replace(upload, columns=columns))


def _open_to_mend(page: Page, name: str, error: BadCells) -> None:
    forget(page)
    tables = {"availability": error.availability} if error.availability else {}
    page.desk.load_tables(name, error.matrix, tables, error.notices)
