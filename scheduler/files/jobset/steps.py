"""Operations as a table gives them: before quantities, and before rounding."""

from typing import NamedTuple

from scheduler.model.operations import Operation


class Work(NamedTuple):
    """One alternate. `time` is without the set-up. Text stands where a time cannot be read."""

    machine: str
    time: float | str
    setup: float | str = 0
    per_piece: bool = False


class DraftStep(NamedTuple):
    """The first of `works` is on the primary machine."""

    job: str
    name: str
    tools: tuple[str, ...]
    works: tuple[Work, ...]
    family: str = ""
    wait: float | str = 0


def step_of(operation: Operation) -> DraftStep:
    """The inverse of `Draft.operations`, for the operation's own quantity."""
    works = []
    for machine, time in operation.alternates:
        _, setup, per_piece = operation.rate_on(machine) if operation.rates else (machine, 0, None)
        if per_piece is not None:
            works.append(Work(machine, per_piece, setup, True))
        elif 0 < setup <= time:
            works.append(Work(machine, round(time - setup, 9), setup))
        else:
            works.append(Work(machine, time))
    job, name, tools = operation.job, operation.name, operation.tools
    return DraftStep(job, name, tools, tuple(works), operation.family, operation.wait)
