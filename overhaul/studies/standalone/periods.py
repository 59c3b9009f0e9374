"""A table of the user's own columns, with a row for each period or depot."""

import warnings
from collections.abc import Collection, Iterable
from itertools import compress, islice
from typing import Annotated, Any

import numpy as np

from overhaul.arrays import Floats
from overhaul.errors import Fault, InputError, InputWarning, suggestion
from overhaul.studies.standalone.inputs import Label, StudyInput, up_to
from overhaul.tables.cells import text_of
from overhaul.tables.columns import Column
from overhaul.tables.limits import MAX_FAULTS
from overhaul.tables.numerals import readings
from overhaul.tables.options import NO_OPTIONS, ReadOptions
from overhaul.tables.reading import read_table
from overhaul.tables.sheet import is_blank
from overhaul.tables.text import folded, quoted
from overhaul.tables.typed import TypedTable

MOST_COLUMNS = 500
_MOST_CELLS = 100_000  # Each is written again, up to four times, in the answer's workbook.
_LABELS = {
    folded(word)
    for word in ("year", "quarter", "month", "period", "depot", "рік", "квартал", "місяць", "період", "депо")
}

Names = Annotated[tuple[Label, ...], up_to(MOST_COLUMNS, optional=True)]


class PeriodsInput(StudyInput):
    ignore: Names = ()
    rows: Annotated[tuple[dict[str, Any], ...], up_to()]


def read_periods(source: Any, ignore: Collection[str], options: ReadOptions = NO_OPTIONS) -> TypedTable:
    """The column that names the rows is put first. The others are read as numbers, but for those in `ignore`."""
    with warnings.catch_warnings(action="ignore"):  # The second reading gives them again.
        raw = read_table(source, [], options, name="rows", others="raw")
    headings, sheet = raw.others, raw.sheet
    if not 2 <= len(headings) <= MOST_COLUMNS:
        message = f"it needs 2 to {MOST_COLUMNS} columns, the first naming the rows, and has {len(headings)}."
        raise InputError(sheet.fault(message))
    if (cells := len(raw.rows) * len(headings)) > _MOST_CELLS:
        raise InputError(sheet.fault(f"it has {cells:,} cells, and the limit is {_MOST_CELLS:,}."))
    left = zip(
        sheet.rows[raw.header_row][: raw.positions[headings[0]]],
        sheet.rows[raw.rows[0]] if raw.rows else (),
        strict=False,
    )
    if any(is_blank(heading) and not is_blank(cell) for heading, cell in left):
        raise InputError(sheet.fault("the column that names the rows needs a heading, such as year.", raw.header_row))
    label = _label(raw)
    columns = [Column(name, "text" if name in ignore else "number") for name in headings if name != label]
    table = read_table(sheet, [Column(label, required=True), *columns], options, name="rows")
    table.values = {label: table[label], **table.values}
    return table


def _label(raw: TypedTable) -> str:
    """The first column, unless that holds numbers and another is headed `year` or the like."""
    first = raw.others[0]
    numeric = all(readings(text_of(cell)) for cell in raw[first][:10])
    return next((name for name in raw.others if numeric and folded(name) in _LABELS), first)


class Periods:
    """Hands out the columns of a table, and gathers what is wrong with them until `check` is called."""

    def __init__(self, given: PeriodsInput) -> None:
        self._table = read_periods(given.rows, given.ignore)
        self._table.check()
        self.label, *self.columns = self._table.values
        self.labels: list[str] = self._table[self.label]
        if len(set(self.labels)) < len(self.labels):
            message = f"the column {quoted(self.label)} is taken to name the rows, but its values repeat."
            warnings.warn(message, InputWarning, stacklevel=1)
        self._faults: list[Fault] = []
        self.expect(given.ignore, "ignore")
        self.columns = [name for name in self.columns if name not in given.ignore]

    def expect(self, names: Iterable[str], setting: str) -> None:
        for name in names:
            if name not in self.columns:
                message = f"{quoted(name)} is not a column of numbers in the table.{suggestion(name, self.columns)}"
                self._faults.append(Fault(message, field=setting))

    def numbers(self, name: str, *, gaps: bool = False) -> Floats:
        """With `gaps`, an empty cell is NaN."""
        numbers = self._table.numbers(name)
        if name in self.columns and not gaps:
            self.refuse_rows(name, np.isnan(numbers), "is empty. Fill it in, or leave the row out.")
        return numbers

    def refuse_rows(self, name: str, wrong: Iterable[bool], reason: str) -> None:
        for label in islice(compress(self.labels, wrong), MAX_FAULTS + 1):
            self.refuse(name, f"the cell for {quoted(label)} {reason}")

    def refuse(self, name: str | None, message: str) -> None:
        self._faults.append(Fault(message, table="rows", field=name))

    def check(self) -> None:
        self._table.check(*self._faults)
