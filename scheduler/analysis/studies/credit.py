"""What did an edit do? Two runs differ by their luck as well, and that is not the edit's doing.

Each schedule is carried over to the other job set, and the job set that is then behind gets another
search. The edit is credited only with what is left. Only bounds prove.
"""

from dataclasses import dataclass, replace
from threading import Event
from typing import Literal, NamedTuple

from scheduler.analysis.clocks import Conversion
from scheduler.analysis.comparison import earlier_or_later
from scheduler.analysis.differences import describe_edits
from scheduler.analysis.studies.evidence import (
    LEAST_NOISE,
    better,
    bound_of,
    is_best_possible,
    measure_of,
    proved_part,
    under,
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
from scheduler.analysis.wording import length, listed, measure_name, moment
from scheduler.model.times import rounded
from scheduler.solving.repair import carried
from scheduler.solving.replan import Replan, started_work
from scheduler.solving.result import Result
from scheduler.solving.settings import Objective, Settings

Evidence = Literal["proved", "found", "noise", "none", "open", "no edit", "unlike"]


class Attempt(NamedTuple):
    """A result, and what it was solved with."""

    result: Result
    settings: Settings
    replan: Replan | None = None


@dataclass(frozen=True, kw_only=True)
class Credit:
    """`difference` is the later run less the earlier one, and `credited` the edit's part in it.

    Both are of `measure`, in the later run's unit, and below 0 for a gain. Where the runs start at
    different times, their ends stand for their makespans. `credited` is 0 unless proved or found.
    `better` is a result for the edited job set that beats the later run, if one turned up.
    """

    measure: Objective
    difference: float
    credited: float = 0
    evidence: Evidence
    label: str
    sentence: str
    better: Result | None = None


def credit_at_once(before: Attempt, after: Attempt) -> Credit:
    """Without a search or compiled code. The evidence is `open` where only a search can tell."""
    return _Contest(before, after).credit()


def credit_by_search(
    before: Attempt,
    after: Attempt,
    *,
    on_progress: OnProgress | None = None,
    stop: Event | None = None,
) -> Credit:
    """With up to two searches like the later run's. After a `stop` it may still be `open`."""
    contest = _Contest(before, after)
    contest.search(Series(2, None, on_progress, stop))
    return contest.credit()


class _Side:
    """One of the two job sets, with the best that is known for it."""

    def __init__(self, attempt: Attempt, objective: Objective) -> None:
        self.jobset, self.replan = attempt.result.schedule.jobset, attempt.replan
        self.primary_only = attempt.settings.primary_only
        self.given = self.best = under(attempt.result, objective)
        self.searched = False

    @property
    def terms(self) -> object:
        """What besides its tables a run had to keep to."""
        started = started_work(self.jobset, self.replan)
        return self.primary_only, started.now, set(started.operations)

    def learns_from(self, other: "_Side") -> bool:
        known = self.best
        if not known.optimal:
            schedule = carried(other.best.schedule, self.jobset, self.replan, self.primary_only)
            self.best = with_better_schedule(known, schedule)
        return self.best is not known


class _Contest:
    def __init__(self, before: Attempt, after: Attempt) -> None:
        self._before, self._after = before, after
        self._old, self._new = (_Side(each, after.result.objective) for each in (before, after))
        old, new = self._old, self._new
        self._measure = measure_of(old.given, new.given)
        self._noise = 0.0
        self._unlike = not _share_work(old, new)
        self._edited = old.terms != new.terms or bool(describe_edits(old.jobset, new.jobset))
        clocks = Conversion.between(old.jobset, new.jobset) if self._edited else Conversion()
        self._clocks = clocks if self._measure == "makespan" else Conversion(clocks.factor)
        self._difference = self._gap(old.given, new.given)
        if self._edited and not self._unlike:
            self._exchange()

    def search(self, series: Series) -> None:
        while self.credit().evidence == "open" and not series.stopped:
            side = self._behind()
            doing = f"Searching the {'earlier' if side is self._old else 'edited'} job set again"
            settings = replace(_same_search(self._after), primary_only=side.primary_only)
            series.replan = side.replan
            trial = series.solve(doing, side.jobset, settings, side.best.schedule)
            gained = value_of(side.best, self._measure) - value_of(trial, self._measure)
            self._noise = max(self._noise, self._in_later_unit(side, gained))
            side.best, side.searched = better(side.best, trial), not trial.stopped
            self._exchange()

    def credit(self) -> Credit:
        evidence, label, sentence = self._finding()
        new = self._new
        return Credit(
            measure=self._measure,
            difference=self._difference,
            credited=self._gap(self._old.best, new.best) if evidence in ("proved", "found") else 0,
            evidence=evidence,
            label=label,
            sentence=sentence if evidence == "open" else sentence + self._remark(),
            better=new.best if new.best.rank < new.given.rank else None,
        )

    def _exchange(self) -> None:
        """Until neither gains, so that the stricter job set can never end up ahead."""
        self._old.learns_from(self._new)
        while self._new.learns_from(self._old) and self._old.learns_from(self._new):
            pass

    def _gap(self, old: Result, new: Result) -> float:
        return self._clocks.later(value_of(old, self._measure), value_of(new, self._measure))

    def _in_later_unit(self, side: _Side, amount: float) -> float:
        return self._clocks.length(amount) if side is self._old else amount

    def _behind(self) -> _Side:
        return self._old if self._gap(self._old.best, self._new.best) < 0 else self._new

    def _finding(self) -> tuple[Evidence, str, str]:
        if self._unlike:
            return "unlike", "Another job set", "The job sets are too unlike to be compared."
        if not self._edited:
            return "no edit", *self._without_edit()
        old, new, measure = self._old.best, self._new.best, self._measure
        jobset, gap, behind = self._new.jobset, self._gap(old, new), self._behind()
        name = "end" if self._clocks.offset else measure_name(jobset, measure)
        exact = is_best_possible(old, measure) and is_best_possible(new, measure)
        if not gap and exact:
            best = "earliest" if self._clocks.offset else "least"
            return "none", "No effect, proved", f"The edit does not change the {best} {name}."
        if not gap and not self._difference:
            return "none", "No effect found", f"No effect of the edit on the {name} was found."
        effect = f"The edit {'saves' if gap < 0 else 'costs'} {self._amount(gap)} of {name}."
        if self._clocks.offset:
            effect = f"With the edit, the plan ends {earlier_or_later(jobset, gap)}."
        word = "Gain" if gap < 0 else "Loss"
        if exact:
            return "proved", f"{word}, proved", f"{effect} That is proved."
        if gap and not behind.searched:
            return "open", "Not yet judged", "It is not yet known how much of this the edit did."
        value = value_of(behind.best, measure)
        unproved = self._in_later_unit(behind, value - bound_of(behind.best, measure))
        if gap and not unproved:
            return "proved", f"{word}, proved", f"{effect} At least that much is proved."
        if (sure := rounded(abs(gap) - unproved)) > 0:
            return "proved", f"{word}, partly proved", f"{effect} {proved_part(jobset, sure)}"
        if abs(gap) > max(self._noise, LEAST_NOISE[measure] * self._in_later_unit(behind, value)):
            caveat = "That is found, not proved: a longer search might close the gap."
            return "found", f"{word}, found", f"{effect} {caveat}"
        return "noise", "Within the noise", "The difference is within the noise of the search."

    def _without_edit(self) -> tuple[str, str]:
        if self._before.result.objective != self._after.result.objective:
            return "Another objective", "Nothing was edited, but the objective is another."
        if not self._difference:
            return "No edit", "Nothing was edited, and the search came out as well as before."
        amount = self._amount(self._difference)
        if self._difference < 0:
            return "More searching", f"Nothing was edited: more searching saved {amount}."
        return "Search luck", f"Nothing was edited: this search came out {amount} worse."

    def _remark(self) -> str:
        """Why the edit's part is not the difference that the two runs show."""
        words, what = (moment, "end ") if self._clocks.offset else (length, "")
        ways = [
            f"{words(side.jobset, value)} {which} the edit"
            for side, which in ((self._old, "without"), (self._new, "with"))
            if (value := value_of(side.best, self._measure)) != value_of(side.given, self._measure)
        ]
        return f" The best known {what}is {listed(ways)}." if ways else ""

    def _amount(self, difference: float) -> str:
        return length(self._new.jobset, abs(difference))


def _share_work(old: _Side, new: _Side) -> bool:
    """Whether half of the smaller job set's operations are in both."""
    shared = sum(bool(new.jobset.find(op.job, op.name)) for op in old.jobset.operations)
    return 2 * shared >= min(len(old.jobset.operations), len(new.jobset.operations))


def _same_search(attempt: Attempt) -> Settings:
    """As the run's own. Only local search can start from a schedule, so it stands in for others."""
    settings, result = with_next_seed(attempt.settings), attempt.result
    seconds = max(result.seconds, SECONDS_PER_TRIAL)
    if settings.method != "hybrid" or result.stopped:
        return trial_settings(settings, seconds, result.objective)
    return replace(settings, objective=result.objective, prove=True)
