"""The optimum of a tiny job set, by trying every order, machine and tool copy."""

from functools import cache
from itertools import product
from math import inf

from hypothesis import strategies as st

from scheduler import Alternate, Availability, Downtime, JobSet, Operation


def optimum(jobset, fixed=(), now=0):
    done = {(entry.job, entry.operation) for entry in fixed}
    routes = tuple(
        tuple(op for op in route if (op.job, op.name) not in done)
        for route in jobset.routes.values()
    )
    busy = {}
    for entry in sorted(fixed, key=lambda entry: entry.end):
        tools = zip(entry.tools, entry.tool_copies, strict=True)
        units = [("job", entry.job, 1), ("machine", entry.machine, 1)]
        busy |= dict.fromkeys(units + [("tool", *tool) for tool in tools], entry.end)

    @cache
    def best(placed, frozen):
        free = dict(frozen)
        if all(count == len(route) for count, route in zip(placed, routes, strict=True)):
            return max(free.values())
        shortest = inf
        for job, route in enumerate(routes):
            if placed[job] < len(route):
                after = (*placed[:job], placed[job] + 1, *placed[job + 1 :])
                for units, time in _choices(jobset, route[placed[job]]):
                    end = _end(jobset, units, max(now, *(free.get(u, 0) for u in units)), time)
                    state = frozenset((free | dict.fromkeys(units, end)).items())
                    shortest = min(shortest, best(after, state))
        return shortest

    return best((0,) * len(routes), frozenset(busy.items()))


def _choices(jobset, operation):
    copies = [
        [("tool", tool, copy + 1) for copy in range(jobset.availability_of("tool", tool).copies)]
        for tool in operation.tools
    ]
    for (machine, time), *tools in product(operation.alternates, *copies):
        yield [("job", operation.job, 1), ("machine", machine, 1), *tools], time


def _end(jobset, units, start, time):
    rules = [jobset.availability_of(kind, name) for kind, name, _ in units]
    start = max(start, *(rule.ready for rule in rules))
    for begin, end in sorted(window for rule in rules for window in rule.downtime):
        if begin < round(start + time, 3) and start < end:
            start = end
    return round(start + time, 3)


@st.composite
def jobsets(draw, most_jobs=3, most_steps=2, rules=True):
    """Includes no tools, zero and decimal times, one machine and one job."""
    machines = st.sampled_from(["M1", "M2", "M3"][: draw(st.integers(1, 3))])
    times = st.sampled_from([4, 7, 0, 2, 3, 9, 1.5, 0.1])
    most_tools = draw(st.sampled_from([2, 1, 0] if rules else [1, 0]))
    tools = st.lists(st.sampled_from(["T1", "T2", "T3"]), max_size=most_tools, unique=True)
    operations = [
        Operation(
            f"J{job}",
            str(step),
            tuple(map(Alternate._make, draw(st.dictionaries(machines, times, min_size=1)).items())),
            tuple(draw(tools)),
        )
        for job in range(most_jobs - draw(st.integers(0, most_jobs - 1)))
        for step in range(most_steps - draw(st.integers(0, most_steps - 1)))
    ]
    jobset = JobSet(tuple(operations))
    if not rules:
        return jobset
    ready = st.sampled_from([0, 0, 3, 5.5])
    window = st.builds(lambda a, b: Downtime(a, a + b), st.integers(0, 15), st.integers(1, 6))
    downtime = st.lists(window, max_size=2).map(tuple)
    availability = [Availability("job", job, ready=draw(ready)) for job in jobset.jobs]
    for kind, names in ("machine", jobset.machines), ("tool", jobset.tools):
        for name in names:
            copies = draw(st.sampled_from([1, 1, 2])) if kind == "tool" else 1
            availability.append(Availability(kind, name, copies, draw(ready), draw(downtime)))
    return JobSet(jobset.operations, tuple(availability))
