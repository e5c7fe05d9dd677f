"""Work in the background: a bounded number of solves at once, in turn, with progress and Stop.

Nothing here calls Streamlit. The page reads a `Task` as often as it likes.
"""

import logging
import os
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from scheduler import InputError, Progress
from scheduler.solving.compiling import is_compiling
from scheduler.solving.settings import Objective

MAX_SOLVES_VARIABLE = "FMS_SCHEDULER_MAX_SOLVES"
# A browser may wake a tab in the background only once a minute.
ABANDONED_AFTER_SECONDS = 180
PACED_SECONDS = 3.0
PACED_SECONDS_AFTER_COMPILING = 1.0  # the planner has waited enough
LONGEST_PAUSE_SECONDS = 0.5
CHECK_EVERY_SECONDS = 0.1
SECONDS_TO_END = 5.0  # Stop answers within two

Kind = str  # "run", "proof", "credit", or a study's name

_log = logging.getLogger(__name__)


@dataclass(eq=False)
class Task:
    """One run, proof or study, as the page sees it."""

    kind: Kind
    objective: Objective = "makespan"
    source: str = ""  # of its job set
    title: str = ""
    on_end: Callable[[], None] = lambda: None
    gives_way: bool = False  # to work that a planner is waiting for
    made_way: bool = False
    paced_seconds: float = PACED_SECONDS
    fraction_done: float = 0
    doing: str = ""
    history: list[Progress] = field(default_factory=list)
    problems: tuple[str, ...] = ()
    abandoned: bool = False
    stop: threading.Event = field(default_factory=threading.Event)
    finished: threading.Event = field(default_factory=threading.Event)
    started_at: float = field(default_factory=time.monotonic)
    watched_at: float = field(default_factory=time.monotonic)

    @property
    def active(self) -> bool:
        return not self.finished.is_set()

    @property
    def preparing(self) -> bool:
        return not (self.history or self.fraction_done) and is_compiling()

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self.started_at

    def make_way(self) -> None:
        if self.active and not self.stop.is_set():
            self.made_way = True
            self.stop.set()

    def watch(self) -> None:
        """Somebody still has the page open."""
        self.watched_at = time.monotonic()

    def record(self, progress: Progress) -> None:
        if self.history and self.history[-1].generation == progress.generation:
            self.history[-1] = progress
        else:
            self.history.append(progress)
        self.fraction_done = progress.fraction_done

    def pause(self) -> float:
        """The seconds to wait now, so that a fast run is spread over `paced_seconds`."""
        if self.fraction_done >= 1:
            return 0
        ahead = self.paced_seconds * self.fraction_done - self.elapsed
        return max(0, min(ahead, LONGEST_PAUSE_SECONDS))


class Runner:
    """Runs each task on a thread of its own, first come first served."""

    def __init__(self, max_solves: int | None = None) -> None:
        self.max_solves = max_solves or _default_max_solves()
        self.began = time.time()
        self.ending = False
        self._line: list[Task] = []  # the first `max_solves` of them may work
        self._lock = threading.Lock()

    def submit(self, task: Task, work: Callable[[Task], None]) -> None:
        with self._lock:
            if self.ending:
                return
            self._line.append(task)
            if len(self._line) > self.max_solves and not task.gives_way:
                for other in self._line:
                    if other.gives_way:
                        other.make_way()
        threading.Thread(target=self._carry_out, args=(task, work), daemon=True).start()
        threading.Thread(target=self._end_if_abandoned, args=(task,), daemon=True).start()

    def place_in_line(self, task: Task) -> int:
        """1 for the next to start, and 0 for a task that need not wait."""
        with self._lock:
            waiting = self._line[self.max_solves :]
        return waiting.index(task) + 1 if task in waiting else 0

    def shut_down(self) -> None:
        """Stops all work, and gives runs and studies the time to keep what they have found."""
        with self._lock:
            self.ending, tasks = True, self._line[:]
        for task in tasks:
            task.stop.set()
        deadline = time.monotonic() + SECONDS_TO_END
        for task in tasks:
            if task.source:
                task.finished.wait(deadline - time.monotonic())

    def _carry_out(self, task: Task, work: Callable[[Task], None]) -> None:
        try:
            if self._await_turn(task):
                task.started_at = time.monotonic()
                work(task)
        except InputError as error:
            task.problems = error.problems
        except Exception as error:
            _log.exception("A %s failed", task.kind)
            task.problems = (
                f"The solver failed ({type(error).__name__}). Your table and earlier runs are "
                "unchanged. The terminal that started the dashboard shows the details.",
            )
        finally:
            with self._lock:
                self._line.remove(task)
            task.on_end()
            task.finished.set()

    def _await_turn(self, task: Task) -> bool:
        """False if the task was stopped first."""
        while self.place_in_line(task):
            if task.stop.wait(CHECK_EVERY_SECONDS):
                return False
        return not self.ending

    def _end_if_abandoned(self, task: Task) -> None:
        while not task.finished.wait(CHECK_EVERY_SECONDS):
            if time.monotonic() - task.watched_at > ABANDONED_AFTER_SECONDS:
                task.abandoned = True
                task.stop.set()
                return


def _default_max_solves() -> int:
    chosen = os.environ.get(MAX_SOLVES_VARIABLE, "")
    return (int(chosen) if chosen.isdecimal() else 0) or max(2, (os.cpu_count() or 1) // 2)
