"""Which search suits a job set, and which compiled parts it needs. Loads no compiler."""

from typing import Literal, NamedTuple

from scheduler.model.jobset import JobSet
from scheduler.solving.settings import Settings

Search = Literal["sos", "tabu", "tabu in working time", "annealing", "foreman", "none"]


class Part(NamedTuple):
    """Kernels that are compiled together, for job sets with `Rules` or for those without."""

    name: str
    rules: bool

    def __str__(self) -> str:
        return f"{self.name}-rules" if self.rules else self.name


_PARTS: dict[Search, tuple[str, ...]] = {
    "sos": ("sos",),
    "tabu": ("tabu", "beam"),
    "tabu in working time": ("decoder", "tabu", "beam"),
    "annealing": ("annealing", "foreman"),
    "foreman": ("foreman",),
    "none": (),
}
ALL_PARTS = tuple(
    Part(name, rules)
    for name in ("decoder", "sos", "foreman", "beam", "tabu", "annealing")
    for rules in (False, True)
)


def search_for(jobset: JobSet, settings: Settings) -> Search:
    """The exact method has none, but on a plant it needs a fair schedule to fall back on."""
    if settings.method == "sos":
        return "sos"
    seeks_lateness = settings.objective == "lateness" and jobset.has_due_dates
    if settings.method == "exact":
        return "foreman" if seeks_lateness or has_rules(jobset) else "none"
    if seeks_lateness or has_gaps(jobset):
        return "annealing"
    calendars = set(map(jobset.calendar_of, jobset.machines))
    return "tabu in working time" if len(calendars) == 1 and None not in calendars else "tabu"


def parts_for(jobset: JobSet, settings: Settings) -> list[Part]:
    search, rules = search_for(jobset, settings), has_rules(jobset)
    searched = rules and search != "tabu in working time"
    return [Part("decoder", rules), *(Part(name, searched) for name in _PARTS[search])]


def has_rules(jobset: JobSet) -> bool:
    """Whether it needs more than ready times and downtime."""
    return has_gaps(jobset) or any(map(jobset.calendar_of, jobset.machines))


def has_gaps(jobset: JobSet) -> bool:
    """Whether more than its own units' ends can lie between two operations."""
    return bool(
        jobset.changeovers
        or jobset.moves
        or any(order.after for order in jobset.orders)
        or any(operation.wait for operation in jobset.operations)
    )
