"""The paper's solution vector: a `job machine tool` triple for each operation.

The n-th appearance of a job is its n-th operation, and the numbers are those of the labels.
"""

from scheduler.model.errors import InputError
from scheduler.model.jobset import JobSet
from scheduler.model.labels import Labels
from scheduler.model.operations import Operation
from scheduler.model.schedule import Schedule, ScheduledOperation
from scheduler.solving.replan import StartedWork


def to_vector(schedule: Schedule) -> str:
    """Triples in starting order. No tool is `0`, and several are `1+2`."""
    labels = Labels(schedule.jobset)
    return "  ".join(
        " ".join(labels.triple(entry.job, entry.machine, entry.tools))
        for entry in schedule.operations
    )


def from_vector(jobset: JobSet, vector: str) -> Schedule:
    """Read from left to right, each operation starts as soon as its job, machine and tool allow."""
    # Imported late, so that reading a file does not load NumPy and Numba.
    from scheduler.solving.encoding import Encoding
    from scheduler.solving.evaluation.evaluator import evaluate

    words = vector.replace(",", " ").split()
    if len(words) != 3 * len(jobset.operations):
        raise InputError(
            f"The vector has {len(words)} numbers, but {len(jobset.operations)} operations need "
            f"{3 * len(jobset.operations)}: a job, a machine and a tool for each."
        )
    labels = Labels(jobset)
    waiting = {str(labels.numbers["job"][job]): iter(route) for job, route in jobset.routes.items()}
    entries = []
    for place, triple in enumerate(zip(words[::3], words[1::3], words[2::3], strict=True), start=1):
        operation = next(waiting.get(triple[0], iter(())), None)
        if operation is None:
            raise InputError(f"Triple {place}: job {triple[0]} has no operation left to schedule.")
        entries.append(_entry(labels, operation, triple, place))
    encoding = Encoding(jobset, StartedWork())
    outline = encoding.outline(Schedule(jobset, tuple(entries)))
    return encoding.schedule(evaluate(encoding.problem, outline))


def _entry(
    labels: Labels, operation: Operation, triple: tuple[str, str, str], place: int
) -> ScheduledOperation:
    """Its place in the vector stands in for its times."""
    options = {
        labels.triple(operation.job, machine, operation.tools): machine
        for machine, _ in operation.alternates
    }
    if triple not in options:
        allowed = " or ".join(f"'{' '.join(option)}'" for option in options)
        raise InputError(f"Triple {place} is '{' '.join(triple)}', but {operation} is {allowed}.")
    return ScheduledOperation(operation.job, operation.name, options[triple], place, place)
