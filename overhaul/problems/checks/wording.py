"""Names and usages as the checks word them."""

from overhaul.problems.model.calendar import day_at
from overhaul.problems.schema import Settings
from overhaul.tables.numbers import exact, readable, with_unit
from overhaul.tables.text import some_names
from overhaul.translation import day_text

_NAMES_TOLD = 5


class NoEffect(str):
    """A warning that something stated changes nothing. In a fleet, it is given only if that is so for every unit."""

    __slots__ = ()


def few(names: list[str]) -> str:
    return some_names(names, _NAMES_TOLD)


def usage_number(usage: float, digits: int = 5) -> str:
    """A usage that someone typed is shown whole. One that was worked out, such as 200 / 14, is rounded."""
    return exact(usage) if f"{usage:.9g}" == f"{usage:.12g}" else readable(usage, digits=digits)


def moment_text(settings: Settings, usage: float) -> str:
    """A usage with its unit, and with its date where the plan has a `start`."""
    text = with_unit(usage_number(usage), settings.unit)
    return (
        f"{text} ({day_text(day_at(settings, usage))})" if settings.start and 0 <= usage <= settings.horizon else text
    )
