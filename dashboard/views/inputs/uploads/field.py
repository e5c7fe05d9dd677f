"""A field that takes a file."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import streamlit as st

from dashboard.views.page import Page
from scheduler.files import MAX_FILE_BYTES
from scheduler.files.cells.limits import MEGABYTE

if TYPE_CHECKING:
    from streamlit.runtime.uploaded_file_manager import UploadedFile


def file_field(page: Page, label: str, take: Callable[[str, bytes], None]) -> None:
    """It hands each file over once and is then empty again. Problems go to the area `label`."""

    def write(file: "UploadedFile | None") -> None:
        if file:
            take(file.name, file.getvalue())

    st.file_uploader(
        label, key=page.field(label, None, write), max_upload_size=MAX_FILE_BYTES // MEGABYTE
    )
