"""Compiles a kernel that only other kernels call.

numba would optimise it with all that it calls and make machine code of that, and do both again for each of its callers.
Only the entry point's code ever runs, so that is left to the entry point.
"""

from types import SimpleNamespace
from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class InnerCompiler(Compiler):
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _LinkedOnly(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)


class _LinkedOnly(JITCodeLibrary):
    @property
    def codegen(self) -> Any:
        """numba asks for it to write an address into the machine code, of which there is none."""
        return SimpleNamespace(set_env=lambda *_: None)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True
