"""Download buttons. A file is built only when its button is pressed, and a failure says why."""

from collections.abc import Callable
from contextvars import ContextVar
from pathlib import PurePath
from typing import Any

import streamlit as st
from streamlit.runtime.backend_operation_handler import DeferredFileHandler

from scheduler import InputError

MIME_TYPES = {
    ".csv": "text/csv",
    ".html": "text/html",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
OUTDATED = "The page has changed since this button was drawn. Press it again."

# A list, because the thread that builds a file gets only a copy of the request's context.
_reasons: ContextVar[list[str]] = ContextVar("reasons")
_handle = DeferredFileHandler.handle


def download(label: str, build: Callable[[], bytes], name: str, **options: Any) -> None:
    mime = MIME_TYPES[PurePath(name).suffix]
    st.download_button(label, explained(build), name, mime, key=label, on_click="ignore", **options)


def explained(build: Callable[[], bytes]) -> Callable[[], bytes]:
    def build_or_explain() -> bytes:
        try:
            return build()
        except Exception as error:
            _reasons.get([]).append(_reason(error))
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


async def _handle_with_reason(handler: DeferredFileHandler, *request: Any) -> Any:
    """Streamlit has one fixed message for every failure, and no setting for it."""
    reasons: list[str] = []
    _reasons.set(reasons)
    response = await _handle(handler, *request)
    if response.error_msg:
        response.error_msg = reasons[0] if reasons else OUTDATED
    return response


DeferredFileHandler.handle = _handle_with_reason  # type: ignore[method-assign,assignment]
