"""How far the compiler has come."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from inspect import ismodule
from typing import Any

_TRANSLATING = 0.6  # Its share of the time. Then all the kernels are optimised at once, with no news until the end.

_report: ContextVar[Callable[[float], None]] = ContextVar("report", default=lambda _: None)


@contextmanager
def reporting_compilation(report: Callable[[float], None]) -> Iterator[None]:
    """Calls `report` with the fraction done, from 0, while anything is compiled. Loading from the cache is silent."""
    token = _report.set(report)
    try:
        yield
    finally:
        _report.reset(token)


class CompileProgress:
    def __init__(self, entry: Callable[..., Any]) -> None:
        self._waiting = {each: len(each.__code__.co_code) for each in _reachable(entry, set())}
        self._total = sum(self._waiting.values())
        del self._waiting[entry]
        _report.get()(0.0)

    def translated(self, kernel: Callable[..., Any]) -> None:
        if self._waiting.pop(kernel, None):
            _report.get()(_TRANSLATING * (1 - sum(self._waiting.values()) / self._total))


def _reachable(function: Callable[..., Any], found: set[Any]) -> set[Any]:
    found.add(function)
    names = function.__code__.co_names
    named = [function.__globals__.get(name) for name in names]
    for value in named + [vars(module).get(name) for module in filter(ismodule, named) for name in names]:
        if (called := getattr(value, "source_function", None)) and called not in found:
            _reachable(called, found)
    return found
