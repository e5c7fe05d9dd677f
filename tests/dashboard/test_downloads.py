import asyncio
from types import SimpleNamespace

import pytest
from streamlit.proto.BackMsg_pb2 import BackendOperationRequest
from streamlit.runtime.backend_operation_handler import DeferredFileHandler

from dashboard.views.downloads import OUTDATED, explained
from scheduler import InputError


def message_for(build):
    """What Streamlit's own handler tells the browser."""
    files = SimpleNamespace(execute_deferred=lambda _: build())
    handling = DeferredFileHandler(lambda: files).handle(BackendOperationRequest(), "session")
    return asyncio.run(handling).error_msg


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
