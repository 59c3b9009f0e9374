"""Overhaul plans preventive maintenance. What this module exports is the public API."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from overhaul.version import __version__

if TYPE_CHECKING:
    from overhaul.errors import Fault, InfeasibleError, InputError, InputWarning, OverhaulError
    from overhaul.problems.evaluation import Evaluation, evaluate
    from overhaul.problems.schedule import Visit
    from overhaul.problems.schema import Problem
    from overhaul.results.front import Front, Plan

# Each name is imported on first use, so that `overhaul --help` need not wait for numpy and its kin.
_HOMES = {
    "errors": ("Fault", "InfeasibleError", "InputError", "InputWarning", "OverhaulError"),
    "planning": ("optimize",),
    "problems.loading": ("load",),
    "problems.evaluation": ("Evaluation", "evaluate"),
    "problems.schedule": ("Visit",),
    "problems.schema": ("Problem",),
    "results.front": ("Front", "Plan"),
}

__all__ = ["__version__", *(name for names in _HOMES.values() for name in names)]


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)
