"""How far the compiler has come."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from inspect import ismodule
from typing import Any

from numba.core import event
from numba.core.dispatcher import Dispatcher

_TRANSLATING = 0.6  # Its share of the time. Then all the kernels are optimised at once, with no news until the end.


@contextmanager
def reporting_compilation(report: Callable[[float], None]) -> Iterator[None]:
    """Calls `report` with the fraction done, from 0, while anything is compiled. Loading from the cache is silent."""
    with event.install_listener("numba:compile", _Listener(report)):
        yield


class _Listener(event.Listener):
    def __init__(self, report: Callable[[float], None]) -> None:
        self._report = report
        self._waiting: dict[Any, int] = {}
        self._total = 0

    def on_start(self, started: event.Event) -> None:
        if not self._waiting:
            self._entry = started.data["dispatcher"]
            self._waiting = {kernel: _size(kernel) for kernel in _reachable(self._entry, set())}
            self._total = sum(self._waiting.values())
            self._report(0.0)

    def on_end(self, ended: event.Event) -> None:
        if ended.data["dispatcher"] is self._entry:
            self._waiting.clear()
        elif self._waiting.pop(ended.data["dispatcher"], None):
            self._report(_TRANSLATING * (1 - sum(self._waiting.values()) / self._total))


def _reachable(kernel: Any, found: set[Any]) -> set[Any]:
    found.add(kernel)
    names, known = kernel.py_func.__code__.co_names, kernel.py_func.__globals__
    named = [known.get(name) for name in names]
    for called in named + [vars(module).get(name) for module in filter(ismodule, named) for name in names]:
        if isinstance(called, Dispatcher) and called not in found:
            _reachable(called, found)
    return found


def _size(kernel: Any) -> int:
    return len(kernel.py_func.__code__.co_code)
