"""One solve from start to end: a first plan, the search or the exact model, and the proof."""

import os
from collections.abc import Callable
from contextlib import closing, nullcontext
from dataclasses import replace
from threading import Event

from scheduler.model.jobset import JobSet
from scheduler.model.schedule import Schedule
from scheduler.solving.encoding import Encoding
from scheduler.solving.evaluation.evaluator import evaluate, first_plan
from scheduler.solving.exact.bounds import least_lateness
from scheduler.solving.exact.prover import Prover, within
from scheduler.solving.exact.relaxation import Relaxation
from scheduler.solving.methods import search_for
from scheduler.solving.monitor import Monitor
from scheduler.solving.parameters import Parameters
from scheduler.solving.problem import TOO_LATE, Plan, Problem, rank_of
from scheduler.solving.repair import unsearched
from scheduler.solving.replan import StartedWork
from scheduler.solving.result import Progress, Result
from scheduler.solving.search.annealing.cooling import Budget
from scheduler.solving.search.annealing.hybrid import AnnealingHybrid
from scheduler.solving.search.dispatch.foreman import Foreman
from scheduler.solving.search.prices import unit_prices
from scheduler.solving.search.sos import sos_steps
from scheduler.solving.search.step import Steps
from scheduler.solving.search.tabu.hybrid import TabuHybrid
from scheduler.solving.search.tabu.shared_hours import in_working_time
from scheduler.solving.search.workers import Workers
from scheduler.solving.settings import Method, Settings


