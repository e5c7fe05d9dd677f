"""Keeps CP-SAT in child processes, where a crash or a hang costs only the proof.

A process answers one query at a time, and is then kept for the next. `serving.py` is its side.
"""

import atexit
import os
import pickle
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from threading import Event, Lock, Thread
from typing import Any

from scheduler.solving.runtime.children import start_module

POLL_SECONDS = 0.005
SECONDS_TO_START = 20  # after that a run begins without it
SECONDS_TO_STOP = 0.5  # after that it is killed; what it has reported stands
MOST_IDLE = max(os.cpu_count() or 1, 2)
_CHILD = "scheduler.solving.exact.serving"


class SolverError(Exception):
    """CP-SAT failed, or its process ended."""


class _SolverProcess:
    def __init__(self) -> None:
        self.child = start_module(_CHILD, piped=True)
        self.started = Event()
        self._failure: SolverError | None = None
        Thread(target=self._await_start, name="cp-sat start", daemon=True).start()

    def ask(
        self, query: object, take: Callable[[Any], None], interrupted: Callable[[], bool]
    ) -> None:
        while not self.started.wait(POLL_SECONDS):
            if interrupted():
                return
        if self._failure:
            raise self._failure
        # A pipe can block, so only other threads touch one. Killing the child frees them.
        with ThreadPoolExecutor(1, "cp-sat") as writer, ThreadPoolExecutor(1, "cp-sat") as reader:
            writer.submit(self._send, pickle.dumps(query))
            answer = reader.submit(self._receive, take)
            try:
                while wait([answer], POLL_SECONDS).not_done and not interrupted():
                    pass
                writer.submit(self._send, pickle.dumps(None))
                if wait([answer], SECONDS_TO_STOP).done:
                    answer.result()
            finally:
                if not answer.done() or answer.exception():
                    self.child.kill()
                    self.child.wait()

    def end(self) -> None:
        with suppress(OSError), self.child:  # closes its pipes, and waits
            self.child.kill()

    def _await_start(self) -> None:
        try:
            self._receive(lambda _: None)
        except SolverError as error:
            self._failure = error
        self.started.set()

    def _send(self, message: bytes) -> None:
        assert self.child.stdin
        self.child.stdin.write(message)
        self.child.stdin.flush()

    def _receive(self, take: Callable[[Any], None]) -> None:
        """Up to the None that ends an answer. Text is an error."""
        assert self.child.stdout
        while True:
            try:
                message = pickle.load(self.child.stdout)
            except Exception:  # a message that is cut off can raise nearly anything
                self.child.kill()
                raise SolverError(f"its process ended with status {self.child.wait()}") from None
            if message is None:
                return
            if isinstance(message, str):
                raise SolverError(message)
            take(message)


_idle: list[_SolverProcess] = []
_lock = Lock()


def start() -> None:
    """Unless one is idle. It takes half a second, which no run's clock should count."""
    with suppress(OSError):  # a failure shows on use
        _put_back(_take())


def wait_until_started(stop: Event) -> None:
    for _ in range(round(SECONDS_TO_START / POLL_SECONDS)):
        idle = list(_idle)
        if not idle or any(each.started.is_set() for each in idle) or stop.wait(POLL_SECONDS):
            return


def ask(query: object, take: Callable[[Any], None], interrupted: Callable[[], bool]) -> None:
    """`take` gets each outline and bound, on another thread. `interrupted` is asked on this one."""
    solver = _take()
    try:
        solver.ask(query, take, interrupted)
    except BaseException:
        solver.end()
        raise
    _put_back(solver)


def _take() -> _SolverProcess:
    with _lock:
        _idle.sort(key=lambda each: each.started.is_set())
        while _idle:
            if (solver := _idle.pop()).child.poll() is None:
                return solver
            solver.end()
    return _SolverProcess()


def _put_back(solver: _SolverProcess) -> None:
    with _lock:
        if solver.child.poll() is None and len(_idle) < MOST_IDLE:
            _idle.append(solver)
            return
    solver.end()


@atexit.register
def end_idle() -> None:
    with _lock:
        while _idle:
            _idle.pop().end()


if hasattr(os, "register_at_fork"):  # a fork must not talk to its parent's children
    os.register_at_fork(before=_lock.acquire, after_in_parent=_lock.release)
    os.register_at_fork(after_in_child=_lock.release)
    os.register_at_fork(after_in_child=_idle.clear)
