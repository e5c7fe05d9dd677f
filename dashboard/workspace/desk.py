"""An open workspace: its tables, Undo, runs and background work.

A desk lives on the server, and every tab with its id shares it. That is why a reload finds the
table, the run in progress and the result as they were.
"""

import threading
from collections import deque
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import lru_cache
from typing import Any, Literal

from dashboard.running.queue import Kind, Runner, Task
from dashboard.workspace import table_edits
from dashboard.workspace.state import State, loaded_jobset, loaded_tables, to_stored
from dashboard.workspace.store import Run, RunSummary, Store, StoreFull
from scheduler import InputError, JobSet, Replan, Result, ScheduledOperation, Settings
from scheduler.analysis.comparison import describe_edits
from scheduler.files import Table, availability_to_table, jobset_from_tables, jobset_to_matrix
from scheduler.solving.replan import started_work

UNDO_STEPS = 50
RUNS_IN_MEMORY = 4
UNSAVED = 0  # the number of a run that the store had no room for

TableName = Literal["matrix", "availability"]


@dataclass(frozen=True)
class Reading:
    """What the tables say. `jobset` is None while they have `problems`."""

    jobset: JobSet | None
    problems: tuple[str, ...] = ()


def _fixed(run: Run, replan: Replan | None) -> tuple[float, set[ScheduledOperation]] | None:
    try:
        started = started_work(run.jobset, replan)
    except InputError:
        return None
    return started.now, set(started.operations)


