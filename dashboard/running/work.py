"""Starts a desk's background work: a run or a study."""

import time
from collections.abc import Callable
from dataclasses import replace

from dashboard.running import follow_up
from dashboard.running.preparing import start_preparing
from dashboard.running.queue import PACED_SECONDS, PACED_SECONDS_AFTER_COMPILING, Kind, Task
from dashboard.workspace.desk import Desk
from dashboard.workspace.state import UnderWay
from dashboard.workspace.store import Finding, Origin, Run
from scheduler import InputError, JobSet, Progress, Result, Settings, solve
from scheduler.analysis import studies
from scheduler.analysis.clocks import with_clock
from scheduler.solving.compiling import is_warm
from scheduler.solving.settings import DEFAULT_TIME_LIMIT

CUT_SHORT = "The dashboard was ended during this run. This is the best schedule found until then."


def prepare(desk: Desk) -> None:
    """Starts what can be done while the planner looks at the page."""
    if jobset := desk.reading().jobset:
        start_preparing(jobset, desk.settings())
    follow_up.resume_credit(desk)


def effective_settings(desk: Desk) -> Settings:
    """Plain SOS runs all its generations, and leaves CP-SAT until its result is on the page."""
    settings = desk.settings()
    if settings.method == "sos":
        return replace(settings, time_limit=None, prove=False)
    return replace(settings, time_limit=settings.time_limit or DEFAULT_TIME_LIMIT, prove=True)


def start_run(desk: Desk) -> None:
    with desk.lock:
        state, jobset, replan, origin = desk.state, desk.jobset(), desk.replan(), desk.origin()
        settings = effective_settings(desk)
        previous = desk.shown() if state.from_previous and settings.method != "sos" else None
    if state.doubts:  # they stay with the run, for its verdict and its workbook
        doubts, notices = ((*state.doubts, *own) for own in (jobset.doubts, jobset.notices))
        jobset = replace(jobset, doubts=doubts, notices=notices)
    # Pauses count against the time limit, and would use a short one up.
    has_time_to_pause = settings.time_limit is None or settings.time_limit > PACED_SECONDS

    def run(task: Task) -> None:
        def on_progress(progress: Progress) -> None:
            if not task.history:
                task.started_at = time.monotonic()
            task.record(progress)
            if desk.state.paced and has_time_to_pause and (pause := task.pause()):
                task.stop.wait(pause)

        if not is_warm(jobset, settings):
            task.paced_seconds = PACED_SECONDS_AFTER_COMPILING
        result = solve(
            jobset,
            settings,
            start_from=previous.result.schedule if previous else None,
            replan=replan,
            on_progress=on_progress,
            stop=task.stop,
        )
        if desk.runner.ending and result.stopped:
            result = replace(result, notices=(*result.notices, CUT_SHORT))
        kept = desk.keep(result, settings, replan, origin)
        desk.set(under_way=None)
        # Only a run that ended by its time limit has already had all that CP-SAT could add.
        ended_early = result.stopped or result.generations == settings.generations
        if ended_early and not (result.optimal or task.abandoned):
            follow_up.start_proof(desk, kept)
        elif not task.abandoned:
            follow_up.start_credit(desk, kept)

    _start(desk, "run", run, origin)


def accept_offer(desk: Desk) -> None:
    with desk.lock:
        if (offer := desk.offer) and (run := desk.run(offer[0])):
            kept = desk.keep(offer[1], run.settings, run.replan, desk.origin())
            desk.forget("offer", run.number)
            advice = desk.finding("advice")
            if advice and advice.found.base.schedule == kept.result.schedule:
                desk.note("advice", advice._replace(against=kept.number))
            follow_up.start_credit(desk, kept)


def take(desk: Desk, result: Result) -> Run:
    """A study's job set goes into the tables and its result becomes the next run, in one step."""
    with desk.lock:
        jobset, state = result.schedule.jobset, desk.state
        fields = {} if desk.holds(jobset) else desk.tables_for(jobset)
        chosen = result.objective if jobset.has_due_dates else state.chosen_objective
        settings = replace(state.settings, seed=result.seed, objective=result.objective)
        fields["chosen_objective"] = chosen
        run = desk.keep(result, settings, desk.replan(), desk.origin(), **fields)
        follow_up.start_credit(desk, run)
        return run


def start_study(desk: Desk, kind: Kind, study: Callable[..., object], of_run: bool = False) -> None:
    """What `study` returns for the tables as they are now is kept as the finding of this kind.

    It is given their job set, or with `of_run` the shown result to measure changes against.
    """
    with desk.lock:
        jobset, replan, origin, shown = desk.jobset(), desk.replan(), desk.origin(), desk.shown()
        run = shown if shown and desk.is_current(shown) else None
        settings = replace(effective_settings(desk), prove=True)
    if of_run and not run:
        raise InputError("Run the table as it is now first: changes are measured against that run.")
    subject: JobSet | Result = jobset
    against = None
    if of_run and run:  # with the tables' clock, which may have been set since the run
        subject = replace(run.result, schedule=with_clock(run.result.schedule, jobset.clock))
        against = run.number

    def work(task: Task) -> None:
        def on_progress(progress: studies.StudyProgress) -> None:
            task.fraction_done, task.doing = progress.fraction_done, progress.doing

        desk.forget(kind)
        found = study(subject, settings, replan=replan, on_progress=on_progress, stop=task.stop)
        if found:
            desk.note(kind, Finding(jobset, replan, found, origin.source, against))
            attempt = run and studies.Attempt(run.result, run.settings, run.replan)
            if run and attempt and (better := studies.better_schedule(found, settings, attempt)):
                follow_up.offer(desk, run, better)

    _start(desk, kind, work, origin)


def unfinished(desk: Desk) -> UnderWay | None:
    """The run or study that an earlier dashboard began, and did not get to keep."""
    task = desk.state.under_way
    return task if task and task.began < desk.runner.began else None


def _start(desk: Desk, kind: Kind, work: Callable[[Task], None], origin: Origin) -> None:
    def on_end() -> None:
        if desk.state.under_way and not desk.runner.ending:
            desk.set(under_way=None)

    with desk.lock:
        if desk.busy:
            raise InputError("Something is still being solved. Wait for it, or press Stop.")
        if desk.proof:
            desk.proof.make_way()
        desk.set(under_way=UnderWay(kind, origin.title, time.time()))
        desk.task = Task(kind, desk.objective, origin.source, origin.title, on_end)
        desk.runner.submit(desk.task, work)
