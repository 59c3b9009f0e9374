"""Where in a sheet its table is: below which header, and in which rows."""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from operator import itemgetter
from typing import Any

from overhaul.errors import Fault, InputWarning
from overhaul.tables.cells import text_of
from overhaul.tables.columns import Headings, is_unit
from overhaul.tables.flat_rows import FlatRows
from overhaul.tables.numerals import readings
from overhaul.tables.sheet import Sheet, is_blank
from overhaul.tables.text import folded
from overhaul.translation import tr

_TITLE_ROWS = 30
_TOTALS = ("total", "totals", "grandtotal", "разом", "всього", "усього")


def warn(fault: Fault) -> None:
    warnings.warn(str(fault), InputWarning, stacklevel=2)


def top_rows(sheet: Sheet) -> Iterator[tuple[int, dict[int, str]]]:
    """The first rows that are not empty, each as the text of its filled cells by position."""
    filled = ((index, _filled(row)) for index, row in enumerate(sheet.rows) if row.count("") < len(row))
    return islice(((index, cells) for index, cells in filled if cells), _TITLE_ROWS)


def find_header(sheet: Sheet, headings: Headings) -> tuple[int, int]:
    """The row that names the most known columns, and how many. A title is told from it by being narrow."""
    rows = dict(top_rows(sheet))
    if not rows:
        return 0, 0
    scores = {
        index: len({c.name for text in cells.values() if (c := headings.find(text)[0])})
        for index, cells in rows.items()
    }
    if sheet.keyed:
        return 0, scores.get(0, 0)
    widest = max(map(len, rows.values()))
    wide = {index for index, cells in rows.items() if 2 * len(cells) > widest}
    best = max(rows, key=lambda index: (scores[index], index in wide))
    return best if scores[best] else min(wide), scores[best]


class Body:
    """The rows below a header, or else the given `rows`."""

    def __init__(self, sheet: Sheet, header_row: int, rows: Sequence[int] | None = None) -> None:
        self.sheet, self.header_row, self.header = sheet, header_row, sheet.rows[header_row]
        self.rows = range(header_row + 1, len(sheet.rows)) if rows is None else rows
        self._flat = sheet.rows if isinstance(sheet.rows, FlatRows) else None
        self._cells = [] if self._flat else [sheet.rows[row] for row in self.rows]
        self.width = max(len(self.header), max(map(len, self._cells), default=0))

    def take_units(self, numeric: set[int]) -> dict[int, str]:
        """Take out a row of units just below the header, and give them by position. One is over a `numeric` column."""
        units = _filled(self._row(0)) if self.rows and not self.sheet.keyed else {}
        if numeric.isdisjoint(units) or not all(map(is_unit, units.values())) or len(self.rows) == 1:
            return {}
        self.keep(range(1, len(self.rows)))
        return {position: unit.strip("()[]") for position, unit in units.items()}

    def column(self, position: int) -> list[Any]:
        if self._flat:
            return self._flat.column(position, self.rows)
        try:
            return list(map(itemgetter(position), self._cells))
        except IndexError:
            return [row[position] if position < len(row) else "" for row in self._cells]

    def sample(self, position: int, size: int) -> list[Any]:
        """About `size` cells from the top of a column, and as many from all along it."""
        indices = range(len(self.rows))
        rows = map(self._row, (*indices[:size], *indices[size :: len(indices) // size + 1]))
        return [row[position] if position < len(row) else "" for row in rows]

    def first_filled(self, position: int) -> int | None:
        return next(
            (row for row, cell in zip(self.rows, self.column(position), strict=True) if not is_blank(cell)), None
        )

    def keep_data(self, positions: Iterable[int]) -> None:
        """Drop the rows that hold no data in these columns: empty ones, the header over again, and a closing total."""
        if self.sheet.keyed:
            return
        unsure: Sequence[int] = range(len(self.rows))
        positions = sorted(positions)
        for position in sorted(positions, key=lambda position: len(set(map(str, self.sample(position, 100))))):
            cells = self.column(position)  # Those with few distinct cells are the quickest to look through.
            texts = {cell for cell in cells if isinstance(cell, str)}
            blanks = filter(is_blank, (text for text in texts if not text[:1].isalnum()))
            nothing = [cell for cell in (*self.header[position : position + 1], *blanks) if cell in texts]
            if not nothing or not (unsure := [index for index in unsure if cells[index] in nothing]):
                unsure = ()
                break
        if dropped := {index for index in unsure if self._is_filler(self._row(index), positions)}:
            self.keep([index for index in range(len(self.rows)) if index not in dropped])
        if len(self.rows) > 2 and self.sheet.turned_from is None and _is_total(self._row(-1)):
            warn(self.sheet.fault(tr("this row looks like a total, and is passed over."), self.rows[-1]))
            self.keep(range(len(self.rows) - 1))

    def _is_filler(self, row: Sequence[Any], positions: Sequence[int]) -> bool:
        filled = [row[position] for position in positions if position < len(row) and not is_blank(row[position])]
        return not filled or (len(filled) > 1 and all(isinstance(cell, str) for cell in filled))

    def keep(self, indices: Sequence[int]) -> None:
        self.rows = [self.rows[index] for index in indices]
        self._cells = [] if self._flat else [self._cells[index] for index in indices]

    def _row(self, index: int) -> Sequence[Any]:
        return self.sheet.rows[self.rows[index]]


def _filled(row: Sequence[Any]) -> dict[int, str]:
    return {position: text_of(cell) for position, cell in enumerate(row) if cell != "" and not is_blank(cell)}


def _is_total(row: Sequence[Any]) -> bool:
    label, *rest = list(_filled(row).values()) or [""]
    return folded(label) in _TOTALS and all(map(readings, rest))
