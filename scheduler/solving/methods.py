"""Which search suits a job set, and which compiled parts it needs. Loads no compiler."""

from itertools import product, starmap
from typing import Literal, NamedTuple

from scheduler.model.jobset import JobSet
from scheduler.solving.parameters import ProofParameters
from scheduler.solving.settings import Settings

Search = Literal["sos", "tabu", "annealing", "foreman", "none"]


class Part(NamedTuple):
    """Kernels that are compiled together, for job sets with `Rules` or for those without."""

    name: str
    rules: bool

    def __str__(self) -> str:
        return f"{self.name}-rules" if self.rules else self.name


_GENERAL_PARTS: dict[Search, tuple[str, ...]] = {
    "sos": ("evaluator", "sos"),
    "tabu": ("evaluator",),
    "annealing": ("evaluator", "annealing", "foreman"),
    "foreman": ("evaluator", "foreman"),
    "none": ("evaluator",),
}
_TABU_PARTS = tuple(Part(name, False) for name in ("evaluator", "tabu", "beam"))
ALL_PARTS = (
    *starmap(Part, product(("evaluator", "sos", "foreman", "annealing"), (False, True))),
    *_TABU_PARTS[1:],
)


def search_for(jobset: JobSet, settings: Settings) -> Search:
    """The exact method has none, but on a plant it needs a fair schedule to fall back on."""
    if settings.method == "sos":
        return "sos"
    seeks_lateness = settings.objective == "lateness" and jobset.has_due_dates
    if settings.method == "exact":
        return "foreman" if seeks_lateness or has_rules(jobset) else "none"
    return "annealing" if seeks_lateness or not is_plain_in_working_time(jobset) else "tabu"


def parts_for(jobset: JobSet, settings: Settings) -> list[Part]:
    search, rules = search_for(jobset, settings), has_rules(jobset)
    general = (Part(name, rules) for name in _GENERAL_PARTS[search])
    return list(dict.fromkeys([*general, *(_TABU_PARTS if search == "tabu" else ())]))


def suits_cp_sat(jobset: JobSet, settings: Settings) -> bool:
    """Whether a run is likely to use it, so that its process is worth starting beforehand."""
    sizes = ProofParameters()
    small = (
        len(jobset.operations) <= sizes.makespan_up_to
        or sum(len(each.alternates) for each in jobset.operations) <= sizes.most_modes_to_balance
    )
    return settings.method == "exact" or (settings.prove and small)


def has_rules(jobset: JobSet) -> bool:
    """Whether it needs more than ready times and downtime."""
    return not is_plain_in_working_time(jobset) or any(map(jobset.calendar_of, jobset.machines))


def is_plain_in_working_time(jobset: JobSet) -> bool:
    """Whether all machines keep the same hours, and nothing lies between two operations."""
    return not (
        len(set(map(jobset.calendar_of, jobset.machines))) > 1
        or jobset.changeovers
        or jobset.moves
        or any(order.after for order in jobset.orders)
        or any(operation.wait for operation in jobset.operations)
    )
