"""A seed gives the schedule that it gave in the first release."""

import zlib

import pytest
from llvmlite.binding import get_host_cpu_name

from scheduler import Settings, solve
from tests.examples import paper_jobset, random_jobset

RECORDED_ON = "znver3"
JOBSETS = {
    "paper": paper_jobset(10),
    "shop": random_jobset(1, jobs=15, steps=6, machines=6, tools=7, rules=False),
    "availability": random_jobset(3, jobs=14, steps=6, machines=5, tools=6),
    "large": random_jobset(2, jobs=60, steps=9, machines=12, tools=14, rules=False),
    "large with availability": random_jobset(4, jobs=60, steps=9, machines=12, tools=14),
}


def fingerprint(name, method):
    settings = Settings(method=method, population=4, generations=2, seed=7, prove=False)
    result = solve(JOBSETS[name], settings)
    rows = [
        (op.job, op.operation, op.machine, op.start, op.tool_copies)
        for op in result.schedule.operations
    ]
    return result.makespan, zlib.crc32(repr(rows).encode())


@pytest.mark.parametrize(
    ("name", "method", "recorded"),
    [
        ("paper", "sos", (130, 1173026892)),
        ("paper", "hybrid", (103, 2032636235)),
        ("shop", "sos", (549, 804261102)),
        ("shop", "hybrid", (335, 1771183398)),
        ("availability", "sos", (83.8, 2603647966)),
        ("availability", "hybrid", (52.5, 2115669875)),
        ("large", "sos", (2330, 353042863)),
        ("large", "hybrid", (1128, 4071905342)),
        ("large with availability", "sos", (260.8, 3243359377)),
        ("large with availability", "hybrid", (119, 264228706)),
    ],
)
def test_the_same_seed_gives_the_recorded_schedule(name, method, recorded):
    if name.startswith("large") and method == "hybrid" and get_host_cpu_name() != RECORDED_ON:
        pytest.skip("The beam search sums in an order that depends on the processor.")
    assert fingerprint(name, method) == recorded
