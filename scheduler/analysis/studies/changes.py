"""The changes to a shop that are worth a trial."""

from collections import defaultdict
from collections.abc import Iterator

from scheduler.analysis.late_orders import LateOrders
from scheduler.analysis.studies.evidence import measure_of
from scheduler.analysis.studies.overtime import with_longer_days, with_saturday_shift
from scheduler.analysis.usage import ResourceKind, loads
from scheduler.model import limits
from scheduler.model.edits import with_tool_copy, with_twin_machine
from scheduler.model.jobset import JobSet
from scheduler.solving.replan import Replan
from scheduler.solving.result import Result

MOST_TRIED = 4  # tools, and as many machines
MOST_ORDERS_ASKED = 20


def changes_to_try(
    result: Result, replan: Replan | None, twins: bool
) -> Iterator[tuple[str, JobSet]]:
    """Each one's title, and the job set with it."""
    jobset, now = result.schedule.jobset, replan.now if replan else 0
    busiest = loads(result.schedule, since=now)
    blame = _blame(result, replan)

    def chosen(kind: ResourceKind, names: list[str]) -> list[str]:
        """Half by how busy they are, and half by how long late orders waited for them."""
        blamed = sorted((n for n in names if blame[kind, n]), key=lambda n: -blame[kind, n])
        half = MOST_TRIED // 2
        return list(dict.fromkeys([*names[:half], *blamed[:half], *names]))[:MOST_TRIED]

    tools = {
        load.name: copies
        for load in busiest
        if load.kind == "tool"
        and (copies := jobset.availability_of("tool", load.name).copies) < limits.MAX_COPIES
    }
    for tool in chosen("tool", list(tools)):
        which = {1: "A second", 2: "A third"}.get(tools[tool], "Another")
        yield f"{which} copy of tool {tool}", with_tool_copy(jobset, tool)
    machines = [load.name for load in busiest if load.kind == "machine"]
    if twins and len(jobset.machines) < limits.MAX_MACHINES:
        for name in chosen("machine", machines):
            yield f"A twin of machine {name}", with_twin_machine(jobset, name)
    overtime = {"A Saturday shift": with_saturday_shift, "Two more hours a day": with_longer_days}
    for name in chosen("machine", [name for name in machines if jobset.calendar_of(name)]):
        for title, edit in overtime.items():
            if edited := edit(jobset, name, now):
                yield f"{title} on machine {name}", edited


def _blame(result: Result, replan: Replan | None) -> dict[tuple[str, str], float]:
    """How much of the worst orders' lateness each machine and tool could answer for."""
    blame: dict[tuple[str, str], float] = defaultdict(float)
    if measure_of(result) == "lateness":
        orders, jobset = LateOrders(result.schedule, replan), result.schedule.jobset
        for outcome in sorted(result.jobs, key=lambda job: -job.late)[:MOST_ORDERS_ASKED]:
            for cause, name, time in orders.why(outcome.job).delays if outcome.late else ():
                kind = "tool" if cause in ("tool", "tool move") else "machine"
                blame[kind, name] += jobset.order_of(outcome.job).weight * min(time, outcome.late)
    return blame
