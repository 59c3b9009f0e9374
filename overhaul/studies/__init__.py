"""The analyses around a maintenance plan. The stand-alone studies are public here, as `overhaul.studies.interval`."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from overhaul.studies.catalogue import run_study
    from overhaul.studies.standalone.capacity import capacity
    from overhaul.studies.standalone.compliance import compliance
    from overhaul.studies.standalone.criticality import criticality
    from overhaul.studies.standalone.index import index
    from overhaul.studies.standalone.interval import interval
    from overhaul.studies.standalone.renewal import renewal
    from overhaul.studies.standalone.reserve import reserve
    from overhaul.studies.standalone.risk import risk
    from overhaul.studies.standalone.stages import stages
    from overhaul.studies.standalone.supply import supply

__all__ = [
    "capacity",
    "compliance",
    "criticality",
    "index",
    "interval",
    "renewal",
    "reserve",
    "risk",
    "run_study",
    "stages",
    "supply",
]

# In the order in which they are listed to users.
NAMES = ("interval", "renewal", "reserve", "criticality", "risk", "index", "compliance", "supply", "capacity", "stages")


def __getattr__(name: str) -> Any:
    """Each is imported on first use, so that no study waits for the libraries of the others."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    home = f"standalone.{name}" if name in NAMES else "catalogue"
    return getattr(import_module(f"{__name__}.{home}"), name)


def __dir__() -> list[str]:
    return __all__
