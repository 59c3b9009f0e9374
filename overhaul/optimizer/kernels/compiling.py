"""How the kernels are compiled, and the random draws that they share."""

import hashlib
import inspect
import random
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., Any])

# Without its runtime numba counts no references. Threads would otherwise fight over the shared tables' counters.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def entry_point(function: Function) -> Function:
    """A kernel that Python calls. It releases the interpreter's lock, and is cached on disk with all that it calls."""
    # numba checks a cached function against its own file alone, so the name carries a digest of its neighbours too.
    sources = [Path(__file__), *sorted(Path(inspect.getfile(function)).parent.glob("*.py"))]
    function.__qualname__ += "_" + hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:12]
    compiled = njit(nogil=True, **_OPTIONS)(function)
    with suppress(RuntimeError):  # There is nowhere to write a cache.
        compiled.enable_caching()
    return cast(Function, compiled)


def kernel(function: Function) -> Function:
    return cast(Function, njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def inlined(function: Function) -> Function:
    return cast(Function, njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function))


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
