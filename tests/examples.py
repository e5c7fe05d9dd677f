"""Job sets and valid schedules made without a solver, for tests of what comes after solving."""

import random
from collections import defaultdict
from dataclasses import replace

from sample_jobsets import SAMPLES
from scheduler import (
    Alternate,
    Availability,
    Downtime,
    JobSet,
    Operation,
    Schedule,
    ScheduledOperation,
    check,
    read_jobset,
)

TABLE_3 = "442 232 313 124 141 413 324 231 144 522 322 541 233"


def paper_jobset(number, *rules):
    return JobSet(read_jobset(SAMPLES[number - 1].path).operations, rules)


def table_3_schedule(*rules):
    """The paper's schedule for job set 5 (makespan 42), pushed later by any rules."""
    order = [(f"J{job}", f"M{machine}") for job, machine, _ in TABLE_3.split()]
    return dispatched(paper_jobset(5, *rules), order)


def operation(job, name, tools="", **times):
    alternates = tuple(Alternate(*pair) for pair in times.items())
    return Operation(job, str(name), alternates, tuple(filter(None, tools.split("+"))))


def down(kind, name, start, end):
    return Availability(kind, name, downtime=(Downtime(start, end),))


def entry_of(schedule, job, name):
    return next(op for op in schedule.operations if (op.job, op.operation) == (job, str(name)))


def dispatched(jobset, order=None):
    """Starts each (job, machine) of `order` as soon as it can. No machine means the soonest."""
    if order is None:
        steps = [(n, job) for job, route in jobset.routes.items() for n in range(len(route))]
        order = [(job, None) for _, job in sorted(steps, key=lambda step: step[0])]
    routes = {job: iter(route) for job, route in jobset.routes.items()}
    free, entries = defaultdict(int), []
    for job, machine in order:
        step = next(routes[job])
        options = [_placed(jobset, step, a, free) for a in step.alternates]
        options = [option for option in options if machine in (None, option.machine)]
        entry = min(options, key=lambda option: option.end)
        copies = zip(entry.tools, entry.tool_copies, strict=True)
        for holder in (("job", job), ("machine", entry.machine), *copies):
            free[holder] = entry.end
        entries.append(entry)
    schedule = Schedule(jobset, tuple(entries))
    assert check(jobset, schedule) == []
    return schedule


def _placed(jobset, step, alternate, free):
    machine, time = alternate
    tools = [jobset.availability_of("tool", tool) for tool in step.tools]
    rules = [jobset.availability_of("job", step.job), jobset.availability_of("machine", machine)]
    rules += tools
    copies = [min(range(1, t.copies + 1), key=lambda copy: free[t.name, copy]) for t in tools]
    holders = [("job", step.job), ("machine", machine), *zip(step.tools, copies, strict=True)]
    start = max(*(free[holder] for holder in holders), *(rule.ready for rule in rules))
    for begin, end in sorted(window for rule in rules for window in rule.downtime):
        if begin < start + time and start < end:
            start = end
    end = round(start + time, 3)
    return ScheduledOperation(step.job, step.name, machine, start, end, step.tools, tuple(copies))


def random_jobset(seed, jobs=5, steps=3, machines=3, tools=3, rules=True):
    """With `rules`: zero and decimal times, no tool or two, copies, ready times and downtime."""
    draw = random.Random(seed)
    times = [0, 1.1, 2.2, 3, 5, 8] if rules else range(5, 50)
    operations = []
    for job in range(1, jobs + 1):
        for step in range(1, steps + 1):
            needs = draw.sample(range(1, tools + 1), draw.randint(0, 2) if rules else 1)
            can = draw.sample(range(1, machines + 1), draw.randint(1, 3))
            choices = {f"M{machine}": draw.choice(times) for machine in can}
            operations.append(
                operation(f"J{job}", step, "+".join(f"T{t}" for t in needs), **choices)
            )
    jobset = JobSet(tuple(operations))
    if not rules:
        return jobset
    availability = [Availability("job", job, ready=draw.choice([0, 0, 4])) for job in jobset.jobs]
    for kind, names in ("machine", jobset.machines), ("tool", jobset.tools):
        for name in names:
            start, copies = draw.randint(0, 20), draw.randint(1, 2) if kind == "tool" else 1
            windows = (Downtime(start, start + 4),) * draw.randint(0, 1)
            availability.append(Availability(kind, name, copies, draw.choice([0, 0, 3]), windows))
    return JobSet(jobset.operations, tuple(availability))


def without_machine(jobset, machine):
    return jobset.with_operations(
        replace(op, alternates=tuple(a for a in op.alternates if a.machine != machine))
        for op in jobset.operations
    )


def hold_to_machine(jobset, job, machine, name):
    held = jobset.find(job, name)
    only = replace(held, alternates=(Alternate(machine, held.time_on(machine)),))
    return jobset.with_operations(only if op == held else op for op in jobset.operations)
