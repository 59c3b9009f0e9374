"""A grid of cells as a file holds them, before anything is known of what they mean."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Any, Self

from overhaul.errors import Fault, InputError
from overhaul.tables.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS
from overhaul.tables.text import quoted, tidy_text
from overhaul.translation import tr

Cells = dict[tuple[int, int], Any]  # By row and column, from 0.


@dataclass(frozen=True)
class Unreadable:
    """A cell that must not be taken for an empty one: an error, or a formula with no saved value."""

    reason: str

    def __str__(self) -> str:
        return self.reason


class WorkbookRows(list[Any]):
    """A worksheet's rows, with what only a workbook knows about them."""

    hidden_count = 0
    merged_across: Sequence[tuple[int, int, int]] = ()  # The row, and the first and last column.


@dataclass(frozen=True)
class Sheet:
    """An empty cell is "". Rows may differ in length."""

    rows: Sequence[Sequence[Any]]
    file: str | None = None
    name: str | None = None
    delimiter: str | None = None  # Of a CSV file.
    keyed: bool = False  # Made from objects: row 0 holds their keys, and cells have no addresses.
    turned_from: int | None = None  # For a transposed sheet: the file's row that became column 0.

    def fault(self, message: str, row: int | None = None, column: int | None = None, field: str | None = None) -> Fault:
        """A fault at `rows[row][column]`, located as the user sees the file."""
        if self.keyed:
            return Fault(message, self.file, self.name, row or None, None, field)
        if self.turned_from is not None:
            row, column = None if column is None else column + self.turned_from, row
        cell = None if row is None or column is None else cell_name(row, column)
        return Fault(message, self.file, self.name, None if row is None else row + 1, cell, field)

    def turned(self, top: int) -> Self:
        """The rows from `top` on, transposed."""
        return replace(self, rows=list(zip_longest(*self.rows[top:], fillvalue="")), turned_from=top)

    def rows_with(self, index: int, row: Sequence[Any]) -> list[Sequence[Any]]:
        """The rows, with one replaced."""
        return [*self.rows[:index], row, *self.rows[index + 1 :]]

    @property
    def hidden_count(self) -> int:
        return self.rows.hidden_count if isinstance(self.rows, WorkbookRows) else 0

    @property
    def merged_across(self) -> Sequence[tuple[int, int, int]]:
        return self.rows.merged_across if isinstance(self.rows, WorkbookRows) else ()

    @property
    def is_empty(self) -> bool:
        return all(is_blank(cell) for row in self.rows for cell in row)


def is_blank(cell: Any) -> bool:
    return isinstance(cell, str) and not tidy_text(cell)


def cell_name(row: int, column: int) -> str:
    letters = ""
    while column >= 0:
        column, letter = divmod(column, 26)
        letters, column = chr(ord("A") + letter) + letters, column - 1
    return f"{letters}{row + 1}"


def oversize(height: int, width: int) -> str | None:
    """Why a grid is too large to read, if it is."""
    if height <= MAX_ROWS and width <= MAX_COLUMNS and height * width <= MAX_CELLS:
        return None
    return tr(
        "it is too large: it reaches cell {cell_name}, and the limits are {max_rows:,} rows, {max_columns:,} columns "
        "and {max_cells:,} cells.",
        cell_name=cell_name(height - 1, width - 1),
        max_rows=MAX_ROWS,
        max_columns=MAX_COLUMNS,
        max_cells=MAX_CELLS,
    )


def keyed_sheet(rows: Any, file: str | None = None, name: str | None = None) -> Sheet:
    """A sheet of a list of mappings, or of a DataFrame."""
    if hasattr(rows, "isna") and hasattr(rows, "columns"):
        cells = rows.astype(object).where(rows.notna(), "").to_numpy().tolist()
        return Sheet([[str(key) for key in rows.columns], *cells], file, name)
    if isinstance(rows, str | bytes | Mapping) or not isinstance(rows, Iterable):
        raise InputError(Fault(tr("it must be a list of rows, not {rows}.", rows=quoted(rows)), file, name))
    rows = list(rows)
    for number, row in enumerate(rows, start=1):
        if not isinstance(row, Mapping):
            raise InputError(
                Fault(tr("a row must have keys and values, unlike {row}.", row=quoted(row)), file, name, number)
            )
    keys = list(dict.fromkeys(key for row in rows for key in row))
    if reason := oversize(len(rows), len(keys)):
        raise InputError(Fault(reason, file, name))
    cells = [["" if (cell := row.get(key)) is None else cell for key in keys] for row in rows]
    return Sheet([[str(key) for key in keys], *cells], file, name, keyed=True)
