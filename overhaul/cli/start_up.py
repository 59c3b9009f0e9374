"""Imports, arranged so that a search starts sooner. They would take longer than a short search does."""

import importlib
import sys
import threading
from contextlib import suppress
from functools import cache, partial
from types import ModuleType
from typing import Any

_LIBRARIES = ("pymoo.algorithms.moo.nsga2", "pymoo.functions.standard.mnn", "joblib")
# What they import for downloads, progress bars, caches and pools of processes, none of which our search uses.
_UNUSED = {
    "scipy.spatial.distance": ("pdist", "squareform"),
    "urllib.request": ("urlretrieve",),
    "alive_progress": ("alive_bar",),
    "asyncio": ("iscoroutine",),
    "psutil": ("Process",),
}
_WRITERS = ("overhaul.results.writers.export", "overhaul.cli.front_summary", "rich.console", "rich.table")


def import_search_libraries() -> None:
    """They get stand-ins for the functions in `_UNUSED`, which load their module only if they are called."""
    absent = _UNUSED.keys() - sys.modules.keys()
    sys.modules.update({module: _stand_in(module) for module in absent})
    try:
        with suppress(ImportError, AttributeError):  # Another version needs more. It is then imported as usual, later.
            for library in _LIBRARIES:
                importlib.import_module(library)
    finally:
        for module in absent:
            del sys.modules[module]


@cache
def import_writers_meanwhile() -> None:
    """Call it during a search, whose compiled code leaves the interpreter idle. Only the first call acts."""

    def import_all() -> None:
        with suppress(Exception):  # The import is made again where it is needed, and its error is told there.
            for name in _WRITERS:
                importlib.import_module(name)

    threading.Thread(target=import_all).start()


def _stand_in(module: str) -> ModuleType:
    def call(name: str, /, *arguments: Any, **options: Any) -> Any:
        return getattr(importlib.import_module(module), name)(*arguments, **options)

    stand_in = ModuleType(module)
    vars(stand_in).update({name: partial(call, name) for name in _UNUSED[module]})
    return stand_in
