"""Corrections to Streamlit's server, for which it has no setting."""

from streamlit import net_util
from streamlit.runtime import forward_msg_queue

# The browser waits for one of these before it sends an upload or fetches a download.
FILE_REPLIES = frozenset({"file_urls_response", "backend_operation_response"})


def apply_streamlit_fixes() -> None:
    _keep_file_replies()
    _never_look_up_the_external_address()


def _keep_file_replies() -> None:
    """A starting script run discards unsent messages, which would lose the file without a word."""
    name = "_LIFECYCLE_MSG_TYPES"  # private: a Streamlit without it must still start
    setattr(forward_msg_queue, name, getattr(forward_msg_queue, name, frozenset()) | FILE_REPLIES)


def _never_look_up_the_external_address() -> None:
    """Streamlit would ask a public service for it, to judge a foreign origin."""
    net_util.get_external_ip = lambda: None  # type: ignore[assignment]
