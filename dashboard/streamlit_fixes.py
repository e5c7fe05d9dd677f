"""Corrections to Streamlit's server, for which it has no setting.

Each replaces one of its private names. Where that name is gone, Streamlit goes its plain way.
"""

import logging
import math
import time
from collections.abc import Callable
from contextvars import ContextVar
from functools import cache
from pkgutil import resolve_name
from typing import Any
from urllib.parse import urlsplit

import streamlit as st

Call = Callable[..., Any]

SECONDS_TO_FETCH = 120
OUTDATED = "The page has changed since this button was drawn. Press it again."

# A list, because the thread that builds a file gets only a copy of the request's context.
download_failures: ContextVar[list[str]] = ContextVar("download_failures")


def _with_file_replies(kept: frozenset[str]) -> frozenset[str]:
    """A starting script run discards unsent messages, and an upload or download waits for these."""
    return kept | {"file_urls_response", "backend_operation_response"}


def _keeping_all_for_fragments(is_retained: Call) -> Call:
    """A starting fragment discards its unsent container, and what follows then has no place."""
    return lambda message, fragments: fragments is not None or is_retained(message, fragments)


def _hearing_finished_runs_out(handle: Call) -> Call:
    """A busy server may start a fragment before it has passed on all that the last run drew.

    Streamlit ignores the rest, which would leave Run disabled for good. Without `fastReruns`, that
    run has ended before the next one begins, so its messages are complete and in order.
    """

    def hear(session: Any, sender: Any, event: Any, *rest: Any, **named: Any) -> None:
        # The earlier runner's shutdown would make the session forget the present one.
        if event.name != "SHUTDOWN" and not st.get_option("runner.fastReruns"):
            sender = getattr(session, "_scriptrunner", sender)
        handle(session, sender, event, *rest, **named)

    return hear


def _waiting_to_be_fetched(metadata: Any) -> type:
    """Any two script runs, anybody's, would delete a download between its making and its fetch."""

    class WaitingFile(metadata):  # type: ignore[misc]
        def __init__(self, *arguments: Any, **named: Any) -> None:
            super().__init__(*arguments, **named)
            self.kept_until = time.monotonic() + SECONDS_TO_FETCH

        def mark_for_delete(self) -> None:
            if time.monotonic() >= self.kept_until:
                super().mark_for_delete()

    return WaitingFile


def _saying_why_a_download_failed(handle: Call) -> Call:
    """Streamlit has one fixed message for every failure."""

    async def handle_with_reason(*request: Any) -> Any:
        reasons: list[str] = []
        download_failures.set(reasons)
        response = await handle(*request)
        if response.error_msg:
            response.error_msg = reasons[0] if reasons else OUTDATED
        return response

    return handle_with_reason


def _letting_proxies_in(is_allowed: Call) -> Call:
    """`server.allowedHosts` keeps out a site that has pointed its own name at this machine.

    The browser then names our port. One that names another has come by a proxy or a tunnel.
    """

    def is_allowed_or_passed_on(host: str | None) -> bool:
        try:
            port = urlsplit(f"//{host or ''}").port or 80
        except ValueError:
            return False
        return bool(is_allowed(host) or (host and port != st.get_option("server.port")))

    return is_allowed_or_passed_on


# By the name within `streamlit`: what makes its replacement from it.
FIXES: dict[str, Call] = {
    "runtime.forward_msg_queue._LIFECYCLE_MSG_TYPES": _with_file_replies,
    "runtime.forward_msg_queue._is_retained_on_clear": _keeping_all_for_fragments,
    "runtime.app_session.AppSession._handle_scriptrunner_event_on_event_loop": (
        _hearing_finished_runs_out
    ),
    "runtime.media_file_manager.MediaFileMetadata": _waiting_to_be_fetched,
    # A larger file is known by three samples, so after an edit the earlier one would be sent.
    "runtime.memory_media_file_storage._PARTIAL_HASH_THRESHOLD": lambda _: math.inf,
    "runtime.backend_operation_handler.DeferredFileHandler.handle": _saying_why_a_download_failed,
    "web.server.starlette.starlette_websocket.is_host_allowed": _letting_proxies_in,
    # To judge a foreign origin, Streamlit would ask a public service for this machine's address.
    "net_util.get_external_ip": lambda _: lambda: None,
}


@cache
def apply_streamlit_fixes() -> list[str]:
    """Returns the names that this Streamlit lacks."""
    return [name for name, fix in FIXES.items() if not replace_in_streamlit(name, fix)]


def replace_in_streamlit(name: str, fix: Call) -> bool:
    path, _, attribute = f"streamlit.{name}".rpartition(".")
    try:
        owner = resolve_name(path)
        setattr(owner, attribute, fix(getattr(owner, attribute)))
    except (ImportError, AttributeError):
        logging.getLogger(__name__).warning("This Streamlit has no %s to correct.", name)
        return False
    return True
