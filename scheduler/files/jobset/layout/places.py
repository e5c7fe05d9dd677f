"""Where a job set's table holds what, in any of its layouts."""

from dataclasses import dataclass, field
from typing import Literal

from scheduler.files.cells.grid import DASHES
from scheduler.files.cells.headers.header import Header
from scheduler.files.cells.headers.vocabulary import Basis
from scheduler.files.cells.headers.words import TICKS

CANNOT = DASHES | {"n/a", "n.a.", "na", "none", "null", "nan", "no", "x", "×", "/", "inf", "∞"}
NO_TICKS = DASHES | {"", "0", "0.0", "n", "no", "false"}
TICKS_OR_NOT = TICKS | NO_TICKS
_UNSTATED = Basis()


@dataclass(eq=False)
class AlternateColumns:
    """Where a row gives a machine and its time. In a matrix, `machine` is a name, not a column.

    Both may share a column, as in `M1:5`. Where the headers number the steps, `step` is that
    number, and `name` the column that names it. `tick` is a column that says whether the machine
    can do the work at all.
    """

    machine: int | str
    time: int
    unit: str = ""
    tool: int | None = None
    basis: Basis = _UNSTATED
    setup: int | None = None
    name: int | None = None
    step: str = ""
    tick: int | None = None

    def columns(self) -> list[int]:
        parts = self.machine, self.time, self.tool, self.setup, self.name, self.tick
        return [part for part in parts if isinstance(part, int)]


@dataclass
class Layout:
    """`across` says what a row's several machines are, where the headers tell or must be asked.

    `rivals` are further columns whose header would do for the job or the operation, and `labels`
    those that describe an operation. Where the job and the operation share a column, it holds ids
    such as `J1_O1`. `instead` has the time of a row whose usual time is empty. `is_own` marks a
    form that this product writes. `cannot` is what a matrix has in place of a time.
    """

    kind: Literal["rows", "columns", "matrix"]
    job: int
    operation: int | None
    tools: list[int]
    choices: list[AlternateColumns]
    primary: int | None = None
    unit: int | None = None
    across: Literal["", "steps", "alternates", "unknown"] = ""
    instead: AlternateColumns | None = None
    setup_unit: int | None = None
    family: int | None = None
    wait: int | None = None
    per: int | None = None
    base_quantity: int | None = None
    machine_count: int | None = None
    orders: dict[str, int] = field(default_factory=dict)
    by_part: bool = False
    is_own: bool = False
    cannot: frozenset[str] = CANNOT
    rivals: dict[int, str] = field(default_factory=dict)
    labels: list[int] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)

    def fields(self) -> dict[str, int]:
        columns = {"job": self.job, "operation": self.operation, "primary": self.primary}
        columns["tool"] = next(iter(self.tools), self.choices[0].tool)
        if isinstance(machine := self.choices[0].machine, int):
            columns.update(machine=machine, time=self.choices[0].time)
        return {name: column for name, column in columns.items() if column is not None}

    def every_choice(self) -> list[AlternateColumns]:
        return [*self.choices, self.instead] if self.instead else self.choices

    def step_columns(self) -> set[int]:
        """Those without which a row holds no operation."""
        columns = [self.job, self.operation, self.primary, self.unit, *self.tools]
        columns += (column for choice in self.every_choice() for column in choice.columns())
        return {column for column in columns if column is not None}

    def columns(self) -> set[int]:
        of_times = self.setup_unit, self.wait, self.per, self.base_quantity
        more = *of_times, self.family, self.machine_count, *self.orders.values()
        return self.step_columns() | {column for column in more if column is not None}


def stated(header: Header, column: int) -> list[str]:
    """A column's first values, without its marks for "cannot"."""
    return [value for value in header.values(column) if value.lower() not in CANNOT]
