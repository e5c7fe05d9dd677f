"""An open workspace: what its tables say, its runs, its findings and its background work.

A desk lives on the server, and every tab with its id shares it. That is why a reload finds the
table, the run in progress and the result as they were.
"""

from contextlib import suppress
from dataclasses import replace
from datetime import UTC, date, datetime
from typing import Any

from dashboard.running.queue import Runner, Task
from dashboard.workspace.handover import Handover, handover, typed_weights
from dashboard.workspace.lasting import with_weights
from dashboard.workspace.reading import Reading, read_entries, ways_to_enter
from dashboard.workspace.samples import SAMPLES_BY_TITLE, sample_fields
from dashboard.workspace.saved_state import SavedState
from dashboard.workspace.state import Fields, State, entries_of, loading, notices_of
from dashboard.workspace.store import Finding, Origin, Run, RunSummary, Store, StoreFull, Version
from scheduler import Clock, InputError, JobSet, Replan, Result, ScheduledOperation, Settings
from scheduler.analysis.studies import Credit
from scheduler.solving.compiling import is_warm
from scheduler.solving.replan import started_work
from scheduler.solving.settings import Objective

RUNS_IN_MEMORY = 4
UNSAVED = 0  # the number of a run that the store had no room for


def _fixed(jobset: JobSet, replan: Replan | None) -> tuple[float, set[ScheduledOperation]] | None:
    try:
        started = started_work(jobset, replan)
    except InputError:
        return None
    return started.now, set(started.operations)


