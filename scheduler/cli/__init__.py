"""The `fms-scheduler` command. Nothing is imported before it can answer Ctrl-C."""

INTERRUPTED = 130


def main(arguments: list[str] | None = None) -> None:
    try:
        _load()
        from scheduler.cli.program import run

        run(arguments)
    except KeyboardInterrupt:
        raise SystemExit(INTERRUPTED) from None


def _load() -> None:
    """Quits outright on Ctrl-C: a library that is loading could turn it into another exception."""
    import os
    import signal
    from importlib import import_module

    before = signal.signal(signal.SIGINT, lambda *_: os._exit(INTERRUPTED))
    try:
        import_module("scheduler.cli.program")
    finally:
        signal.signal(signal.SIGINT, before)
