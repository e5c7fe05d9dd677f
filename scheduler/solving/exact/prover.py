"""Closes the gap between the best schedule known and the lower bounds, with CP-SAT."""

import threading
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from importlib import import_module
from math import inf
from time import monotonic
from typing import TYPE_CHECKING

from scheduler.solving.exact.bounds import least_lateness, least_makespan
from scheduler.solving.exact.goal import Goal, Tactic, fits_numbers, size_of_rules, worst_lateness
from scheduler.solving.exact.relaxation import Relaxation
from scheduler.solving.problem import TOO_LATE, Plan, Reals

if TYPE_CHECKING:
    from scheduler.solving.exact.cpsat import Attempt

Rank = tuple[float, int]

# Above these sizes CP-SAT gains nothing in seconds, and only takes a core from the search.
MOST_ALTERNATES_TO_BALANCE = 5_000
MOST_OPERATIONS_TO_PROVE = {"makespan": 600, "lateness": 150}
MOST_CONSTRAINTS_TO_PROVE = 10_000
# Of pauses, changeovers and tool moves. More would take gigabytes, and Stop would wait for them.
MOST_CONSTRAINTS = 150_000

BALANCE_SECONDS = 0.4
FIRST_ATTEMPT_SECONDS = 0.4
FIRST_PATIENCE_SECONDS = 0.05
LONGEST_EAGER_SECONDS = 2.0  # a longer attempt costs the search more than it is likely to prove


def load_cp_sat() -> None:
    """Takes half a second, so it is done before the clock starts. A failure shows on use."""
    with suppress(Exception):
        import_module("scheduler.solving.exact.cpsat")


