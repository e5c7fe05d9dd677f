"""Plain text that explains the labels on the bars."""

from scheduler import JobSet, Schedule
from scheduler.model.labels import NO_TOOL, Labels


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
    if any(entry.duration == 0 for entry in operations):
        key += " A diamond is an operation that takes no time."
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
