"""What is written on the bars, and plain text that explains it."""

import re
from collections import Counter

from scheduler import JobSet, Schedule
from scheduler.model.labels import NO_TOOL, Labels

_MERELY_NUMBERED = re.compile(r"(j|job)?[\W_]*[0-9]{1,3}", re.IGNORECASE)
_DIAMONDS = " A diamond is an operation that takes no time."


def has_own_names(jobset: JobSet) -> bool:
    """`WO-101` and `Bracket` are names. `J1`, `Job 2` and `3` only count the jobs."""
    return not all(map(_MERELY_NUMBERED.fullmatch, jobset.jobs))


def short_names(jobset: JobSet) -> dict[str, list[str]]:
    """For narrow bars: a job's name, then its first word and its number if no other has them."""
    parts = {
        job: dict.fromkeys([job, job.split()[0], *re.findall("[0-9]+", job)[-1:]])
        for job in jobset.jobs
    }
    counts = Counter(part for own in parts.values() for part in own)
    return {
        job: [part for part in own if part == job or counts[part] == 1]
        for job, own in parts.items()
    }


def bar_key(schedule: Schedule, numbered: bool = False) -> tuple[str, dict[str, list[str]]]:
    """What the bars say, and the legend that it needs."""
    diamonds = _DIAMONDS * any(entry.duration == 0 for entry in schedule.operations)
    if has_own_names(schedule.jobset) and not numbered:
        return f"A bar shows its job and its operation, as far as they fit.{diamonds}", {}
    return label_key(schedule) + diamonds, label_legend(schedule.jobset)


def label_key(schedule: Schedule) -> str:
    """What the four parts of a label mean, with an example from this schedule."""
    operations = schedule.operations
    example = next((entry for entry in operations if entry.tools), operations[0])
    route = [operation.name for operation in schedule.jobset.routes[example.job]]
    tools = f"tool {'+'.join(example.tools)}" if example.tools else "no tool"
    key = (
        f"A label reads job, operation, machine, tool: {schedule.label(example)} is job "
        f"{example.job}, its {_ordinal(route.index(example.operation) + 1)} operation, "
        f"on machine {example.machine}, with {tools}."
    )
    if example.tools and not all(entry.tools for entry in operations):
        key += f" Tool {NO_TOOL} means no tool."
    if label_legend(schedule.jobset):
        key += " Names are numbered in order of first appearance, as shown in [brackets]."
    if Labels(schedule.jobset).dashed:
        key += " A narrow bar shows at most its job's number until you zoom in."
    return key


def label_legend(jobset: JobSet) -> dict[str, list[str]]:
    """For example `{"Jobs": ["1 = Bracket"]}`. Empty where all names hold their own numbers."""
    labels = Labels(jobset)
    return {
        f"{kind.capitalize()}s": [f"{number} = {name}" for name, number in numbers.items()]
        for kind, numbers in labels.numbers.items()
        if kind in labels.renumbered
    }


def _ordinal(number: int) -> str:
    endings = {} if 11 <= number % 100 <= 13 else {1: "st", 2: "nd", 3: "rd"}
    return f"{number}{endings.get(number % 10, 'th')}"
