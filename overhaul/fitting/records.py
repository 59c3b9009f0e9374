"""Reading a failure log into arrays, and refusing the rows that cannot be right."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any, NamedTuple

import numpy as np

from overhaul.arrays import Bools, Floats, Ints
from overhaul.errors import Fault
from overhaul.fitting.columns import COLUMNS, DATE_COLUMNS, UNIT_HEADINGS
from overhaul.problems.files.synonyms import SHEETS
from overhaul.tables.limits import MAX_FAULTS
from overhaul.tables.numbers import exact
from overhaul.tables.options import NO_OPTIONS, ReadOptions
from overhaul.tables.reading import read_table
from overhaul.tables.text import name_key
from overhaul.tables.typed import TypedTable

# Events at one age are taken in this order: a failure found at a planned repair came before it.
FAILURE, REPAIR, RUNNING = 0, 1, 2
BLANK = -1
_EVENTS = {"failure": FAILURE, "repair": REPAIR, "running": RUNNING, None: BLANK}
_LEAST_AGE, _GREATEST_AGE, _GREATEST_COUNT = 1e-50, 1e50, 1e9


class Labels(NamedTuple):
    """A column of names. `codes` has a position in `names`, or BLANK, for each row."""

    codes: Ints
    names: list[str]

    @classmethod
    def of(cls, cells: list[str | None]) -> "Labels":
        """Names that differ only in how they were typed are one name."""
        names, code_of, by_key = list[str](), dict[str | None, int]({None: BLANK}), dict[str, int]()
        for cell in filter(None, dict.fromkeys(cells)):
            code_of[cell] = by_key.setdefault(name_key(cell), len(names))
            if code_of[cell] == len(names):
                names.append(cell)
        return cls(np.fromiter(map(code_of.__getitem__, cells), np.int64, len(cells)), names)


@dataclass(frozen=True)
class Records:
    table: TypedTable
    age: Floats
    entry_age: Floats  # NaN where it is not given.
    origin: Floats  # The day of entering service; NaN where ages are given.
    event: Ints
    count: Floats
    element: Labels
    mode: Labels
    asset: Labels

    @property
    def is_dated(self) -> bool:
        """Whether the ages are days, counted between dates."""
        return "age" not in self.table

    @property
    def unit(self) -> str:
        if self.is_dated:
            return "days"
        heading = self.table.headers["age"].casefold()
        return self.table.units["age"] or (heading if heading in UNIT_HEADINGS else "")

    def in_units_of(self, size: float) -> "Records":
        return replace(self, age=self.age / size, entry_age=self.entry_age / size)

    def faults(self, rows: Ints | Bools, column: str, message: str) -> list[Fault]:
        """A fault for each of `rows`, unless the cell has one already. `{}` in the message stands for the cell."""
        if self.is_dated:
            column = {"age": "date", "entry_age": "entry_date"}.get(column, column)
        return _faults(self.table, rows, column, message)


def read_records(source: Any, options: ReadOptions = NO_OPTIONS) -> Records:
    """`source` is a path, a sheet, a list of rows or a DataFrame."""
    table = read_table(source, COLUMNS, options, name="records", synonyms=SHEETS["records"])
    if "age" in table:  # Then the dates are there for people only.
        table.faults = [fault for fault in table.faults if fault.field not in DATE_COLUMNS]
    if not len(table):
        table.check(table.fault("there are no records in it."))
    asset = Labels.of(table["asset"])
    age, entry_age, origin = _ages(table) if "age" in table else _days(table, asset)
    count = np.nan_to_num(table.numbers("count"), nan=1.0)
    element, mode = Labels.of(table["element"]), Labels.of(table["mode"])
    records = Records(table, age, entry_age, origin, _events(table), count, element, mode, asset)
    table.check(*_row_faults(records))
    return records


def _ages(table: TypedTable) -> tuple[Floats, Floats, Floats]:
    age, entry_age = table.numbers("age"), table.numbers("entry_age")
    table.faults += _faults(table, np.isnan(age), "age", "an age is needed here.")
    for name, values in (("age", age), ("entry_age", entry_age)):
        table.faults += _faults(table, values < 0, name, "{} is negative, and an age cannot be.")
        extreme = (values > _GREATEST_AGE) | ((values > 0) & (values < _LEAST_AGE))
        table.faults += _faults(table, extreme, name, "{} is too large or too small to be an age. Use another unit.")
    if "entry_date" in table and "entry_age" not in table:
        table.faults.append(table.fault("beside 'age', give 'entry_age' in place of this date.", name="entry_date"))
    return age, entry_age, np.full(len(table), np.nan)


def _days(table: TypedTable, asset: Labels) -> tuple[Floats, Floats, Floats]:
    if "date" not in table or "in_service" not in table:
        table.faults.append(table.fault("a column 'age' is needed, or else both 'date' and 'in_service'."))
        return (np.full(len(table), np.nan),) * 3
    if "entry_age" in table:
        table.faults.append(table.fault("beside dates, give 'entry_date' in place of this age.", name="entry_age"))
    date, in_service, entry_date = (_day_numbers(table[name]) for name in DATE_COLUMNS)
    in_service = _in_service_of_assets(in_service, asset)
    table.faults += [
        *_faults(table, np.isnan(date), "date", "a date is needed here: that of the event, or of the last look."),
        *_faults(table, np.isnan(in_service), "in_service", "the date of entering service is needed here."),
        *_faults(table, date < in_service, "date", "{} is before the date of entering service."),
    ]
    return date - in_service, np.maximum(entry_date - in_service, 0), in_service


def _day_numbers(dates: list[Any]) -> Floats:
    days = {date: (date - datetime.min) / timedelta(days=1) for date in filter(None, set(dates))}
    return np.array(list(map(days.get, dates)), dtype=float)


def _in_service_of_assets(in_service: Floats, asset: Labels) -> Floats:
    """The date need be on only one of an asset's rows, unless they have several."""
    first, last = np.full((2, len(asset.names) + 1), np.nan)
    np.fmin.at(first, asset.codes, in_service)
    np.fmax.at(last, asset.codes, in_service)
    is_plain = (first == last)[asset.codes] & (asset.codes != BLANK)
    return np.where(is_plain, first[asset.codes], in_service)


