"""Questions that take several solves to answer. Each study reports progress and can be stopped."""

from scheduler.analysis.studies.advice import Advice, Suggestion, what_would_help
from scheduler.analysis.studies.alternates import AlternatesGain, alternates_gain
from scheduler.analysis.studies.by_products import better_schedule
from scheduler.analysis.studies.credit import Attempt, Credit, credit_at_once, credit_by_search
from scheduler.analysis.studies.promises import Offer, Payer, Promise, parts_on_offer, promise
from scheduler.analysis.studies.seeds import MAX_RUNS, Steadiness, steadiness
from scheduler.analysis.studies.series import StudyProgress

__all__ = [
    "MAX_RUNS",
    "Advice",
    "AlternatesGain",
    "Attempt",
    "Credit",
    "Offer",
    "Payer",
    "Promise",
    "Steadiness",
    "StudyProgress",
    "Suggestion",
    "alternates_gain",
    "better_schedule",
    "credit_at_once",
    "credit_by_search",
    "parts_on_offer",
    "promise",
    "steadiness",
    "what_would_help",
]
