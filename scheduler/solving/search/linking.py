"""Cuts the time that Numba takes over helpers, which only ever run as part of a kernel.

Left alone, it optimises each helper and makes machine code of it, then does both again in every
caller. It also compiles a helper anew for each constant that is passed to it.
"""

from typing import Any

from numba.core import codegen, compiler, registry, types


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
