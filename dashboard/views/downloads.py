"""Download buttons. A file is built only when its button is pressed, and a failure says why."""

from collections.abc import Callable
from pathlib import PurePath
from typing import Any

import streamlit as st

from dashboard.streamlit_fixes import download_failures
from scheduler import InputError

MIME_TYPES = {
    ".csv": "text/csv",
    ".html": "text/html",
    ".toml": "application/toml",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def download(label: str, build: Callable[[], bytes], name: str, **options: Any) -> None:
    mime = MIME_TYPES[PurePath(name).suffix]
    options = {"key": label, "on_click": "ignore"} | options
    st.download_button(label, explained(build), name, mime, **options)


def explained(build: Callable[[], bytes]) -> Callable[[], bytes]:
    def build_or_explain() -> bytes:
        try:
            return build()
        except Exception as error:
            download_failures.get([]).append(_reason(error))
            raise

    return build_or_explain


def _reason(error: Exception) -> str:
    if isinstance(error, InputError):
        return error.problems[0]
    cause = error.strerror if isinstance(error, OSError) else None
    return (
        f"The file could not be made ({cause or type(error).__name__}). "
        "The terminal that started the dashboard shows the details."
    )
