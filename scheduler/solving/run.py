"""One solve from start to end: a first plan, the search or the exact model, and the proof."""

import os
from collections.abc import Callable
from contextlib import closing, nullcontext
from dataclasses import replace
from threading import Event

from scheduler.checker import check
from scheduler.model.jobset import JobSet
from scheduler.model.schedule import Schedule
from scheduler.solving.exact.bounds import Relaxation
from scheduler.solving.exact.prover import Prover, load_cp_sat, within
from scheduler.solving.monitor import Monitor
from scheduler.solving.problem import Encoding, Plan
from scheduler.solving.replan import StartedWork
from scheduler.solving.result import Progress, Result
from scheduler.solving.search.decoder import complete
from scheduler.solving.search.hybrid import Hybrid
from scheduler.solving.search.prices import unit_prices
from scheduler.solving.search.sos import sos_steps
from scheduler.solving.search.step import Steps
from scheduler.solving.search.symbiosis import first_plan
from scheduler.solving.settings import Method, Settings

# What CP-SAT gets after a search that ends by its generations.
LAST_PROOF_SECONDS = 1.0


class Run:
    """`settings` have their defaults filled in. The clock starts here."""

    def __init__(
        self,
        jobset: JobSet,
        settings: Settings,
        started: StartedWork,
        on_progress: Callable[[Progress], None] | None,
        stop: Event | None,
    ) -> None:
        if settings.prove or settings.method == "exact":
            load_cp_sat()
        self._settings = settings
        self._workers = settings.workers or _cores()
        self._monitor = Monitor(settings.time_limit, settings.generations, on_progress, stop)
        self._encoding = Encoding(jobset, started, settings.primary_only)
        self._problem = problem = self._encoding.problem
        self._price = unit_prices(problem)
        self._first = first_plan(problem)
        relaxation = Relaxation(problem)
        self._load_bound = relaxation.lower_bound(self._price, self._first.makespan)
        self._prover = Prover(relaxation, self._load_bound, self._first.makespan, settings.seed)
        self._best, self._generations = self._first, 0

    def solve(self, start_from: Schedule | None) -> Result:
        if start_from and self._settings.method != "sos":
            known = complete(self._problem, self._encoding.outline(start_from))
            self._first = min(known, self._first, key=lambda plan: plan.makespan)
            self._prover.offer(known.makespan)
        if self._settings.method == "exact":
            return self._solve_exactly(hinted=start_from is not None)
        return self._search(keep_first=start_from is not None)

    def prove(self, result: Result) -> Result:
        prover, encoding = self._prover, self._encoding
        # Even where the first plan is shorter, CP-SAT must find a schedule of its own to offer.
        prover.makespan = encoding.steps(result.makespan)
        prover.bound = max(prover.bound, encoding.steps(result.lower_bound))
        prover.tighten(self._monitor.interrupted, self._workers)
        if prover.plan:
            result = replace(result, schedule=self._checked(prover.plan), method="exact")
        return replace(
            result,
            lower_bound=encoding.time(prover.bound),
            notices=result.notices + prover.notices,
        )

    def _search(self, keep_first: bool) -> Result:
        settings, prover, monitor = self._settings, self._prover, self._monitor
        with (
            prover.beside_search() if settings.prove else nullcontext(),
            closing(self._steps(keep_first)) as steps,
        ):
            for step in steps:
                self._best = step.best
                prover.offer(step.best.makespan)
                self._report(step.generation, step.best.makespan, step.mean)
                if step.ends_generation:
                    self._generations = step.generation
                    if step.generation == settings.generations:
                        break
        if settings.prove and not monitor.interrupted():
            prover.tighten(within(LAST_PROOF_SECONDS, monitor.interrupted))
        if plan := self._winning_exact_plan():
            return self._result(plan, "exact")
        return self._result(self._best, settings.method)

    def _steps(self, keep_first: bool) -> Steps:
        settings = self._settings
        assert settings.population
        if settings.method == "sos":
            return sos_steps(
                self._problem, settings.population, settings.seed, self._monitor.interrupted
            )
        hybrid = Hybrid(self._problem, self._price, self._load_bound, settings.seed)
        return hybrid.steps(
            settings.population, self._first, keep_first, self._workers, self._hybrid_is_over
        )

    def _hybrid_is_over(self) -> bool:
        best = self._winning_exact_plan() or self._best
        return self._monitor.interrupted() or best.makespan <= self._prover.bound

    def _winning_exact_plan(self) -> Plan | None:
        """Never in a run that is meant to be repeatable, since CP-SAT's timing is not."""
        settings, plan = self._settings, self._prover.plan
        repeatable = settings.time_limit is None or self._generations == settings.generations
        if settings.method != "hybrid" or repeatable:
            return None
        return plan if plan and plan.makespan < self._best.makespan else None

    def _solve_exactly(self, hinted: bool) -> Result:
        prover = self._prover

        def report_and_ask() -> bool:
            history = self._monitor.history
            if not history or self._monitor.seconds - history[-1].seconds > 0.1:
                self._report(0, prover.makespan, prover.makespan)
            return self._monitor.interrupted()

        prover.solve(self._first if hinted else None, report_and_ask, self._workers)
        self._report(0, prover.makespan, prover.makespan)
        if prover.plan:
            return self._result(prover.plan, "exact")
        return self._result(
            self._first,
            "hybrid",
            "The exact solver found nothing as short as the schedule that the hybrid method "
            "starts from, so this is that schedule.",
        )

    def _report(self, generation: int, best: int, mean: float) -> None:
        self._monitor.report(generation, self._encoding.time(best), self._encoding.time(mean))

    def _result(self, plan: Plan, method: Method, *notices: str) -> Result:
        encoding = self._encoding
        return Result(
            schedule=self._checked(plan),
            lower_bound=encoding.time(self._prover.bound),
            method=method,
            seed=self._settings.seed,
            generations=self._generations,
            seconds=self._monitor.seconds,
            history=tuple(self._monitor.history),
            stopped=self._monitor.stopped,
            notices=encoding.jobset.notices
            + encoding.started.notices
            + self._prover.notices
            + notices,
        )

    def _checked(self, plan: Plan) -> Schedule:
        schedule = self._encoding.schedule(plan)
        if violations := check(schedule.jobset, schedule):
            raise RuntimeError(f"The solver made an invalid schedule: {violations[0]}")
        return schedule


def compile_kernels(jobset: JobSet, hybrid: bool) -> None:
    problem = Encoding(jobset, StartedWork()).problem
    price = unit_prices(problem)
    Relaxation(problem)
    next(sos_steps(problem, 3, 1, lambda: False))
    plan = first_plan(problem)
    if hybrid:
        Hybrid(problem, price, 0, 1).compile(plan)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
