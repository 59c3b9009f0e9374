"""What marks a function as a kernel."""

import hashlib
import inspect
import sys
from collections.abc import Callable, Iterator
from functools import cached_property, update_wrapper
from pathlib import Path
from threading import Lock
from typing import Any, TypeVar, cast

import numpy as np

from overhaul.optimizer.compiling import cache
from overhaul.optimizer.compiling.machine_code import Compiled, load

Function = TypeVar("Function", bound=Callable[..., Any])

_NUMBERS = (bool, int, float)
_loading = Lock()


def entry_point(function: Function) -> Function:
    """A kernel that Python calls. It releases the interpreter's lock, and is cached on disk with all that it calls."""
    return cast(Function, _EntryPoint(function))


def kernel(function: Function) -> Function:
    """One that only other kernels call."""
    return cast(Function, _Kernel(function, inline=False))


def inlined(function: Function) -> Function:
    """A kernel that is copied into its callers. A call passes every field of every table, which is slow in a loop."""
    return cast(Function, _Kernel(function, inline=True))


class _Kernel:
    def __init__(self, function: Callable[..., Any], inline: bool) -> None:
        self.source_function, self._inline = function, inline
        update_wrapper(cast(Any, self), function)

    @cached_property
    def _numba_type_(self) -> Any:
        """numba asks for this when it compiles a caller."""
        from overhaul.optimizer.compiling.compiler import kernel_type

        return kernel_type(self.source_function, self._inline)


class _EntryPoint:
    def __init__(self, function: Callable[..., Any]) -> None:
        self._function, self._by_types = function, dict[object, Compiled]()
        # Read now, since the files may be replaced while this process goes on with the code that it has imported.
        own = (path.read_text(encoding="utf-8") for path in sorted(Path(__file__).parent.glob("*.py")))
        self.digest = hashlib.sha256("".join([*own, *_sources(function.__module__, set())]).encode()).hexdigest()

    def __call__(self, *arguments: Any) -> Any:
        if (types := _type_of(arguments)) not in self._by_types:
            with _loading:
                if types not in self._by_types:
                    self._by_types[types] = self._compiled(arguments, f"{self.digest} {types}")
        return self._by_types[types](*arguments)

    def _compiled(self, arguments: tuple[Any, ...], key: str) -> Compiled:
        if (stored := cache.read(self._function, key)) and (loaded := load(stored)):
            return loaded
        from overhaul.optimizer.compiling.compiler import compile_entry_point

        compiled, code = compile_entry_point(self._function, arguments)
        if code:
            cache.write(self._function, key, code)
        return compiled


def _type_of(value: Any) -> object:
    """Just what numba's type of the value depends on. With less, code would misread it; with more, compile again."""
    if isinstance(value, np.ndarray):
        flags = value.flags
        return value.dtype, value.ndim, "C" if flags.c_contiguous else "F" * flags.f_contiguous, flags.writeable
    if isinstance(value, tuple):
        return type(value), getattr(value, "_fields", ()), *map(_type_of, value)
    return np.dtype(type(value)).str if isinstance(value, np.generic) or type(value) in _NUMBERS else type(value)


def _sources(module: str, seen: set[str]) -> Iterator[str]:
    """The module's text and constants, and those of every module whose kernels it can call."""
    seen.add(module)
    yield Path(inspect.getfile(sys.modules[module])).read_text(encoding="utf-8")
    for value in list(vars(sys.modules[module]).values()):
        if isinstance(value, int | float | tuple):
            yield repr(value)
        elif isinstance(value, _Kernel) and value.__module__ not in seen:
            yield from _sources(value.__module__, seen)
        elif inspect.ismodule(value) and value.__name__.startswith("overhaul.") and value.__name__ not in seen:
            yield from _sources(value.__name__, seen)
