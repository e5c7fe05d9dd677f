"""Generated job sets in which machines and tools are both scarce."""

import random
from dataclasses import replace

from scheduler import Alternate, Availability, Downtime, JobSet, Operation

STEPS_PER_JOB = 10


def generated_shop(operations: int, seed: int = 1) -> JobSet:
    """Three alternates an operation. 300 operations get 12 machines and 15 tools, 5,000 get 39."""
    chance = random.Random(seed)
    machines = round(1.1 * operations**0.42)
    # Dealt evenly, since one overloaded tool would make the best schedule easy to find.
    tools = [f"T{index % (machines * 5 // 4) + 1}" for index in range(operations)]
    chance.shuffle(tools)

    def operation(index: int) -> Operation:
        usual = chance.randint(8, 60)
        alternates = tuple(
            Alternate(f"M{machine + 1}", round(usual * chance.uniform(0.7, 1.3)))
            for machine in chance.sample(range(machines), 3)
        )
        job, step = divmod(index, STEPS_PER_JOB)
        return Operation(f"J{job + 1}", str(step + 1), alternates, (tools[index],))

    return JobSet(tuple(map(operation, range(operations))))


def with_rules(jobset: JobSet) -> JobSet:
    """Doubles every third tool. Every third machine, and every fifth tool, is down once."""
    chance = random.Random(1)
    work = sum(min(time for _, time in op.alternates) for op in jobset.operations)
    length = int(work / len(jobset.machines))

    def down() -> tuple[Downtime]:
        start = chance.randrange(length * 4 // 5)
        return (Downtime(start, start + length // 10),)

    rules = [Availability("tool", tool, copies=2) for tool in jobset.tools[::3]]
    rules += (Availability("machine", name, downtime=down()) for name in jobset.machines[::3])
    rules += (Availability("tool", tool, downtime=down()) for tool in jobset.tools[1::5])
    return replace(jobset, availability=tuple(rules))
