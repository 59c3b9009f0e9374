"""Numbers as people and spreadsheets write them."""

import math
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from overhaul.tables.text import quoted
from overhaul.translation import tr

_CURRENCIES = ("$", "€", "£", "₴", "грн.", "грн", "UAH", "USD", "EUR")
_CURRENCY = "|".join(map(re.escape, _CURRENCIES))
_NUMBER = re.compile(
    rf"(?P<sign>[-+]?)(?:(?:{_CURRENCY}) ?)?(?P<digits>[0-9.,][0-9., '’]{{0,400}}?)(?P<exponent>[eE][-+]?[0-9]{{1,3}})?"
    rf" ?(?:(?P<percent>%)|{_CURRENCY})?"
)
_MINUS_SIGNS = str.maketrans("−–", "--")
_WRITINGS = {
    mark: re.compile(rf"(?:[0-9]*|[1-9][0-9]{{0,2}}([{other} '’])[0-9]{{3}}(?:\1[0-9]{{3}})*)(?:[{mark}][0-9]*)?")
    for mark, other in (".,", ",.")
}
MARKS = {"point": ".", "comma": ","}


def readings(text: str) -> dict[str, float]:
    """The number that tidy text stands for, under each decimal mark that makes sense of it."""
    parts = _NUMBER.fullmatch(text.translate(_MINUS_SIGNS))
    if not parts or not re.search("[0-9]", parts["digits"]):
        return {}
    found = {}
    for mark, writing in _WRITINGS.items():
        if writing.fullmatch(parts["digits"]):
            digits = re.sub(f"[^0-9{mark}]", "", parts["digits"]).replace(mark, ".")
            number = Decimal(parts["sign"] + digits + (parts["exponent"] or ""))
            found[mark] = float(number / 100 if parts["percent"] else number)
    return {".": found["."]} if parts["exponent"] and "." in parts["digits"] and "." in found else found


def read_regular(texts: Sequence[str], mark: str, *, is_certain: bool) -> list[float | None] | None:
    """A whole column at once, if it holds nothing but plain numbers with this decimal mark, and empty cells.

    Unless the mark `is_certain`, some number must show it.
    """
    if any("." in text or "," in text for text in texts[:20] if mark not in text):
        return None
    joined = "\n".join(texts).replace("\xa0", " ").replace("\u202f", " ") + "\n"
    number = rf"-?(?:[1-9][0-9]{{0,2}}(?: [0-9]{{3}})++|[0-9]{{1,30}}+)(?:[{mark}][0-9]++)?(?:[eE][-+]?[0-9][0-9]?)?"
    # With nothing but digits and the mark, `float` itself finds what is amiss, and far sooner.
    is_simple = joined.isascii() and not joined.encode().translate(None, f"0123456789\n{mark}".encode())
    if joined.count("\n") != len(texts) or not (is_simple or re.fullmatch(rf"(?:(?:{number})?\n)*+", joined)):
        return None
    if mark in joined and not is_certain and not re.search(rf"[{mark}](?![0-9]{{3}}\b)", joined):
        return None
    plain = joined.replace(" ", "").replace(",", ".")[:-1].split("\n") if " " in joined or "," in joined else texts
    try:
        numbers: list[Any] = (
            [float(text) if text else None for text in plain] if "\n\n" in f"\n{joined}" else [*map(float, plain)]
        )
    except ValueError:
        return None
    return None if math.inf in numbers else numbers


def marks_shown(texts: Iterable[str]) -> set[str]:
    """The decimal marks that some of these texts can only be read with."""
    found = (readings(text) for text in texts if "," in text or "." in text)
    return {mark for reading in found if len(reading) == 1 for mark in reading}


def currencies_shown(cells: Sequence[Any]) -> list[str]:
    try:
        text = "\n".join(cells)
    except TypeError:
        text = "\n".join([cell for cell in cells if isinstance(cell, str)])
    return [sign for sign in _CURRENCIES if sign in text]


def read_number(text: str, mark: str | None, likely: str | None = None) -> float:
    """`mark` settles any number that can be read in two ways; `likely` only one that is written with it."""
    found = readings(text)
    if not found:
        raise ValueError(tr("{value} is not a number.", value=quoted(text)))
    if len(set(found.values())) == 1:
        number = next(iter(found.values()))
    elif mark or (likely and likely in text):
        number = found[mark or likely or ""]
    else:
        raise ValueError(
            tr(
                "{text} is ambiguous, and its column does not settle it: it is {found:.12g} with --decimal point and "
                "{other:.12g} with --decimal comma.",
                text=quoted(text),
                found=found["."],
                other=found[","],
            )
        )
    if not math.isfinite(number):
        raise ValueError(tr("{text} is too large a number.", text=quoted(text)))
    return number
