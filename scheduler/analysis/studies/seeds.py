"""How steady is the search?"""

from dataclasses import dataclass, replace
from hashlib import sha256
from statistics import fmean, stdev
from threading import Event

from scheduler.analysis.studies.evidence import better
from scheduler.analysis.studies.series import OnProgress, Series, with_next_seed
from scheduler.analysis.wording import length, measure_name, unit_of
from scheduler.model.errors import InputError
from scheduler.model.jobset import JobSet
from scheduler.model.names import counted
from scheduler.model.schedule import Schedule
from scheduler.model.times import to_ticks
from scheduler.solving.replan import Replan
from scheduler.solving.result import Result
from scheduler.solving.settings import Method, Settings

MAX_RUNS = 1_000


@dataclass(frozen=True, kw_only=True)
class Steadiness:
    """`seeds`, `makespans`, `values` (of the objective) and `methods` have an entry for each run.

    `best` is the first of the best runs, with the tightest bounds of any run. `distinct_best`
    counts the different schedules with its value; swapping a tool's copies does not make one
    different. `seconds` is all the runs' solving time.
    """

    seeds: tuple[int, ...]
    makespans: tuple[float, ...]
    values: tuple[float, ...]
    methods: tuple[Method, ...]
    best: Result
    distinct_best: int
    seconds: float
    stopped: bool

    @property
    def mean(self) -> float:
        return fmean(self.values)

    @property
    def deviation(self) -> float:
        """The sample standard deviation; 0 for a single run."""
        return stdev(self.values) if len(self.values) > 1 else 0

    @property
    def reached_best(self) -> int:
        return self.values.count(self.best.value)

    def figures(self) -> list[str]:
        """The best, the mean and the deviation. Bare numbers have two decimals, as in the paper."""
        jobset, spread = self.best.schedule.jobset, (self.mean, self.deviation)
        words = (length(jobset, each) if unit_of(jobset) else f"{each:.2f}" for each in spread)
        return [length(jobset, self.best.value), *words]

    def sentence(self) -> str:
        best, mean, deviation = self.figures()
        if self.best.objective == "lateness":
            best = f"{measure_name(self.best.schedule.jobset, 'lateness')} {best}"
        text = (
            f"Over {counted(len(self.values), 'run')}: best {best}, "
            f"mean {mean}, standard deviation {deviation}. "
            f"{counted(self.reached_best, 'run')} reached the best, with "
            f"{counted(self.distinct_best, 'different schedule')}."
        )
        if by_exact := self.methods.count("exact"):
            text += f" The exact solver found the schedule in {counted(by_exact, 'run')}."
        return text


def steadiness(
    jobset: JobSet,
    settings: Settings | None = None,
    runs: int = 20,
    *,
    start_from: Schedule | None = None,
    replan: Replan | None = None,
    on_progress: OnProgress | None = None,
    stop: Event | None = None,
) -> Steadiness:
    """Solves from consecutive seeds, beginning with `settings.seed`.

    A run cut short by `stop` would skew the mean, so it counts only if it is the best so far.
    """
    if not 1 <= runs <= MAX_RUNS:
        raise InputError(f"The number of runs is {runs}. Use a whole number, 1 to {MAX_RUNS:,}.")
    settings = settings or Settings()
    series = Series(runs, replan, on_progress, stop)
    counts: list[tuple[int, float, float, Method]] = []
    best: Result | None = None
    seconds = 0.0
    for index in range(runs):
        # A proof changes nothing in a run of plain SOS, so one serves them all.
        prove = settings.prove and (index == 0 or settings.method != "sos")
        own = replace(with_next_seed(settings, index), prove=prove)
        result = series.solve(f"Run {index + 1} of {runs}", jobset, own, start_from)
        seconds += result.seconds
        known, best = best, better(best or result, result)
        if known and result.stopped and result.rank >= known.rank:
            break
        if not known or result.value < known.value:
            placings = set()
        if result.value == best.value:
            placings.add(_placing(result.schedule))
        counts.append((own.seed, result.makespan, result.value, result.method))
        if series.stopped:
            break
    assert best is not None
    seeds, makespans, values, methods = zip(*counts, strict=True)
    return Steadiness(
        seeds=seeds,
        makespans=makespans,
        values=values,
        methods=methods,
        best=best,
        distinct_best=len(placings),
        seconds=seconds,
        stopped=result.stopped or len(counts) < runs,
    )


def _placing(schedule: Schedule) -> bytes:
    """A digest, so that a thousand large schedules need not be kept."""
    places = sorted(
        (op.job, op.operation, op.machine, to_ticks(op.start)) for op in schedule.operations
    )
    return sha256(ascii(places).encode()).digest()
