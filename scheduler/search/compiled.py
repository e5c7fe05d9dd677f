"""How functions are compiled with Numba, and the random numbers that they draw."""

import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Function = TypeVar("Function", bound=Callable[..., Any])
Random = NDArray[np.uint64]
# One byte that another thread sets to end a kernel early.
Halt = NDArray[np.uint8]
# Any of Numba's integer types.
Int = Any
# In compiled code `int` leaves the sign as it is, and a mix of signs can turn into a float.
signed: Any = np.int64
unsigned: Any = np.uint32

NEVER = 2**62


def kernel(function: Function) -> Function:
    """Called from Python: cached on disk, and run without the interpreter lock."""
    return _cached(function, _nrt=False)


def allocating_kernel(function: Function) -> Function:
    return _cached(function)


def helper(function: Function) -> Function:
    """Called from kernels only. Without reference counts, passing many arrays costs nothing."""
    return cast(Function, numba.njit(**_HELPER)(function))


def inlined(function: Function) -> Function:
    """A helper on the hot path."""
    return cast(Function, numba.njit(forceinline=True, **_HELPER)(function))


def vectorised(function: Function) -> Function:
    """A helper whose sums of finite reals may be taken in any order."""
    return cast(Function, numba.njit(fastmath=True, **_HELPER)(function))


_HELPER: dict[str, Any] = {
    "_nrt": False,
    "error_model": "numpy",
    "no_cpython_wrapper": True,
    "no_cfunc_wrapper": True,
}


def _cached(function: Function, **options: Any) -> Function:
    options |= {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    # Numba notices a change in the kernel's own file only, not in the helpers that it calls.
    function.__qualname__ += f"_{_source_checksum():08x}"
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # neither the package's folder nor the user's cache can be written
        return cast(Function, numba.njit(**options)(function))


@cache
def _source_checksum() -> int:
    folder = Path(__file__).parent
    sources = [*sorted(folder.glob("*.py")), folder.parent / "problem.py"]
    return zlib.crc32(b"".join(source.read_bytes() for source in sources))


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
