"""Starts a desk's background work: a run, the proof after it, or a study."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from dashboard.running.queue import PACED_SECONDS, Kind, Task
from dashboard.workspace.desk import Desk
from dashboard.workspace.store import Run
from scheduler import InputError, Progress, Settings, prove, solve
from scheduler.analysis import studies
from scheduler.solving.settings import DEFAULT_TIME_LIMIT


def effective_settings(settings: Settings) -> Settings:
    """Plain SOS runs all its generations, and leaves CP-SAT until its result is on the page."""
    if settings.method == "sos":
        return replace(settings, time_limit=None, prove=False)
    return replace(settings, time_limit=settings.time_limit or DEFAULT_TIME_LIMIT, prove=True)


def start_run(desk: Desk) -> None:
    state, jobset, replan = desk.state, desk.jobset(), desk.replan()
    settings = effective_settings(state.settings)
    previous = desk.shown() if state.from_previous and settings.method != "sos" else None
    # Pauses count against the time limit, and would use a short one up.
    has_time_to_pause = settings.time_limit is None or settings.time_limit > PACED_SECONDS

    def run(task: Task) -> None:
        def on_progress(progress: Progress) -> None:
            if not task.history:
                task.started_at = time.monotonic()
            task.record(progress)
            if desk.state.paced and has_time_to_pause and (pause := task.pause()):
                task.stop.wait(pause)

        result = solve(
            jobset,
            settings,
            start_from=previous.result.schedule if previous else None,
            replan=replan,
            on_progress=on_progress,
            stop=task.stop,
        )
        kept = desk.keep(result, settings, replan, state.title)
        # Only a run that ended by its time limit has already had all that CP-SAT could add.
        ended_early = result.stopped or result.generations == settings.generations
        if ended_early and not (result.optimal or task.abandoned):
            _start_proof(desk, kept)

    _start(desk, "run", run)


def _start_proof(desk: Desk, run: Run) -> None:
    def tighten(task: Task) -> None:
        settings = Settings(primary_only=run.settings.primary_only)
        proved = prove(run.result, settings, replan=run.replan, stop=task.stop)
        if proved.makespan < run.result.makespan:
            # The run keeps its own schedule: CP-SAT's is offered under CP-SAT's name.
            desk.offer = run.number, proved
            proved = replace(run.result, lower_bound=proved.lower_bound)
        desk.update_result(run, proved)

    desk.proof = Task("proof")
    desk.runner.submit(desk.proof, tighten)


def accept_offer(desk: Desk) -> None:
    with desk.lock:
        offer, desk.offer = desk.offer, None
        if offer and (run := desk.run(offer[0])):
            desk.keep(offer[1], run.settings, run.replan, desk.source_of(run.number))


def start_gain(desk: Desk) -> None:
    _start_study(desk, "gain", partial(studies.alternates_gain, desk.jobset()))


def start_steadiness(desk: Desk, runs: int) -> None:
    study = partial(studies.steadiness, desk.jobset(), runs=runs)
    _start_study(desk, "steadiness", study)


def start_advice(desk: Desk) -> None:
    run = desk.shown()
    if not (run and desk.is_current(run)):
        raise InputError("Run the table as it is now first: changes are measured against that run.")
    _start_study(desk, "advice", partial(studies.what_would_help, run.result))


def _start_study(desk: Desk, kind: Kind, study: Callable[..., object]) -> None:
    jobset, replan = desk.jobset(), desk.replan()
    settings = replace(effective_settings(desk.state.settings), prove=True)

    def work(task: Task) -> None:
        def on_progress(progress: studies.StudyProgress) -> None:
            task.fraction_done, task.doing = progress.fraction_done, progress.doing

        desk.findings.pop(kind, None)
        if found := study(settings, replan=replan, on_progress=on_progress, stop=task.stop):
            desk.findings[kind] = jobset, replan, found

    _start(desk, kind, work)


def _start(desk: Desk, kind: Kind, work: Callable[[Task], None]) -> None:
    with desk.lock:
        if desk.busy:
            raise InputError("Something is still being solved. Wait for it, or press Stop.")
        stop(desk)  # a proof makes way
        desk.task = Task(kind, "hybrid" if kind == "advice" else desk.state.settings.method)
        desk.runner.submit(desk.task, work)


def stop(desk: Desk) -> None:
    for task in desk.active_tasks():
        task.stop.set()
