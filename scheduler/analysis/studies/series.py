"""Solves one after another, under one progress report and one stop."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from threading import Event

from scheduler.model.jobset import JobSet
from scheduler.model.limits import MAX_SEED
from scheduler.model.schedule import Schedule
from scheduler.solving.replan import Replan
from scheduler.solving.result import Progress, Result
from scheduler.solving.settings import Objective, Settings
from scheduler.solving.solve import solve

SECONDS_PER_TRIAL = 3.0


@dataclass(frozen=True)
class StudyProgress:
    """`doing` is plain text, such as "Run 3 of 20". `step` is that solve's own latest report."""

    fraction_done: float
    doing: str
    step: Progress | None = None


OnProgress = Callable[[StudyProgress], None]


def trial_settings(settings: Settings | None, seconds: float, objective: Objective) -> Settings:
    """Local search for so long, whatever the method of `settings`: it can start from a schedule."""
    settings = settings or Settings()
    return Settings(
        seed=settings.seed,
        time_limit=seconds,
        primary_only=settings.primary_only,
        workers=settings.workers,
        objective=objective,
    )


def with_next_seed(settings: Settings, steps: int = 1) -> Settings:
    return replace(settings, seed=(settings.seed + steps) % (MAX_SEED + 1))


@dataclass
class Series:
    """`length` is how many solves there will be."""

    length: int
    replan: Replan | None
    on_progress: OnProgress | None
    stop: Event | None
    done: int = 0

    @property
    def stopped(self) -> bool:
        return self.stop is not None and self.stop.is_set()

    def solve(
        self, doing: str, jobset: JobSet, settings: Settings, start_from: Schedule | None = None
    ) -> Result:
        self._report(0, doing)
        result = solve(
            jobset,
            settings,
            start_from=start_from,
            replan=self.replan,
            on_progress=lambda step: self._report(step.fraction_done, doing, step),
            stop=self.stop,
        )
        self._report(1, doing)
        self.done += 1
        return result

    def _report(self, part: float, doing: str, step: Progress | None = None) -> None:
        if self.on_progress:
            self.on_progress(StudyProgress(min((self.done + part) / self.length, 1), doing, step))
