import socket

import pytest
import typer
from streamlit import config
from streamlit.web import bootstrap

from dashboard import launch
from scheduler.files import MAX_FILE_BYTES


def test_every_configured_option_is_one_that_streamlit_has():
    assert set(launch.streamlit_options()) <= set(config.get_config_options())


def test_the_server_takes_the_largest_file_that_the_reader_does():
    assert launch.streamlit_options()["server.maxUploadSize"] * 2**20 >= MAX_FILE_BYTES


def test_by_default_it_listens_on_loopback_and_reports_to_nobody(monkeypatch):
    given = {}
    monkeypatch.setattr(launch, "_welcome", lambda *arguments: None)
    monkeypatch.setattr(bootstrap, "load_config_options", given.update)
    monkeypatch.setattr(bootstrap, "run", lambda *arguments: None)
    launch.serve()
    assert given["server.address"] == "127.0.0.1"
    assert given["browser.gatherUsageStats"] is False


def test_a_port_in_use_is_named(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(typer.Exit) as ending:
            launch.serve(port=port)
    assert ending.value.exit_code == 2
    assert f"port {port}" in capsys.readouterr().err
