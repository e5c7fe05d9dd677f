"""Orders: how many, from when, by when, and what goes into what."""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from graphlib import CycleError, TopologicalSorter

from scheduler.model.errors import InputError
from scheduler.model.limits import MAX_NAME_LENGTH, MAX_QUANTITY, MAX_TIME, MAX_WEIGHT
from scheduler.model.names import name_key
from scheduler.model.operations import Operation, by_job
from scheduler.model.rounding import kept_weight
from scheduler.model.times import rounded


class CircleError(InputError):
    """`job` is one of those that wait for each other."""

    job = ""


@dataclass(frozen=True)
class Order:
    """What is asked of one job. `after` names the jobs that go into it.

    `quantity` is a record: the operations' times already hold it. `due` may lie before 0.
    """

    job: str
    _: KW_ONLY
    part: str = ""
    quantity: float = 1
    ready: float = 0
    due: float | None = None
    weight: float = 1
    after: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if problems := list(self._problems()):
            raise InputError(f"Order {self.job}: {problem}" for problem in problems)
        object.__setattr__(self, "part", self.part.strip())
        object.__setattr__(self, "ready", max(rounded(self.ready), 0))
        object.__setattr__(self, "due", None if self.due is None else rounded(self.due))
        if self.weight and not rounded(self.weight):
            least = f"the weight {self.weight} counts as {kept_weight(self.weight)}"
            warnings.warn(f"Order {self.job}: {least}. Use larger weights.", stacklevel=3)
        object.__setattr__(self, "weight", kept_weight(self.weight))
        object.__setattr__(self, "after", tuple(self.after))

    def _problems(self) -> Iterator[str]:
        if len(self.part.strip()) > MAX_NAME_LENGTH:
            yield f"a part's name may have {MAX_NAME_LENGTH} characters at most."
        if not 0 < self.quantity <= MAX_QUANTITY:
            yield f"the quantity is {self.quantity}. Use more than 0, up to {MAX_QUANTITY:,}."
        if not 0 <= self.weight <= MAX_WEIGHT:
            yield f"the weight is {self.weight}. Use 0 to {MAX_WEIGHT:,}."
        for name, moment in ("ready", self.ready), ("due", self.due):
            if moment is not None and not abs(moment) <= MAX_TIME:
                yield f"it is {name} at {moment}, more than {MAX_TIME:,} from the start."


def ordered_operations(routings: Iterable[Operation], orders: Iterable[Order]) -> list[Operation]:
    """A copy of its part's routing for each order. A routing's `job` is the name of its part."""
    routes = {name_key(part): route for part, route in by_job(routings).items()}
    orders = list(orders)
    if lacking := [order for order in orders if name_key(order.part) not in routes]:
        raise InputError(map(_no_routing, lacking))
    return [
        step.for_order(order.job, order.quantity)
        for order in orders
        for step in routes[name_key(order.part)]
    ]


def matched(orders: Iterable[Order], jobs: Sequence[str]) -> tuple[Order, ...]:
    """In the jobs' order and spelling, without those that ask for nothing."""
    spelling = {name_key(job): job for job in jobs}
    by_name: dict[str, Order] = {}
    problems = []
    for order in orders:
        job = spelling.get(name_key(order.job))
        unknown = [name for name in order.after if name_key(name) not in spelling]
        if job is None:
            problems.append(_no_routing(order))
        elif job in by_name:
            problems.append(f"Order {job} is there twice. Keep one.")
        elif unknown:
            problems.append(f"Order {job} comes after {unknown[0]}, which is no job. Correct it.")
        else:
            after = tuple(dict.fromkeys(spelling[name_key(name)] for name in order.after))
            by_name[job] = replace(order, job=job, after=after)
    if problems:
        raise InputError(problems)
    assembly_order(by_name.values())
    return tuple(by_name[job] for job in jobs if job in by_name and by_name[job] != Order(job))


def assembly_order(orders: Iterable[Order]) -> list[str]:
    """The orders' jobs, each after all that go into it. A circle raises `CircleError`."""
    try:
        return list(TopologicalSorter({order.job: order.after for order in orders}).static_order())
    except CycleError as error:
        jobs = error.args[1][::-1]
        circle = CircleError(
            f"The orders wait in a circle: {' after '.join(jobs)}. Remove one link."
        )
        circle.job = jobs[0]
        raise circle from None


def _no_routing(order: Order) -> str:
    part = f" for part {order.part}" if order.part else ""
    return f"Order {order.job} has no routing{part}. Add its operations, or remove the order."
