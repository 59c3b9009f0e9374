"""Dates as people and spreadsheets write them."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import Any

from overhaul.tables.text import quoted
from overhaul.translation import tr

DAY_FIRST, MONTH_FIRST = "day-first", "month-first"

_MANY = 10_000
_ENGLISH = "jan feb mar apr may jun jul aug sep oct nov dec"
_UKRAINIAN = "січ лют бер кві тра чер лип сер вер жов лис гру"
_MONTHS = {name: month for names in (_ENGLISH, _UKRAINIAN) for month, name in enumerate(names.split(), start=1)}
_TIME = re.compile(r"(?:t|,? )(\d{1,2}):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?([ap]m)? ?(?:z|utc|[-+]\d\d:?\d\d)?$")
_DATE = re.compile(r"(\w{1,12})[-./ ]{1,2}(\w{1,12})[-./, ]{1,2}(\d{1,4})(?: ?р\.?)?")


def readings(text: str) -> dict[str, datetime]:
    """The moment that tidy text stands for, under each order of day and month that makes sense of it."""
    if text[4:5] == text[7:8] == "-":
        with suppress(ValueError):
            return dict.fromkeys((DAY_FIRST, MONTH_FIRST), datetime.fromisoformat(text).replace(tzinfo=None))
    text, clock = _split_time(re.sub(r"(?<=\d)(?:st|nd|rd|th)\b", "", text.casefold()))
    parts = _DATE.fullmatch(text) or re.fullmatch(r"((?:19|20)\d\d)(\d\d)(\d\d)", text)
    if not parts:
        return {}
    first, second, third = parts.groups()
    orders = {DAY_FIRST: (third, second, first), MONTH_FIRST: (third, first, second)}
    if len(first) == 4 and first.isdecimal():
        orders = dict.fromkeys(orders, (first, second, third))
    elif not (first + second).isdecimal():
        orders = dict.fromkeys(orders, orders[DAY_FIRST if first.isdecimal() else MONTH_FIRST])
    found = {}
    for order, (year, month, day) in orders.items():
        with suppress(ValueError, OverflowError):
            found[order] = datetime(_year(year), _MONTHS.get(month[:3]) or int(month), int(day)) + clock
    return found


def is_date(value: object) -> bool:
    """Where either a date or a number may stand. Digits alone are a number."""
    return isinstance(value, date) or (isinstance(value, str) and not value.isdecimal() and bool(readings(value)))


def orders_shown(texts: Iterable[str]) -> set[str]:
    """The orders that some of these texts can only be read in."""
    return {order for reading in map(readings, texts) if len(reading) == 1 for order in reading}


def read_date(text: str, order: str | None) -> datetime:
    found = readings(text)
    if not found:
        raise ValueError(tr("{value} is not a date. Write it as 2025-04-23.", value=quoted(text)))
    if order is None and re.match(r"\d+\.", text):
        order = DAY_FIRST  # No country writes the month first with full stops.
    if order in found:
        return found[order]
    if len(set(found.values())) > 1:
        raise ValueError(
            tr(
                "{text} is ambiguous, and its column does not settle it: it is {found:%d %B} with --dates {day_first} "
                "and {other:%d %B} with --dates {month_first}.",
                text=quoted(text),
                found=found[DAY_FIRST],
                day_first=DAY_FIRST,
                other=found[MONTH_FIRST],
                month_first=MONTH_FIRST,
            )
        )
    return next(iter(found.values()))


def split_timestamps(cells: Sequence[Any]) -> tuple[list[str], list[timedelta]] | None:
    """The dates and the times of a long column of texts such as "23.04.2025 14:05". None for any other column."""
    if len(cells) < _MANY or not isinstance(cells[0], str) or ":" not in cells[0] or set(map(type, cells)) != {str}:
        return None
    tails = [cell[10:] for cell in cells]
    clocks = {tail: _split_time(tail.casefold()) for tail in set(tails)}
    if any(rest for rest, _ in clocks.values()):
        return None
    return [cell[:10] for cell in cells], [clocks[tail][1] for tail in tails]


def _split_time(text: str) -> tuple[str, timedelta]:
    if not (time := _TIME.search(text)):
        return text, timedelta()
    hour = int(time[1]) % 12 + 12 * (time[4] == "pm") if time[4] else int(time[1])
    return text[: time.start()], timedelta(hours=hour, minutes=int(time[2]), seconds=int(time[3] or 0))


def _year(digits: str) -> int:
    if len(digits) == 2:
        return datetime.strptime(digits, "%y").year
    if len(digits) != 4:
        raise ValueError(digits)
    return int(digits)
