"""Imports, arranged so that a search starts sooner. They would take longer than a short search does."""

import importlib
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from types import ModuleType
from typing import Any

_DISTANCES = "scipy.spatial.distance"
_WRITERS = ("overhaul.results.writers.export", "overhaul.cli.front_summary", "rich.console", "rich.table")


def import_pymoo_without_scipy() -> None:
    """pymoo imports two of SciPy's functions that our search never calls. They load only if they are called."""
    if _DISTANCES in sys.modules:
        return
    stand_in = sys.modules[_DISTANCES] = ModuleType(_DISTANCES)
    vars(stand_in).update({name: _on_first_call(name) for name in ("pdist", "squareform")})
    try:
        with suppress(ImportError):  # Another version needs more of SciPy. It is then imported as usual, later.
            importlib.import_module("pymoo.algorithms.moo.nsga2")
            importlib.import_module("pymoo.functions.standard.mnn")
    finally:
        del sys.modules[_DISTANCES]


@cache
def import_writers_meanwhile() -> None:
    """Call it during a search, whose compiled code leaves the interpreter idle. Only the first call acts."""

    def import_all() -> None:
        with suppress(Exception):  # The import is made again where it is needed, and its error is told there.
            for name in _WRITERS:
                importlib.import_module(name)

    threading.Thread(target=import_all).start()


def _on_first_call(name: str) -> Callable[..., Any]:
    return lambda *arguments, **options: getattr(importlib.import_module(_DISTANCES), name)(*arguments, **options)
