"""Questions that take several solves to answer. Each study reports progress and can be stopped."""

from scheduler.analysis.studies.advice import Advice, Suggestion, what_would_help
from scheduler.analysis.studies.alternates import AlternatesGain, alternates_gain
from scheduler.analysis.studies.seeds import MAX_RUNS, Steadiness, steadiness
from scheduler.analysis.studies.series import StudyProgress

__all__ = [
    "MAX_RUNS",
    "Advice",
    "AlternatesGain",
    "Steadiness",
    "StudyProgress",
    "Suggestion",
    "alternates_gain",
    "steadiness",
    "what_would_help",
]
