"""What follows a run once it is on the page: its proof, then the credit for the edit before it."""

from collections.abc import Callable
from dataclasses import replace

from dashboard.running.queue import Kind, Task
from dashboard.workspace.desk import Desk
from dashboard.workspace.store import Finding, Run
from scheduler import Result, Settings, prove
from scheduler.analysis import studies

# Comparing two runs in Python competes with drawing the later one, so the page gets a head start.
HEAD_START_PER_OPERATION = 0.0004  # seconds


def start_proof(desk: Desk, run: Run) -> None:
    def tighten(task: Task) -> None:
        _credit_at_once(desk, run, task)
        settings = Settings(primary_only=run.settings.primary_only, objective=run.result.objective)
        proved = prove(run.result, settings, replan=run.replan, stop=task.stop)
        if proved.rank < run.result.rank:
            # The run keeps its own schedule: CP-SAT's is offered under CP-SAT's name.
            offer(desk, run, proved)
            proved = _with_bounds_of(run.result, proved)
        desk.update_result(run, proved)
        with desk.lock:
            if not task.stop.is_set():
                start_credit(desk, replace(run, result=proved))

    _start(desk, "proof", tighten)


def start_credit(desk: Desk, run: Run) -> None:
    def judge(task: Task) -> None:
        if attempts := _credit_at_once(desk, run, task):
            _keep_credit(desk, run, studies.credit_by_search(*attempts, stop=task.stop))

    if desk.compared_with(run):
        _start(desk, "credit", judge)


def resume_credit(desk: Desk) -> None:
    """If other work, or a restart, cut it short. After the planner's Stop it stays open."""
    with desk.lock:
        cut_short = desk.proof is None or desk.proof.made_way
        if cut_short and not desk.active_tasks() and (run := desk.shown()):
            credit = desk.credit(run)
            if not credit or credit.evidence == "open":
                start_credit(desk, run)


def _start(desk: Desk, kind: Kind, work: Callable[[Task], None]) -> None:
    with desk.lock:
        if desk.proof:
            desk.proof.stop.set()
        desk.proof = Task(kind, gives_way=kind == "credit")
        desk.runner.submit(desk.proof, work)


def _credit_at_once(desk: Desk, run: Run, task: Task) -> list[studies.Attempt] | None:
    """Returns both runs, if only a search can tell more."""
    number = run.origin.compared_with
    if not number or task.stop.wait(HEAD_START_PER_OPERATION * len(run.jobset.operations)):
        return None
    if not (before := desk.run(number)):
        return None
    attempts = [studies.Attempt(each.result, each.settings, each.replan) for each in (before, run)]
    credit = studies.credit_at_once(*attempts)
    _keep_credit(desk, run, credit)
    return attempts if credit.evidence == "open" else None


def _keep_credit(desk: Desk, run: Run, credit: studies.Credit) -> None:
    if credit.better:
        offer(desk, run, credit.better)
    found = replace(credit, better=None)
    desk.note("credit", Finding(None, None, found, against=run.origin.compared_with), run.number)


def offer(desk: Desk, run: Run, better: Result) -> None:
    known = desk.finding("offer", run.number)
    if not known or (better.rank, not better.optimal) < (known.found.rank, not known.found.optimal):
        desk.note("offer", Finding(None, None, better), run.number)


def _with_bounds_of(result: Result, better: Result) -> Result:
    """Under lateness, the better result's makespan bound holds only for as little lateness."""
    holds = result.objective == "makespan" or better.lateness == result.lateness
    lower_bound = better.lower_bound if holds else result.lower_bound
    return replace(result, lower_bound=lower_bound, lateness_bound=better.lateness_bound)
