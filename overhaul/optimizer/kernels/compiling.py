"""How the kernels are compiled, and the random draws that they share."""

import hashlib
import inspect
import random
import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit, types

from overhaul.optimizer.kernels.cache import KernelCache
from overhaul.optimizer.kernels.inner_compiler import InnerCompiler

Function = TypeVar("Function", bound=Callable[..., Any])

# Without its runtime numba counts no references. Threads would otherwise fight over the shared tables' counters.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_INNER_OPTIONS = _OPTIONS | {"no_cpython_wrapper": True, "pipeline_class": InnerCompiler}
_NUMBERS = {int: types.int64, float: types.float64, bool: types.boolean}


def entry_point(function: Function) -> Function:
    """A kernel that Python calls. It releases the interpreter's lock, and is cached on disk with all that it calls."""
    # numba checks a cached function against its own file alone, so the name carries a digest of all that it may use.
    sources = "".join(_sources(function.__module__, set()))
    function.__qualname__ += "_" + hashlib.sha256(sources.encode()).hexdigest()[:12]
    compiled = njit(nogil=True, **_OPTIONS)(function)
    compiled._cache = KernelCache(function)
    return cast(Function, compiled)


def _sources(module: str, seen: set[str]) -> Iterator[str]:
    """The module's text and constants, and those of every module whose kernels it can call."""
    seen.add(module)
    yield Path(inspect.getfile(sys.modules[module])).read_text(encoding="utf-8")
    for value in list(vars(sys.modules[module]).values()):
        if isinstance(value, int | float | tuple):
            yield repr(value)
        elif (hasattr(value, "py_func") or value is entry_point) and value.__module__ not in seen:
            yield from _sources(value.__module__, seen)
        elif inspect.ismodule(value) and value.__name__.startswith("overhaul.") and value.__name__ not in seen:
            yield from _sources(value.__name__, seen)


def _as_declared(compiled: Any) -> Any:
    """Compile for the declared types. numba would do it again for each constant and each width of a number."""
    declared = [_NUMBERS.get(each.annotation) for each in inspect.signature(compiled.py_func).parameters.values()]
    template = compiled.get_call_template

    def widened(given: Sequence[Any], keywords: Any) -> Any:
        return template([kind or own for kind, own in zip(declared, given, strict=True)], keywords)

    compiled.get_call_template = widened
    return compiled


def kernel(function: Function) -> Function:
    return cast(Function, _as_declared(njit(**_INNER_OPTIONS)(function)))


def inlined(function: Function) -> Function:
    return cast(Function, _as_declared(njit(forceinline=True, **_INNER_OPTIONS)(function)))


@kernel
def between(low: int, high: int) -> int:
    """A random whole number, both ends included. Each thread has its own generator."""
    return low + int(random.random() * (high - low + 1))


@kernel
def chance(probability: float) -> bool:
    return random.random() < probability


@kernel
def log_uniform(low: float, high: float) -> float:
    return low * (high / low) ** random.random()
