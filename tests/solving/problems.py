"""Encoded plants that use all that a `Problem` can say, which is more than a job set can."""

from dataclasses import replace

import numpy as np

from scheduler.solving.arrays import firsts, indices
from scheduler.solving.encoding import Encoding
from scheduler.solving.encoding.numbering import Unit
from scheduler.solving.problem import Deadlines
from scheduler.solving.replan import StartedWork


def general_problem(jobset, seed):
    """Each mode needs one of two more units. Some have a release, and deadlines fall anywhere."""
    operations = [
        replace(op, tools=(*op.tools, f"P{n % 2}")) for n, op in enumerate(jobset.operations)
    ]
    encoding = Encoding(jobset.with_operations(operations), StartedWork(), lateness=True)
    problem, draw = encoding.problem, np.random.default_rng(seed)
    modes, scale = problem.modes, 3 * int(problem.modes.work.max()) + 1
    extra = [encoding.units.index(Unit("tool", name)) for name in ("P0", "P1")]
    count = len(modes.work)
    modes.needs[np.arange(count), problem.slots[modes.operation] - 1] = draw.choice(extra, count)
    modes.release[:] += draw.integers(scale, size=count) * (draw.random(count) < 0.3)
    rows = [*zip(*problem.deadlines[1:], strict=True)]
    rows += ((op, draw.integers(scale), 2) for op in draw.integers(len(problem.job), size=3))
    operation, time, weight = np.array(sorted(rows), np.int64).T.copy()
    first = firsts(np.bincount(operation).tolist())
    return problem._replace(deadlines=Deadlines(first, indices(operation), time, weight))
