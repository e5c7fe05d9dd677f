"""Where a job set's table holds what, in any of its three layouts."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from scheduler.files.cells.grid import DASHES

CANNOT = DASHES | {"n/a", "n.a.", "na", "none", "null", "nan", "no", "x", "×", "/", "inf", "∞"}


class Choice(NamedTuple):
    """Where a row gives one alternate. In a matrix, `machine` is a name instead of a column."""

    machine: int | str
    time: int
    unit: str = ""
    tool: int | None = None


@dataclass
class Layout:
    """`rivals` are further columns whose header would do for the job or the operation."""

    kind: Literal["rows", "columns", "matrix"]
    job: int
    operation: int | None
    tools: list[int]
    choices: list[Choice]
    primary: int | None = None
    unit: int | None = None
    rivals: dict[int, str] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)

    def fields(self) -> dict[str, int]:
        columns = {"job": self.job, "operation": self.operation, "primary": self.primary}
        columns["tool"] = next(iter(self.tools), self.choices[0].tool)
        if isinstance(machine := self.choices[0].machine, int):
            columns.update(machine=machine, time=self.choices[0].time)
        return {name: column for name, column in columns.items() if column is not None}

    def columns(self) -> set[int]:
        columns = [self.job, self.operation, self.primary, self.unit, *self.tools]
        columns += (part for choice in self.choices for part in choice if isinstance(part, int))
        return {column for column in columns if column is not None}
