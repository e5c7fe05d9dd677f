"""Puts kernels into our cache, one checked file for each signature.

Numba's own cache fails on a damaged file or a full disk, or even runs the damaged code. Its probe
of a read-only folder can hang on Windows.
"""

# mypy: allow-untyped-calls
import pickle
from contextlib import suppress
from hashlib import sha256
from operator import attrgetter
from pathlib import Path
from typing import Any

from numba.core import caching, codegen, compiler, serialize

from scheduler.solving.runtime import cache

# Importing this fails unless Numba has each name that is used or overridden here.
attrgetter("load_overload", "save_overload")(caching.NullCache)
attrgetter("_rebuild", "_reduce")(compiler.CompileResult)
attrgetter("magic_tuple")(codegen.JITCPUCodegen)
attrgetter("dumps")(serialize)


def save_code_of(kernel: Any) -> None:
    kernel._cache = _KernelCache(kernel.py_func)


class _KernelCache(caching.NullCache):
    def __init__(self, function: Any) -> None:
        self._function = function

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        with suppress(Exception):  # then it is compiled
            target_context.refresh()
            if code := cache.read(self._file(sig, target_context)):
                return compiler.CompileResult._rebuild(target_context, *pickle.loads(code))
        return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        with suppress(Exception):
            if not cres.library.has_dynamic_globals:  # addresses, which hold in this process only
                cache.write(self._file(sig, cres.target_context), serialize.dumps(cres._reduce()))

    def _file(self, signature: Any, context: Any) -> str:
        code, processor = self._function.__code__, context.codegen().magic_tuple()
        key = f"{code.co_firstlineno} {signature} {processor}".encode()
        digest = sha256(key + Path(code.co_filename).read_bytes()).hexdigest()
        cache.used.add(name := f"{code.co_name}-{digest[:16]}.nbc")
        return name
