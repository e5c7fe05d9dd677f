"""The `fms-scheduler` command. Nothing slow is imported before it can answer Ctrl-C."""

import os
import signal

INTERRUPTED = 130


def main(arguments: list[str] | None = None) -> None:
    # An exception could be caught, or turned into another, by the library that is loading.
    before = signal.signal(signal.SIGINT, lambda *_: os._exit(INTERRUPTED))
    try:
        from scheduler.cli.program import run
    finally:
        signal.signal(signal.SIGINT, before)
    try:
        run(arguments)
    except KeyboardInterrupt:
        raise SystemExit(INTERRUPTED) from None
