"""Runs a command, and turns what goes wrong into a message and an exit status."""

import atexit
import gc
import io
import sys

from scheduler.cli.commands import app
from scheduler.cli.messages import complain
from scheduler.model.errors import InputError

BAD_INPUT = 2
INTERNAL_FAULT = 70


def run(arguments: list[str] | None) -> None:
    # Sweeping the libraries' objects, as they load and at exit, would outlast a small solve.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):  # A name must not fail on an old console.
            stream.reconfigure(errors="backslashreplace")
    try:
        app(arguments, prog_name="fms-scheduler")
    except InputError as error:
        complain(*error.problems)
        sys.exit(BAD_INPUT)
    except Exception as error:
        complain(f"fms-scheduler failed through a fault of its own: {error!r}")
        sys.exit(INTERNAL_FAULT)
