import pytest
from streamlit import net_util
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.runtime.forward_msg_queue import ForwardMsgQueue
from streamlit.web.server.server_util import is_url_from_allowed_origins

from dashboard.streamlit_fixes import apply_streamlit_fixes


@pytest.mark.parametrize(
    "reply",
    [
        pytest.param(ForwardMsg(file_urls_response={"response_id": "1"}), id="upload"),
        pytest.param(ForwardMsg(backend_operation_response={"request_id": "1"}), id="download"),
    ],
)
def test_a_reply_about_a_file_outlives_the_start_of_a_script_run(reply):
    apply_streamlit_fixes()
    queue = ForwardMsgQueue()
    queue.enqueue(ForwardMsg(delta={"new_element": {"text": {"body": "of the last run"}}}))
    queue.enqueue(reply)
    queue.clear(retain_lifecycle_msgs=True)  # as a session does when its script starts
    assert queue.flush() == [reply]


def test_a_foreign_origin_is_refused_without_an_outbound_request(monkeypatch):
    requested = []
    monkeypatch.setattr(net_util, "_make_blocking_http_get", lambda url, **_: requested.append(url))
    monkeypatch.setattr(net_util, "get_internal_ip", lambda: "127.0.0.1")
    apply_streamlit_fixes()
    assert not is_url_from_allowed_origins("http://elsewhere.example")
    assert requested == []
