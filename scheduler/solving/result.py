"""What a solve reports, while it runs and when it ends."""

from dataclasses import dataclass

from scheduler.model.jobset import JobSet
from scheduler.model.schedule import JobOutcome, Schedule
from scheduler.model.times import TICKS_PER_UNIT, TimeUnit, format_length
from scheduler.solving.settings import Method, Objective


@dataclass(frozen=True)
class Progress:
    """The search after a generation. Generation 0 is the starting population.

    A slow generation is reported more than once; the later report replaces the earlier. `best` and
    `mean` are of what is being minimised: the makespan, or the lateness.
    """

    generation: int
    best: float
    mean: float
    seconds: float
    fraction_done: float


@dataclass(frozen=True, kw_only=True)
class Result:
    """A checked schedule, how it was found, and how far from the best possible it can be.

    `method` names what found the schedule, which in a hybrid run can be `exact`. `seconds` leaves
    out compiling, and time spent in the progress callback. Under the objective `lateness`,
    `lower_bound` says that no schedule with so little lateness is shorter.
    """

    schedule: Schedule
    lower_bound: float
    method: Method
    seed: int
    generations: int
    seconds: float
    history: tuple[Progress, ...] = ()
    stopped: bool = False
    notices: tuple[str, ...] = ()
    objective: Objective = "makespan"
    lateness_bound: float = 0

    @property
    def makespan(self) -> float:
        return self.schedule.makespan

    @property
    def lateness(self) -> float:
        return self.schedule.lateness

    @property
    def late_jobs(self) -> int:
        return self.schedule.late_jobs

    @property
    def jobs(self) -> tuple[JobOutcome, ...]:
        return self.schedule.jobs

    @property
    def doubts(self) -> tuple[str, ...]:
        return self.schedule.doubts

    @property
    def unit(self) -> TimeUnit | None:
        return self.schedule.jobset.unit

    @property
    def value(self) -> float:
        """Of the objective, as is `bound`."""
        return self.lateness if self.objective == "lateness" else self.makespan

    @property
    def bound(self) -> float:
        return self.lateness_bound if self.objective == "lateness" else self.lower_bound

    @property
    def rank(self) -> tuple[float, float]:
        """Of two results for one objective, the better has the lower rank."""
        return self.value, self.makespan

    @property
    def optimal(self) -> bool:
        return (self.bound, self.lower_bound) == self.rank

    @property
    def best_generation(self) -> int | None:
        """When the search first reached this makespan, or this lateness. None if it never did."""
        return next((step.generation for step in self.history if step.best == self.value), None)

    def verdict(self) -> str:
        """How good the schedule is proved to be, in words. The gap is rounded up."""
        if self.objective == "makespan":
            if self.optimal:
                return "Optimal: no shorter schedule exists"
            return _distance(self.makespan, self.lower_bound)
        jobset = self.schedule.jobset
        name = lateness_name(jobset)
        if self.optimal:
            if self.lateness:
                return f"Optimal: no schedule has less {name}, and none with as little is shorter"
            return f"Optimal: no {name}, and no shorter schedule has none"
        if self.lateness == self.lateness_bound:
            least = f"No schedule has less {name}" if self.lateness else f"No {name}"
            if not self.lower_bound:
                return least
            return f"{least}; the makespan is {_distance(self.makespan, self.lower_bound).lower()}"
        if not self.lateness_bound:
            return f"Not proved: a schedule without {name} may exist"
        if self.lateness > 2 * self.lateness_bound:
            unit = jobset.clock.unit if jobset.clock else self.unit
            bound = format_length(self.lateness_bound, unit, down=True)
            return f"Not proved: the least possible {name} is {bound} or more"
        return _distance(self.lateness, self.lateness_bound)


def lateness_name(jobset: JobSet) -> str:
    """Says `weighted` where an hour of it is not an hour on the clock."""
    weights = (order.weight for order in jobset.orders if order.due is not None)
    return "weighted lateness" if any(weight != 1 for weight in weights) else "lateness"


def _distance(value: float, bound: float) -> str:
    if bound == 0:
        return "The distance from the best possible is not known"
    found, least = (round(number * TICKS_PER_UNIT**2) for number in (value, bound))
    tenths_of_percent = -((least - found) * 1000 // least)
    return f"At most {tenths_of_percent / 10:g}% above the best possible"
