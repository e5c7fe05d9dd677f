"""How to solve: the method and its budget."""

from dataclasses import dataclass, replace
from math import inf
from numbers import Integral, Real
from typing import Literal, get_args

from scheduler.model import limits
from scheduler.model.errors import InputError
from scheduler.model.jobset import JobSet

Method = Literal["hybrid", "sos", "exact"]
Objective = Literal["makespan", "lateness"]

DEFAULT_TIME_LIMIT = 10.0
PAPER_GENERATIONS = 60
PAPER_ORGANISMS_PER_OPERATION = 10
LARGEST_PAPER_JOBSET = 21


@dataclass(frozen=True, kw_only=True)
class Settings:
    """What is left as None is chosen to suit the method and the job set's size.

    `prove=False` leaves CP-SAT out of `sos` and `hybrid`: the result then has only the load
    bounds, and `prove` can tighten them later. `workers` changes the speed, never the schedule
    of a run that ends by its generations.
    """

    method: Method = "hybrid"
    population: int | None = None
    generations: int | None = None
    seed: int = 1
    time_limit: float | None = None
    primary_only: bool = False
    prove: bool = True
    workers: int | None = None
    objective: Objective = "makespan"

    def __post_init__(self) -> None:
        problems = []
        if self.method not in get_args(Method):
            problems.append(f"The method is '{self.method}'. Use hybrid, sos or exact.")
        if self.objective not in get_args(Objective):
            problems.append(f"The objective is '{self.objective}'. Use makespan or lateness.")
        for name, value, least, most in (
            ("population", self.population, limits.MIN_POPULATION, limits.MAX_POPULATION),
            ("number of generations", self.generations, 1, limits.MAX_GENERATIONS),
            ("seed", self.seed, 0, limits.MAX_SEED),
            ("number of workers", self.workers, 1, 1024),
        ):
            if value is not None and not (_is(value, Integral) and least <= value <= most):
                problems.append(f"The {name} is {value}. Use a whole number, {least} to {most:,}.")
        if self.time_limit is not None and not (
            _is(self.time_limit, Real) and 0 < self.time_limit < inf
        ):
            problems.append(f"The time limit is {self.time_limit}. Use seconds, more than 0.")
        if problems:
            raise InputError(problems)


def _is(value: object, kind: type) -> bool:
    return isinstance(value, kind) and not isinstance(value, bool)


def suggested_settings(jobset: JobSet, method: Method | None = None) -> Settings:
    """The defaults for a job set, spelled out. Without a method: SOS up to the paper's size.

    The objective is lateness where there are due dates.
    """
    size = len(jobset.operations)
    objective: Objective = "lateness" if jobset.has_due_dates else "makespan"
    rules = jobset.has_due_dates or jobset.shifts or jobset.changeovers or jobset.moves
    method = method or ("sos" if size <= LARGEST_PAPER_JOBSET and not rules else "hybrid")
    return replace(with_defaults(Settings(method=method), jobset), objective=objective)


def with_defaults(settings: Settings, jobset: JobSet) -> Settings:
    """Fills in what was left as None, and refuses a population too large for the job set."""
    if settings.objective == "lateness" and jobset.lateness_problems:
        raise InputError(jobset.lateness_problems)
    size = len(jobset.operations)
    population = settings.population or default_population(settings.method, size)
    if settings.method != "exact" and population * size > limits.MAX_POPULATION_TIMES_OPERATIONS:
        raise InputError(
            f"A population of {population:,} is too large for {size:,} operations. "
            f"Use {limits.MAX_POPULATION_TIMES_OPERATIONS // size:,} at most."
        )
    generations, time_limit = settings.generations, settings.time_limit
    if settings.method == "sos":
        generations = generations or PAPER_GENERATIONS
    elif generations is None:
        generations, time_limit = limits.MAX_GENERATIONS, time_limit or DEFAULT_TIME_LIMIT
    return replace(settings, population=population, generations=generations, time_limit=time_limit)


def default_population(method: Method, operations: int) -> int:
    if method == "sos":
        # Capped, so that 60 generations stay within seconds at any size.
        return max(10, min(PAPER_ORGANISMS_PER_OPERATION * operations, 300, 100_000 // operations))
    return 12 if operations <= 500 else 4
