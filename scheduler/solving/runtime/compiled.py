"""How functions are compiled with Numba."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib import import_module
from types import FunctionType
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from scheduler.solving.runtime.cache import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])
# One byte that another thread sets to end a kernel early.
Halt = NDArray[np.uint8]
# Any of Numba's integer types.
Int = Any
# In compiled code `int` leaves the sign as it is, and a mix of signs can turn into a float.
signed: Any = np.int64
unsigned: Any = np.uint32

NEVER = 2**62

# Two modules use Numba's private names. Where one of those is missing, the plain way serves.
_linking = _saving = None
with suppress(ImportError, AttributeError):
    _linking = import_module("scheduler.solving.runtime.linking")
with suppress(ImportError, AttributeError):
    _saving = import_module("scheduler.solving.runtime.saving")


def kernel(function: Function) -> Function:
    """Called from Python: cached on disk, and run without the interpreter lock."""
    return _cached(function, _linking.KERNEL_OPTIONS if _linking else {})


def allocating_kernel(function: Function) -> Function:
    return _cached(function, _linking.ALLOCATING_OPTIONS if _linking else {})


def helper(function: Function, **options: Any) -> Function:
    """Called from kernels only. Without reference counts, passing many arrays costs nothing."""
    compile_ = _linking.helper if _linking else numba.njit
    return cast(Function, compile_(function, error_model="numpy", **options))


def inlined(function: Function) -> Function:
    """A helper on the hot path."""
    return helper(function, forceinline=True)


def vectorised(function: Function) -> Function:
    """A helper whose sums of finite reals may be taken in any order."""
    return helper(function, fastmath=True)


def _cached(function: Function, options: dict[str, Any]) -> Function:
    compiled: Any = numba.njit(function, nogil=True, error_model="numpy", **options)
    if _saving:
        _saving.save_code_of(compiled)
    else:
        config: Any = numba.config
        theirs, config.CACHE_DIR = config.CACHE_DIR, str(cache_folder())
        with suppress(AttributeError, RuntimeError):  # the second, where no folder can be written
            compiled.enable_caching()
        config.CACHE_DIR = theirs
    return cast(Function, compiled)


@cache
def uncompiled(function: Function) -> Function:
    """A kernel as plain Python, with all that it calls: slow, but there at once."""
    plain = cast(Any, function).py_func
    called = {name: plain.__globals__.get(name) for name in plain.__code__.co_names}
    helpers = {name: uncompiled(each) for name, each in called.items() if hasattr(each, "py_func")}
    return cast(Function, FunctionType(plain.__code__, plain.__globals__ | helpers))
