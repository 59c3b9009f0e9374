"""Units in headings are labels, and nothing is converted. So a heading that contradicts the settings is a slip."""

import re
from collections.abc import Iterator

from overhaul.errors import Fault
from overhaul.problems.draft import Draft
from overhaul.problems.schema import Settings
from overhaul.tables.text import quoted
from overhaul.tables.typed import TypedTable

_USAGES = (
    "horizon",
    "step",
    "min_interval",
    "scale",
    "mean",
    "sd",
    "age",
    "since_repair",
    "max_interval",
    "every",
    "at",
)
_RATES = ("rate", "max_failure_rate")
_MONEY = ("cost", "failure_cost", "max_money", "amount")
_HOURS = ("hours", "failure_hours", "max_visit_time")
_MULTIPLES = {1e3: r"thousand|ths|тис|\b1 ?000\b|'000|\bk ?(?:km|uah|usd|eur|h)\b", 1e6: r"million|mln|млн|мільйон"}
_MEASURES = {
    "km": r"km|км|kilomet|кілометр",
    "miles": r"\bmi(?:les?)?\b|миль",
    "hours": r"\bh(?:rs?|ours?)?\b|год",
    "minutes": r"\bmin|хв",
    "days": r"\bd(?:ays?)?\b|\bдн|\bдіб|\bдоб",
    "months": r"month|\bміс",
    "years": r"year|\bрок|\bрік",
    "UAH": r"uah|грн|₴",
    "USD": r"usd|\$|\bдол",
    "EUR": r"eur|€|євро",
}


def unit_slips(draft: Draft, settings: Settings) -> Iterator[Fault]:
    for name, table in draft.tables.items():
        yield from table_unit_slips(table, settings) if name else ()


def table_unit_slips(table: TypedTable, settings: Settings) -> Iterator[Fault]:
    expected = dict.fromkeys(_HOURS, "hours") | dict.fromkeys(_USAGES + _RATES, settings.unit)
    expected |= dict.fromkeys(_MONEY, settings.currency)
    for column, unit in table.units.items():
        if unit and expected.get(column) and _differ(unit, expected[column]):
            message = f"the heading says {quoted(unit)}, but the values are taken as {quoted(expected[column])}."
            yield table.fault(f"{message} Nothing is converted.", name=column)


def _differ(unit: str, other: str) -> bool:
    (multiple, measure), (other_multiple, other_measure) = _meaning(unit), _meaning(other)
    return bool(measure and other_measure) and (multiple, measure) != (other_multiple, other_measure)


def _meaning(unit: str) -> tuple[float, str | None]:
    multiple = next((size for size, words in _MULTIPLES.items() if re.search(words, unit.casefold())), 1.0)
    return multiple, next((name for name, words in _MEASURES.items() if re.search(words, unit.casefold())), None)
