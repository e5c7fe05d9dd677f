"""The questions that a file can raise: which sheet, which columns, which reading, mend it here?"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import pandas as pd
import streamlit as st

from dashboard.views.inputs import preview
from dashboard.views.inputs.uploads import loading
from dashboard.views.inputs.uploads.loading import Upload
from dashboard.views.page import Page
from dashboard.views.text import bullets, plain
from scheduler import InputError
from scheduler.files import FIELDS, MORE_FIELDS, OpenDoubt, SheetNeeded, UnknownColumns, load_plant

Step = tuple[str, Callable[[], None]]


def show(page: Page) -> None:
    upload: Upload | None = page.memory.get("upload")
    if not (upload and upload.error):
        return
    error = upload.error
    steps: list[Step] = []
    with st.container(border=True, key="upload-question", gap="xsmall"):
        if isinstance(error, OpenDoubt):
            _ask_for_reading(page, upload, error)
        elif isinstance(error, SheetNeeded):
            steps.append(_ask_for_sheet(page, upload, error))
        elif isinstance(error, UnknownColumns) and not upload.answers.columns:
            title = f"Which column of {plain(upload.name)} is which?"
            st.info(bullets(error.problems), title=title)
            steps.append(_ask_for_columns(page, upload, error))
        else:
            st.error(bullets(error.problems), title=f"{plain(upload.name)} was not loaded")
            if upload.unknown:
                steps.append(_ask_for_columns(page, upload, upload.unknown))
            if upload.plant:
                mend = partial(loading.take, page, upload, upload.plant)
                steps.append(("Open in the editor to mend", mend))
            if upload.given:
                steps.append(("Change the answers", partial(loading.ask_again, page, upload)))
        with st.container(horizontal=True):
            for index, (label, action) in enumerate(steps):
                page.button(label, action, key=label, type="secondary" if index else "primary")
            page.button("Dismiss", lambda: loading.forget(page), key="dismiss-upload")


def _ask_for_reading(page: Page, upload: Upload, question: OpenDoubt) -> None:
    def choice(value: object, label: str) -> preview.Choice:
        answered = upload.answered(question, value)
        try:
            plant = load_plant(upload.data, upload.name, replace(answered.answers, ask=False))
            shown = preview.of_entries(loading.entries_of(plant))
        except InputError as error:
            shown = preview.lines(error.problems[:1])
        return preview.Choice(label, shown, lambda: loading.load(page, answered))

    readings = question.doubt.readings
    choices = page.cached("readings", (question,), lambda: [choice(*each) for each in readings])
    preview.ask(page, f"{upload.name}: {question.doubt.question}", choices)


def _ask_for_sheet(page: Page, upload: Upload, question: SheetNeeded) -> Step:
    st.info("Which sheet holds the job set?", title=f"{plain(upload.name)} has several sheets")
    sheet = st.selectbox("Sheet", question.sheets)
    return "Use this sheet", lambda: loading.load(page, upload.answered(question, sheet))


def _ask_for_columns(page: Page, upload: Upload, unknown: UnknownColumns) -> Step:
    headers = list(unknown.headers)
    rows = pd.DataFrame(list(unknown.preview), dtype="string").reindex(columns=range(len(headers)))
    st.dataframe(
        rows.rename(columns=str),
        column_config={str(position): header for position, header in enumerate(headers)},
        hide_index=True,
        height=180,
        row_height=29,
        placeholder="",
        alt="The first rows of the file",
    )
    options = [header for header in dict.fromkeys(headers) if header]

    def choose(fields: tuple[str, ...]) -> dict[str, str]:
        with st.grid(3, min_column_width=150):
            return {field: _choose_header(field, options, unknown) for field in fields}

    columns = choose(FIELDS)
    st.caption("If each machine has a column of its own, leave Machine and Time at (none).")
    with st.expander("Set-up, quantity, due date and more"):
        more = choose(MORE_FIELDS)
    # Where nothing was chosen or unchosen, the headers still speak for themselves.
    columns |= {field: more[field] for field in more if more[field] or field in unknown.recognised}
    return "Use these columns", lambda: loading.load(page, upload.answered(unknown, columns))


def _choose_header(field: str, options: list[str], unknown: UnknownColumns) -> str:
    known = unknown.recognised.get(field)
    return st.selectbox(
        f"{field.replace('_', ' ').capitalize()} column",
        ["", *options],
        index=options.index(known) + 1 if known in options else 0,
        format_func=lambda header: header or "(none)",
    )
