"""While a solve runs: a progress bar on a terminal, and Ctrl-C as a request to stop."""

import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

from scheduler.analysis.studies import StudyProgress
from scheduler.cli import INTERRUPTED
from scheduler.cli.messages import complain
from scheduler.model.jobset import JobSet
from scheduler.model.times import format_time
from scheduler.solving.compiling import is_warm
from scheduler.solving.settings import Settings

_LOADING = "Loading the search"
_COMPILING = "Compiling the search for this kind of job set; later runs start at once"
_STOPPING = "Stopping with the best schedule so far; Ctrl-C again quits without one"


class Watcher:
    def __init__(self, jobset: JobSet, settings: Settings, runs: int, quiet: bool) -> None:
        """`quiet` keeps it from printing anything where there is no terminal."""
        self.stop = threading.Event()
        self._runs, self._objective = runs, settings.objective
        self._bar = Progress(
            SpinnerColumn(),
            TextColumn("{task.description}", markup=False),
            BarColumn(bar_width=20),
            TimeElapsedColumn(),
            console=Console(stderr=True),
            transient=True,
            redirect_stdout=False,
            disable=not sys.stderr.isatty(),
        )
        doing = _LOADING if is_warm(jobset, settings) else _COMPILING
        if doing == _COMPILING and self._bar.disable and not quiet:
            complain(f"{doing}.")
        self._task = self._bar.add_task(doing, total=None)

    @contextmanager
    def watching(self) -> Iterator[None]:
        before = signal.signal(signal.SIGINT, self._interrupt)
        try:
            self._bar.start()
            yield
        finally:
            self._close()
            signal.signal(signal.SIGINT, before)

    def show(self, progress: StudyProgress) -> None:
        if self._bar.disable or self.stop.is_set() or not (step := progress.step):
            return
        parts = [progress.doing] * (self._runs > 1)
        parts += [f"Generation {step.generation:,}"] * (step.generation > 0)
        text = ", ".join([*parts, f"best {self._objective} {format_time(step.best)}"])
        self._bar.update(self._task, description=text, total=1, completed=progress.fraction_done)

    def _interrupt(self, *_: object) -> None:
        if self.stop.is_set():
            self._close()
            os._exit(INTERRUPTED)  # An orderly exit would wait for the compiler or the solver.
        self.stop.set()
        self._bar.update(self._task, description=_STOPPING)

    def _close(self) -> None:
        if not self._bar.disable:
            self._bar.stop()
