import pytest

from scheduler import Availability, JobSet, Settings, solve
from tests.examples import down, operation

ONE_TOOL = tuple(operation(f"J{n}", 1, "T1", **{f"M{n}": 10}) for n in range(4))


@pytest.mark.parametrize(
    ("operations", "rules", "bound"),
    [
        pytest.param([operation("J1", n, M1=5, M2=4) for n in range(3)], [], 12, id="job"),
        pytest.param([operation(f"J{n}", 1, M1=6, M2=6) for n in range(4)], [], 12, id="machines"),
        pytest.param([operation(f"J{n}", 1, M1=1, M2=3) for n in range(8)], [], 6, id="speeds"),
        pytest.param(ONE_TOOL, [], 40, id="tool"),
        pytest.param(ONE_TOOL, [Availability("tool", "T1", copies=2)], 20, id="copies"),
        pytest.param(ONE_TOOL, [Availability("tool", "T1", ready=7)], 47, id="ready"),
        pytest.param(ONE_TOOL, [down("tool", "T1", 10, 15)], 45, id="downtime"),
        pytest.param(ONE_TOOL, [down("tool", "T1", 40, 90)], 40, id="later downtime"),
    ],
)
def test_bounds_without_cp_sat(operations, rules, bound):
    jobset = JobSet(tuple(operations), tuple(rules))
    assert solve(jobset, Settings(method="sos", prove=False)).lower_bound == bound
