"""The time that a part or a tool needs from one machine to another."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, get_args

from scheduler.model.errors import InputError
from scheduler.model.limits import MAX_TIME
from scheduler.model.names import name_key
from scheduler.model.rounding import kept_time

Cargo = Literal["part", "tool"]


@dataclass(frozen=True)
class Move:
    """One row of the table. With both machines empty, it holds for every other pair."""

    what: Cargo
    from_machine: str
    to_machine: str
    time: float

    def __post_init__(self) -> None:
        if self.what not in get_args(Cargo):
            raise InputError(f"A move is for '{self.what}'. Use part or tool.")
        if bool(self.from_machine.strip()) != bool(self.to_machine.strip()):
            raise InputError(f"The move {self} names one machine. Name both, or neither.")
        if not 0 <= self.time <= MAX_TIME:
            raise InputError(f"The move {self} takes {self.time}. Use 0 to {MAX_TIME:,}.")
        object.__setattr__(self, "time", kept_time(self.time, self))

    def __str__(self) -> str:
        ends = (machine or "any machine" for machine in (self.from_machine, self.to_machine))
        return f"of a {self.what} from {' to '.join(ends)}"


class MoveTimes:
    def __init__(self, moves: Iterable[Move]) -> None:
        self._rows: dict[tuple[str, str, str], float] = {}
        for row in moves:
            key = row.what, name_key(row.from_machine), name_key(row.to_machine)
            self._rows.setdefault(key, row.time)

    def between(self, what: Cargo, from_machine: str, to_machine: str) -> float:
        if not self._rows:
            return 0
        source, target = name_key(from_machine), name_key(to_machine)
        if source == target:
            return 0
        keys = (what, source, target), (what, target, source), (what, "", "")
        return next((self._rows[key] for key in keys if key in self._rows), 0)
