"""Lengths of calendar time as people type them: "10 years", "3 міс."."""

import re

from overhaul.tables.text import quoted
from overhaul.translation import tr

YEAR = 365.25  # Days.
_DAYS = {
    "years?|yrs?|y|рік|рок[иуі]в?|р": YEAR,
    "months?|mos?|місяц[ьіяв]+|міс": YEAR / 12,
    "weeks?|wks?|w|тиждень|тижн[іяв]+|тиж": 7.0,
    "days?|d|день|дн[іяв]*|доб[аи]|діб": 1.0,
}
_DURATION = re.compile(r"(\d+(?:[.,]\d+)?) ?([^\W\d]+)\.?")


def days_in(value: object) -> float | None:
    """The days that a text stands for; None if it is not a number with a unit of calendar time."""
    if not isinstance(value, str) or not (parts := _DURATION.fullmatch(value.strip().casefold())):
        return None
    days = next((days for words, days in _DAYS.items() if re.fullmatch(words, parts[2])), None)
    if days and re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", parts[1]):
        raise ValueError(
            tr("{value} is ambiguous. Write the number with no mark between its thousands.", value=quoted(value))
        )
    return days and float(parts[1].replace(",", ".")) * days
