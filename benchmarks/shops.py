"""Generated job sets in which machines and tools are both scarce."""

import random
from dataclasses import replace
from datetime import datetime, time

from scheduler import (
    Alternate,
    Availability,
    Changeover,
    Downtime,
    JobSet,
    Move,
    Operation,
    Order,
    Shift,
)

STEPS_PER_JOB = 10
START = datetime(2027, 3, 1, 6)


def generated_shop(operations: int, seed: int = 1, uneven: bool = False) -> JobSet:
    """Three alternates an operation. 300 operations get 12 machines and 15 tools, 5,000 get 39.

    In an `uneven` shop, half of the operations can use only the first third of the machines.
    """
    chance = random.Random(seed)
    machines = round(1.1 * operations**0.42)
    # Dealt evenly, since one overloaded tool would make the best schedule easy to find.
    tools = [f"T{index % (machines * 5 // 4) + 1}" for index in range(operations)]
    chance.shuffle(tools)

    def operation(index: int) -> Operation:
        usual = chance.randint(8, 60)
        alternates = tuple(
            Alternate(f"M{machine + 1}", round(usual * chance.uniform(0.7, 1.3)))
            for machine in chance.sample(range(machines // (3 if uneven and index % 2 else 1)), 3)
        )
        job, step = divmod(index, STEPS_PER_JOB)
        return Operation(f"J{job + 1}", str(step + 1), alternates, (tools[index],))

    return JobSet(tuple(map(operation, range(operations))))


def with_rules(jobset: JobSet) -> JobSet:
    """Doubles every third tool. Every third machine, and every fifth tool, is down once."""
    chance = random.Random(1)
    length = _mean_load(jobset)

    def down() -> tuple[Downtime]:
        start = chance.randrange(length * 4 // 5)
        return (Downtime(start, start + length // 10),)

    rules = [Availability("tool", tool, copies=2) for tool in jobset.tools[::3]]
    rules += (Availability("machine", name, downtime=down()) for name in jobset.machines[::3])
    rules += (Availability("tool", tool, downtime=down()) for tool in jobset.tools[1::5])
    return replace(jobset, availability=tuple(rules))


def with_due_dates(jobset: JobSet, stretch: float = 1) -> JobSet:
    """Due from 20% to 110% of the machines' mean load, times `stretch`, with weights 1, 2 and 4."""
    chance, length = random.Random(1), stretch * _mean_load(jobset)
    orders = (
        Order(job, due=round(length * chance.uniform(0.2, 1.1)), weight=chance.choice([1, 2, 2, 4]))
        for job in jobset.jobs
    )
    return replace(jobset, orders=tuple(orders))


def with_shifts(jobset: JobSet, each_its_own: bool = False) -> JobSet:
    """Two shifts with a break, Monday to Friday. `each_its_own` shifts them by minutes."""
    shifts = [
        Shift(
            time(first, index % 30), time(last, index % 30), weekdays=(0, 1, 2, 3, 4), machine=name
        )
        for index, name in enumerate(jobset.machines if each_its_own else [""])
        for first, last in ((6, 13), (14, 22))
    ]
    return replace(jobset, shifts=tuple(shifts), start=START)


def with_changeovers(jobset: JobSet, families: int) -> JobSet:
    """Each machine has a time of its own into each family. Parts and tools take time to move."""
    chance = random.Random(1)
    names = [f"F{number}" for number in range(families)]
    family = {job: names[index % families] for index, job in enumerate(jobset.jobs)}
    return replace(
        jobset,
        operations=tuple(replace(op, family=family[op.job]) for op in jobset.operations),
        changeovers=tuple(
            Changeover("", name, chance.randint(5, 30), machine=machine)
            for machine in jobset.machines
            for name in names
        ),
        moves=(Move("part", "", "", 10), Move("tool", "", "", 5)),
    )


def _mean_load(jobset: JobSet) -> int:
    work = sum(min(alternate.time for alternate in op.alternates) for op in jobset.operations)
    return int(work / len(jobset.machines))
