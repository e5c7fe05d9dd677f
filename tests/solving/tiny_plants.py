"""Random job sets that are small enough for the brute force."""

import random
from itertools import combinations, permutations, product

from hypothesis import strategies as st

from scheduler import Alternate, Availability, Changeover, Downtime, JobSet, Move, Operation, Order
from tests.model.rows import MONDAY, shift, step

RULES = "shifts", "changeovers", "moves", "waits", "assemblies", "downtime", "copies"
MIXES = [mix for count in range(len(RULES) + 1) for mix in combinations(RULES, count)]
MACHINES, TOOLS, FAMILIES = ("M1", "M2", "M3"), ("T1", "T2"), ("F1", "F2", "F3")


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


def tiny_plant(seed, rules, routes=None):
    """Includes times of 0, and tables that break the triangle inequality.

    `routes` gives each job's number of operations. With the rule "closing", M1 closes for good.
    """
    draw = random.Random(seed)
    times = draw.choice([[2, 3, 4, 7, 9], [0, 2, 3, 7, 9], [0, 0, 1.5, 4, 6]])
    machines = MACHINES[: draw.choice([2, 2, 3])]
    routes = routes or draw.choice([(2, 2, 1), (2, 1, 1, 1), (3, 2), (2, 2, 2)])
    operations = tuple(
        step(
            f"J{job}",
            number,
            "+".join(draw.sample(TOOLS, draw.choice([0, 1, 1, 1, 2]))),
            family=draw.choice(("", *FAMILIES)),
            wait=draw.choice([0, 2, 11]) if "waits" in rules else 0,
            **{name: draw.choice(times) for name in draw.sample(machines, draw.randint(1, 2))},
        )
        for job, length in enumerate(routes)
        for number in range(length)
    )
    bare = JobSet(operations)
    orders = [
        Order(
            job,
            ready=draw.choice([0, 0, 0, 4]),
            due=draw.choice([None, -3, 5, 9, 12.5, 20, 30, 1500]),
            weight=draw.choice([1, 1, 2, 4, 0.5, 0]),
            after=[other for other in jobs[:n] if "assemblies" in rules and draw.random() < 0.4],
        )
        for jobs in [draw.sample(bare.jobs, len(bare.jobs))]
        for n, job in enumerate(jobs)
    ]
    return JobSet(
        operations,
        tuple(_availability(draw, bare, rules)),
        orders=orders,
        shifts=_shifts(draw, rules) if "shifts" in rules else (),
        changeovers=_changeovers(draw) if "changeovers" in rules else (),
        moves=_moves(draw) if "moves" in rules else (),
        start=MONDAY,
    )


def _availability(draw, bare, rules):
    for kind, names in ("machine", bare.machines), ("tool", bare.tools):
        for name in names:
            if "downtime" in rules:
                starts = draw.sample([*range(20), 700, 1442], draw.randint(0, 2))
                windows = tuple(Downtime(start, start + draw.randint(1, 6)) for start in starts)
                yield Availability(kind, name, ready=draw.choice([0, 0, 3]), downtime=windows)
            if kind == "machine":
                yield Availability(kind, name, set_up_for=draw.choice(("", "", *FAMILIES)))
    if "copies" in rules and bare.tools:
        yield Availability("tool", draw.choice(bare.tools), copies=2)


def _shifts(draw, rules):
    rows = []
    for machine in draw.choice([[""], [""], ["", "M1"], ["M1", "M2"]]):
        edges = [f"06:{minute:02}" for minute in sorted(draw.sample(range(30), 4))]
        days = draw.choice([range(5), range(7), [0, 3]])
        rows += shift(*edges[:2], days, machine), shift(*edges[2:], days, machine)
    rows += draw.choice([[], [], [shift(on=2)], [shift("22:00", "06:05", on=1, machine="M2")]])
    if "closing" in rules:
        rows = [row for row in rows if row.machine != "M1"]
        last_hours = shift("06:00", f"06:{draw.randint(5, 25):02}", machine="M1", on=1)
        rows += shift(days=range(7), machine="M1"), last_hours
    return rows


def _changeovers(draw):
    cells = list(product(("", "", "M1"), ("", *FAMILIES), ("", *FAMILIES)))
    general = [Changeover("", "", draw.choice([0, 2, 5]))]
    return general + [
        Changeover(*pair, draw.choice([0, 1, 3, 12]), machine=machine)
        for machine, *pair in draw.sample(cells, draw.choice([0, 6, 20]))
    ]


def _moves(draw):
    return [
        Move(what, *pair, draw.choice([0, 1, 3, 12]))
        for what in ("part", "tool")
        for pair in draw.sample([("", ""), *permutations(MACHINES, 2)], draw.randint(1, 5))
    ]
