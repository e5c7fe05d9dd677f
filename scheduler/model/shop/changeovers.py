"""The time that a machine needs between two families of parts."""

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass

from scheduler.model.errors import InputError
from scheduler.model.limits import MAX_TIME
from scheduler.model.names import name_key
from scheduler.model.rounding import kept_time


@dataclass(frozen=True)
class Changeover:
    """One row of the table. An empty name stands for any."""

    from_family: str
    to_family: str
    time: float
    _: KW_ONLY
    machine: str = ""

    def __post_init__(self) -> None:
        if not 0 <= self.time <= MAX_TIME:
            raise InputError(f"The changeover {self} takes {self.time}. Use 0 to {MAX_TIME:,}.")
        object.__setattr__(self, "time", kept_time(self.time, self))

    def __str__(self) -> str:
        families = f"from {self.from_family or 'any family'} to {self.to_family or 'any family'}"
        return f"{families} on {self.machine}" if self.machine else families


class ChangeoverTimes:
    """`rows` holds the first time given for each machine, from and to, by their `name_key`."""

    def __init__(self, changeovers: Iterable[Changeover]) -> None:
        self.rows: dict[tuple[str, str, str], float] = {}
        for row in changeovers:
            key = name_key(row.machine), name_key(row.from_family), name_key(row.to_family)
            self.rows.setdefault(key, row.time)

    def between(self, machine: str, from_family: str, to_family: str) -> float:
        """`from_family` is empty before a machine's first operation, unless it is set up."""
        if not self.rows:
            return 0
        before, after = name_key(from_family), name_key(to_family)
        pairs = [(before, after)]
        if before != after:
            pairs += ("", after), (before, ""), ("", "")
        keys = ((owner, *pair) for owner in (name_key(machine), "") for pair in pairs)
        return next((self.rows[key] for key in keys if key in self.rows), 0)
