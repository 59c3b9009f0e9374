"""Warnings about a fleet's units. One that many units share is given once."""

import re
from collections.abc import Iterable, Mapping

from overhaul.problems.checks.wording import NoEffect, few

_MOST_TOLD = 20
_FIGURES = re.compile(r"(?<![\w-])\d[\d,.]*")  # In these, one warning differs between units.


def merged_by_unit(warnings: Mapping[str, Iterable[str]]) -> list[str]:
    kinds: dict[str, dict[str, str]] = {}
    for unit, own in warnings.items():
        for warning in own:
            kinds.setdefault(_FIGURES.sub("", warning), {}).setdefault(unit, warning)
    told = [
        _told(by_unit, len(warnings))
        for by_unit in sorted(kinds.values(), key=len, reverse=True)
        if len(by_unit) == len(warnings) or not isinstance(next(iter(by_unit.values())), NoEffect)
    ]
    if len(told) > _MOST_TOLD:
        told[_MOST_TOLD:] = [f"there are {len(told) - _MOST_TOLD:,} more warnings about single units."]
    return told


def _told(by_unit: dict[str, str], units: int) -> str:
    (first, warning), *others = by_unit.items()
    if len(set(by_unit.values())) == 1:
        return warning if len(by_unit) == units else f"for {few(list(by_unit))}: {warning}"
    return f"for {first}: {warning} It is much the same for {few([unit for unit, _ in others])}."
