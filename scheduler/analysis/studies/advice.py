"""What would help most: another copy of a busy tool, a twin of a busy machine, or its overtime?

More searching improves a schedule by itself, and that must not be put down to a new tool. So the
unchanged job set is searched first. Every trial then starts from that schedule, and so does one
more search of the unchanged job set, whose gain shows how much is noise. Only bounds prove.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from threading import Event
from typing import Literal

from scheduler.analysis.studies.changes import changes_to_try
from scheduler.analysis.studies.evidence import (
    LEAST_NOISE,
    better,
    bound_of,
    is_best_possible,
    measure_of,
    proved_part,
    proved_saving,
    value_of,
    with_better_schedule,
)
from scheduler.analysis.studies.series import (
    SECONDS_PER_TRIAL,
    OnProgress,
    Series,
    trial_settings,
    with_next_seed,
)
from scheduler.analysis.wording import at_least, length, lengths, measure_name, percent
from scheduler.model.jobset import JobSet
from scheduler.model.names import counted
from scheduler.model.times import rounded
from scheduler.solving.repair import carried
from scheduler.solving.replan import Replan
from scheduler.solving.result import Result
from scheduler.solving.settings import Objective, Settings

Evidence = Literal["proved", "found", "noise", "none found", "none possible"]


@dataclass(frozen=True)
class Suggestion:
    """One change, tried by itself. `result` is its trial, and `verdict` words the `evidence`.

    `saved` is of `measure`, and like `orders_saved` it is counted from the best schedule known
    without the change. It is never below 0.
    """

    title: str
    result: Result
    measure: Objective
    saved: float
    orders_saved: int
    evidence: Evidence
    verdict: str

    @property
    def jobset(self) -> JobSet:
        return self.result.schedule.jobset

    @property
    def helps(self) -> bool:
        """A gain that is proved, or larger than search noise."""
        return self.evidence in ("proved", "found")

    @property
    def saving(self) -> str:
        """For example "saves 3 late orders and 14 h of lateness". Empty unless it helps."""
        if not self.helps:
            return ""
        saved = length(self.jobset, self.saved)
        if self.measure == "makespan":
            return f"saves {saved}: makespan {length(self.jobset, self.result.makespan)}"
        saved += f" of {measure_name(self.jobset, self.measure)}"
        if self.orders_saved > 0:
            return f"saves {counted(self.orders_saved, 'late order')} and {saved}"
        if self.orders_saved < 0:
            return f"saves {saved}, with {counted(-self.orders_saved, 'more late order')}"
        return f"saves {saved}"


@dataclass(frozen=True)
class Advice:
    """`base` is the best schedule known without any change; it may beat the one that was given."""

    base: Result
    suggestions: tuple[Suggestion, ...]
    stopped: bool = False
    notices: tuple[str, ...] = ()

    def sentence(self) -> str:
        return " ".join((self._finding(), *self.notices))

    def _finding(self) -> str:
        if not self.suggestions:
            return "Stopped before any trial had ended." if self.stopped else "Nothing was tried."
        first = self.suggestions[0]
        jobset, measure = first.jobset, first.measure
        was = length(jobset, value := value_of(self.base, measure))
        if not first.helps:
            verb = "shortens" if measure == "makespan" else "lessens"
            name = measure_name(jobset, measure)
            return f"No change that was tried {verb} the {name} of {was} clearly."
        share = percent(first.saved, value)
        if measure == "makespan":
            was, now = lengths(jobset, value, first.result.makespan)
            gain = f"{was} becomes {now} ({share} shorter)"
        else:
            gain = f"it {first.saving} ({share})"
        tied = sum(other.helps and other.saved == first.saved for other in self.suggestions[1:])
        others = f" {tied} more {'does' if tied == 1 else 'do'} as well." if tied else ""
        return f"{first.title} helps most: {gain}. {self._certainty(first)}{others}"

    def _certainty(self, first: Suggestion) -> str:
        sure = proved_saving(self.base, first.result, first.measure)
        if sure <= 0:
            return "The gain is found, not proved."
        gain = "The gain" if first.measure == "makespan" else "The gain in lateness"
        return f"{gain} is proved." if sure >= first.saved else proved_part(first.jobset, sure)


def what_would_help(
    result: Result,
    settings: Settings | None = None,
    *,
    seconds: float = SECONDS_PER_TRIAL,
    replan: Replan | None = None,
    on_progress: OnProgress | None = None,
    stop: Event | None = None,
) -> Advice:
    """Ranks changes to `result`'s job set by what they save of its objective.

    That takes up to ten solves, or eighteen with shifts. Each uses local search for up to
    `seconds`, whatever method found `result`. `settings` and `replan` are the ones that it was
    solved with. A trial cut short by `stop` is left out.
    """
    effort, jobset = trial_settings(settings, seconds, result.objective), result.schedule.jobset
    changes = list(changes_to_try(result, replan, twins=not effort.primary_only))
    series = Series(len(changes) + (0 if result.optimal else 2), replan, on_progress, stop)

    def searched_again(known: Result, doing: str, settings: Settings) -> Result:
        if known.optimal or series.stopped:
            return known
        return better(known, series.solve(doing, jobset, settings, known.schedule))

    start = searched_again(result, "Searching further without any change", effort)
    effort = with_next_seed(effort)
    base = control = searched_again(start, "Measuring search noise", effort)
    trials = []
    for title, changed in changes:
        if series.stopped:
            break
        trial = series.solve(title, changed, effort, start.schedule)
        if not trial.stopped:
            trials.append((title, trial))
        if trial.rank < base.rank and not base.optimal:  # its order of work may be all that helps
            base = with_better_schedule(
                base, carried(trial.schedule, jobset, replan, effort.primary_only)
            )

    measure = measure_of(base)
    noise = max(
        value_of(start, measure) - value_of(control, measure),
        LEAST_NOISE[measure] * value_of(base, measure),
    )
    suggestions = [_judged(title, trial, base, noise) for title, trial in trials]
    suggestions.sort(key=lambda suggestion: (not suggestion.helps, -suggestion.saved))
    notices = _notices(result, base, effort.primary_only)
    return Advice(base, tuple(suggestions), len(trials) < len(changes), tuple(notices))


def _notices(given: Result, base: Result, primary_only: bool) -> Iterator[str]:
    jobset, measure = given.schedule.jobset, measure_of(given)
    if value_of(base, measure) < value_of(given, measure):
        was, now = lengths(jobset, value_of(given, measure), value_of(base, measure))
        did = (
            "shortened"
            if measure == "makespan"
            else f"cut the {measure_name(jobset, measure)} from"
        )
        yield f"More searching alone {did} {was} to {now}, so gains are counted from there."
    if base.objective != measure_of(base) and jobset.has_due_dates:
        yield "No order need be late, so gains are counted in makespan."
    if primary_only:
        yield "Twin machines were not tried, because only primary machines are in use."


def _judged(title: str, trial: Result, base: Result, noise: float) -> Suggestion:
    measure = measure_of(base)
    reached = value_of(trial, measure)
    # A shorter schedule is no gain if it has late orders that the base has not.
    gains = trial.rank < base.rank
    saved = max(rounded(value_of(base, measure) - reached), 0) if gains else 0
    sure = proved_saving(base, trial, measure)
    evidence: Evidence
    if gains and sure > 0:
        evidence, verdict = "proved", "Proved"
        if not (is_best_possible(base, measure) and is_best_possible(trial, measure)):
            verdict += f" to save at least {at_least(trial.schedule.jobset, sure)}"
    elif saved > noise:
        evidence, verdict = "found", "Found, not proved: a longer search might match it"
    elif saved:
        evidence, verdict = "noise", "Too small to tell from search noise"
    elif bound_of(trial, measure) >= value_of(base, measure):
        evidence, verdict = "none possible", "Proved to save nothing"
    else:
        evidence, verdict = "none found", "No gain found"
    orders_saved = base.late_jobs - trial.late_jobs
    return Suggestion(title, trial, measure, saved, orders_saved, evidence, verdict)
