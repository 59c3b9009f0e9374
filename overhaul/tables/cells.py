"""The cells of a column as values of its kind. Each distinct cell is read once, so long columns are quick."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cached_property
from numbers import Real
from typing import Any

from overhaul.errors import suggestion
from overhaul.tables.clock_hours import clock_hours
from overhaul.tables.columns import NUMERIC, Column
from overhaul.tables.dates import is_date, orders_shown, read_date, split_timestamps
from overhaul.tables.durations import days_in
from overhaul.tables.numerals import MARKS, marks_shown, read_number, read_regular
from overhaul.tables.options import ReadOptions
from overhaul.tables.sheet import Sheet, Unreadable
from overhaul.tables.text import folded, quoted, tidy_text
from overhaul.tables.units import Unit
from overhaul.tables.workbook_errors import error_reason
from overhaul.translation import tr

_YES = "yes y true t 1 так т да істина истина x х × + v ✓ ✔ ☑ • ● *"
_NO = "no n false f 0 ні н нет хибність ложь - – — ☐"
_FLAGS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)
_DATED = ("date", "moment")
_DASHES = ("-", "–", "—")
_ERROR = re.compile(
    r"#(?:N/A|Н/Д|NAME\?|ИМЯ\?|(?:DIV/0|ДЕЛ/0|VALUE|ЗНАЧ|REF|ССЫЛКА|NUM|ЧИСЛО|NULL|SPILL|CALC)!)|Err:5\d\d"
)
_GUARD = re.compile(r"^'(?= ?[-=+@'])")  # What `csv_writer` puts before text that looks like a formula.


@dataclass(frozen=True)
class Misread:
    """Stands for a cell that could not be read."""

    reason: str


def text_of(cell: Any) -> str:
    if isinstance(cell, str):
        return tidy_text(cell)
    if isinstance(cell, float):
        return repr(float(cell)).removesuffix(".0")
    return str(cell).lower() if isinstance(cell, bool) else str(cell)


def unguarded(cell: Any, sheet: Sheet) -> str:
    return _GUARD.sub("", text_of(cell)) if sheet.delimiter else text_of(cell)


class CellReader:
    """Reads the columns of one table. What a cell leaves open is settled by the options, its column or the table."""

    def __init__(self, sheet: Sheet, options: ReadOptions, columns: Sequence[tuple[Column, Sequence[Any]]]) -> None:
        self.sheet, self.options, self.columns = sheet, options, columns

    def read(self, column: Column, cells: Sequence[Any], unit: str = "") -> list[Any]:
        """A value, None or a `Misread` for each cell."""
        in_percent = column.kind == "share" and unit == "%"
        kinds = set(map(type, cells))
        if column.kind in ("number", "share") and not in_percent and (numbers := self._plain_numbers(cells, kinds)):
            return numbers
        if column.kind == "date" and (split := split_timestamps(cells)):  # Far fewer days than moments need reading.
            days = CellReader(self.sheet, self.options, [(column, split[0])]).read(column, split[0])
            if set(map(type, days)) <= {datetime, type(None)}:
                return [day and day + clock for day, clock in zip(days, split[1], strict=True)]
        convert = self._converter(column, cells, in_percent)
        if column.kind == "number" and _holds_hours(column, unit):
            convert = _or_clock(convert)
        # Other kinds may be unhashable, and True is equal to 1.
        if kinds <= {str, float, int, date, datetime} or kinds <= {str, bool}:
            known = {cell: self._value(convert, column, cell) for cell in set(cells)}
            return list(map(known.__getitem__, cells))
        return [self._value(convert, column, cell) for cell in cells]

    def _plain_numbers(self, cells: Sequence[Any], kinds: set[type]) -> list[float | None] | None:
        """The short way, for a column with nothing unusual in it."""
        if kinds == {float}:
            return list(cells) if math.isfinite(sum(cells)) else None
        if kinds != {str}:
            return None
        if mark := MARKS.get(self.options.decimal or ""):
            return read_regular(cells, mark, is_certain=True)
        return read_regular(cells, ".", is_certain=self._has_points) or read_regular(cells, ",", is_certain=False)

    def _value(self, convert: Callable[[Any], Any], column: Column, cell: Any) -> Any:
        if isinstance(cell, Unreadable):
            return Misread(cell.reason)
        if isinstance(cell, str):
            cell = unguarded(cell, self.sheet)
            if not cell or (cell in _DASHES and column.kind in (*NUMERIC, "date")):
                return None
            if _ERROR.fullmatch(cell):
                return Misread(error_reason(cell))
        try:
            return convert(cell)
        except (ValueError, OverflowError) as error:
            return Misread(str(error))

    def _converter(self, column: Column, cells: Sequence[Any], in_percent: bool) -> Callable[[Any], Any]:
        if column.choices:
            return _chooser(column)
        order = (self.options.dates or _only(self._orders)) if column.kind in _DATED else None
        if column.kind == "date":
            return lambda cell: _date(cell, order)
        if column.kind not in NUMERIC:
            return {"text": _text, "flag": _flag, "list": _names}.get(column.kind, lambda cell: cell)
        mark = MARKS.get(self.options.decimal or "") or _only(marks_shown(_texts(cells)))
        likely = None if mark else "." if self._has_points else _only(self._marks)

        def number(cell: Any) -> float:
            return read_number(cell, mark, likely) if isinstance(cell, str) else _stored_number(cell)

        if column.kind == "moment":
            return lambda cell: _date(cell, order) if is_date(cell) else number(cell)
        if column.kind == "duration":
            return lambda cell: number(cell) if days_in(cell) is None else cell
        if column.kind == "numbers":
            return lambda cell: [number(item) for item in _items(cell)]
        return _percent_reader(number, cells) if in_percent else number

    @property
    def _has_points(self) -> bool:
        """Whether the format itself implies decimal points."""
        return self.sheet.keyed or self.sheet.delimiter == ","

    @cached_property
    def _marks(self) -> set[str]:
        numeric = (cells for column, cells in self.columns if column.kind in NUMERIC)
        return marks_shown(text for cells in numeric for text in _texts(cells))

    @cached_property
    def _orders(self) -> set[str]:
        dated = (cells for column, cells in self.columns if column.kind in _DATED)
        return orders_shown(text for cells in dated for text in _texts((split_timestamps(cells) or [cells])[0]))


def _holds_hours(column: Column, unit: str) -> bool:
    if measure := Unit.of(unit).measure:
        return measure == "hours"
    return column.may_be_hours or bool(re.search(r"(?:^|_)(?:hours|time)(?:_per_day)?$", column.name))


def _or_clock(number: Callable[[Any], float]) -> Callable[[Any], float]:
    return lambda cell: number(cell) if (hours := clock_hours(cell)) is None else hours


def _texts(cells: Iterable[Any]) -> Iterable[str]:
    return (item for cell in {cell for cell in cells if isinstance(cell, str)} for item in _items(tidy_text(cell)))


def _only(found: set[str]) -> str | None:
    return next(iter(found)) if len(found) == 1 else None


def _items(cell: Any) -> list[Any]:
    if isinstance(cell, str):
        return [item for item in map(str.strip, cell.split("|")) if item]
    return list(cell) if isinstance(cell, list | tuple | set | frozenset) else [cell]


def _text(cell: Any) -> str:
    if isinstance(cell, list | dict):
        raise ValueError(tr("{cell} is not text.", cell=quoted(cell)))
    return text_of(cell)


def _names(cell: Any) -> list[str]:
    return [_text(item) for item in _items(cell)]


def _flag(cell: Any) -> bool:
    if (flag := _FLAGS.get(re.sub(r"[.,]0+$", "", text_of(cell).casefold()))) is None:
        raise ValueError(tr("{cell} is neither yes nor no.", cell=quoted(cell)))
    return flag


def _stored_number(cell: Any) -> float:
    if isinstance(cell, date | time | timedelta):
        raise ValueError(
            tr("{cell} is a date or a time, not a number. Format the cell as a number and type it again.", cell=cell)
        )
    if isinstance(cell, bool) or not isinstance(cell, Real) or not math.isfinite(cell):
        raise ValueError(tr("{value} is not a number.", value=quoted(cell)))
    return float(cell)


def _percent_reader(number: Callable[[Any], float], cells: Sequence[Any]) -> Callable[[Any], float]:
    """Under a heading that says %, 50 is a half. But so is the 0.5 that a cell formatted as 50% holds."""
    largest = 0.0
    for cell in cells:
        with suppress(ValueError):
            largest = max(largest, number(tidy_text(cell) if isinstance(cell, str) else cell))

    def share(cell: Any) -> float:
        value = number(cell)
        if "%" in str(cell) or not value:
            return value
        if largest <= 1:
            raise ValueError(
                tr(
                    "{cell} under a heading with % is ambiguous: it may be {value:g}% or {other:g}%. Take the % out "
                    "of the heading, and give each value as a fraction or with its own %.",
                    cell=quoted(cell),
                    value=value,
                    other=100 * value,
                )
            )
        return value / 100

    return share


def _date(cell: Any, order: str | None) -> datetime:
    if isinstance(cell, datetime):
        return cell.replace(tzinfo=None)
    if re.fullmatch(r"[2-6]\d{4}(?:[.,]\d+)?", text_of(cell)):  # A spreadsheet's count of days, with its format lost.
        return datetime(1899, 12, 30) + timedelta(days=float(text_of(cell).replace(",", ".")))
    return datetime.combine(cell, time()) if isinstance(cell, date) else read_date(text_of(cell), order)


def _chooser(column: Column) -> Callable[[Any], str]:
    words = {_word(word): value for value, others in column.choices.items() for word in (*others, value)}

    def choose(cell: Any) -> str:
        if (value := words.get(_word(text_of(cell)))) is None:
            known = ", ".join(column.choices)
            raise ValueError(
                tr(
                    "{value} is not one of: {choices}.{hint}",
                    value=quoted(cell),
                    choices=known,
                    hint=suggestion(text_of(cell), column.choices),
                )
            )
        return value

    return choose


def _word(text: str) -> str:
    """Folded, unless it is a number: -1 and 0.1 are not 1 and 01."""
    return re.sub(r"[.,]0+$", "", text) if re.fullmatch(r"[-+\d.,]+", text) else folded(text)
