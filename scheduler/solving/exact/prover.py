"""Closes the gap between the best makespan known and the lower bound, with CP-SAT."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from importlib import import_module
from time import monotonic
from typing import TYPE_CHECKING

from scheduler.solving.exact.bounds import Relaxation
from scheduler.solving.problem import Plan

if TYPE_CHECKING:
    from scheduler.solving.exact.cpsat import Attempt

# Above these sizes CP-SAT gains nothing in seconds, and only takes a core from the search.
MOST_ALTERNATES_TO_BALANCE = 5_000
MOST_OPERATIONS_TO_PROVE = 600

BALANCE_SECONDS = 0.4
FIRST_ATTEMPT_SECONDS = 0.4
FIRST_PATIENCE_SECONDS = 0.05


def load_cp_sat() -> None:
    """Takes half a second, so it is done before the clock starts. A failure shows on use."""
    with suppress(Exception):
        import_module("scheduler.solving.exact.cpsat")


class Prover:
    """`bound` only rises. `plan` is the best that CP-SAT found itself, if any.

    A failure of CP-SAT is kept in `notices`, and never raised: the schedule still stands.
    """

    def __init__(
        self, relaxation: Relaxation, bound: int, best: tuple[float, int], seed: int
    ) -> None:
        self.bound = bound
        self.lateness_bound = relaxation.lateness_bound()
        self.best = best
        self.plan: Plan | None = None
        self.notices: tuple[str, ...] = ()
        self._relaxation, self._seed = relaxation, seed
        self._improved_at = monotonic()
        self._balanced = len(relaxation.problem.time) > MOST_ALTERNATES_TO_BALANCE
        self._small = len(relaxation.problem.job) <= MOST_OPERATIONS_TO_PROVE
        self._lock = threading.Lock()
        self._modelled = relaxation.problem.rules is None and not relaxation.problem.weight.any()

    @property
    def makespan(self) -> int:
        return self.best[1]

    def proves(self, rank: tuple[float, int]) -> bool:
        return rank[0] <= self.lateness_bound and rank[1] <= self.bound

    def offer(self, rank: tuple[float, int]) -> None:
        """Tells of a schedule with this lateness and makespan."""
        with self._lock:
            if rank < self.best:
                self.best, self._improved_at = rank, monotonic()

    def tighten(self, interrupted: Callable[[], bool], workers: int = 1) -> None:
        """Looks for a shorter schedule, or the proof that there is none."""
        self._balance(interrupted)
        if self._small and not self._settled() and not interrupted():
            with self._failure_as_notice():
                attempt = self._attempt(self.makespan - 1, interrupted, workers)
                # A lone worker will not outdo the search, so it is better spent on the bound.
                self._keep(*replace(attempt, from_below=workers == 1).schedule())

    def solve(self, hint: Plan | None, interrupted: Callable[[], bool], workers: int) -> None:
        """The exact method: at any size, and a schedule as short as the known one counts too."""
        if not self._modelled:
            return
        self._balance(interrupted)
        with self._failure_as_notice():
            attempt = self._attempt(self.makespan, interrupted, workers)
            self._keep(*attempt.schedule(hint, lambda makespan: self.offer((0, makespan))))

    @contextmanager
    def beside_search(self) -> Iterator[None]:
        """Makes ever longer attempts on a thread, each once the search has stalled."""
        ended = threading.Event()
        thread = threading.Thread(target=self._attempt_when_stalled, args=[ended], name="prover")
        thread.start()
        try:
            yield
        finally:
            ended.set()
            thread.join()

    def _attempt_when_stalled(self, ended: threading.Event) -> None:
        seconds, patience = FIRST_ATTEMPT_SECONDS, FIRST_PATIENCE_SECONDS
        self._balance(ended.is_set)
        while not ended.wait(0.02) and not self._settled():
            if monotonic() - self._improved_at > patience:
                self.tighten(within(seconds, lambda: ended.is_set() or self._settled()))
                self._improved_at = monotonic()
                seconds *= 3
                patience = 1.5 * seconds

    def _balance(self, interrupted: Callable[[], bool]) -> None:
        if not self._balanced and not self._settled():
            with self._failure_as_notice():
                attempt = self._attempt(self.makespan - 1, within(BALANCE_SECONDS, interrupted), 1)
                self.bound = attempt.balance_loads()
            self._balanced = not interrupted()

    def _attempt(self, most: int, interrupted: Callable[[], bool], workers: int) -> "Attempt":
        from scheduler.solving.exact.cpsat import Attempt

        most = max(most, self.bound)
        return Attempt(self._relaxation, self.bound, most, interrupted, workers, self._seed)

    def _keep(self, bound: int, plan: Plan | None) -> None:
        if plan:
            self.plan = plan
            self.offer(plan.rank)
        self.bound = bound

    def _settled(self) -> bool:
        return self.proves(self.best) or not self._modelled or bool(self.notices)

    @contextmanager
    def _failure_as_notice(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            self.notices = (
                f"The exact solver failed ({type(error).__name__}: {error}). The schedule is "
                "valid, but its lower bound may be weaker than it could be.",
            )


def within(seconds: float, interrupted: Callable[[], bool]) -> Callable[[], bool]:
    """`interrupted`, and also true once `seconds` have passed."""
    deadline = monotonic() + seconds
    return lambda: interrupted() or monotonic() >= deadline
