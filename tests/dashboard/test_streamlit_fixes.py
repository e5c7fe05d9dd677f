import asyncio
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from unittest.mock import Mock

import pytest
import streamlit
from streamlit import config, net_util
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.runtime.app_session import AppSession
from streamlit.runtime.forward_msg_queue import ForwardMsgQueue
from streamlit.runtime.scriptrunner import ScriptRunnerEvent
from streamlit.web.server.server_util import is_url_from_allowed_origins

from dashboard.command import streamlit_options
from dashboard.streamlit_fixes import apply_streamlit_fixes, replace_in_streamlit
from dashboard.views.frame import ASSETS


def test_streamlit_has_every_name_that_is_corrected():
    assert apply_streamlit_fixes() == []


@pytest.mark.parametrize("name", ["net_util._gone", "runtime.gone.name", "config.Gone.method"])
def test_a_name_that_is_gone_is_left_alone_with_a_warning(name, caplog):
    fix = Mock()
    assert not replace_in_streamlit(name, fix)
    assert not fix.called
    assert name in caplog.text


def test_streamlits_page_has_every_name_that_our_styles_and_scripts_look_for():
    def text_of(folder, *patterns):
        return "".join(path.read_text("utf-8") for each in patterns for path in folder.glob(each))

    ours = text_of(ASSETS, "**/*.css", "**/*.js")
    names = re.findall(r'(?<=data-testid=")\w+|data-test-[\w-]+', ours)
    theirs = text_of(Path(streamlit.__file__).parent / "static", "**/*.js")
    assert len(names) > 10
    assert [name for name in set(names) if not re.search(rf"{name}\b", theirs)] == []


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


def test_a_starting_fragment_leaves_no_gap_before_what_follows_it():
    apply_streamlit_fixes()
    container = ForwardMsg(
        delta={"add_block": {}, "fragment_id": "panel"}, metadata={"delta_path": [0, 1]}
    )
    button = ForwardMsg(delta={"new_element": {"button": {}}}, metadata={"delta_path": [0, 2]})
    queue = ForwardMsgQueue()
    queue.enqueue(container)
    queue.enqueue(button)
    queue.clear(retain_lifecycle_msgs=True, fragment_ids_this_run=["panel"])
    assert queue.flush() == [container, button]


@pytest.mark.parametrize(("runs_overlap", "passed_on"), [(False, 1), (True, 0)])
def test_what_a_finished_run_drew_is_sent_after_the_next_has_begun(
    monkeypatch, runs_overlap, passed_on
):
    apply_streamlit_fixes()
    monkeypatch.setattr(streamlit, "get_option", {"runner.fastReruns": runs_overlap}.get)
    earlier, present = object(), object()
    session = Mock(_scriptrunner=present)

    async def hear_the_earlier_runner():
        session._event_loop = asyncio.get_running_loop()
        for event in ScriptRunnerEvent.ENQUEUE_FORWARD_MSG, ScriptRunnerEvent.SHUTDOWN:
            AppSession._handle_scriptrunner_event_on_event_loop(
                session, earlier, event, ForwardMsg()
            )

    with ThreadPoolExecutor() as thread:  # Playwright may have a loop running on this one
        thread.submit(asyncio.run, hear_the_earlier_runner()).result()
    assert session._enqueue_forward_msg.call_count == passed_on
    assert session._scriptrunner is present


def test_no_message_is_left_to_the_browsers_cache():
    largest = config.get_option("server.maxMessageSize") * 2**20
    assert streamlit_options()["global.minCachedMessageSize"] > largest


def test_a_foreign_origin_is_refused_without_an_outbound_request(monkeypatch):
    requested = []
    monkeypatch.setattr(net_util, "_make_blocking_http_get", lambda url, **_: requested.append(url))
    monkeypatch.setattr(net_util, "get_internal_ip", lambda: "127.0.0.1")
    apply_streamlit_fixes()
    assert not is_url_from_allowed_origins("http://elsewhere.example")
    assert requested == []
