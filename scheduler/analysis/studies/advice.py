"""What would help most: another copy of a busy tool, or a twin of a busy machine?

More searching shortens a schedule by itself, and that must not be put down to a new tool. So the
unchanged job set is searched first. Every trial then starts from that schedule, and so does one
more search of the unchanged job set, whose gain shows how much is noise. Only bounds prove.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from threading import Event
from typing import Literal, NamedTuple

from scheduler.analysis.comparison import percent
from scheduler.analysis.studies.series import OnProgress, Series
from scheduler.analysis.usage import ResourceKind, loads
from scheduler.checker import check
from scheduler.model import limits
from scheduler.model.edits import with_tool_copy, with_twin_machine
from scheduler.model.jobset import JobSet
from scheduler.model.schedule import Schedule
from scheduler.model.times import rounded
from scheduler.solving.replan import Replan
from scheduler.solving.result import Result
from scheduler.solving.settings import Settings

MOST_TRIED = 4  # tools, and as many machines
SECONDS_PER_TRIAL = 3.0
LEAST_NOISE = 0.02  # of the makespan: one search of the unchanged job set can be unlucky

Evidence = Literal["proved", "found", "noise", "none found", "none possible"]


@dataclass(frozen=True, kw_only=True)
class Suggestion:
    """One change, tried by itself. `jobset` has it applied, and `result` is its trial.

    `saved` is counted from the best schedule known without the change, and is never below 0.
    `verdict` puts `evidence` into words.
    """

    title: str
    kind: ResourceKind
    name: str
    jobset: JobSet
    result: Result
    saved: float
    evidence: Evidence
    verdict: str

    @property
    def proved(self) -> bool:
        """No schedule without the change can be as short as this one."""
        return self.evidence == "proved"

    @property
    def helps(self) -> bool:
        """A gain that is proved, or larger than search noise."""
        return self.evidence in ("proved", "found")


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
        if not first.helps:
            return (
                f"No change that was tried shortens the makespan of {self.base.makespan} clearly."
            )
        tied = sum(other.helps and other.saved == first.saved for other in self.suggestions[1:])
        return (
            f"{first.title} helps most: {self.base.makespan} becomes {first.result.makespan} "
            f"({percent(first.saved, self.base.makespan)} shorter). "
            + ("The gain is proved." if first.proved else "The gain is found, not proved.")
            + (f" {tied} more {'does' if tied == 1 else 'do'} as well." if tied else "")
        )


class _Change(NamedTuple):
    title: str
    kind: ResourceKind
    name: str
    jobset: JobSet


def what_would_help(
    result: Result,
    settings: Settings | None = None,
    *,
    seconds: float = SECONDS_PER_TRIAL,
    replan: Replan | None = None,
    on_progress: OnProgress | None = None,
    stop: Event | None = None,
) -> Advice:
    """Ranks changes to `result`'s job set by the makespan saved, with up to ten solves.

    Each uses local search for up to `seconds`, whatever method found `result`. `settings` and
    `replan` are the ones that it was solved with. A trial cut short by `stop` is left out.
    """
    settings = settings or Settings()
    effort = Settings(
        seed=settings.seed,
        time_limit=seconds,
        primary_only=settings.primary_only,
        workers=settings.workers,
    )
    jobset = result.schedule.jobset
    changes = list(_changes(result.schedule, replan, twins=not settings.primary_only))
    series = Series(len(changes) + (0 if result.optimal else 2), replan, on_progress, stop)

    def searched_again(known: Result, doing: str, settings: Settings) -> Result:
        if known.optimal or series.stopped:
            return known
        return _better(known, series.solve(doing, jobset, settings, known.schedule))

    start = searched_again(result, "Searching further without any change", effort)
    effort = replace(effort, seed=(effort.seed + 1) % (limits.MAX_SEED + 1))
    base = searched_again(start, "Measuring search noise", effort)
    noise = max(start.makespan - base.makespan, LEAST_NOISE * base.makespan)
    trials = []
    for change in changes:
        if series.stopped:
            break
        trial = series.solve(change.title, change.jobset, effort, start.schedule)
        if not trial.stopped:
            trials.append((change, trial))
            base = _better(base, _as_unchanged(trial, base))

    suggestions = [_judged(change, trial, base, noise) for change, trial in trials]
    suggestions.sort(key=lambda suggestion: (not suggestion.helps, -suggestion.saved))
    notices = []
    if base.makespan < result.makespan:
        notices.append(
            f"More searching alone shortened {result.makespan} to {base.makespan}, "
            "so gains are counted from there."
        )
    if settings.primary_only:
        notices.append("Twin machines were not tried, because only primary machines are in use.")
    return Advice(base, tuple(suggestions), len(trials) < len(changes), tuple(notices))


def _changes(schedule: Schedule, replan: Replan | None, twins: bool) -> Iterator[_Change]:
    jobset = schedule.jobset
    busiest = loads(schedule, since=replan.now if replan else 0)
    tools = [load for load in busiest if load.kind == "tool" and load.copies < limits.MAX_COPIES]
    for tool in tools[:MOST_TRIED]:
        which = {1: "A second", 2: "A third"}.get(tool.copies, "Another")
        title = f"{which} copy of tool {tool.name}"
        yield _Change(title, "tool", tool.name, with_tool_copy(jobset, tool.name))
    if twins and len(jobset.machines) < limits.MAX_MACHINES:
        for name in [load.name for load in busiest if load.kind == "machine"][:MOST_TRIED]:
            title = f"A twin of machine {name}"
            yield _Change(title, "machine", name, with_twin_machine(jobset, name))


def _better(known: Result, other: Result) -> Result:
    """Of two results for one job set: the shorter schedule, with the tighter bound."""
    shorter = other if other.makespan < known.makespan else known
    return replace(shorter, lower_bound=max(known.lower_bound, other.lower_bound))


def _as_unchanged(trial: Result, base: Result) -> Result:
    """A trial that never used what was added has only found a schedule for the old job set."""
    schedule = Schedule(base.schedule.jobset, trial.schedule.operations)
    if trial.makespan >= base.makespan or check(schedule.jobset, schedule):
        return base
    return replace(trial, schedule=schedule)


def _judged(change: _Change, trial: Result, base: Result, noise: float) -> Suggestion:
    saved = max(rounded(base.makespan - trial.makespan), 0)
    sure = rounded(base.lower_bound - trial.makespan)
    evidence: Evidence
    if sure > 0:
        exact = base.optimal and trial.optimal
        evidence, verdict = "proved", "Proved" if exact else f"Proved to save at least {sure}"
    elif saved > noise:
        evidence, verdict = "found", "Found, not proved: a longer search might match it"
    elif saved:
        evidence, verdict = "noise", "Too small to tell from search noise"
    elif trial.lower_bound >= base.makespan:
        evidence, verdict = "none possible", "Proved to save nothing"
    else:
        evidence, verdict = "none found", "No gain found"
    return Suggestion(
        title=change.title,
        kind=change.kind,
        name=change.name,
        jobset=change.jobset,
        result=trial,
        saved=saved,
        evidence=evidence,
        verdict=verdict,
    )
