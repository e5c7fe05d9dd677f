"""A study solves the unchanged job set too, and may do better than the run on the page."""

from dataclasses import replace

from scheduler.analysis.studies.advice import Advice
from scheduler.analysis.studies.alternates import AlternatesGain
from scheduler.analysis.studies.credit import Attempt
from scheduler.analysis.studies.evidence import better
from scheduler.analysis.studies.seeds import Steadiness
from scheduler.solving.result import Result
from scheduler.solving.settings import Settings


def better_schedule(found: object, settings: Settings, run: Attempt) -> Result | None:
    """The best that a study with these `settings` met for the job set of `run`, if it beats that.

    It keeps to the run's terms: the same objective, and primary machines only where the run did.
    """
    own: list[tuple[Result, bool]] = []
    match found:
        case Advice(base=result) | Steadiness(best=result):
            own = [(result, settings.primary_only)]
        case AlternatesGain(primary=primary, flexible=flexible):
            own = [(primary, True), (flexible, False)]
    best = run.result
    for result, primary_only in own:
        if result.objective != best.objective or run.settings.primary_only > primary_only:
            continue
        if primary_only > run.settings.primary_only:  # its bounds do not hold with alternates
            result = replace(result, lower_bound=0, lateness_bound=0)
        best = better(best, result)
    return best if best.rank < run.result.rank else None
