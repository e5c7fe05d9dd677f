"""A job set: the work to be planned, and the shop's availability."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from types import MappingProxyType
from typing import NamedTuple

from scheduler.model import limits
from scheduler.model.errors import InputError
from scheduler.model.names import Spellings, counted, name_key, numbers_in
from scheduler.model.shop.availability import Availability, Kind, combine
from scheduler.model.times import rounded


class Alternate(NamedTuple):
    """A machine that can do an operation, and how long it takes there."""

    machine: str
    time: float


@dataclass(frozen=True)
class Operation:
    """One step of a job. The first alternate is its primary machine."""

    job: str
    name: str
    alternates: tuple[Alternate, ...]
    tools: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"{self.job} operation {self.name}"

    def time_on(self, machine: str) -> float | None:
        """None where the machine cannot do this operation."""
        return next((time for name, time in self.alternates if name == machine), None)


@dataclass(frozen=True)
class JobSet:
    """Operations, kept job by job in running order. Invalid input raises `InputError`.

    A job's operations run in the order of their numbers where their names are one prefix and a
    number, and otherwise in the order given. `notices` says what a reader assumed or left out.
    """

    operations: tuple[Operation, ...]
    availability: tuple[Availability, ...] = ()
    notices: tuple[str, ...] = field(default=(), compare=False)

    def __post_init__(self) -> None:
        operations = tuple(self.operations)
        if problems := list(_problems(operations)):
            raise InputError(problems)
        object.__setattr__(self, "operations", _in_running_order(_respelled(operations)))
        _check_count(len(self.machines), limits.MAX_MACHINES, "machines")
        _check_count(len(self.tools), limits.MAX_TOOLS, "tools")
        names: dict[Kind, tuple[str, ...]] = {
            "job": self.jobs,
            "machine": self.machines,
            "tool": self.tools,
        }
        object.__setattr__(self, "availability", combine(self.availability, names))
        object.__setattr__(self, "notices", tuple(self.notices))

    @cached_property
    def jobs(self) -> tuple[str, ...]:
        """In order of first appearance, as are `machines` and `tools`."""
        return tuple(self._routes)

    @cached_property
    def machines(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(m for op in self.operations for m, _ in op.alternates))

    @cached_property
    def tools(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(tool for op in self.operations for tool in op.tools))

    @property
    def routes(self) -> Mapping[str, tuple[Operation, ...]]:
        """Each job's operations, in running order."""
        return MappingProxyType(self._routes)

    def find(self, job: str, operation: str) -> Operation | None:
        return self._by_name.get((name_key(job), name_key(operation)))

    def availability_of(self, kind: Kind, name: str) -> Availability:
        return self._rules.get((kind, name)) or Availability(kind, name)

    def with_operations(self, operations: Iterable[Operation]) -> "JobSet":
        """Other operations in the same shop. Rules for what they no longer use are dropped."""
        bare = JobSet(tuple(operations))
        used = {"job": bare.jobs, "machine": bare.machines, "tool": bare.tools}
        kept = tuple(rule for rule in self.availability if rule.name in used[rule.kind])
        return replace(bare, availability=kept) if kept else bare

    def primary_only(self) -> "JobSet":
        return self.with_operations(
            replace(operation, alternates=operation.alternates[:1]) for operation in self.operations
        )

    def summary(self) -> str:
        """For example "5 jobs, 13 operations, 4 machines, 4 tools"."""
        parts = {
            "job": self.jobs,
            "operation": self.operations,
            "machine": self.machines,
            "tool": self.tools,
        }
        return ", ".join(counted(len(members), noun) for noun, members in parts.items())

    @cached_property
    def _routes(self) -> dict[str, tuple[Operation, ...]]:
        return {job: tuple(route) for job, route in _by_job(self.operations).items()}

    @cached_property
    def _by_name(self) -> dict[tuple[str, str], Operation]:
        return {(name_key(op.job), name_key(op.name)): op for op in self.operations}

    @cached_property
    def _rules(self) -> dict[tuple[Kind, str], Availability]:
        return {(rule.kind, rule.name): rule for rule in self.availability}


def _check_count(count: int, most: int, noun: str) -> None:
    if count > most:
        raise InputError(f"The job set has {count:,} {noun}; the limit is {most:,}. Split it.")


def _problems(operations: tuple[Operation, ...]) -> Iterator[str]:
    _check_count(len(operations), limits.MAX_OPERATIONS, "operations")
    if not operations:
        yield "The job set has no operations. Add at least one."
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


def _respelled(operations: Iterable[Operation]) -> Iterator[Operation]:
    job, machine, tool = Spellings(), Spellings(), Spellings()
    for operation in operations:
        yield Operation(
            job(operation.job),
            operation.name.strip(),
            tuple(Alternate(machine(name), rounded(time)) for name, time in operation.alternates),
            tuple(map(tool, operation.tools)),
        )


def _by_job(operations: Iterable[Operation]) -> dict[str, list[Operation]]:
    routes: dict[str, list[Operation]] = {}
    for operation in operations:
        routes.setdefault(operation.job, []).append(operation)
    return routes


def _in_running_order(operations: Iterable[Operation]) -> tuple[Operation, ...]:
    ordered: list[Operation] = []
    for route in _by_job(operations).values():
        numbers = numbers_in([operation.name for operation in route]) or range(len(route))
        ordered += (route[index] for index in sorted(range(len(route)), key=numbers.__getitem__))
    return tuple(ordered)
