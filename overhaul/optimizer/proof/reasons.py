"""A reason why no schedule is feasible, and how such reasons are put to the user."""

from collections.abc import Sequence
from decimal import ROUND_HALF_EVEN
from typing import NamedTuple

import numpy as np

from overhaul.errors import InfeasibleError
from overhaul.problems.model import Model
from overhaul.problems.model.calendar import day_at
from overhaul.tables.numbers import DIGITS, exact, readable, rounded
from overhaul.translation import day_text, tr, translatable

PROVEN = translatable("No schedule on this grid keeps every limit. This is proven.")
_MOST_LINES = 10


class Obstacle(NamedTuple):
    limits: tuple[str, ...]  # Those that cannot all be kept.
    reason: str


def refuse(obstacles: Sequence[Obstacle]) -> None:
    """Raise `InfeasibleError` if there are any."""
    if obstacles:
        limits = dict.fromkeys(limit for obstacle in obstacles for limit in obstacle.limits)
        lines = [tr(PROVEN), *listed([obstacle.reason for obstacle in obstacles])]
        raise InfeasibleError("\n".join(lines), tuple(limits), proven=True)


def when(model: Model, usage: float) -> str:
    """A usage, with its date if the plan has one."""
    shown = exact(float(f"{usage:.6g}"))
    return f"{shown} ({day_text(day_at(model.settings, usage))})" if model.settings.start else shown


def spacing(model: Model) -> str:
    """The setting that holds visits apart."""
    return "min_interval" if model.grid.gap > 1 else "step"


def apart(value: float, limit: float, rounding: str = ROUND_HALF_EVEN) -> str:
    """The value, in enough digits to show on which side of the limit it is."""
    if not np.isfinite(value):
        return readable(value)
    for digits in range(DIGITS, 13):
        shown = rounded(float(value), rounding, digits=digits)
        if np.sign(shown - limit) == np.sign(value - limit):
            break
    return readable(shown, digits=digits)


def listed(reasons: list[str]) -> list[str]:
    more = [tr("- and {count:,} more.", count=len(reasons) - _MOST_LINES)] * (len(reasons) > _MOST_LINES)
    return [f"- {reason}" for reason in reasons[:_MOST_LINES]] + more
