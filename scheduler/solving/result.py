"""What a solve reports, while it runs and when it ends."""

from dataclasses import dataclass

from scheduler.model.schedule import Schedule
from scheduler.model.times import to_ticks
from scheduler.solving.settings import Method


@dataclass(frozen=True)
class Progress:
    """The search after a generation. Generation 0 is the starting population.

    A slow generation is reported more than once; the later report replaces the earlier.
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
    out compiling, and time spent in the progress callback.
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

    @property
    def makespan(self) -> float:
        return self.schedule.makespan

    @property
    def optimal(self) -> bool:
        return self.lower_bound == self.makespan

    @property
    def best_generation(self) -> int | None:
        """When the search first reached this makespan. None if it never did."""
        return next((step.generation for step in self.history if step.best == self.makespan), None)

    def verdict(self) -> str:
        """How good the schedule is proved to be, in words. The gap is rounded up."""
        if self.optimal:
            return "Optimal: no shorter schedule exists"
        makespan, bound = to_ticks(self.makespan), to_ticks(self.lower_bound)
        if bound == 0:
            return "The distance from the best possible is not known"
        tenths_of_percent = -((bound - makespan) * 1000 // bound)
        return f"At most {tenths_of_percent / 10:g}% above the best possible"
