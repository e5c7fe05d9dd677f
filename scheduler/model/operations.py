"""Operations: the steps of a job, and the machines that can do them."""

from collections.abc import Iterable, Iterator
from dataclasses import KW_ONLY, dataclass, replace
from functools import cache
from itertools import chain
from operator import attrgetter, itemgetter
from typing import NamedTuple

from scheduler.model import limits
from scheduler.model.errors import InputError
from scheduler.model.names import Spellings, name_key, numbers_in
from scheduler.model.rounding import kept_time
from scheduler.model.times import rounded

_MACHINE = itemgetter(0)
_TUPLES = attrgetter("alternates", "tools", "rates")


class Alternate(NamedTuple):
    """A machine that can do an operation, and how long all its work takes there."""

    machine: str
    time: float


class Rate(NamedTuple):
    """How an alternate's time is made up. Without `per_piece`, the rest is for the whole order."""

    machine: str
    setup: float = 0
    per_piece: float | None = None

    def work(self, quantity: float) -> float:
        return rounded(self.setup + quantity * (self.per_piece or 0))


@dataclass(frozen=True)
class Operation:
    """One step of a job. The first alternate is its primary machine.

    `wait` must pass after it. `rates` only say how to scale it to another quantity: the alternates'
    times are what is planned.
    """

    job: str
    name: str
    alternates: tuple[Alternate, ...]
    tools: tuple[str, ...] = ()
    _: KW_ONLY
    family: str = ""
    wait: float = 0
    rates: tuple[Rate, ...] = ()

    def __str__(self) -> str:
        return f"{self.job} operation {self.name}"

    def time_on(self, machine: str) -> float | None:
        """None where the machine cannot do this operation."""
        return next((time for name, time in self.alternates if name == machine), None)

    def rate_on(self, machine: str) -> Rate:
        return next((rate for rate in self.rates if rate.machine == machine), Rate(machine))

    def for_order(self, job: str, quantity: float) -> "Operation":
        """The same step for another job, with its times per piece multiplied anew."""
        work = {r.machine: r.work(quantity) for r in self.rates if r.per_piece is not None}
        alternates = tuple(Alternate(name, work.get(name, time)) for name, time in self.alternates)
        return replace(self, job=job, alternates=alternates)


def tidied(operations: Iterable[Operation]) -> tuple[Operation, ...]:
    """Job by job in running order, each name in its first spelling. Raises `InputError`."""
    operations = tuple(operations)
    check_count(len(operations), limits.MAX_OPERATIONS, "operations")
    if _are_tidy(operations):
        return _in_running_order(operations)
    if problems := list(_problems(operations)):
        raise InputError(problems)
    return _in_running_order(_respelled(operations))


def check_count(count: int, most: int, noun: str) -> None:
    if count > most:
        raise InputError(f"The job set has {count:,} {noun}; the limit is {most:,}. Split it.")


def _are_tidy(operations: tuple[Operation, ...]) -> bool:
    """Whether there is nothing to refuse or respell. Looks at each name and each time only once."""
    # A reader gives equal alternates as one object.
    alternates = {id(each): each for op in operations for each in op.alternates}.values()
    rates = {id(each): each for op in operations for each in op.rates}.values()
    are_tuples = set(map(type, chain.from_iterable(map(_TUPLES, operations)))) <= {tuple}
    if not are_tuples or set(map(type, alternates)) - {Alternate}:
        return False
    tool_sets = {op.tools for op in operations}
    tools = {tool for each in tool_sets for tool in each}
    names = (
        {op.job for op in operations},
        {op.name for op in operations},
        {each.machine for each in alternates},
        tools,
        {op.family for op in operations} - {""},
    )
    times = [each.time for each in alternates] + [op.wait for op in operations]
    return (
        all(map(_are_spelled_once, names))
        and _are_rounded(times)
        and not any("+" in tool for tool in tools)
        and all(len(set(each)) == len(each) <= limits.MAX_TOOLS_PER_OPERATION for each in tool_sets)
        and len({(op.job, op.name) for op in operations}) == len(operations)
        and all(
            0 < len(op.alternates) == len(set(map(_MACHINE, op.alternates))) for op in operations
        )
        and all(map(_is_in_use, rates))
        and all(_rates_follow(op) for op in operations if op.rates)
    )


def _are_spelled_once(names: set[str]) -> bool:
    fit = all(0 < len(name) <= limits.MAX_NAME_LENGTH and name == name.strip() for name in names)
    return fit and len(set(map(name_key, names))) == len(names)


