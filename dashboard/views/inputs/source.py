"""Where a job set comes from: a sample or an uploaded file."""

import streamlit as st

from dashboard.views.inputs.uploads import loading, mapping, receipt
from dashboard.views.inputs.uploads.field import file_field
from dashboard.views.inputs.uploads.upload import JOBSET
from dashboard.views.page import Page
from dashboard.views.text import plain
from dashboard.workspace.samples import SAMPLES_BY_TITLE

UPLOAD = "Upload job set"


def show(page: Page) -> None:
    def upload(name: str, data: bytes) -> None:
        page.memory["refused"] = f"{plain(name)} was not loaded"
        loading.load(page, JOBSET, name, data)

    with st.container(key="source", horizontal=True, vertical_alignment="center", gap="xsmall"):
        _samples(page)
        file_field(page, UPLOAD, upload)
        if not loading.receipt_of(page):
            mapping.link(page, JOBSET, UPLOAD)
    with st.container():
        page.show_problems(UPLOAD, page.memory.get("refused"))
    with st.container():
        mapping.show(page)
        receipt.show(page)


def _samples(page: Page) -> None:
    def load(title: str | None) -> None:
        if title:
            loading.load_sample(page, title)

    titles = list(SAMPLES_BY_TITLE)
    sample = SAMPLES_BY_TITLE.get(page.desk.state.source)
    st.markdown("Sample", width="content")
    st.selectbox(
        "Sample",
        titles,
        index=titles.index(sample.title) if sample else None,
        placeholder="Choose a sample",
        key=page.field("sample", sample.title if sample else None, load),
        label_visibility="collapsed",
    )