class SolverRun:
    """`settings` have their defaults filled in. The clock starts here."""

    def __init__(
        self,
        jobset: JobSet,
        settings: Settings,
        parameters: Parameters,
        started: StartedWork,
        on_progress: Callable[[Progress], None] | None = None,
        stop: Event | None = None,
    ) -> None:
        self._settings, self._parameters = settings, parameters
        self._seeks_lateness = settings.objective == "lateness"
        self._cores = settings.workers or _cores()
        self._monitor = Monitor(settings.time_limit, settings.generations, on_progress, stop)
        self._encoding = _encoding(jobset, settings, started)
        self._problem = problem = self._encoding.problem
        self._price = unit_prices(problem, parameters.price_rounds)
        self._first = first_plan(problem)
        self._kind = search_for(jobset, settings)
        if self._kind == "tabu" and not parameters.uses_tabu:
            self._kind = "annealing"
        if self._kind in ("annealing", "foreman"):
            self._foreman = Foreman(problem)
            dispatched = self._foreman.plan(parameters.dispatch.rule, self._first)
            self._first = min(self._first, dispatched, key=rank_of)
        self._prover = Prover(problem, self._price, self._first, settings.seed, parameters.proof)
        # As they are before CP-SAT raises them, so that a search does not depend on its timing.
        self._load_bound = self._prover.load_bound
        self._least_lateness = self._prover.lateness_bound
        if self._load_bound >= TOO_LATE:
            raise self._encoding.lack_of_time(self._first)
        self._best, self._generations = self._first, 0
        self._fallbacks: list[Plan] = []

    def solve(
        self, start_from: Schedule | None = None, replanned: Schedule | None = None
    ) -> Result:
        """The result is never worse than the `replanned` schedule, carried over as it is."""
        if replanned:
            self._fallbacks.append(evaluate(self._problem, self._encoding.outline(replanned)))
        if self._kind == "annealing":
            start_from = start_from or replanned
        if start_from and self._kind != "sos":
            known = evaluate(self._problem, self._encoding.outline(start_from))
            self._first = min(known, self._first, key=rank_of)
            self._prover.offer(known.rank)
        if self._settings.method == "exact":
            return self._solve_exactly(hinted=start_from is not None)
        return self._search(keep_first=start_from is not None)

    def prove(self, result: Result) -> Result:
        prover, encoding = self._prover, self._encoding
        lateness, lateness_bound = (
            encoding.plan_lateness(each) if self._seeks_lateness else 0
            for each in (result.lateness, result.lateness_bound)
        )
        rank = lateness, encoding.steps_to_reach(result.makespan)
        prover.resume(rank, lateness_bound, encoding.steps_to_reach(result.lower_bound))
        prover.tighten(self._monitor.interrupted, self._cores)
        if prover.plan:
            result = replace(
                result, schedule=encoding.checked_schedule(prover.plan), method="exact"
            )
        return replace(
            result,
            lower_bound=encoding.time(prover.bound_at(prover.rank[0])),
            lateness_bound=max(result.lateness_bound, self._lateness_bound()),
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
                prover.offer(step.best.rank)
                self._report(step.generation, step.best.rank, step.mean)
                if step.ends_generation:
                    self._generations = step.generation
                    if step.generation == settings.generations:
                        break
        if settings.prove and not monitor.interrupted():
            prover.tighten(within(self._parameters.proof.last_seconds, monitor.interrupted))
        if plan := self._winning_exact_plan():
            return self._result(plan, "exact")
        return self._result(self._best, settings.method)

    def _steps(self, keep_first: bool) -> Steps:
        settings, problem, seed = self._settings, self._problem, self._settings.seed
        population, generations = settings.population, settings.generations
        assert population
        assert generations
        if self._kind == "sos":
            yield from sos_steps(problem, population, seed, self._monitor.interrupted)
            return
        with Workers(self._cores, self._hybrid_is_over) as workers:
            if self._kind == "tabu":
                yield from self._tabu_steps(population, keep_first, workers)
            else:
                budget = Budget(population, generations, settings.time_limit, self._monitor.elapsed)
                general = AnnealingHybrid(
                    self._foreman, self._parameters, self._least_lateness, seed, workers, budget
                )
                yield from general.steps(self._first)

    def _tabu_steps(self, population: int, keep_first: bool, workers: Workers) -> Steps:
        def search(problem: Problem, first: Plan, bound: int) -> Steps:
            seed = self._settings.seed
            hybrid = TabuHybrid(problem, self._parameters, self._price, bound, seed, workers)
            return hybrid.steps(population, first, keep_first)

        start = self._problem, self._first, self._load_bound
        return in_working_time(search, *start) if self._problem.rules else search(*start)

    def _hybrid_is_over(self) -> bool:
        best = self._winning_exact_plan() or self._best
        return self._monitor.interrupted() or self._prover.proves(best.rank)

    def _winning_exact_plan(self) -> Plan | None:
        """Never in a run that is meant to be repeatable, since CP-SAT's timing is not."""
        settings, plan = self._settings, self._prover.plan
        repeatable = settings.time_limit is None or self._generations == settings.generations
        if settings.method != "hybrid" or repeatable:
            return None
        return plan if plan and plan.rank < self._best.rank else None

    def _solve_exactly(self, hinted: bool) -> Result:
        prover = self._prover

        def report_and_ask() -> bool:
            history = self._monitor.history
            if not history or self._monitor.seconds - history[-1].seconds > 0.1:
                self._report(0, prover.rank)
            return self._monitor.interrupted()

        prover.solve(self._first if hinted else None, report_and_ask, self._cores)
        self._report(0, prover.rank)
        if prover.plan:
            return self._result(prover.plan, "exact")
        return self._result(
            self._first,
            "hybrid",
            "The exact solver found nothing as good as the schedule that the hybrid method "
            "starts from, so this is that schedule.",
        )

    def _report(self, generation: int, best: tuple[float, int], mean: float | None = None) -> None:
        shown: Callable[[float], float]
        if self._seeks_lateness:
            value, shown = best[0], self._encoding.lateness
            mean = mean if self._problem.seeks_lateness else None
        else:
            value, shown = best[1], self._encoding.time
        self._monitor.report(generation, shown(value), shown(value if mean is None else mean))

    def _lateness_bound(self) -> float:
        """Under the makespan the problem has no due dates, so that takes a look of its own."""
        encoding = self._encoding
        if self._seeks_lateness or not encoding.jobset.has_due_dates:
            return encoding.lateness(self._prover.lateness_bound)
        dated = Encoding(encoding.jobset, encoding.started, self._settings.primary_only, True)
        first = first_plan(dated.problem)
        relaxation = Relaxation(dated.problem, first)
        return dated.lateness(least_lateness(relaxation, self._price, first.makespan))

    def _result(self, plan: Plan, method: Method, *notices: str) -> Result:
        encoding = self._encoding
        plan = min([plan, *self._fallbacks], key=rank_of)
        notices = (*encoding.started.notices, *self._prover.notices, *notices)
        return replace(
            unsearched(encoding.checked_schedule(plan), self._settings, *notices),
            lateness_bound=self._lateness_bound(),
            lower_bound=encoding.time(self._prover.bound_at(plan.lateness)),
            method=method,
            generations=self._generations,
            seconds=self._monitor.seconds,
            history=tuple(self._monitor.history),
            stopped=self._monitor.stopped,
        )


def stopped_while_compiling(
    jobset: JobSet, settings: Settings, started: StartedWork, known: Schedule | None
) -> Result:
    """A valid schedule from the decoder run as plain Python, without a search or a bound."""
    encoding = _encoding(jobset, settings, started)
    if known:
        plan = evaluate(encoding.problem, encoding.outline(known), compiled=False)
    else:
        plan = first_plan(encoding.problem, compiled=False)
    notice = "Stopped while the search was being compiled, so this schedule was not searched."
    result = unsearched(encoding.checked_schedule(plan), settings, *started.notices, notice)
    return replace(result, stopped=True)


def _encoding(jobset: JobSet, settings: Settings, started: StartedWork) -> Encoding:
    return Encoding(jobset, started, settings.primary_only, settings.objective == "lateness")


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
