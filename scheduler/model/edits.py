"""Quick changes to a job set. Each returns a new one, or raises `InputError` and says why."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from scheduler.model.errors import InputError
from scheduler.model.jobset import Alternate, JobSet, Operation
from scheduler.model.limits import MAX_NAME_LENGTH
from scheduler.model.names import name_key, numbers_in, prefix_of
from scheduler.model.shop.availability import Availability, Downtime, Kind


def without_machine(jobset: JobSet, machine: str) -> JobSet:
    """Takes a machine out. Refuses, naming them, if operations would be left with none."""
    machine = _known(jobset, "machine", machine)
    if stranded := [op for op in jobset.operations if _machines(op) == [machine]]:
        raise InputError(
            f"{operation} can run only on {machine}. Give it another machine first."
            for operation in stranded
        )
    return jobset.with_operations(
        replace(op, alternates=tuple(a for a in op.alternates if a.machine != machine))
        for op in jobset.operations
    )


def hold_to_machine(jobset: JobSet, job: str, machine: str, operation: str | None = None) -> JobSet:
    """Leaves one operation, or all of a job's, with only this machine."""
    job, machine = _known(jobset, "job", job), _known(jobset, "machine", machine)
    if operation is None:
        held = jobset.routes[job]
    elif found := jobset.find(job, operation):
        held = (found,)
    else:
        raise InputError(f"Job {job} has no operation {operation}.")
    if unable := [op for op in held if op.time_on(machine) is None]:
        raise InputError(
            f"{op} cannot run on {machine}, only on {', '.join(_machines(op))}. "
            f"Give it a time on {machine} first."
            for op in unable
        )
    changed = {
        op: replace(op, alternates=tuple(a for a in op.alternates if a.machine == machine))
        for op in held
    }
    return jobset.with_operations(changed.get(op, op) for op in jobset.operations)


def with_breakdown(jobset: JobSet, kind: Kind, name: str, start: float, end: float) -> JobSet:
    """Adds downtime to a machine, or to all copies of a tool."""
    rule = Availability(kind, _known(jobset, kind, name), downtime=(Downtime(start, end),))
    return JobSet(jobset.operations, (*jobset.availability, rule))


def with_tool_copy(jobset: JobSet, tool: str) -> JobSet:
    """One more copy of a tool."""
    rule = jobset.availability_of("tool", _known(jobset, "tool", tool))
    others = [other for other in jobset.availability if other != rule]
    return JobSet(jobset.operations, (*others, replace(rule, copies=rule.copies + 1)))


def with_twin_machine(jobset: JobSet, machine: str) -> JobSet:
    """Adds a machine, named by `twin_name`, with this one's times, ready time and downtime."""
    machine = _known(jobset, "machine", machine)
    twin = twin_name(jobset, machine)
    operations = tuple(
        op
        if (time := op.time_on(machine)) is None
        else replace(op, alternates=(*op.alternates, Alternate(twin, time)))
        for op in jobset.operations
    )
    rule = replace(jobset.availability_of("machine", machine), name=twin)
    return JobSet(operations, (*jobset.availability, rule))


def twin_name(jobset: JobSet, machine: str) -> str:
    """`M5` beside M1 to M4, which keeps the labels' numbers; otherwise `Lathe twin`."""
    return _new_name(jobset.machines, machine, "twin")


def with_rush_job(jobset: JobSet, like: str, name: str = "", ready: float = 0) -> JobSet:
    """Adds a job with the route of the job `like`. Without a name it gets the next free one."""
    like = _known(jobset, "job", like)
    name = name.strip() or _new_name(jobset.jobs, like, "rush")
    if name_key(name) in map(name_key, jobset.jobs):
        raise InputError(f"There is already a job {name}. Give the rush job another name.")
    route = [replace(operation, job=name) for operation in jobset.routes[like]]
    rule = Availability("job", name, ready=ready)
    return JobSet((*jobset.operations, *route), (*jobset.availability, rule))


def _machines(operation: Operation) -> list[str]:
    return [machine for machine, _ in operation.alternates]


def _known(jobset: JobSet, kind: Kind, name: str) -> str:
    """The job set's own spelling of a name."""
    names = {"job": jobset.jobs, "machine": jobset.machines, "tool": jobset.tools}
    for known in names.get(kind, ()):
        if name_key(known) == name_key(name):
            return known
    raise InputError(f"The job set has no {kind} {name}.")


def _new_name(names: Sequence[str], like: str, word: str) -> str:
    if numbers := numbers_in(names):
        prefix = prefix_of(like)
        return prefix + str(max(numbers) + 1).zfill(len(like) - len(prefix))
    taken = set(map(name_key, names))
    endings = (f" {word}" if number == 1 else f" {word} {number}" for number in count(1))
    candidates = (like[: MAX_NAME_LENGTH - len(ending)] + ending for ending in endings)
    return next(name for name in candidates if name_key(name) not in taken)
