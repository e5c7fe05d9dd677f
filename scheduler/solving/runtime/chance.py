"""The random numbers that compiled code draws."""

import numpy as np
from numpy.typing import NDArray

from scheduler.solving.runtime.compiled import Int, inlined

Random = NDArray[np.uint64]


def new_random(*seed: int) -> Random:
    return np.random.SeedSequence(seed).generate_state(1, np.uint64).astype(np.uint64)


@inlined
def uniform(random: Random) -> float:
    """In [0, 1), by the SplitMix64 generator."""
    random[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = random[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float(np.int64((bits ^ (bits >> np.uint64(31))) >> np.uint64(11))) * 2.0**-53


@inlined
def below(random: Random, count: Int) -> int:
    return int(uniform(random) * count)
