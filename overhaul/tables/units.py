"""What a unit means, however it is spelt. Nothing is ever converted: this only tells when two units disagree."""

import re
from typing import NamedTuple

_MULTIPLES = {1e3: r"thousand|ths|тис|\b1 ?000\b|'000|\bk ?(?:km|uah|usd|eur|h)\b", 1e6: r"million|mln|млн|мільйон"}
_MEASURES = {
    "km": r"km|км|kilomet|кілометр",
    "miles": r"\bmi(?:les?)?\b|миль",
    "hours": r"\bh(?:rs?)?\b|hour|год",
    "minutes": r"\bmin|хв",
    "days": r"\bd(?:ays?)?\b|\bдн|\bдіб|\bдоб",
    "months": r"month|\bміс",
    "years": r"year|\bрок|\bрік",
    "cycles": r"cycle|цикл",
    "UAH": r"uah|грн|₴",
    "USD": r"usd|\$|\bдол",
    "EUR": r"eur|€|євро",
    "GBP": r"gbp|£",
}


class Unit(NamedTuple):
    multiple: float
    measure: str | None  # None if it is not one that is known here.

    @classmethod
    def of(cls, text: str) -> "Unit":
        text = text.casefold()
        multiple = next((size for size, words in _MULTIPLES.items() if re.search(words, text)), 1.0)
        return cls(multiple, next((name for name, words in _MEASURES.items() if re.search(words, text)), None))

    @property
    def is_money(self) -> bool:
        return bool(self.measure and self.measure.isupper())

    def contradicts(self, other: "Unit") -> bool:
        return bool(self.measure and other.measure) and self != other
