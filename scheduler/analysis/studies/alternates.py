"""What do the alternates gain?"""

from dataclasses import dataclass, replace
from threading import Event

from scheduler.analysis.comparison import percent
from scheduler.analysis.studies.series import OnProgress, Series
from scheduler.model.jobset import JobSet
from scheduler.model.times import rounded
from scheduler.solving.replan import Replan
from scheduler.solving.result import Result
from scheduler.solving.settings import Settings


@dataclass(frozen=True)
class AlternatesGain:
    """The same job set solved on primary machines only, and with its alternates."""

    primary: Result
    flexible: Result

    @property
    def stopped(self) -> bool:
        return self.primary.stopped or self.flexible.stopped

    @property
    def saved(self) -> float:
        return rounded(self.primary.makespan - self.flexible.makespan)

    @property
    def percent(self) -> float:
        """The reduction, out of 100, from the makespan on primary machines."""
        return 100 * self.saved / self.primary.makespan if self.primary.makespan else 0

    def sentence(self) -> str:
        without, with_them = self.primary.makespan, self.flexible.makespan
        if self.saved > 0:
            finding = (
                f"The alternates shorten the makespan from {without} to {with_them}: "
                f"a reduction of {percent(self.saved, without)}."
            )
        elif self.saved == 0:
            finding = f"The makespan is {without} with the alternates and without them."
        else:
            finding = (
                f"The search reached {without} without the alternates but only {with_them} with "
                "them. Alternates never do harm, so it needs longer, or local search."
            )
        return f"{finding} {self._certainty()}"

    def _certainty(self) -> str:
        if self.primary.optimal and self.flexible.optimal:
            return "Both are proved optimal."
        if (sure := rounded(self.primary.lower_bound - self.flexible.makespan)) > 0:
            return f"A gain of at least {sure} is proved."
        return "That is what the search found; it is not proved."


def alternates_gain(
    jobset: JobSet,
    settings: Settings | None = None,
    *,
    replan: Replan | None = None,
    on_progress: OnProgress | None = None,
    stop: Event | None = None,
) -> AlternatesGain | None:
    """Two solves with these settings. None if stopped during the first."""
    settings = replace(settings or Settings(), prove=True)
    series = Series(2, replan, on_progress, stop)
    primary = series.solve("Without alternates", jobset, replace(settings, primary_only=True))
    if series.stopped:
        return None
    # Not started from the first schedule: that would give this solve twice the effort.
    flexible = series.solve("With alternates", jobset, replace(settings, primary_only=False))
    return AlternatesGain(primary, flexible)
