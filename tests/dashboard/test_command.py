import signal
import socket
import subprocess
import sys
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path
from unittest.mock import Mock

import pytest
import streamlit
import typer
from streamlit import config
from streamlit.web.server.starlette import starlette_websocket

from dashboard import command
from dashboard.workspace.store import Store, new_workspace_id
from scheduler.files import MAX_FILE_BYTES
from tests.browser.driver import Served
from tests.dashboard.workspace.store.examples import ID, RESULT, SETTINGS, save


def test_every_configured_option_is_one_that_streamlit_has():
    assert set(command.streamlit_options()) <= set(config.get_config_options())


def test_the_server_takes_the_largest_file_that_the_reader_does():
    assert command.streamlit_options()["server.maxUploadSize"] * 2**20 >= MAX_FILE_BYTES


@pytest.fixture
def options_for(monkeypatch):
    """What Streamlit is started with. Nothing listens."""

    def options_for(**arguments):
        given = {}
        for name in "_welcome", "_compile_ahead":
            monkeypatch.setattr(command, name, lambda *arguments: None)
        monkeypatch.setattr(command, "signal", Mock())
        monkeypatch.setattr(command, "_free_port", lambda host, port: 8501)
        monkeypatch.setattr(streamlit.App, "run", lambda app, config: given.update(config))
        command.serve(**arguments)
        return given

    return options_for


def test_by_default_it_listens_on_loopback_and_reports_to_nobody(options_for):
    given = options_for()
    assert given["server.address"] == "127.0.0.1"
    assert given["browser.gatherUsageStats"] is False


@pytest.mark.parametrize(
    ("arguments", "asked_for", "is_let_in"),
    [
        ({}, "127.0.0.1:8501", True),
        ({}, "localhost:8501", True),
        ({"host": "::1"}, "[::1]:8501", True),
        ({"host": "127.0.0.2"}, "127.0.0.2:8501", True),
        ({}, "elsewhere.example:8501", False),
        ({"host": "localhost"}, "elsewhere.example:8501", False),
        ({}, "elsewhere.example:port", False),
        ({}, None, False),
        ({}, "planning.example.com", True),  # by the proxy of docs/serving.md
        ({}, "planning.example.com:8443", True),
        ({"allow_host": ["planning.example.com"]}, "planning.example.com:8501", True),
        ({"host": "0.0.0.0"}, "planning:8501", True),
        ({"host": "0.0.0.0", "allow_host": ["planning"]}, "planning:8501", True),
        ({"host": "0.0.0.0", "allow_host": ["planning"]}, "elsewhere.example:8501", False),
    ],
)
def test_the_names_that_it_answers_to(options_for, monkeypatch, arguments, asked_for, is_let_in):
    options = options_for(**arguments)
    for module in config, streamlit:
        monkeypatch.setattr(module, "get_option", options.get)
    assert starlette_websocket.is_host_allowed(asked_for) == is_let_in


def status_of_connecting(served, host):
    headers = {"Host": host, "Origin": f"http://{host}", "Sec-WebSocket-Key": "A" * 22 + "=="}
    headers |= {"Connection": "Upgrade", "Upgrade": "websocket", "Sec-WebSocket-Version": "13"}
    with closing(HTTPConnection(served.url.removeprefix("http://"))) as connection:
        connection.request("GET", "/_stcore/stream", headers=headers)
        return connection.getresponse().status


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM])
def test_a_real_server_checks_names_and_ends_in_order(tmp_path, ending):
    served = Served(tmp_path)
    try:
        port = served.url.rpartition(":")[2]
        hosts = f"localhost:{port}", "planning.example.com", f"elsewhere.example:{port}"
        assert [status_of_connecting(served, host) for host in hosts] == [101, 101, 403]
        assert served.interrupt(ending) == 0
    finally:
        served.kill()
    assert "Traceback" not in served.log.read_text()


def test_a_port_in_use_is_named(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(typer.Exit) as ending:
            command.serve(port=port)
    assert ending.value.exit_code == 2
    assert f"port {port}" in capsys.readouterr().err


def test_the_list_has_every_workspaces_link(monkeypatch, tmp_path, capsys):
    monkeypatch.setenv("FMS_SCHEDULER_HOME", str(tmp_path))
    command.serve(list_only=True)
    assert "no workspace" in capsys.readouterr().out
    assert not list(tmp_path.iterdir())
    other = new_workspace_id()
    with closing(Store()) as store:
        save(store, other, title="two\nlines\x1b[2J")
        save(store, name="Monday")
        store.add_run(ID, RESULT, SETTINGS)
    command.serve(port=8600, list_only=True)
    lines = capsys.readouterr().out.splitlines()
    assert lines[0].startswith("Monday (Week 2.xlsx): 1 run, last used 2")
    assert lines[2].startswith("two lines [2J: 0 runs")
    assert lines[1::2] == [f"  http://127.0.0.1:8600/?workspace={key}" for key in (ID, other)]


CTRL_C_WHILE_IMPORTING = """
import signal, sys
from dashboard.launch import main
assert not {"typer", "scheduler"} & set(sys.modules)
sys.addaudithook(
    lambda event, what: (event, what[:1]) == ("import", ("typer",))
    and signal.raise_signal(signal.SIGINT)
)
main()
"""


def test_ctrl_c_in_the_first_moments_prints_nothing():
    script = [sys.executable, "-c", CTRL_C_WHILE_IMPORTING, "--help"]
    ended = subprocess.run(script, capture_output=True, cwd=Path(__file__).parents[2])
    assert (ended.returncode, ended.stdout, ended.stderr) == (128 + signal.SIGINT, b"", b"")
