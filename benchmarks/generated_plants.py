"""Generated plants of many kinds, so that the search is not fitted to one."""

import random
from dataclasses import replace
from datetime import time
from itertools import permutations
from typing import NamedTuple

from benchmarks.shops import START
from scheduler import Alternate, Changeover, JobSet, Move, Operation, Order, Shift

WEEKDAYS = (0, 1, 2, 3, 4)
FAMILIES = [f"F{number}" for number in range(1, 9)]


class Kind(NamedTuple):
    """Orders are due by `due` times the mean load; at 0 they have no due dates.

    With `centres`, routes run forwards through groups of like machines, as in most real shops.
    """

    operations: int
    due: float = 1.2
    tools: float = 1.0  # the share of operations that need one
    centres: bool = False
    shifts: bool = False
    changeovers: bool = False
    moves: bool = False


KINDS = {
    "orders_150": Kind(150),
    "orders_500": Kind(500),
    "centres_400": Kind(400, tools=0.2, centres=True),
    "centres_2000": Kind(2000, tools=0.2, centres=True, shifts=True, changeovers=True),
    "shifts_200": Kind(200, shifts=True),
    "families_200": Kind(200, due=0, changeovers=True),
    "families_1000": Kind(1000, due=0, tools=0.3, changeovers=True, moves=True),
    "all_100": Kind(100, shifts=True, changeovers=True, moves=True),
    "all_300": Kind(300, shifts=True, changeovers=True, moves=True),
    "all_centres_600": Kind(600, 1.5, 0.3, True, True, True, True),
    "all_1500": Kind(1500, shifts=True, changeovers=True, moves=True),
}


def generated_plant(kind: Kind, seed: int = 1) -> JobSet:
    chance = random.Random(seed)
    machines = [f"M{number + 1}" for number in range(round(0.85 * kind.operations**0.45))]
    plant = JobSet(tuple(_operations(kind, machines, chance)), start=START)
    if kind.due:
        plant = replace(plant, orders=_orders(kind, plant, chance))
    if kind.shifts:
        plant = replace(plant, shifts=_shifts(machines))
    if kind.changeovers:
        rows = (Changeover(*pair, 5 * chance.randint(3, 15)) for pair in permutations(FAMILIES, 2))
        plant = replace(plant, changeovers=tuple(rows))
    if kind.moves:
        plant = replace(plant, moves=(Move("part", "", "", 20), Move("tool", "", "", 10)))
    return plant


def _operations(kind: Kind, machines: list[str], chance: random.Random) -> list[Operation]:
    centres = [machines[first : first + 3] for first in range(0, len(machines), 3)]
    operations: list[Operation] = []
    while len(operations) < kind.operations:
        job, family = f"J{len(operations)}", chance.choice(FAMILIES)
        quantity, steps = chance.randint(2, 10), chance.randint(4, 9)
        route = sorted(chance.choices(centres, list(map(len, centres)), k=steps), key=centres.index)
        for step, centre in enumerate(route, start=1):
            work, spread = 15 + quantity * chance.randint(4, 22), 0.05 if kind.centres else 0.25
            alternates = tuple(
                Alternate(machine, round(work * chance.uniform(1 - spread, 1 + spread)))
                for machine in (centre if kind.centres else chance.sample(machines, 3))
            )
            tool = f"T{chance.randrange(len(machines) * 13 // 10)}"
            tools = (tool,) * (chance.random() < kind.tools)
            wait = 120 * (kind.moves and chance.random() < 0.1)
            operations.append(
                Operation(job, str(step), alternates, tools, family=family, wait=wait)
            )
    return operations[: kind.operations]


def _orders(kind: Kind, plant: JobSet, chance: random.Random) -> tuple[Order, ...]:
    work = {job: sum(op.alternates[0].time for op in route) for job, route in plant.routes.items()}
    stretch = 1.7 if kind.shifts else 1
    load = kind.due * sum(work.values()) / len(plant.machines)
    return tuple(
        Order(
            job,
            ready=chance.choice([0, round(stretch * load * chance.uniform(0, 0.2))]),
            due=round(stretch * (own + load * chance.uniform(0, 0.7))),
            weight=chance.choice([1, 2, 2, 4]),
        )
        for job, own in work.items()
    )


def _shifts(machines: list[str]) -> tuple[Shift, ...]:
    """Two shifts, but every fourth machine has one, and the next works through the night."""
    shifts = [Shift(time(6), time(14), weekdays=WEEKDAYS)]
    shifts.append(Shift(time(14, 30), time(22), weekdays=WEEKDAYS))
    shifts += (Shift(time(7), time(16), weekdays=WEEKDAYS, machine=m) for m in machines[1::4])
    shifts += (Shift(time(22), time(14), weekdays=WEEKDAYS, machine=m) for m in machines[2::4])
    return tuple(shifts)
