"""Up to which sizes CP-SAT is used."""

from scheduler.model.jobset import JobSet
from scheduler.solving.settings import Settings

# Above these sizes CP-SAT gains nothing in seconds, and only takes a core from the search.
MOST_ALTERNATES_TO_BALANCE = 5_000
MOST_OPERATIONS_TO_PROVE = {"makespan": 600, "lateness": 150}
MOST_CONSTRAINTS_TO_PROVE = 10_000
# Of pauses, changeovers and tool moves. More would take gigabytes.
MOST_CONSTRAINTS = 150_000


def suits_cp_sat(jobset: JobSet, settings: Settings) -> bool:
    """Whether a run is likely to use it, so that its process is worth starting beforehand."""
    small = (
        len(jobset.operations) <= max(MOST_OPERATIONS_TO_PROVE.values())
        or sum(len(each.alternates) for each in jobset.operations) <= MOST_ALTERNATES_TO_BALANCE
    )
    return settings.method == "exact" or (settings.prove and small)
