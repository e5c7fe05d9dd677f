"""When jobs, machines and tools can be used, and how many copies a tool has."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, get_args

from scheduler.model.errors import InputError
from scheduler.model.limits import MAX_COPIES, MAX_TIME
from scheduler.model.names import name_key
from scheduler.model.times import rounded, to_ticks

Kind = Literal["job", "machine", "tool"]


class Downtime(NamedTuple):
    start: float
    end: float


@dataclass(frozen=True)
class Availability:
    """The rules for one job, machine or tool. A tool's rules hold for all its copies."""

    kind: Kind
    name: str
    copies: int = 1
    ready: float = 0
    downtime: tuple[Downtime, ...] = ()
    set_up_for: str = ""  # a machine's family at the start

    def __post_init__(self) -> None:
        if problems := self._problems():
            raise InputError(f"Availability of {self.kind} {self.name}: {p}" for p in problems)
        object.__setattr__(self, "ready", rounded(self.ready))
        object.__setattr__(self, "downtime", _merged(self.downtime))
        object.__setattr__(self, "set_up_for", self.set_up_for.strip())

    def downtime_within(self, start: int, end: int) -> Downtime | None:
        """The first that a span of ticks overlaps. A span of no length may touch it."""
        index = bisect_right(self.downtime, start, key=lambda window: to_ticks(window.end))
        if index < len(self.downtime) and to_ticks(self.downtime[index].start) < end:
            return self.downtime[index]
        return None

    def _problems(self) -> list[str]:
        if self.kind not in get_args(Kind):
            return ["the type must be job, machine or tool."]
        problems = []
        if self.kind != "tool" and self.copies != 1:
            problems.append("only a tool can have copies.")
        elif not isinstance(self.copies, int) or not 1 <= self.copies <= MAX_COPIES:
            problems.append(f"copies is {self.copies}. Use a whole number, 1 to {MAX_COPIES}.")
        if not 0 <= self.ready <= MAX_TIME:
            problems.append(f"the ready time is {self.ready}. Use 0 to {MAX_TIME:,}.")
        if self.kind != "machine" and self.set_up_for.strip():
            problems.append("only a machine can be set up for a family.")
        if self.kind == "job" and self.downtime:
            problems.append("a job has no downtime. Give it a ready time instead.")
        for start, end in self.downtime:
            if not (0 <= start <= MAX_TIME and 0 <= end <= MAX_TIME):
                problems.append(f"downtime from {start} to {end} is outside 0 to {MAX_TIME:,}.")
            elif rounded(start) >= rounded(end):
                problems.append(f"downtime from {start} to {end} must end after it starts.")
        return problems


def _merged(windows: Iterable[Downtime]) -> tuple[Downtime, ...]:
    merged: list[Downtime] = []
    for start, end in sorted((rounded(start), rounded(end)) for start, end in windows):
        if merged and start <= merged[-1].end:
            merged[-1] = Downtime(merged[-1].start, max(merged[-1].end, end))
        else:
            merged.append(Downtime(start, end))
    return tuple(merged)


def combine(
    rules: Iterable[Availability], names: Mapping[Kind, Sequence[str]]
) -> tuple[Availability, ...]:
    """One rule for each of `names` that has any: the latest ready time and all the downtime."""
    grouped: dict[tuple[Kind, str], list[Availability]] = {}
    for rule in rules:
        grouped.setdefault((rule.kind, name_key(rule.name)), []).append(rule)
    combined, problems = [], []
    for kind, known in names.items():
        for name in known if grouped else ():
            if not (group := grouped.pop((kind, name_key(name)), None)):
                continue
            copies = sorted({rule.copies for rule in group} - {1}) or [1]
            if len(copies) > 1:
                problems.append(
                    f"Availability gives tool {name} both {copies[0]} and {copies[1]} copies. "
                    "Keep one number."
                )
            ready = max(rule.ready for rule in group)
            downtime = tuple(window for rule in group for window in rule.downtime)
            families = [rule.set_up_for for rule in group if rule.set_up_for] or [""]
            if len(set(map(name_key, families))) > 1:
                problems.append(
                    f"Availability sets machine {name} up for {' and '.join(families)}. Keep one."
                )
            if copies[0] > 1 or ready or downtime or families[0]:
                combined.append(Availability(kind, name, copies[0], ready, downtime, families[0]))
    problems += [
        f"Availability names {rule.kind} {rule.name}, which the job set does not have. "
        "Correct the name or remove the rule."
        for rule, *_ in grouped.values()
    ]
    if problems:
        raise InputError(problems)
    return tuple(combined)
