"""How the kernels are compiled, and the random draws that they share."""

import random
from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., Any])

# Without its runtime numba counts no references. Threads would otherwise fight over the shared tables' counters.
OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    return cast(Function, njit(no_cpython_wrapper=True, **OPTIONS)(function))


def inlined(function: Function) -> Function:
    return cast(Function, njit(no_cpython_wrapper=True, forceinline=True, **OPTIONS)(function))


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