class Desk(SavedState):
    def __init__(
        self, workspace_id: str, state: State, version: Version, store: Store, runner: Runner
    ) -> None:
        super().__init__(workspace_id, state, version, store)
        self.runner = runner
        self.task: Task | None = None  # the latest run or study
        self.proof: Task | None = None  # what follows a run: its proof, or the credit for an edit
        self._unsaved: Run | None = None
        self._runs: dict[int, Run] = {}
        self._findings: dict[tuple[str, int | None], Finding | None] = {}
        self._read: tuple[Fields, Reading] | None = None
        self._held: tuple[JobSet, Reading, bool] | None = None

    def reset(self, keep_shop: bool | None = None) -> None:
        """As in all that replaces the tables, `keep_shop` is the answer to an `OwnShopError`."""
        with self.lock:
            state = self.state
            borrowed = {**state.borrowed, "orders": state.loaded["orders"]}
            passed = handover(state, state.loaded, keep_shop, borrowed, today=date.min)
            self.change(**passed.entries, borrowed=passed.borrowed)

    def load_sample(self, title: str, keep_shop: bool | None = None) -> Handover:
        fields = sample_fields(title)
        with self.lock:
            passed = handover(self.state, fields["loaded"], keep_shop, fields["borrowed"])
            fields |= {"loaded": passed.loaded, "borrowed": passed.borrowed}
            self.change(**fields | passed.entries)
        return passed

    def tables_for(self, jobset: JobSet) -> Fields:
        """The fields that put an edited job set into the editor, changing as little as they can."""
        *gentle, sure = ways_to_enter(jobset, self.state.entries, self.reading().jobset)
        return next((each for each in gentle if self.reading_of(each).says(jobset)), sure)

    def reading(self) -> Reading:
        return self.reading_of(self.state.entries)

    def reading_of(self, entries: Fields) -> Reading:
        read = self._read
        reading = read[1] if read and read[0] == entries else read_entries(entries)
        self._read = entries, reading
        return reading

    def jobset(self) -> JobSet:
        reading = self.reading()
        if reading.jobset is None:
            raise InputError("Mend the mistakes named below the table first.")
        return reading.jobset

    @property
    def objective(self) -> Objective:
        """Lateness where there are due dates, unless the planner chose otherwise."""
        jobset = self.reading().jobset
        if not (jobset and jobset.has_due_dates):
            return "makespan"
        return self.state.chosen_objective or "lateness"

    def settings(self) -> Settings:
        return replace(self.state.settings, objective=self.objective)

    def holds(self, jobset: JobSet) -> bool:
        """Whether the tables say the same as `jobset`, in whatever order."""
        reading, held = self.reading(), self._held
        if not (held and held[0] is jobset and held[1] is reading):
            held = self._held = jobset, reading, reading.says(jobset)
        return held[2]

    def is_current(self, made: Run | Finding) -> bool:
        """Whether a run or a study answers the question as it stands.

        That takes the same tables and started work, and on the page the run that it was measured
        against.
        """
        if isinstance(made, Finding) and made.against not in (None, self.state.shown):
            return False
        jobset, replan = made.jobset, self.replan()
        if not (jobset and self.holds(jobset)):
            return False
        return made.replan == replan or _fixed(jobset, made.replan) == _fixed(jobset, replan)

    def clock_of(self, run: Run) -> Clock | None:
        """The tables' clock, unless the run has one of its own or is of another job set."""
        if self.holds(run.jobset):
            return self.jobset().clock
        clock = self.state.clock if self.is_own(run) else None
        return run.jobset.clock or (clock and replace(clock, unit=run.jobset.unit or clock.unit))

    def is_own(self, run: Run | RunSummary) -> bool:
        """Whether it was made of the job set on the desk, before or after any edits."""
        return run.origin.source == self.state.source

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

    @property
    def preparing(self) -> bool:
        """Whether the solver is still being compiled for these tables."""
        jobset = self.reading().jobset
        return jobset is not None and not is_warm(jobset, self.settings())

    def active_tasks(self) -> list[Task]:
        return [task for task in (self.task, self.proof) if task and task.active]

    def stop(self) -> None:
        with self.lock:
            for task in self.active_tasks():
                task.stop.set()

    def runs(self) -> list[RunSummary]:
        return list(self.store.list_runs(self.id))

    def run(self, number: int | None) -> Run | None:
        with self.lock:
            if number is None or number == UNSAVED:
                return self._unsaved if number == UNSAVED else None
            run = self._runs.get(number) or self.store.load_run(self.id, number)
            return run and self._have_at_hand(run)

    def _have_at_hand(self, run: Run) -> Run:
        """Reading a large run back, and checking it, would keep the page waiting."""
        others = [each for each in self._runs.values() if each.number != run.number]
        self._runs = {each.number: each for each in [*others, run][-RUNS_IN_MEMORY:]}
        return run

    def shown(self) -> Run | None:
        return self.run(self.state.shown)

    def origin(self) -> Origin:
        """Of a run that begins now."""
        state = self.state
        return Origin(state.source, state.title, state.shown, tuple(typed_weights(state).items()))

    def keep(
        self,
        result: Result,
        settings: Settings,
        replan: Replan | None,
        origin: Origin,
        **fields: Any,
    ) -> Run:
        """Stores a result as a new run, and shows it if its job set is still on the desk.

        With `fields`, that is one step for Undo.
        """
        with self.lock:
            clock = result.schedule.jobset.clock
            try:
                if self.deleted:
                    raise StoreFull("The workspace has been deleted.")
                run = self.store.add_run(
                    self.id, result, settings, replan=replan, clock=clock, origin=origin
                )
                self._have_at_hand(run)
            except StoreFull as error:
                result = replace(result, notices=(*result.notices, f"Not saved. {error}"))
                run = self._unsaved = Run(
                    UNSAVED,
                    "Unsaved run",
                    datetime.now(UTC),
                    result,
                    settings,
                    replan,
                    clock,
                    origin=origin,
                )
            self._findings = {key: f for key, f in self._findings.items() if key[1] is None}
            kept = {summary.number for summary in self.runs()}
            self._runs = {n: each for n, each in self._runs.items() if n in kept}
            self.catch_up()
            if self.is_own(run):
                (self.change if fields else self.set)(**fields, shown=run.number)
            return run

    def update_result(self, run: Run, result: Result) -> None:
        with self.lock:
            if run is self._unsaved:
                self._unsaved = replace(run, result=result)
            elif run.number != UNSAVED:
                self.store.update_result(self.id, run, result)
                if known := self._runs.get(run.number):
                    self._runs[run.number] = replace(known, result=result)

    def rename(self, number: int, name: str) -> None:
        with self.lock:
            self.store.rename_run(self.id, number, name)
            self._runs.pop(number, None)

    def delete(self, number: int) -> None:
        with self.lock:
            self.store.delete_run(self.id, number)
            self._runs.pop(number, None)

    def compared_with(self, run: Run) -> RunSummary | None:
        """The run that was on the page when this one began, unless it has been deleted."""
        return next((each for each in self.runs() if each.number == run.origin.compared_with), None)

    def restore(self, number: int, keep_shop: bool | None = None) -> None:
        """Puts a run's job set, settings and result back on the page."""
        with self.lock:
            if not (run := self.run(number)):
                raise InputError("That run has been deleted.")
            state, (source, title, _, weights) = self.state, run.origin
            entries = entries_of(run.jobset)
            if not run.jobset.start and (clock := self.clock_of(run)):
                entries |= {"start": clock.start, "unit": clock.unit}
            if self.is_own(run):
                fields: Fields = {"borrowed": state.borrowed}
            elif source in SAMPLES_BY_TITLE:
                fields = sample_fields(source)
            else:
                # A doubt that the tables raise themselves must go when they are corrected.
                read = self.reading_of(entries).jobset
                doubts = [d for d in run.jobset.doubts if not (read and d in read.doubts)]
                fields = loading(
                    title, entries | {"source": source, "notices": notices_of((), doubts)}
                )
            _, orders = with_weights(entries["orders"], entries["matrix"], dict(weights))
            borrowed = {**fields["borrowed"], "orders": orders}
            passed = handover(state, entries, keep_shop, borrowed, today=date.min)
            fields |= passed.entries | {
                "borrowed": passed.borrowed,
                "settings": run.settings,
                "chosen_objective": run.settings.objective if run.jobset.has_due_dates else None,
                "shown": number,
                # A replanned run holds its own started work, so it needs no earlier run.
                "replan_run": number if run.replan else None,
                "replan_now": run.replan.now if run.replan else 0,
            }
            self.change(**fields)

    def finding(self, kind: str, run: int | None = None) -> Finding | None:
        """The latest of a kind: about one run, or of a study of the job set on the desk."""
        with self.lock:
            if (kind, run) not in self._findings and run != UNSAVED:
                self._findings[kind, run] = self.store.load_finding(self.id, kind, run or 0)
            finding = self._findings.get((kind, run))
        if finding and run is None and finding.source != self.state.source:
            return finding if self.is_current(finding) else None
        return finding

    def note(self, kind: str, finding: Finding, run: int | None = None) -> None:
        with self.lock:
            self._findings[kind, run] = finding
            if run != UNSAVED and not self.deleted:
                if not self.stored:
                    self.set()
                with suppress(StoreFull):  # it can be worked out again
                    self.store.save_finding(self.id, kind, run or 0, finding)

    def forget(self, kind: str, run: int | None = None) -> None:
        with self.lock:
            self._findings[kind, run] = None
            if run != UNSAVED:
                self.store.delete_finding(self.id, kind, run or 0)

    @property
    def offer(self) -> tuple[int, Result] | None:
        """The shown run's number, and a better schedule for it that was found after it."""
        number = self.state.shown
        if number is None or not (finding := self.finding("offer", number)):
            return None
        return number, finding.found

    def credit(self, run: Run) -> Credit | None:
        """What the edit has earned since the run that this one is compared with."""
        finding = self.finding("credit", run.number)
        before = finding and self.compared_with(run)
        return finding.found if finding and before and finding.against == before.number else None
