"""Runs what numba has compiled in an earlier process. Importing numba for that would be a third of the start-up."""

import builtins
import ctypes
import importlib.machinery
import importlib.util
import math
import sys
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import llvmlite.binding as llvm

Compiled = Callable[..., Any]

_HELPERS = "numba._helperlib"
# As any function of an extension module: it takes itself, its arguments and its keywords.
_Wrapper = ctypes.PYFUNCTYPE(ctypes.py_object, ctypes.c_void_p, ctypes.py_object, ctypes.c_void_p)
_engines: list[Any] = []  # Code is freed with its engine.


class MachineCode(NamedTuple):
    object_file: bytes
    wrapper: str  # The function that Python calls. It checks no types.
    environment: str  # A pointer that must not be null. It is followed only for Python objects, and kernels use none.
    needed: tuple[str, ...]  # The symbols that it takes from outside.


def load(code: MachineCode) -> Compiled | None:
    """None if it needs a symbol that is not at hand. LLVM would end the process for that."""
    _define_symbols()
    machine = llvm.Target.from_triple(llvm.get_process_triple()).create_target_machine(jit=True)
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)
    if not all(map(llvm.address_of_symbol, code.needed)):
        return None
    engine.add_object_file(llvm.ObjectFileRef.from_data(code.object_file))
    engine.finalize_object()
    address, environment = engine.get_function_address(code.wrapper), engine.get_global_value_address(code.environment)
    if not (address and environment):
        return None
    ctypes.c_void_p.from_address(environment).value = id(None)
    _engines.append(engine)
    wrapper = _Wrapper(address)
    return lambda *arguments: wrapper(None, arguments, None)


def processor() -> str:
    """What the code is made for."""
    try:
        features = llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot tell on some systems.
        features = ""
    return f"{llvm.get_process_triple()} {llvm.get_host_cpu_name()} {features}"


@cache
def _define_symbols() -> None:
    """With the names and the meanings that numba gives them."""
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    llvm.add_symbol("_Py_NoneStruct", id(None))
    for name, value in vars(builtins).items():
        if isinstance(value, type) and issubclass(value, BaseException):
            llvm.add_symbol(f"PyExc_{name}", id(value))
    for name, address in _numba_helpers().items():
        llvm.add_symbol(f"numba_{name}", address)
        if hasattr(math, name):  # Windows may have several C libraries loaded. This is Python's.
            llvm.add_symbol(name, address)


def _numba_helpers() -> dict[str, int]:
    """The addresses in numba's C library, which is loaded without the package around it where that can be done."""
    package = importlib.util.find_spec("numba")
    spec = package and importlib.machinery.PathFinder.find_spec(_HELPERS, package.submodule_search_locations)
    if spec and "numba" not in sys.modules:
        try:
            return importlib.util.module_from_spec(spec).c_helpers
        except (ImportError, AttributeError):
            pass
        finally:
            sys.modules.pop(_HELPERS, None)  # Or a later import of numba would not bind it to its name.
    return importlib.import_module(_HELPERS).c_helpers
