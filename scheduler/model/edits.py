"""Quick changes to a job set. Each returns a new one, or raises `InputError` and says why."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from typing import Any

from scheduler.model.errors import InputError
from scheduler.model.jobset import JobSet
from scheduler.model.limits import MAX_NAME_LENGTH
from scheduler.model.names import name_key, numbers_in, prefix_of
from scheduler.model.operations import Alternate, Operation
from scheduler.model.orders import Order, ordered_operations
from scheduler.model.shop.availability import Availability, Downtime, Kind


def with_breakdown(jobset: JobSet, kind: Kind, name: str, start: float, end: float) -> JobSet:
    """Adds downtime to a machine, or to all copies of a tool."""
    rule = Availability(kind, _known(jobset, kind, name), downtime=(Downtime(start, end),))
    return jobset.edited(availability=(*jobset.availability, rule))


def with_tool_copy(jobset: JobSet, tool: str) -> JobSet:
    """One more copy of a tool."""
    rule = jobset.availability_of("tool", _known(jobset, "tool", tool))
    others = [other for other in jobset.availability if other != rule]
    return jobset.edited(availability=(*others, replace(rule, copies=rule.copies + 1)))


def with_twin_machine(jobset: JobSet, machine: str) -> JobSet:
    """Adds a machine, named by `twin_name`, with this one's times and rows in every table."""
    machine = _known(jobset, "machine", machine)
    twin = twin_name(jobset, machine)

    def on_twin_too(op: Operation) -> Operation:
        if (time := op.time_on(machine)) is None:
            return op
        rates = (*op.rates, op.rate_on(machine)._replace(machine=twin))
        return replace(op, alternates=(*op.alternates, Alternate(twin, time)), rates=rates)

    def with_twin_rows(rows: Sequence[Any], *columns: str) -> list[Any]:
        return [*rows] + [
            replace(row, **{column: twin})
            for row in rows
            for column in columns
            if name_key(getattr(row, column)) == name_key(machine)
        ]

    rule = replace(jobset.availability_of("machine", machine), name=twin)
    return jobset.edited(
        operations=map(on_twin_too, jobset.operations),
        routings=map(on_twin_too, jobset.routings),
        availability=(*jobset.availability, rule),
        shifts=with_twin_rows(jobset.shifts, "machine"),
        changeovers=with_twin_rows(jobset.changeovers, "machine"),
        moves=with_twin_rows(jobset.moves, "from_machine", "to_machine"),
    )


def twin_name(jobset: JobSet, machine: str) -> str:
    """`M5` beside M1 to M4, which keeps the labels' numbers; otherwise `Lathe twin`."""
    named = [row.machine for table in (jobset.shifts, jobset.changeovers) for row in table]
    named += (name for move in jobset.moves for name in (move.from_machine, move.to_machine))
    names = {name_key(name): name for name in (*named, *jobset.machines) if name}
    return _new_name(list(names.values()), machine, "twin")


def with_rush_job(jobset: JobSet, like: str, name: str = "", ready: float = 0) -> JobSet:
    """Adds a job with the route of the job `like`. Without a name it gets the next free one."""
    like = _known(jobset, "job", like)
    name = name.strip() or rush_name(jobset, like)
    order = replace(jobset.order_of(like), job=name, ready=0, due=None, after=())
    rule = Availability("job", name, ready=ready)
    edited = with_order(jobset, order, like)
    return edited.edited(availability=(*edited.availability, rule))


def rush_name(jobset: JobSet, like: str) -> str:
    """`J6` beside J1 to J5; otherwise a name such as `Bracket rush`."""
    return _new_name(jobset.jobs, jobset.jobs[0] if numbers_in(jobset.jobs) else like, "rush")


def with_order(jobset: JobSet, order: Order, like: str = "") -> JobSet:
    """Adds an order with the route of the job `like`, or else with its part's routing."""
    if name_key(order.job) in map(name_key, jobset.jobs):
        raise InputError(f"There is already a job {order.job}. Give the new one another name.")
    if like:
        like = _known(jobset, "job", like)
        model = jobset.order_of(like)
        order = replace(order, part=model.part)
        route = [
            replace(op, job=order.job)
            if order.quantity == model.quantity
            else op.for_order(order.job, order.quantity)
            for op in jobset.routes[like]
        ]
        if jobset.changeovers and not model.part:  # the job's name was its family
            route = [replace(op, family=op.family or like) for op in route]
    else:
        route = ordered_operations(jobset.routings, [order])
    return jobset.edited(operations=(*jobset.operations, *route), orders=(*jobset.orders, order))


def _known(jobset: JobSet, kind: Kind, name: str) -> str:
    """The job set's own spelling of a name."""
    for known in jobset.names.get(kind, ()):
        if name_key(known) == name_key(name):
            return known
    raise InputError(f"The job set has no {kind} {name}.")


def _new_name(names: Sequence[str], like: str, word: str) -> str:
    if numbers := numbers_in(names):
        prefix = prefix_of(like)
        return prefix + str(max(numbers) + 1).zfill(len(like) - len(prefix))
    taken = set(map(name_key, names))
    endings = (f" {word}" if number == 1 else f" {word} {number}" for number in count(1))
    candidates = (like[: MAX_NAME_LENGTH - len(ending)] + ending for ending in endings)
    return next(name for name in candidates if name_key(name) not in taken)