class Desk:
    def __init__(self, workspace_id: str, state: State, store: Store, runner: Runner) -> None:
        self.id = workspace_id
        self.state = state
        self.store = store
        self.runner = runner
        self.lock = threading.RLock()
        self.task: Task | None = None  # the latest run or study
        self.proof: Task | None = None
        self.offer: tuple[int, Result] | None = None  # a run, and CP-SAT's shorter schedule for it
        self.findings: dict[Kind, tuple[JobSet, Replan | None, Any]] = {}  # studies' outcomes
        self.storage_problem: str | None = None
        self._undo: deque[dict[str, Any]] = deque(maxlen=UNDO_STEPS)
        self._unsaved: Run | None = None
        self._stored_run = lru_cache(RUNS_IN_MEMORY)(lambda n: store.load_run(workspace_id, n))
        self._read: tuple[Table, Table, Reading] | None = None

    def set(self, **fields: Any) -> None:
        with self.lock:
            self.state = replace(self.state, **fields)
            try:
                self.store.save_workspace(self.id, to_stored(self.state))
                self.storage_problem = None
            except StoreFull as error:
                self.storage_problem = f"Your last change was not saved. {error}"

    def change(self, **fields: Any) -> None:
        """Like `set`, and Undo takes it back."""
        with self.lock:
            before = {name: getattr(self.state, name) for name in fields}
            if before != fields:
                self._undo.append(before)
                self.set(**fields)

    @property
    def can_undo(self) -> bool:
        return bool(self._undo)

    def undo(self) -> None:
        with self.lock:
            if self._undo:
                self.set(**self._undo.pop())

    def reset(self) -> None:
        self.change(matrix=self.state.loaded_matrix, availability=self.state.loaded_availability)

    def load(self, title: str, jobset: JobSet) -> None:
        self.change(**loaded_jobset(title, jobset))

    def load_tables(
        self, title: str, matrix: Table, availability: Table, notices: tuple[str, ...] = ()
    ) -> None:
        self.change(**loaded_tables(title, matrix, availability, notices))

    def edit(self, name: TableName, before: Table, after: Table) -> bool:
        """Takes a grid's edit. False if it replaced another tab's change, which Undo then has."""
        with self.lock:
            current = getattr(self.state, name)
            table = after if current == before else table_edits.merged(before, after, current)
            self.change(**{name: table or after})
            return table is not None

    def tables_for(self, jobset: JobSet) -> dict[str, Any]:
        """The fields that put an edited job set into the editor."""
        return {
            "matrix": table_edits.matrix_like(jobset, self.state.matrix),
            "availability": availability_to_table(jobset),
        }

    def reading(self) -> Reading:
        state, read = self.state, self._read
        if not (read and read[0] is state.matrix and read[1] is state.availability):
            try:
                reading = Reading(
                    jobset_from_tables(state.matrix, {"availability": state.availability})
                )
            except InputError as error:
                reading = Reading(None, error.problems)
            read = self._read = state.matrix, state.availability, reading
        return read[2]

    def jobset(self) -> JobSet:
        reading = self.reading()
        if reading.jobset is None:
            raise InputError("Mend the mistakes named below the table first.")
        return reading.jobset

    def holds(self, jobset: JobSet) -> bool:
        """Whether the tables say the same as `jobset`, in whatever order."""
        current = self.reading().jobset
        return current is not None and (current == jobset or not describe_edits(jobset, current))

    def is_current(self, run: Run) -> bool:
        """Whether a run answers the question as it stands: the same tables and started work."""
        return self.holds(run.jobset) and _fixed(run, run.replan) == _fixed(run, self.replan())

    def replan(self) -> Replan | None:
        base = self.run(self.state.replan_run)
        return Replan(base.result.schedule, self.state.replan_now) if base else None

    def mistakes(self) -> tuple[str, ...]:
        """What has to be mended before a run."""
        reading = self.reading()
        try:
            if reading.jobset:
                started_work(reading.jobset, self.replan())
        except InputError as error:
            return error.problems
        return reading.problems

    @property
    def busy(self) -> bool:
        return bool(self.task and self.task.active)

    def active_tasks(self) -> list[Task]:
        return [task for task in (self.task, self.proof) if task and task.active]

    def runs(self) -> list[RunSummary]:
        return list(self.store.list_runs(self.id))

    def run(self, number: int | None) -> Run | None:
        with self.lock:
            if number is None:
                return None
            return self._unsaved if number == UNSAVED else self._stored_run(number)

    def shown(self) -> Run | None:
        return self.run(self.state.shown)

    def keep(self, result: Result, settings: Settings, replan: Replan | None, source: str) -> Run:
        """Stores a result as a new run, and shows it."""
        with self.lock:
            clock = self.state.clock
            try:
                run = self.store.add_run(self.id, result, settings, replan=replan, clock=clock)
            except StoreFull as error:
                result = replace(result, notices=(*result.notices, f"Not saved. {error}"))
                run = self._unsaved = Run(
                    UNSAVED, "Unsaved run", datetime.now(UTC), result, settings, replan, clock
                )
            self._stored_run.cache_clear()
            kept = {summary.number for summary in self.runs()}
            sources = {n: title for n, title in self.state.sources.items() if n in kept}
            self.set(shown=run.number, sources=sources | {run.number: source})
            return run

    def update_result(self, run: Run, result: Result) -> None:
        with self.lock:
            if run is self._unsaved:
                self._unsaved = replace(run, result=result)
            elif run.number != UNSAVED:
                self.store.update_result(self.id, run.number, result)
                self._stored_run.cache_clear()

    def rename(self, number: int, name: str) -> None:
        with self.lock:
            self.store.rename_run(self.id, number, name)
            self._stored_run.cache_clear()

    def delete(self, number: int) -> None:
        with self.lock:
            self.store.delete_run(self.id, number)
            self._stored_run.cache_clear()

    def source_of(self, number: int) -> str:
        return self.state.sources.get(number, self.state.title)

    def restore(self, number: int) -> None:
        """Puts a run's job set, settings and result back on the page."""
        if not (run := self.run(number)):
            raise InputError("That run has been deleted.")
        matrix, availability = jobset_to_matrix(run.jobset), availability_to_table(run.jobset)
        fields: dict[str, Any] = {"matrix": matrix, "availability": availability}
        if self.source_of(number) != self.state.title:
            fields = loaded_tables(self.source_of(number), matrix, availability)
        fields |= {
            "settings": run.settings,
            "shown": number,
            # A replanned run holds its own started work, so it needs no earlier run.
            "replan_run": number if run.replan else None,
            "replan_now": run.replan.now if run.replan else 0,
        }
        self.change(**fields)