def _events(table: TypedTable) -> Ints:
    if "event" in table:
        column, events = "event", [_EVENTS[word] for word in table["event"]]
    elif "censored" in table:
        column, events = "censored", [{True: RUNNING, False: FAILURE, None: BLANK}[flag] for flag in table["censored"]]
    else:
        table.faults.append(table.fault("a column 'event' is needed: F for a failure, S for a part still running."))
        return np.full(len(table), BLANK)
    table.faults += _faults(table, np.equal(events, BLANK), column, "say whether this is a failure or not.")
    return np.array(events)


def _row_faults(records: Records) -> list[Fault]:
    count, event, is_loose = records.count, records.event, records.asset.codes == BLANK
    odd_count = (count < 0) | (count % 1 != 0) | (count > _GREATEST_COUNT)
    late = (records.entry_age > records.age) & (records.age >= 0) & (event != REPAIR)
    unnamed = (records.element.codes == BLANK) & ((event == FAILURE) | is_loose) & bool(records.element.names)
    return [
        *records.faults(odd_count, "count", "{} is not a whole number from 0 to a thousand million."),
        *records.faults(late, "entry_age", "observation cannot begin at {}, after this row's event."),
        *records.faults((event == REPAIR) & is_loose, "event", "a planned repair needs an 'asset' to belong to."),
        *records.faults(unnamed, "element", "the element's name is needed here."),
    ]


def _faults(table: TypedTable, rows: Ints | Bools, column: str, message: str) -> list[Fault]:
    indices = (np.flatnonzero(rows) if rows.dtype == bool else np.sort(rows))[: MAX_FAULTS + 1].tolist()
    cells = table[column] if indices else []
    taken = {(fault.row, fault.cell, fault.field) for fault in table.faults}
    faults = (table.fault(message.replace("{}", _shown(cells[index])), index, column) for index in indices)
    return [fault for fault in faults if (fault.row, fault.cell, fault.field) not in taken]


def _shown(cell: Any) -> str:
    return exact(cell) if isinstance(cell, float) else str(cell).removesuffix(" 00:00:00")
