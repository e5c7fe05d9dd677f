"""A job set: the work to be planned, its orders, and the shop's tables."""

from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from datetime import datetime
from functools import cached_property, lru_cache
from types import MappingProxyType
from typing import Any

from scheduler.model import limits
from scheduler.model.errors import InputError
from scheduler.model.names import counted, name_key
from scheduler.model.operations import Operation, by_job, check_count, tidied
from scheduler.model.orders import Order, matched, ordered_operations
from scheduler.model.shop.availability import Availability, Kind, combine
from scheduler.model.shop.calendar import Calendar
from scheduler.model.shop.changeovers import Changeover, ChangeoverTimes
from scheduler.model.shop.moves import Move, MoveTimes
from scheduler.model.shop.shifts import Roster, Shift
from scheduler.model.times import Clock, TimeUnit

_unrestricted = lru_cache(maxsize=2**14)(Availability)


@dataclass(frozen=True)
class JobSet:
    """Operations, kept job by job in running order. Invalid input raises `InputError`.

    A job's operations run in the order of their numbers where their names are one prefix and a
    number, and otherwise in the order given. All times are in `unit`, counted from `start`.
    Shifts, changeovers and moves may name what no operation uses.

    The rest is a reader's record. `notices` says what it assumed or left out, `doubts` first.
    `routings` are the steps by part, for a quantity of 1, where it was given such.
    `lateness_problems` are the reasons why it left out due dates or weights.
    `carried` is a table of text that is only shown. Its header is `job`, `operation` and the file's
    own headers. A row without an operation is about the whole order, and `job` may name a part.
    """

    operations: tuple[Operation, ...]
    availability: tuple[Availability, ...] = ()
    notices: tuple[str, ...] = field(default=(), compare=False)
    _: KW_ONLY
    orders: tuple[Order, ...] = ()
    shifts: tuple[Shift, ...] = ()
    changeovers: tuple[Changeover, ...] = ()
    moves: tuple[Move, ...] = ()
    start: datetime | None = None
    unit: TimeUnit | None = field(default=None, compare=False)
    routings: tuple[Operation, ...] = field(default=(), compare=False)
    doubts: tuple[str, ...] = field(default=(), compare=False)
    lateness_problems: tuple[str, ...] = field(default=(), compare=False)
    carried: tuple[tuple[str, ...], ...] = field(default=(), compare=False, repr=False)

    def __post_init__(self) -> None:
        self._set("operations", tidied(self.operations))
        if not self.operations:
            raise InputError("The job set has no operations. Add at least one.")
        check_count(len(self.machines), limits.MAX_MACHINES, "machines")
        check_count(len(self.tools), limits.MAX_TOOLS, "tools")
        self._set("availability", combine(self.availability, self.names))
        self._set("orders", matched(self.orders, self.jobs))
        self._set("routings", tidied(self.routings))
        for name in "notices", "shifts", "changeovers", "moves", "doubts", "lateness_problems":
            self._set(name, tuple(getattr(self, name)))
        self._set("carried", tuple(map(tuple, self.carried)) if len(self.carried) > 1 else ())
        clock = Clock(self.start or datetime.min, self.unit or "minutes")
        if self.shifts and not self.start:
            raise InputError("Shifts need the date and time at which the plan starts.")
        if self.shifts and clock.unit not in ("seconds", "minutes"):
            raise InputError(f"With shifts, times must be in minutes or seconds, not {self.unit}.")

    @cached_property
    def jobs(self) -> tuple[str, ...]:
        """In order of first appearance, as are `machines` and `tools`."""
        return tuple(self._routes)

    @cached_property
    def machines(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys([a.machine for op in self.operations for a in op.alternates]))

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
        return self._rules.get((kind, name)) or _unrestricted(kind, name)

    @property
    def names(self) -> dict[Kind, tuple[str, ...]]:
        return {"job": self.jobs, "machine": self.machines, "tool": self.tools}

    @cached_property
    def clock(self) -> Clock | None:
        return Clock(self.start, self.unit or "minutes") if self.start else None

    @cached_property
    def has_due_dates(self) -> bool:
        return any(order.due is not None for order in self.orders)

    @cached_property
    def is_by_part(self) -> bool:
        """Whether every job is still exactly its part's routing, so that those can stand for it."""
        if not self.routings:
            return False
        try:
            orders = map(self.order_of, self.jobs)
            return tidied(ordered_operations(self.routings, orders)) == self.operations
        except InputError:
            return False

    def order_of(self, job: str) -> Order:
        return self._orders.get(job) or Order(job)

    def ready_of(self, job: str) -> float:
        """The later of its order's ready time and its availability's."""
        rules = self._orders.get(job), self._rules.get(("job", job))
        return max((rule.ready for rule in rules if rule), default=0)

    def family_of(self, operation: Operation) -> str:
        order = self._orders.get(operation.job)
        return operation.family or (order and order.part) or operation.job

    def carried_by(self, job: str, operation: str = "") -> dict[str, str]:
        """By header. An operation's text wins over its order's, and a job's over a part's."""
        if not self.carried:
            return {}
        order = self._orders.get(job)
        owners = [order.part, job] if order and order.part else [job]
        texts: dict[str, str] = {}
        for step in dict.fromkeys(("", name_key(operation))):
            for owner in owners:
                texts |= self._carried.get((name_key(owner), step), {})
        return texts

    def calendar_of(self, machine: str) -> Calendar | None:
        """None for a machine that never closes."""
        return self._calendars.get(name_key(machine))

    @cached_property
    def changeover_times(self) -> ChangeoverTimes:
        return ChangeoverTimes(self.changeovers)

    @cached_property
    def move_times(self) -> MoveTimes:
        return MoveTimes(self.moves)

    def edited(self, **changes: Any) -> "JobSet":
        """With other fields, and without the notices of the reading that it came from."""
        return replace(self, notices=(), doubts=(), **changes)

    def with_operations(self, operations: Iterable[Operation]) -> "JobSet":
        """Other operations in the same shop. Rules for what they no longer use are dropped."""
        bare = JobSet(tuple(operations))
        used = {kind: set(names) for kind, names in bare.names.items()}
        return self.edited(
            operations=bare.operations,
            availability=[rule for rule in self.availability if rule.name in used[rule.kind]],
            orders=[
                replace(order, after=tuple(job for job in order.after if job in used["job"]))
                for order in self.orders
                if order.job in used["job"]
            ],
        )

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
        return {job: tuple(route) for job, route in by_job(self.operations).items()}

    @cached_property
    def _by_name(self) -> dict[tuple[str, str], Operation]:
        return {(name_key(op.job), name_key(op.name)): op for op in self.operations}

    @cached_property
    def _rules(self) -> dict[tuple[Kind, str], Availability]:
        return {(rule.kind, rule.name): rule for rule in self.availability}

    @cached_property
    def _orders(self) -> dict[str, Order]:
        return {order.job: order for order in self.orders}

    @cached_property
    def _carried(self) -> dict[tuple[str, str], dict[str, str]]:
        (_, _, *headers), *rows = self.carried
        found: dict[tuple[str, str], dict[str, str]] = {}
        for job, operation, *texts in rows:
            filled = (pair for pair in zip(headers, texts, strict=False) if pair[1])
            found.setdefault((name_key(job), name_key(operation)), {}).update(filled)
        return found

    @cached_property
    def _calendars(self) -> dict[str, Calendar]:
        if not self.shifts or not self.clock:
            return {}
        owners = {name_key(shift.machine) for shift in self.shifts}
        common = Roster(self.shifts, "").calendar(self.clock)
        calendars = {
            machine: Roster(self.shifts, machine).calendar(self.clock)
            if machine in owners
            else common
            for machine in map(name_key, self.machines)
        }
        return {machine: each for machine, each in calendars.items() if not each.always_open}

    def _set(self, name: str, value: object) -> None:
        object.__setattr__(self, name, value)
