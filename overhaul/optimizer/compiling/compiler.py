"""All our use of numba. It is slow to import, so this module is imported only when there is something to compile."""

import inspect
from collections.abc import Callable, Sequence
from types import SimpleNamespace
from typing import Any

from numba import njit, typeof, types
from numba.core import event
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

from overhaul.optimizer.compiling.machine_code import Compiled, MachineCode
from overhaul.optimizer.compiling.progress import CompileProgress

# Without its runtime numba counts no references. Threads would otherwise fight over the shared tables' counters.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_NUMBERS = {int: types.int64, float: types.float64, bool: types.boolean}

_kernels: list[Any] = []  # A numba type holds its function only weakly.


def compile_entry_point(function: Callable[..., Any], arguments: Sequence[Any]) -> tuple[Compiled, MachineCode | None]:
    """For arguments of these types. Also its code, unless that is of use only in this process."""
    dispatcher, signature = njit(nogil=True, **_OPTIONS)(function), tuple(map(typeof, arguments))
    with event.install_listener("numba:compile", _Listener(CompileProgress(function))):
        dispatcher.compile(signature)
    made = dispatcher.overloads[signature]
    if made.library.has_dynamic_globals or made.environment.consts:
        return made.entry_point, None
    module = made.library._final_module
    needed = (each.name for each in (*module.functions, *module.global_variables) if each.is_declaration)
    return made.entry_point, MachineCode(
        object_file=made.library._get_compiled_object(),
        wrapper=made.fndesc.llvm_cpython_wrapper_name,
        environment=made.fndesc.env_name,
        needed=tuple(name for name in needed if not name.startswith("llvm.")),
    )


def kernel_type(function: Callable[..., Any], inline: bool) -> Any:
    """It is compiled for the declared types. numba would do it again for each constant and each width of a number."""
    dispatcher = njit(no_cpython_wrapper=True, forceinline=inline, pipeline_class=_InnerCompiler, **_OPTIONS)(function)
    declared = [_NUMBERS.get(each.annotation) for each in inspect.signature(function).parameters.values()]
    template = dispatcher.get_call_template

    def widened(given: Sequence[Any], keywords: Any) -> Any:
        return template([kind or own for kind, own in zip(declared, given, strict=True)], keywords)

    dispatcher.get_call_template = widened
    _kernels.append(dispatcher)
    return typeof(dispatcher)


class _InnerCompiler(Compiler):
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _LinkedOnly(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)


class _LinkedOnly(JITCodeLibrary):
    """numba would optimise a kernel with all that it calls, make machine code of that, and do so again for each caller.

    Only the entry point's code ever runs, so both are left to the entry point.
    """

    @property
    def codegen(self) -> Any:
        """numba asks for it to write an address into the machine code, of which there is none."""
        return SimpleNamespace(set_env=lambda *_: None)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _Listener(event.Listener):
    def __init__(self, progress: CompileProgress) -> None:
        self._progress = progress

    def on_start(self, _: event.Event) -> None:
        pass

    def on_end(self, ended: event.Event) -> None:
        self._progress.translated(ended.data["dispatcher"].py_func)
