"""The same job set for PyJobShop, and its answer as a schedule that the checker can judge."""

from collections import defaultdict
from itertools import pairwise
from typing import Any

from pyjobshop import Model, SolveStatus

from scheduler import Availability, JobSet, Schedule, ScheduledOperation


def solve_with_pyjobshop(jobset: JobSet, seconds: float, workers: int) -> Schedule | None:
    """The time limit is the solver's alone: building the model comes on top, in its favour."""
    model = Model()
    machines = {
        name: _resource(model, jobset.availability_of("machine", name)) for name in jobset.machines
    }
    tools = {name: _resource(model, jobset.availability_of("tool", name)) for name in jobset.tools}
    machine_of_mode = []
    for name, route in jobset.routes.items():
        job = model.add_job(release_date=_whole(jobset.availability_of("job", name).ready))
        tasks = [model.add_task(job) for _ in route]
        for task, operation in zip(tasks, route, strict=True):
            demands = [int(jobset.availability_of("tool", t).copies > 1) for t in operation.tools]
            for machine, time in operation.alternates:
                needs = [machines[machine], *(tools[tool] for tool in operation.tools)]
                model.add_mode(task, needs, _whole(time), [0, *demands])
                machine_of_mode.append(machine)
        for earlier, later in pairwise(tasks):
            model.add_end_before_start(earlier, later)
    result = model.solve(time_limit=seconds, num_workers=workers, display=False)
    if result.status not in (SolveStatus.OPTIMAL, SolveStatus.FEASIBLE):
        return None
    return _schedule(jobset, result.best.tasks, machine_of_mode)


def _whole(time: float) -> int:
    if time != int(time):
        raise SystemExit(f"PyJobShop takes whole times only, not {time}.")
    return int(time)


def _resource(model: Model, rule: Availability) -> Any:
    windows = [(0, rule.ready), *rule.downtime]
    breaks = [(_whole(start), _whole(end)) for start, end in windows if start < end]
    return (
        model.add_machine(breaks) if rule.copies == 1 else model.add_renewable(rule.copies, breaks)
    )


def _schedule(jobset: JobSet, tasks: list[Any], machine_of_mode: list[str]) -> Schedule:
    """PyJobShop pools a tool's copies, so each operation takes the first that is free."""
    free_at: dict[tuple[str, int], int] = defaultdict(int)
    entries = []
    pairs = zip(jobset.operations, tasks, strict=True)
    for operation, task in sorted(pairs, key=lambda pair: (pair[1].start, pair[1].end)):
        copies = []
        for tool in operation.tools:
            numbers = range(1, jobset.availability_of("tool", tool).copies + 1)
            copies.append(min((free_at[tool, copy], copy) for copy in numbers)[1])
            free_at[tool, copies[-1]] = task.end
        machine = machine_of_mode[task.mode]
        entries.append(
            ScheduledOperation(
                operation.job,
                operation.name,
                machine,
                task.start,
                task.end,
                operation.tools,
                tuple(copies),
            )
        )
    return Schedule(jobset, tuple(entries))
