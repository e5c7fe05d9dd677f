"""Operation labels: `4142` is job 4, its 1st operation, on machine 4, with tool 2."""

from collections.abc import Sequence

from scheduler.model.jobset import JobSet
from scheduler.model.names import numbers_in
from scheduler.model.shop.availability import Kind

NO_TOOL = 0


class Labels:
    """The numbers that stand for a job set's names.

    `renumbered` lists the kinds whose names hold no number of their own; they need a legend.
    """

    def __init__(self, jobset: JobSet) -> None:
        self.numbers: dict[Kind, dict[str, int]] = {}
        self.renumbered: list[Kind] = []
        self._number("job", jobset.jobs)
        self._number("machine", jobset.machines)
        self._number("tool", jobset.tools)
        self._position = {
            (job, operation.name): position
            for job, route in jobset.routes.items()
            for position, operation in enumerate(route, start=1)
        }
        self.dashed = any(len(operation.tools) > 1 for operation in jobset.operations) or any(
            number > 9
            for numbers in (self._position.values(), *(n.values() for n in self.numbers.values()))
            for number in numbers
        )

    def _number(self, kind: Kind, names: Sequence[str]) -> None:
        numbers = numbers_in(names)
        if numbers is None or (kind == "tool" and NO_TOOL in numbers):
            numbers = list(range(1, len(names) + 1))
            self.renumbered.append(kind)
        self.numbers[kind] = dict(zip(names, numbers, strict=True))

    def of(self, job: str, operation: str, machine: str, tools: Sequence[str]) -> str:
        first, *rest = self.triple(job, machine, tools)
        return ("-" if self.dashed else "").join(
            [first, str(self._position[job, operation]), *rest]
        )

    def triple(self, job: str, machine: str, tools: Sequence[str]) -> tuple[str, str, str]:
        """The numbers of the job, the machine and the tools."""
        tool_numbers = [self.numbers["tool"][tool] for tool in tools] or [NO_TOOL]
        return (
            str(self.numbers["job"][job]),
            str(self.numbers["machine"][machine]),
            "+".join(map(str, tool_numbers)),
        )
