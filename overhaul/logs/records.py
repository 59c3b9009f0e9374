"""A log that has been read: an array for each role, with a value for each row."""

from dataclasses import dataclass, field, fields, replace
from datetime import datetime, timedelta
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from overhaul.arrays import Bools, Floats, Ints
from overhaul.errors import Fault
from overhaul.logs.events import REPAIR, RUNNING
from overhaul.logs.labels import BLANK, Labels
from overhaul.tables.limits import MAX_FAULTS
from overhaul.tables.numbers import exact
from overhaul.tables.typed import TypedTable
from overhaul.translation import day_text

_DAY = timedelta(days=1)
_MANY_ROWS = 20_000
_AS_DATES = {"age": "date", "entry_age": "entry_date", "last_ok_age": "last_ok_date"}


class Windows(NamedTuple):
    """The span over which each asset was observed. Each array has a value for each asset."""

    entry: Floats  # Its age when observation began.
    end: Floats
    is_known: Bools  # Whether every renewal since new is in the log.
    last_day: Floats  # That of `end`; NaN without dates, as is the next.
    daily_usage: Floats
    starts_at_first_row: bool = False  # Then that row is no evidence: it is what began the observation.


@dataclass(frozen=True)
class Records:
    table: TypedTable
    index: Ints  # Each row's place in `table`.
    day: Floats  # NaN where it is not given, as in the next four.
    age: Floats
    entry_age: Floats
    last_ok_age: Floats
    origin: Floats  # The day of entering service.
    event: Ints
    count: Floats
    element: Labels
    mode: Labels
    asset: Labels
    kind: Labels  # Of a planned repair. Its name is "" if the log says only that it was planned.
    unit: str = ""
    is_dated: bool = False  # Whether the ages are days, counted between dates.
    knows_ages: bool = True  # If not, ages count from the log's first day.
    shares_meter: bool = True  # Whether all of an asset's elements age by one meter. If not, each is an asset here.
    on_failure: str = "minimal"
    windows: Windows | None = None
    notes: tuple[str, ...] = field(default=())  # What was concluded from the evidence, in sentences.

    def take(self, rows: np.ndarray) -> "Records":
        values = {about.name: getattr(self, about.name) for about in fields(self)}
        arrays: dict[str, Any] = {name: value[rows] for name, value in values.items() if isinstance(value, np.ndarray)}
        arrays |= {name: value.take(rows) for name, value in values.items() if isinstance(value, Labels)}
        return replace(self, **arrays)

    def noting(self, note: str, **changes: Any) -> "Records":
        return replace(self, notes=(*self.notes, note), **changes)

    def in_units_of(self, size: float) -> "Records":
        scaled: dict[str, Any] = {name: getattr(self, name) / size for name in _AS_DATES}
        if old := self.windows:
            scaled["windows"] = old._replace(entry=old.entry / size, end=old.end / size)
        return replace(self, **scaled)

    @cached_property
    def series(self) -> Ints:
        """A number for each pair of an asset and an element."""
        return (self.asset.codes + 1) * (len(self.element.names) + 1) + self.element.codes + 1

    @cached_property
    def has_histories(self) -> bool:
        """Where no asset has a second row, the column holds only the serial numbers of separate lives."""
        return bool((self.event == REPAIR).any() or (self.asset.counts() > 1).any())

    @cached_property
    def closes_elements(self) -> bool:
        return bool(((self.event == RUNNING) & (self.element.codes != BLANK)).any())

    @cached_property
    def has_days(self) -> bool:
        return not np.isnan(self.day).all()

    @cached_property
    def first_day(self) -> float:
        return float(np.nanmin(self.day))

    @property
    def is_large(self) -> bool:
        """Whether slow laws should wait until the quick ones fit badly."""
        return len(self.age) > _MANY_ROWS

    def asset_name(self, row: int) -> str:
        return self.asset.names[code] if (code := self.asset.codes[row]) != BLANK else ""

    def row_number(self, row: int) -> int:
        """As the user sees it in the file."""
        return self.table.fault("", int(self.index[row])).row or 0

    def fault(self, message: str, row: int, column: str) -> Fault:
        return self.table.fault(message, int(self.index[row]), self._column(column))

    def faults(self, rows: Ints | Bools, column: str, message: str) -> list[Fault]:
        """A fault for each of `rows`, unless its cell has one. The message may hold {cell} and {asset}."""
        chosen = (np.flatnonzero(rows) if rows.dtype == bool else np.sort(rows))[: MAX_FAULTS + 1].tolist()
        cells = self.table[self._column(column)] if chosen else []
        taken = {(fault.row, fault.cell, fault.field) for fault in self.table.faults}
        faults = (
            self.fault(
                message.format(cell=_shown(cells[self.index[row]]), asset=repr(self.asset_name(row))), row, column
            )
            for row in chosen
        )
        return [fault for fault in faults if (fault.row, fault.cell, fault.field) not in taken]

    def _column(self, name: str) -> str:
        return _AS_DATES.get(name, name) if self.is_dated else name


def day_number(moment: datetime) -> float:
    # A DataFrame's dates are pandas' own, and under pandas 2 they cannot reach back to datetime.min.
    return (datetime.combine(moment.date(), moment.time()) - datetime.min) / _DAY


def date_of(day: float) -> datetime:
    return datetime.min + timedelta(days=int(day))


def shown_day(day: float) -> str:
    return day_text(date_of(day).date())


def _shown(cell: Any) -> str:
    return exact(cell) if isinstance(cell, float) else str(cell).removesuffix(" 00:00:00")
