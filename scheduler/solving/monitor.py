"""Keeps a run's clock and curve, and tells it when to end."""

from collections.abc import Callable
from math import inf
from threading import Event
from time import monotonic

from scheduler.solving.result import Progress


class Monitor:
    def __init__(
        self,
        time_limit: float | None,
        generations: int | None,
        on_progress: Callable[[Progress], None] | None = None,
        stop: Event | None = None,
    ) -> None:
        self.history: list[Progress] = []
        self.stopped = False
        self._time_limit, self._generations = time_limit or inf, generations or inf
        self._on_progress, self._stop = on_progress, stop
        self._began, self._paused = monotonic(), 0.0

    @property
    def seconds(self) -> float:
        """Without the time spent in the progress callback."""
        return self.elapsed() - self._paused

    def elapsed(self) -> float:
        """As the time limit counts it."""
        return monotonic() - self._began

    def interrupted(self) -> bool:
        """Whether the run has been stopped or is out of time."""
        self.stopped = self._stop is not None and self._stop.is_set()
        return self.stopped or self.elapsed() >= self._time_limit

    def report(self, generation: int, best: float, mean: float) -> None:
        now = monotonic()
        done = max(generation / self._generations, (now - self._began) / self._time_limit)
        progress = Progress(generation, best, mean, self.seconds, min(done, 1.0))
        self.history[generation:] = [progress]
        if self._on_progress:
            self._on_progress(progress)
            self._paused += monotonic() - now
