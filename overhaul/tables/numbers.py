"""How numbers and cells are shown to people."""

import math
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from numbers import Integral, Real
from typing import TypeGuard

from overhaul.tables.table import Cell
from overhaul.translation import day_text, number_text, tr

DIGITS = 4
_PLAIN_FROM, _PLAIN_BELOW = 1e-7, 1e15


def readable(number: float, *, digits: int = DIGITS) -> str:
    """So many significant digits, but all of the whole part: 1,234,567 or 7.579 or 0.007409."""
    if not isinstance(number, float) and isinstance(number, Integral) and abs(number) < 10_000:
        return str(number)  # A count, a year or a schedule's number.
    if not math.isfinite(number):
        return tr("undefined") if math.isnan(number) else tr("infinite")
    if needs_exponent(number):
        return number_text(f"{number:.{digits}g}")
    return number_text(f"{number + 0.0:,.{decimals(number, digits)}f}")


def exact(number: float) -> str:
    """For a figure that the user gave or must act on, such as a visit's usage: nothing is rounded away."""
    return readable(float(number), digits=12)


def with_unit(number: str, unit: str) -> str:
    """24 of the unit "100 km" must not read as "24 100 km"."""
    return f"{number} × {unit}" if unit[:1].isdigit() else f"{number} {unit}".strip()


def rounded(number: float, direction: str, *, digits: int = DIGITS) -> float:
    """Rounded to what `readable` shows, in one of `decimal`'s directions: for a figure that must stay a bound."""
    value = Decimal(f"{number:.12g}")
    places = max(0, digits - 1 - value.adjusted())
    return float(value.scaleb(places).to_integral_value(direction).scaleb(-places))


def needs_exponent(number: float) -> bool:
    return number != 0 and not _PLAIN_FROM <= abs(number) < _PLAIN_BELOW


def decimals(number: float, digits: int = DIGITS) -> int:
    """The decimal places that so many significant digits take, without trailing zeros."""
    mantissa, exponent = f"{abs(number):.{digits - 1}e}".split("e")
    return max(0, len(mantissa.rstrip("0")) - 2 - int(exponent))


def column_decimals(cells: Iterable[Cell]) -> int | None:
    """Decimal places that line up a column of one quantity; None if it also holds text, or its sizes are far apart."""
    values = set(cells) - {None, ""}
    sizes = [abs(cell) for cell in values if is_number(cell) and math.isfinite(cell)]
    if len(sizes) < len(values):
        return None
    sizes = [size for size in sizes if size] or [1]
    least, most = min(sizes), max(sizes)
    if needs_exponent(least) or needs_exponent(most):
        return None
    enough = max(0, DIGITS - 1 - math.floor(math.log10(most)), DIGITS - 2 - math.floor(math.log10(least)))
    needed = 0
    for size in sizes:
        if (needed := max(needed, decimals(size, 12))) > max(enough, 2):
            break
    if needed <= 2:  # Such as usages and prices, which are better shown exactly.
        return needed
    return None if most > 1000 * least else min(enough, needed)


def is_number(cell: Cell) -> TypeGuard[float]:
    # The check against `Real` is slow, so the usual types come first.
    return type(cell) in (float, int) or (not isinstance(cell, (str, bool)) and isinstance(cell, Real))


def cell_text(cell: Cell) -> str:
    if isinstance(cell, bool):
        return tr("yes") if cell else tr("no")
    if is_number(cell):
        return readable(cell)
    if isinstance(cell, date):
        return day_text(cell)
    return "" if cell is None else str(cell)


def column_texts(cells: Sequence[Cell]) -> list[str]:
    """A column as text, with its decimal points in line where it holds one quantity."""
    if not any(isinstance(cell, float) for cell in cells) or (places := column_decimals(cells)) is None:
        return [cell_text(cell) for cell in cells]
    return [number_text(f"{cell + 0.0:,.{places}f}") if is_number(cell) else "" for cell in cells]
