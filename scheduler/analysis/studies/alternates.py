"""What do the alternates gain?"""

from dataclasses import dataclass, replace
from threading import Event

from scheduler.analysis.studies.evidence import (
    is_best_possible,
    measure_of,
    proved_saving,
    value_of,
)
from scheduler.analysis.studies.series import OnProgress, Series
from scheduler.analysis.wording import at_least, lengths, measure_name, percent
from scheduler.model.jobset import JobSet
from scheduler.model.names import counted
from scheduler.model.times import rounded
from scheduler.solving.replan import Replan
from scheduler.solving.result import Result
from scheduler.solving.settings import Objective, Settings


@dataclass(frozen=True)
class AlternatesGain:
    """The same job set solved on primary machines only, and with its alternates."""

    primary: Result
    flexible: Result

    @property
    def stopped(self) -> bool:
        return self.primary.stopped or self.flexible.stopped

    @property
    def measure(self) -> Objective:
        return measure_of(self.primary, self.flexible)

    @property
    def saved(self) -> float:
        """Of `measure`."""
        return rounded(value_of(self.primary, self.measure) - value_of(self.flexible, self.measure))

    def figures(self) -> list[str]:
        """On primary machines, with the alternates, and the reduction."""
        values = [value_of(each, self.measure) for each in (self.primary, self.flexible)]
        reduction = percent(self.saved, values[0]) if self.saved > 0 else "none"
        return [*lengths(self.flexible.schedule.jobset, *values), reduction]

    def sentence(self) -> str:
        measure, (without, with_them, reduction) = self.measure, self.figures()
        name = measure_name(self.flexible.schedule.jobset, measure)
        if self.saved > 0:
            finding = (
                f"The alternates {'shorten' if measure == 'makespan' else 'cut'} the {name} from "
                f"{without} to {with_them}: a reduction of {reduction}."
            )
        elif self.saved == 0:
            finding = f"The {name} is {without} with the alternates and without them."
        else:
            finding = (
                f"The search reached {without} without the alternates but only {with_them} with "
                "them. Alternates never do harm, so it needs longer, or local search."
            )
        return f"{self._late_orders()}{finding} {self._certainty()}"

    def _late_orders(self) -> str:
        if self.flexible.objective != "lateness" or not self.flexible.schedule.jobset.has_due_dates:
            return ""
        if self.measure == "makespan":
            return "No order is late either way. "
        late = counted(self.primary.late_jobs, "late order")
        return f"{late} without the alternates, and {self.flexible.late_jobs:,} with them. "

    def _certainty(self) -> str:
        primary, flexible, measure = self.primary, self.flexible, self.measure
        if is_best_possible(primary, measure) and is_best_possible(flexible, measure):
            return "Both are proved optimal."
        if (sure := proved_saving(primary, flexible, measure)) > 0:
            return f"A gain of at least {at_least(flexible.schedule.jobset, sure)} is proved."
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
