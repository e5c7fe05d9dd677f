import asyncio
from concurrent.futures import ThreadPoolExecutor
from pathlib import PurePath
from types import SimpleNamespace

import pytest
from streamlit.proto.BackMsg_pb2 import BackendOperationRequest
from streamlit.runtime.backend_operation_handler import DeferredFileHandler
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage

from dashboard import streamlit_fixes
from dashboard.streamlit_fixes import OUTDATED, SECONDS_TO_FETCH, apply_streamlit_fixes
from dashboard.views.downloads import explained
from scheduler import InputError

apply_streamlit_fixes()


def message_for(build):
    """What Streamlit's own handler tells the browser."""
    files = SimpleNamespace(execute_deferred=lambda _: build())
    handling = DeferredFileHandler(lambda: files).handle(BackendOperationRequest(), "session")
    with ThreadPoolExecutor() as thread:  # Playwright may have a loop running on this one
        return thread.submit(asyncio.run, handling).result().error_msg


def failing(error):
    def build():
        raise error

    return build


@pytest.mark.parametrize(
    ("error", "reason"),
    [
        (InputError("Too many rows for a sheet."), "Too many rows for a sheet."),
        (OSError(28, "No space left on device"), "could not be made (No space left on device)"),
        (MemoryError(), "could not be made (MemoryError)"),
    ],
)
def test_a_download_that_fails_says_why(error, reason):
    assert reason in message_for(explained(failing(error)))


def test_a_button_that_the_server_has_forgotten_is_to_be_pressed_again():
    assert message_for(failing(KeyError())) == OUTDATED
    assert message_for(lambda: "/media/file.csv") == ""


@pytest.fixture
def files():
    return MediaFileManager(MemoryMediaFileStorage("/media"))


def pressed(files, content):
    """The id by which the browser will ask for the file."""
    button = files.add_deferred(lambda: content, "text/csv", "0.1", "plant.csv")
    return PurePath(files.execute_deferred(button)).stem


def end_script_runs(files):
    for _ in range(3):
        files.remove_orphaned_files()


def test_a_file_outlives_the_script_runs_before_its_fetch_but_not_for_good(files, monkeypatch):
    clock = SimpleNamespace(monotonic=lambda: 0)
    monkeypatch.setattr(streamlit_fixes, "time", clock)
    file = pressed(files, b"job")
    end_script_runs(files)
    assert files.read_file(file).content == b"job"
    clock.monotonic = lambda: SECONDS_TO_FETCH
    end_script_runs(files)
    assert files.read_file(file) is None


def test_a_large_file_is_not_taken_for_the_one_before_an_edit(files):
    before, after = (b"," * 500_000 + time + b"," * 1_500_000 for time in (b"6", b"7"))
    pressed(files, before)
    assert files.read_file(pressed(files, after)).content[500_000:500_001] == b"7"
