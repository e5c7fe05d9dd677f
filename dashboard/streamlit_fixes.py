"""Corrections to Streamlit's server, for which it has no setting."""

from functools import cache
from typing import Any

from streamlit import config, net_util
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.runtime import forward_msg_queue
from streamlit.runtime.app_session import AppSession
from streamlit.runtime.scriptrunner import ScriptRunnerEvent

# The browser waits for one of these before it sends an upload or fetches a download.
FILE_REPLIES = frozenset({"file_urls_response", "backend_operation_response"})


@cache
def apply_streamlit_fixes() -> None:
    _keep_file_replies()
    _let_fragments_discard_nothing()
    _hear_finished_runs_out()
    _never_look_up_the_external_address()


def _keep_file_replies() -> None:
    """A starting script run discards unsent messages, which would lose the file without a word."""
    name = "_LIFECYCLE_MSG_TYPES"  # private: a Streamlit without it must still start
    setattr(forward_msg_queue, name, getattr(forward_msg_queue, name, frozenset()) | FILE_REPLIES)


def _let_fragments_discard_nothing() -> None:
    """A starting fragment discards its unsent containers, but not all that depends on them.

    The browser then has no place for a cached chart inside them or a button after them.
    """
    name = "_is_retained_on_clear"
    if not (is_retained := getattr(forward_msg_queue, name, None)):
        return

    def is_kept(message: ForwardMsg, fragments: list[str] | None) -> bool:
        return fragments is not None or is_retained(message, fragments)

    setattr(forward_msg_queue, name, is_kept)


def _hear_finished_runs_out() -> None:
    """A busy server may start a fragment before it has passed on all that the last run drew.

    Streamlit ignores the rest, which would leave Run disabled for good. Without `fastReruns`, that
    run has ended before the next one begins, so its messages are complete and in order.
    """
    name = "_handle_scriptrunner_event_on_event_loop"
    if not (handle := getattr(AppSession, name, None)):
        return

    def hear(session: Any, sender: Any, event: ScriptRunnerEvent, *rest: Any, **named: Any) -> None:
        # The earlier runner's shutdown would make the session forget the present one.
        if event != ScriptRunnerEvent.SHUTDOWN and not config.get_option("runner.fastReruns"):
            sender = session._scriptrunner
        handle(session, sender, event, *rest, **named)

    setattr(AppSession, name, hear)


def _never_look_up_the_external_address() -> None:
    """Streamlit would ask a public service for it, to judge a foreign origin."""
    net_util.get_external_ip = lambda: None  # type: ignore[assignment]
