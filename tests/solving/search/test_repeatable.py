"""A run that ends by its generations depends on its seed alone."""

import zlib

import pytest

from scheduler import Settings, solve
from tests.examples import paper_jobset, random_jobset

JOBSETS = {
    "paper": paper_jobset(10),
    "shop": random_jobset(1, jobs=15, steps=6, machines=6, tools=7, rules=False),
    "availability": random_jobset(3, jobs=14, steps=6, machines=5, tools=6),
    "large": random_jobset(2, jobs=60, steps=9, machines=12, tools=14, rules=False),
    "large with availability": random_jobset(4, jobs=60, steps=9, machines=12, tools=14),
}


def fingerprint(name, method, seed=7, **more):
    settings = Settings(method=method, population=4, generations=2, seed=seed, prove=False, **more)
    result = solve(JOBSETS[name], settings)
    rows = [
        (op.job, op.operation, op.machine, op.start, op.tool_copies)
        for op in result.schedule.operations
    ]
    return result.makespan, zlib.crc32(repr(rows).encode())


@pytest.mark.parametrize("method", ["sos", "hybrid"])
@pytest.mark.parametrize("name", JOBSETS)
def test_the_same_seed_gives_the_same_schedule_on_any_number_of_cores(name, method):
    assert fingerprint(name, method, workers=1) == fingerprint(name, method, workers=3)


@pytest.mark.parametrize("method", ["sos", "hybrid"])
def test_another_seed_gives_another_schedule(method):
    assert fingerprint("large", method) != fingerprint("large", method, seed=8)


@pytest.mark.parametrize(
    ("name", "released"),
    [
        ("paper", (130, 1173026892)),
        ("shop", (549, 804261102)),
        ("availability", (83.8, 2603647966)),
        ("large", (2330, 353042863)),
        ("large with availability", (260.8, 3243359377)),
    ],
)
def test_sos_gives_the_schedules_of_the_first_release(name, released):
    assert fingerprint(name, "sos") == released
