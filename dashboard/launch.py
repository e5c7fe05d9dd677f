"""The way into `fms-dashboard`. It imports nothing slow before it can answer Ctrl-C quietly."""

import gc
import os
import signal

INTERRUPTED = 130


def main() -> None:
    # Until the server takes the signal over there is nothing to save, and an import that is
    # interrupted may print a traceback or swallow the interruption.
    signal.signal(signal.SIGINT, lambda *_: os._exit(INTERRUPTED))
    gc.set_threshold(100_000)  # sweeping the libraries' objects as they load delays the first page
    from dashboard.command import app

    app(prog_name="fms-dashboard")


if __name__ == "__main__":
    main()
