"""Warnings about a fleet's units. One that many units share is given once."""

import re
from collections.abc import Iterable, Mapping

from overhaul.problems.checks.wording import NoEffect, few
from overhaul.translation import tr

_MOST_TOLD = 20
_FIGURES = re.compile(r"(?<![\w-])\d[\d,.\xa0]*")  # In these, one warning differs between units.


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
        told[_MOST_TOLD:] = [tr("there are {count:,} more warnings about single units.", count=len(told) - _MOST_TOLD)]
    return told


def _told(by_unit: dict[str, str], units: int) -> str:
    (first, warning), *others = by_unit.items()
    if len(set(by_unit.values())) == 1:
        return (
            warning
            if len(by_unit) == units
            else tr("for {by_unit}: {warning}", by_unit=few(list(by_unit)), warning=warning)
        )
    return tr(
        "for {first}: {warning} It is much the same for {others}.",
        first=first,
        warning=warning,
        others=few([unit for unit, _ in others]),
    )
