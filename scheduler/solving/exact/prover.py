"""Closes the gap between the best schedule known and the lower bounds, with CP-SAT."""

import threading
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import inf
from time import monotonic

from scheduler.solving.arrays import Reals
from scheduler.solving.evaluation.evaluator import evaluate
from scheduler.solving.exact import process
from scheduler.solving.exact.bounds import least_lateness, least_makespan
from scheduler.solving.exact.relaxation import Relaxation
from scheduler.solving.exact.target import (
    Query,
    Tactic,
    Target,
    fits_numbers,
    size_of_rules,
    worst_lateness,
)
from scheduler.solving.parameters import ProofParameters
from scheduler.solving.problem import TOO_LATE, Plan, Problem

Rank = tuple[float, int]

# Of pauses, changeovers and tool moves. More would take gigabytes.
MOST_CONSTRAINTS = 150_000


class Prover:
    """First proves the least lateness, and then the least makespan with it. Bounds only rise.

    `rank` is that of the best schedule known, and `plan` the best that CP-SAT found itself, if any.
    A failure of CP-SAT is kept in `notices`, and never raised: the schedule still stands.
    """

    def __init__(
        self, problem: Problem, price: Reals, first: Plan, seed: int, parameters: ProofParameters
    ) -> None:
        relaxation = Relaxation(problem, first)
        self.rank = first.rank
        self.plan: Plan | None = None
        self.notices: tuple[str, ...] = ()
        self.load_bound = least_makespan(relaxation, price, first.makespan)
        self.lateness_bound = least_lateness(relaxation, price, self.load_bound)
        # Each holds for the schedules with no more than its lateness.
        self._bounds: dict[float, int] = {inf: self.load_bound}
        self._relaxation, self._seed, self._parameters = relaxation, seed, parameters
        self._improved_at = monotonic()
        self._balanced = len(problem.modes.work) > parameters.most_modes_to_balance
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
        own = self._parameters
        for target in self._targets(interrupted, better_by=1):
            most = own.lateness_up_to if target.objective == "lateness" else own.makespan_up_to
            small = len(self._relaxation.problem.job) <= most
            if small and not self._settled() and self._fits(target, own.most_constraints):
                # A lone worker will not outdo the search, so it is better spent on the bound.
                tactic = self._tactic(target) if workers == 1 else "search"
                self._ask(Query(self._relaxation, target, self._seed, workers, tactic), interrupted)

    def solve(self, hint: Plan | None, interrupted: Callable[[], bool], workers: int) -> None:
        """The exact method: at any size, and a schedule as good as the known one counts too."""
        for target in self._targets(interrupted, better_by=0):
            if self._fits(target, MOST_CONSTRAINTS):
                query = Query(self._relaxation, target, self._seed, workers, hint=self.plan or hint)
                self._ask(query, interrupted)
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
        own = self._parameters
        seconds, patience = own.first_attempt_seconds, own.first_patience_seconds
        problem, tried_at = self._relaxation.problem, monotonic()
        # Annealing improves to its very end, so a proof of lateness cannot wait for it to stall.
        eager = problem.seeks_lateness and len(problem.job) <= own.lateness_up_to
        self._balance(ended.is_set)
        while not ended.wait(0.02) and not self._settled():
            if monotonic() - max(tried_at, 0 if eager else self._improved_at) > patience:
                tries = self._tries.total()
                self.tighten(within(seconds, lambda: ended.is_set() or self._settled()))
                tried_at = monotonic()
                # A model that was too large may fit once the search has found a better schedule.
                if self._tries.total() > tries:
                    seconds *= 3
                eager = eager and seconds <= own.longest_eager_seconds
                patience = (0.3 if eager else 1.5) * seconds

    def _targets(self, interrupted: Callable[[], bool], better_by: int) -> Iterator[Target]:
        """The second comes only if the first was reached."""
        lateness, makespan = self.rank
        if makespan >= TOO_LATE and self._relaxation.problem.seeks_lateness:
            lateness = worst_lateness(self._relaxation) + better_by
        if lateness > self.lateness_bound and not interrupted():
            yield Target("lateness", self.lateness_bound, int(lateness) - better_by)
        if self.rank[0] <= self.lateness_bound:
            self._balance(interrupted)
            lateness, makespan = self.rank
            least = self.bound_at(lateness)
            if not interrupted():
                yield Target("makespan", least, max(makespan - better_by, least), int(lateness))

    def _fits(self, target: Target, most_constraints: int) -> bool:
        question = self._relaxation, target
        return fits_numbers(*question) and size_of_rules(*question) <= most_constraints

    def _tactic(self, target: Target) -> Tactic:
        """Each is by far the best on some plants, so they take turns."""
        self._tries[target.objective] += 1
        turn = self._tries[target.objective]
        rules = self._relaxation.problem.rules
        if target.objective == "lateness":
            return "from below" if turn % 3 else "from above" if rules else "linear"
        return "from above" if rules and turn % 2 == 0 else "from below"

    def _balance(self, interrupted: Callable[[], bool]) -> None:
        """Only once the lateness is proved does the verdict turn on the makespan."""
        lateness, makespan = self.rank
        if not self._balanced and not self._settled() and lateness <= self.lateness_bound:
            target = Target("makespan", self.bound_at(inf), makespan - 1)
            query = Query(self._relaxation, target, self._seed, loads_only=True)
            self._ask(query, within(self._parameters.balance_seconds, interrupted))
            self._balanced = not interrupted()

    def _ask(self, query: Query, interrupted: Callable[[], bool]) -> None:
        target, bounds = query.target, [query.target.least]

        def take(found: Plan | int) -> None:
            if isinstance(found, Plan):
                self._keep(evaluate(self._relaxation.problem, found))
            else:
                bounds.append(found)

        try:
            process.ask(query, take, interrupted)
            if (bound := max(bounds)) > self.rank[target.objective == "makespan"]:
                raise process.SolverError("its bound lay above a valid schedule")
        except Exception as error:
            self.notices = (
                f"The exact solver failed ({error}). The schedule is valid, but its lower bound "
                "may be weaker than it could be.",
            )
            return
        if target.objective == "lateness":
            self.lateness_bound = bound
        else:
            self._raise_bound(inf if query.loads_only else target.lateness, bound)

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


def within(seconds: float, interrupted: Callable[[], bool]) -> Callable[[], bool]:
    """`interrupted`, and also true once `seconds` have passed."""
    deadline = monotonic() + seconds
    return lambda: interrupted() or monotonic() >= deadline