class Prover:
    """First proves the least lateness, and then the least makespan with it. Bounds only rise.

    `rank` is that of the best schedule known, and `plan` the best that CP-SAT found itself, if any.
    A failure of CP-SAT is kept in `notices`, and never raised: the schedule still stands.
    """

    def __init__(self, relaxation: Relaxation, price: Reals, first: Plan, seed: int) -> None:
        self.rank = first.rank
        self.plan: Plan | None = None
        self.notices: tuple[str, ...] = ()
        self.load_bound = least_makespan(relaxation, price, first.makespan)
        self.lateness_bound = least_lateness(relaxation, price, self.load_bound)
        # Each holds for the schedules with no more than its lateness.
        self._bounds: dict[float, int] = {inf: self.load_bound}
        self._relaxation, self._seed = relaxation, seed
        self._improved_at = monotonic()
        self._balanced = len(relaxation.problem.time) > MOST_ALTERNATES_TO_BALANCE
        self._tries: Counter[str] = Counter()
        self._lock = threading.RLock()

    def bound_at(self, lateness: float) -> int:
        """No schedule with so little lateness is shorter."""
        return max(bound for most, bound in self._bounds.items() if lateness <= most)

    def proves(self, rank: Rank) -> bool:
        return rank[0] <= self.lateness_bound and rank[1] <= self.bound_at(rank[0])

    def offer(self, rank: Rank) -> None:
        """Tells of a schedule."""
        with self._lock:
            if rank < self.rank:
                self.rank, self._improved_at = rank, monotonic()

    def resume(self, rank: Rank, lateness_bound: int, bound: int) -> None:
        """Goes on from an earlier result. Where the first plan is better, it must be found anew."""
        self.rank, self.lateness_bound = rank, max(self.lateness_bound, lateness_bound)
        self._raise_bound(rank[0], bound)

    def tighten(self, interrupted: Callable[[], bool], workers: int = 1) -> None:
        """Looks for a better schedule, or the proof that there is none."""
        for goal in self._goals(interrupted, better_by=1):
            small = len(self._relaxation.problem.job) <= MOST_OPERATIONS_TO_PROVE[goal.objective]
            if small and not self._settled() and self._fits(goal, MOST_CONSTRAINTS_TO_PROVE):
                # A lone worker will not outdo the search, so it is better spent on the bound.
                self._pursue(
                    goal, interrupted, workers, self._tactic(goal) if workers == 1 else "search"
                )

    def solve(self, hint: Plan | None, interrupted: Callable[[], bool], workers: int) -> None:
        """The exact method: at any size, and a schedule as good as the known one counts too."""
        for goal in self._goals(interrupted, better_by=0):
            if self._fits(goal, MOST_CONSTRAINTS):
                self._pursue(goal, interrupted, workers, hint=self.plan or hint)
            else:
                self.notices = (
                    "This plant is too large for the exact solver. Use the hybrid method.",
                )

    @contextmanager
    def beside_search(self) -> Iterator[None]:
        """Makes ever longer attempts on a thread, as a rule once the search has stalled."""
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
        problem, tried_at = self._relaxation.problem, monotonic()
        # Annealing improves to its very end, so a proof of lateness cannot wait for it to stall.
        eager = problem.weight.any() and len(problem.job) <= MOST_OPERATIONS_TO_PROVE["lateness"]
        self._balance(ended.is_set)
        while not ended.wait(0.02) and not self._settled():
            if monotonic() - max(tried_at, 0 if eager else self._improved_at) > patience:
                tries = self._tries.total()
                self.tighten(within(seconds, lambda: ended.is_set() or self._settled()))
                tried_at = monotonic()
                # A model that was too large may fit once the search has found a better schedule.
                if self._tries.total() > tries:
                    seconds *= 3
                eager = eager and seconds <= LONGEST_EAGER_SECONDS
                patience = (0.3 if eager else 1.5) * seconds

    def _goals(self, interrupted: Callable[[], bool], better_by: int) -> Iterator[Goal]:
        """The second comes only if the first was reached."""
        lateness, makespan = self.rank
        if makespan >= TOO_LATE and self._relaxation.problem.weight.any():
            lateness = worst_lateness(self._relaxation) + better_by
        if lateness > self.lateness_bound and not interrupted():
            yield Goal("lateness", self.lateness_bound, int(lateness) - better_by)
        if self.rank[0] <= self.lateness_bound:
            self._balance(interrupted)
            lateness, makespan = self.rank
            least = self.bound_at(lateness)
            if not interrupted():
                yield Goal("makespan", least, max(makespan - better_by, least), int(lateness))

    def _fits(self, goal: Goal, most_constraints: int) -> bool:
        relaxation = self._relaxation
        return (
            fits_numbers(relaxation, goal) and size_of_rules(relaxation, goal) <= most_constraints
        )

    def _tactic(self, goal: Goal) -> Tactic:
        """Each is by far the best on some plants, so they take turns."""
        self._tries[goal.objective] += 1
        turn = self._tries[goal.objective]
        rules = self._relaxation.problem.rules
        if goal.objective == "lateness":
            return "from below" if turn % 3 else "from above" if rules else "linear"
        return "from above" if rules and turn % 2 == 0 else "from below"

    def _pursue(
        self,
        goal: Goal,
        interrupted: Callable[[], bool],
        workers: int,
        tactic: Tactic = "search",
        hint: Plan | None = None,
    ) -> None:
        with self._failure_as_notice():
            attempt = self._attempt(goal, interrupted, workers)
            bound = replace(attempt, tactic=tactic).schedule(self._keep, hint)
            if goal.objective == "lateness":
                self.lateness_bound = bound
            else:
                self._raise_bound(goal.lateness, bound)

    def _balance(self, interrupted: Callable[[], bool]) -> None:
        """Only once the lateness is proved does the verdict turn on the makespan."""
        lateness, makespan = self.rank
        if not self._balanced and not self._settled() and lateness <= self.lateness_bound:
            with self._failure_as_notice():
                goal = Goal("makespan", self.bound_at(inf), makespan - 1)
                attempt = self._attempt(goal, within(BALANCE_SECONDS, interrupted), 1)
                self._raise_bound(inf, attempt.balance_loads())
            self._balanced = not interrupted()

    def _attempt(self, goal: Goal, interrupted: Callable[[], bool], workers: int) -> "Attempt":
        from scheduler.solving.exact.cpsat import Attempt

        return Attempt(self._relaxation, goal, interrupted, workers, self._seed)

    def _keep(self, plan: Plan) -> None:
        with self._lock:
            if plan.rank <= self.rank:
                self.plan = plan
                self.offer(plan.rank)

    def _raise_bound(self, lateness: float, bound: int) -> None:
        # A new dictionary, because the search's threads may be reading the old one.
        self._bounds = self._bounds | {lateness: max(bound, self.bound_at(lateness))}

    def _settled(self) -> bool:
        return self.proves(self.rank) or bool(self.notices)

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
