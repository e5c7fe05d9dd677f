"""Cuts the time that Numba takes over helpers, which only ever run as part of a kernel.

Left alone, it optimises each helper and makes machine code of it, then does both again in every
caller. It also compiles a helper anew for each constant that is passed to it.
"""

from operator import attrgetter
from typing import Any

from numba.core import codegen, compiler, cpu, registry, types

ALLOCATING_OPTIONS = {"no_cfunc_wrapper": True}
KERNEL_OPTIONS = ALLOCATING_OPTIONS | {"_nrt": False}
_HELPER_OPTIONS = KERNEL_OPTIONS | {"nopython": True, "no_cpython_wrapper": True}

# Importing this fails unless Numba has each name that is used or overridden here.
attrgetter(*_HELPER_OPTIONS)(cpu.CPUTargetOptions)
attrgetter("unliteral")(types)
attrgetter("CPUDispatcher.get_call_template")(registry)
attrgetter("Compiler.compile_extra", "Flags.fastmath")(compiler)
attrgetter("CPUContext.codegen")(cpu)
attrgetter("JITCPUCodegen.set_env")(codegen)
attrgetter("codegen", "get_pointer_to_function", "_ensure_finalized")(codegen.JITCodeLibrary)
attrgetter("_optimize_final_module", "_finalize_final_module", "_finalized")(codegen.JITCodeLibrary)


def helper(function: Any, **options: Any) -> Any:
    return Helper(function, targetoptions=_HELPER_OPTIONS | options, pipeline_class=HelperCompiler)


class Helper(registry.CPUDispatcher):
    def get_call_template(self, args: Any, kws: Any) -> Any:
        return super().get_call_template(tuple(map(types.unliteral, args)), kws)


class HelperCompiler(compiler.Compiler):
    def compile_extra(self, func: Any) -> Any:
        # Optimising settles the order of a fast sum, and with that the schedule that a seed gives.
        if not self.state.flags.fastmath:
            self.state.library = _ForLinking(self.state.targetctx.codegen(), func.__qualname__)
        return super().compile_extra(func)


class _ForLinking(codegen.JITCodeLibrary):
    @property
    def codegen(self) -> Any:
        return self

    def set_env(self, name: str, environment: Any) -> None:
        """Helpers use no Python objects."""

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True
