"""The kinds of array that the solvers work on."""

from collections.abc import Iterable
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

Times = NDArray[np.int64]
Reals = NDArray[np.float64]
# Unsigned, which spares compiled code the test for a negative index.
Indices = NDArray[np.uint32]


def indices(values: Iterable[int]) -> Indices:
    return np.fromiter(values, np.uint32)


def firsts(counts: Iterable[int]) -> Indices:
    """Where each item's range begins, and where the last ends."""
    return indices(accumulate(counts, initial=0))
