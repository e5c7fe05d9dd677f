"""Where a job set comes from: a sample, an uploaded file, or an empty table."""

import streamlit as st

from dashboard.server import SAMPLES_BY_TITLE
from dashboard.views.inputs import upload
from dashboard.views.page import Page
from scheduler.files import read_jobset


def show(page: Page) -> None:
    samples, file = st.columns(2)
    with samples:
        _samples(page)
    with file:
        upload.show_uploader(page)
    with st.container():
        upload.show_questions(page)


def _samples(page: Page) -> None:
    def load(title: str | None) -> None:
        if title:
            page.desk.load(title, read_jobset(SAMPLES_BY_TITLE[title].path))
            upload.forget(page)

    titles = list(SAMPLES_BY_TITLE)
    sample = SAMPLES_BY_TITLE.get(page.desk.state.title)
    st.selectbox(
        "Sample",
        titles,
        index=titles.index(sample.title) if sample else None,
        placeholder="Choose a sample",
        key=page.field("sample", sample.title if sample else None, load),
        help=sample.description if sample else "The paper's ten job sets, and invented ones.",
    )
