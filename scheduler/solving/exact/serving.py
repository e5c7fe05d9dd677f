"""CP-SAT's process. It reads pickled queries, and ends as soon as its parent's pipe closes.

None follows each query, and stops it. It sends None once it has started, and after each answer.
"""

import os
import pickle
import signal
import sys
from collections.abc import Callable
from threading import Event, Lock, Thread
from typing import Any, BinaryIO


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to answer
    queries, replies, sending = _taken_over(0, "rb"), _taken_over(1, "wb"), Lock()

    def send(message: object) -> None:
        with sending:
            replies.write(pickle.dumps(message))
            replies.flush()

    def reply(work: Callable[..., object], *arguments: object) -> None:
        try:
            work(*arguments)
            send(None)
        except Exception as error:
            send(f"{type(error).__name__}: {error}")

    # OR-Tools imports pandas, and that pyarrow, with which several workers hang on macOS.
    sys.modules["pyarrow"] = None  # type: ignore[assignment]
    reply(__import__, "scheduler.solving.exact.cpsat")
    from scheduler.solving.exact.cpsat import answer

    stop = Event()
    while True:
        if (query := pickle.load(queries)) is None:
            stop.set()
        else:
            stop = Event()
            Thread(target=reply, args=[answer, query, send, stop]).start()


def _taken_over(stream: int, mode: Any) -> BinaryIO:
    """So that nothing that a library prints can get between the messages."""
    private: BinaryIO = os.fdopen(os.dup(stream), mode)
    os.dup2(os.open(os.devnull, os.O_RDWR), stream)
    return private


if __name__ == "__main__":
    try:
        serve()
    finally:
        os._exit(1)  # without waiting for the solver