def _are_rounded(times: list[float]) -> bool:
    """A whole time must also be an `int`, which a set would not tell from a `float`."""
    return all(
        0 <= time <= limits.MAX_TIME and (exact := rounded(time)) == time and type(exact) is kind
        for time, kind in set(zip(times, map(type, times), strict=True))
    )


def _rates_follow(operation: Operation) -> bool:
    """Whether each rate is that of an alternate, in their order."""
    machines = map(_MACHINE, operation.alternates)
    return all(rate.machine in machines for rate in operation.rates)


def _is_in_use(rate: Rate) -> bool:
    return _is_in_range(rate) and bool(rate.setup or rate.per_piece is not None)


def _is_in_range(rate: Rate) -> bool:
    return 0 <= rate.setup <= limits.MAX_TIME and 0 <= (rate.per_piece or 0) <= limits.MAX_TIME


def _problems(operations: tuple[Operation, ...]) -> Iterator[str]:
    seen = set()
    for operation in operations:
        key = name_key(operation.job), name_key(operation.name)
        if key in seen:
            yield f"{operation} is there twice. Give each operation of a job its own name."
        seen.add(key)
        for problem in _operation_problems(operation):
            yield f"{operation}: {problem}"


def _operation_problems(operation: Operation) -> Iterator[str]:
    machines = [machine for machine, _ in operation.alternates]
    for name in (operation.job, operation.name, *machines, *operation.tools):
        if not 0 < len(name.strip()) <= limits.MAX_NAME_LENGTH:
            yield f"a name must have 1 to {limits.MAX_NAME_LENGTH} characters."
    if not machines:
        yield "no machine can do it. Give it a time on at least one."
    for kind, names in ("machine", machines), ("tool", operation.tools):
        if len(names) > 1 and len(set(map(name_key, names))) < len(names):
            yield f"a {kind} is listed twice. Keep one."
    if any("+" in tool for tool in operation.tools):
        yield "'+' separates tools, so it cannot be part of a tool's name."
    if len(operation.tools) > limits.MAX_TOOLS_PER_OPERATION:
        yield f"it needs more than {limits.MAX_TOOLS_PER_OPERATION} tools, which is the limit."
    for machine, time in operation.alternates:
        if not 0 <= time <= limits.MAX_TIME:
            yield f"the time on {machine} is {time}. Use 0 to {limits.MAX_TIME:,}."
    if not 0 <= operation.wait <= limits.MAX_TIME:
        yield f"the wait is {operation.wait}. Use 0 to {limits.MAX_TIME:,}."
    if len(operation.family.strip()) > limits.MAX_NAME_LENGTH:
        yield f"a family's name may have {limits.MAX_NAME_LENGTH} characters at most."
    for rate in operation.rates:
        if not _is_in_range(rate):
            most = limits.MAX_TIME
            yield f"the set-up and time per piece on {rate.machine} must be 0 to {most:,}."


def _respelled(operations: Iterable[Operation]) -> Iterator[Operation]:
    job, machine, tool, family = (Spellings() for _ in range(4))
    for operation in operations:
        yield Operation(
            job(operation.job),
            operation.name.strip(),
            tuple(
                Alternate(machine(name), kept_time(time, operation))
                for name, time in operation.alternates
            ),
            tuple(map(tool, operation.tools)),
            family=family(operation.family),
            wait=kept_time(operation.wait, operation),
            rates=_rates_in_use(operation, machine) if operation.rates else (),
        )


def _rates_in_use(operation: Operation, spelled: Spellings) -> tuple[Rate, ...]:
    given = {name_key(rate.machine): rate for rate in operation.rates}
    return tuple(
        Rate(spelled(machine), rate.setup, rate.per_piece)
        for machine, _ in operation.alternates
        if (rate := given.get(name_key(machine))) and (rate.setup or rate.per_piece is not None)
    )


def by_job(operations: Iterable[Operation]) -> dict[str, list[Operation]]:
    routes: dict[str, list[Operation]] = {}
    for operation in operations:
        routes.setdefault(operation.job, []).append(operation)
    return routes


def _in_running_order(operations: Iterable[Operation]) -> tuple[Operation, ...]:
    ordered: list[Operation] = []
    places = cache(_running_order)
    for route in by_job(operations).values():
        ordered += map(route.__getitem__, places(tuple([operation.name for operation in route])))
    return tuple(ordered)


def _running_order(names: tuple[str, ...]) -> list[int]:
    numbers = numbers_in(names) or range(len(names))
    return sorted(range(len(names)), key=numbers.__getitem__)
