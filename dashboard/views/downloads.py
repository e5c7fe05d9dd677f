"""Download buttons. A file is built only when its button is pressed."""

from collections.abc import Callable
from pathlib import PurePath
from typing import Any

import streamlit as st

MIME_TYPES = {
    ".csv": "text/csv",
    ".html": "text/html",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def download(label: str, build: Callable[[], bytes], name: str, **options: Any) -> None:
    mime = MIME_TYPES[PurePath(name).suffix]
    st.download_button(label, build, name, mime, key=label, on_click="ignore", **options)
