"""Builds the arrays for shifts, changeovers, moves, waits and assemblies."""

import numpy as np

from scheduler.model.names import name_key
from scheduler.model.times import to_ticks
from scheduler.solving.arrays import Times, firsts, indices
from scheduler.solving.encoding.calendars import calendars_for
from scheduler.solving.encoding.numbering import Numbering, Unit
from scheduler.solving.rules import (
    INTO,
    OUT_OF,
    PLACE,
    PLANNED,
    SINCE,
    Changeovers,
    Rules,
    pair_key,
)

# Up to this many possible pairs, each has an entry of its own.
MOST_PAIRS_UNHASHED = 2**15


def rules_for(numbering: Numbering) -> Rules:
    families = _family_numbers(numbering)
    feeders = _feeders(numbering)
    fed: list[list[int]] = [[] for _ in feeders]
    for operation, own in enumerate(feeders):
        for feeder in own:
            fed[feeder].append(operation)
    return Rules(
        calendars=calendars_for(numbering),
        changeovers=_changeovers(numbering, families),
        wait=numbering.steps(operation.wait for operation in numbering.operations),
        move=_moves(numbering),
        first_feeder=firsts(map(len, feeders)),
        first_fed=firsts(map(len, [*feeders, *fed]))[len(feeders) :],
        link=indices(operation for own in (*feeders, *fed) for operation in own),
        opening=_openings(numbering, families),
    )


def _moves(numbering: Numbering) -> Times:
    machines, between = numbering.machines, numbering.jobset.move_times.between
    move = np.zeros((2, len(machines) + 1, len(machines) + 1), np.int64)
    if numbering.jobset.moves:
        times = (between(c, a, b) for c in ("part", "tool") for a in machines for b in machines)
        move[:, :-1, :-1] = numbering.steps(times).reshape(2, len(machines), -1)
    return move


def _feeders(numbering: Numbering) -> list[list[int]]:
    last = {operation.job: index for index, operation in enumerate(numbering.operations)}
    feeders: list[list[int]] = [[] for _ in numbering.operations]
    for order in numbering.jobset.orders:
        if order.after and order.job in last and Unit("job", order.job) not in numbering.last_on:
            first = last[order.job] + 1 - len(numbering.jobset.routes[order.job])
            feeders[first] = [last[job] for job in order.after if job in last]
    return feeders


def _openings(numbering: Numbering, families: dict[str, int]) -> Times:
    opening = np.zeros((len(numbering.units), 3), np.int64)
    opening[:, SINCE] = numbering.steps(map(numbering.free_since, numbering.units))
    opening[:, PLACE] = len(numbering.machines)
    for unit, entry in numbering.last_on.items():
        if unit.kind == "tool":
            number = numbering.number[unit]
            opening[number, SINCE] = to_ticks(entry.end) // numbering.step
            opening[number, PLACE] = numbering.machines.index(entry.machine)
    for machine, family in numbering.started.next_family.items():
        if (planned := numbering.number.get(Unit("machine", machine))) is not None:
            opening[planned, PLANNED] = families.get(name_key(family), 0)
    return opening


def _node_families(numbering: Numbering) -> list[str]:
    jobset = numbering.jobset

    def at_opening(unit: Unit) -> str:
        if unit.kind != "machine":
            return ""
        entry = numbering.last_on.get(unit)
        last = entry and jobset.find(entry.job, entry.operation)
        return jobset.family_of(last) if last else jobset.availability_of(*unit[:2]).set_up_for

    families = [*map(jobset.family_of, numbering.operations), *map(at_opening, numbering.units)]
    return list(map(name_key, families))


def _family_numbers(numbering: Numbering) -> dict[str, int]:
    names = _node_families(numbering) if numbering.jobset.changeovers else []
    return {name: number for number, name in enumerate(dict.fromkeys(["", *names]))}


def _changeovers(numbering: Numbering, families: dict[str, int]) -> Changeovers:
    """Its size follows the table's rows, and the families times the machines that have rows."""
    machines = {"", *map(name_key, numbering.machines)}
    rows = [
        (machine, families[before], families[after], to_ticks(time) // numbering.step)
        for (machine, before, after), time in numbering.jobset.changeover_times.rows.items()
        if machine in machines and before in families and after in families
    ]
    owners = dict.fromkeys(["", *(machine for machine, *_ in rows)])
    tables = {machine: number for number, machine in enumerate(owners)}
    side = np.full((len(tables), len(families), 2), -1, np.int64)
    pairs = {}
    for machine, before, after, time in sorted(rows, key=lambda row: row[1] > 0):
        if before and after:
            pairs[pair_key(tables[machine], before, after, len(families))] = time
        elif after:
            side[tables[machine], after, INTO] = time
        else:
            side[tables[machine], before or slice(None), OUT_OF] = time
    return Changeovers(
        table=indices(
            tables.get(name_key(name), 0) if kind == "machine" else 0
            for kind, name, _ in numbering.units
        ),
        family=indices(families.get(name, 0) for name in _node_families(numbering)),
        pair=_hashed(pairs, len(tables) * len(families) ** 2)
        if rows
        else np.zeros((0, 2), np.int64),
        side=side,
    )


def _hashed(pairs: dict[int, int], possible: int) -> Times:
    """A key's entry is the first free one from its lowest bits on."""
    size = 1 << max(4 * len(pairs), possible * (possible <= MOST_PAIRS_UNHASHED)).bit_length()
    entries = [(-1, -1)] * size
    for key, time in pairs.items():
        entry = key % size
        while entries[entry][0] >= 0:
            entry = (entry + 1) % size
        entries[entry] = key, time
    return np.array(entries, np.int64)
