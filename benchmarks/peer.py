"""The same job set for PyJobShop, and its answer as a checked schedule.

It gets ready times, due dates, weights, waits, assemblies, tool copies, shifts as breaks that a
task may span, and changeovers as set-up times. What it cannot express is left out, all in its
favour: moves, a machine's first changeover, downtime where there are shifts, and that a changeover
needs working time. Under lateness it need not mind the makespan.
"""

from collections import defaultdict
from itertools import pairwise, permutations
from typing import Any

from pyjobshop import Model, SolveStatus

from scheduler import JobSet, Operation, Schedule, ScheduledOperation, check
from scheduler.model.shop.availability import Kind
from scheduler.model.times import from_ticks, to_ticks
from scheduler.solving.settings import Objective


def solve_with_pyjobshop(
    jobset: JobSet,
    seconds: float,
    workers: int,
    objective: Objective = "makespan",
    horizon: float = 0,
) -> Schedule | None:
    """The time limit is the solver's alone: building the model comes on top, in its favour.

    Shifts are listed up to `horizon`, and after it the machines never close.
    """
    peer = _Peer(jobset, horizon)
    if objective == "lateness":
        peer.model.set_objective(weight_total_tardiness=1)
    result = peer.model.solve(time_limit=seconds, num_workers=workers, display=False)
    if result.status not in (SolveStatus.OPTIMAL, SolveStatus.FEASIBLE):
        return None
    schedule = _schedule(jobset, result.best.tasks, peer.machine_of_mode)
    waived = {"move", "changeover"}
    if jobset.shifts:
        waived |= {"downtime", *(("shift", "duration") if schedule.makespan >= horizon else ())}
    for violation in check(jobset, schedule):
        if violation.rule not in waived:
            raise SystemExit(f"PyJobShop's schedule is invalid: {violation}")
    return schedule


class _Peer:
    def __init__(self, jobset: JobSet, horizon: float) -> None:
        self.model = Model()
        self.machine_of_mode: list[str] = []
        self._jobset, self._horizon = jobset, to_ticks(horizon)
        self._machines = {name: self._resource("machine", name) for name in jobset.machines}
        self._tools = {name: self._resource("tool", name) for name in jobset.tools}
        self._tasks: dict[Operation, Any] = {}
        for job in jobset.jobs:
            self._add_job(job)
        for job, route in jobset.routes.items():
            links = [(jobset.routes[part][-1], route[0]) for part in jobset.order_of(job).after]
            for earlier, later in *links, *pairwise(route):
                tasks = self._tasks[earlier], self._tasks[later]
                self.model.add_end_before_start(*tasks, _whole(earlier.wait))
        for machine in jobset.machines if jobset.changeovers else ():
            self._add_changeovers(machine)

    def _resource(self, kind: Kind, name: str) -> Any:
        rule = self._jobset.availability_of(kind, name)
        windows = [(0, rule.ready), *(() if self._jobset.shifts else rule.downtime)]
        if kind == "machine" and (calendar := self._jobset.calendar_of(name)):
            first, last = to_ticks(rule.ready), self._horizon
            working = (0, 0), *calendar.windows(first, last), (last, last)
            windows = [(from_ticks(a[1]), from_ticks(b[0])) for a, b in pairwise(working)]
        breaks = [(_whole(start), _whole(end)) for start, end in windows if start < end]
        if rule.copies == 1:
            return self.model.add_machine(breaks)
        return self.model.add_renewable(rule.copies, breaks)

    def _add_job(self, name: str) -> None:
        jobset = self._jobset
        order, route = jobset.order_of(name), jobset.routes[name]
        job = self.model.add_job(
            weight=0 if order.due is None else _whole(order.weight),
            release_date=_whole(jobset.ready_of(name)),
            due_date=_whole((order.due or 0) - route[-1].wait),
        )
        for operation in route:
            task = self.model.add_task(job, allow_breaks=bool(jobset.shifts))
            self._tasks[operation] = task
            demands = [int(jobset.availability_of("tool", t).copies > 1) for t in operation.tools]
            for machine, time in operation.alternates:
                needs = [self._machines[machine], *(self._tools[tool] for tool in operation.tools)]
                self.model.add_mode(task, needs, _whole(time), [0, *demands])
                self.machine_of_mode.append(machine)

    def _add_changeovers(self, machine: str) -> None:
        candidates = [
            (task, self._jobset.family_of(operation))
            for operation, task in self._tasks.items()
            if operation.time_on(machine) is not None
        ]
        for (earlier, before), (later, after) in permutations(candidates, 2):
            if time := self._jobset.changeover_times.between(machine, before, after):
                self.model.add_setup_time(self._machines[machine], earlier, later, _whole(time))


def _whole(number: float) -> int:
    if number != int(number):
        raise SystemExit(f"PyJobShop takes whole numbers only, not {number}.")
    return int(number)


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
