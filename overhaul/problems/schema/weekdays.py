"""Days of the week as people type them, such as "mon-fri" or "пн, ср, сб"."""

import re
from typing import Annotated, Any

from pydantic import BeforeValidator

from overhaul.tables.text import folded, quoted
from overhaul.translation import tr

_NAMES = (
    "monday mon понеділок пн",
    "tuesday tue вівторок вт",
    "wednesday wed середа ср",
    "thursday thu четвер чт",
    "friday fri п'ятниця пʼятниця пт",
    "saturday sat субота сб",
    "sunday sun неділя нд",
)
_NUMBERS = {folded(name): number for number, names in enumerate(_NAMES) for name in names.split()}


def weekdays(text: str) -> frozenset[int]:
    """Monday is 0. A range may run over the week's end, as sun-thu does. Raises `ValueError`."""
    days: set[int] = set()
    for part in re.split(r"[\s,;|]+", re.sub(r"\s*[-\u2013\u2014]\s*", "-", text).strip(" ,;|")):
        ends = [_NUMBERS[end] for end in map(folded, part.split("-")) if end in _NUMBERS]
        if not len(ends) == part.count("-") + 1 <= 2:
            raise ValueError(
                tr("{text} does not name days of the week. Write them as mon-fri or as mon,wed,sat.", text=quoted(text))
            )
        days |= {(ends[0] + later) % 7 for later in range((ends[-1] - ends[0]) % 7 + 1)}
    return frozenset(days)


def _checked(value: Any) -> str:
    text = ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
    weekdays(text)
    return text


Weekdays = Annotated[str, BeforeValidator(_checked)]
