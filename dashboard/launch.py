"""The way into `fms-dashboard`, and out. Nothing slow is imported before Ctrl-C has its answer."""

import atexit
import gc
import os
import signal

INTERRUPTED = 130


def main() -> None:
    # Until the server takes the signal over. An interrupted import may print a traceback, or go on.
    signal.signal(signal.SIGINT, lambda *_: _end(INTERRUPTED))
    gc.set_threshold(100_000)  # sweeping the libraries' objects as they load delays the first page
    from dashboard.command import app

    try:
        app(prog_name="fms-dashboard")
    except SystemExit as ending:
        _end(int(ending.code or 0))


def _end(status: int) -> None:
    """All work is already stored, so the solvers' threads need not be waited for."""
    atexit._run_exitfuncs()
    os._exit(status)


if __name__ == "__main__":
    main()
