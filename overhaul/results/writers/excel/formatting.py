"""Making a table that was written for programs fit for a sheet."""

from collections.abc import Collection, Iterator
from itertools import compress

from overhaul.problems.schema import Problem
from overhaul.results.labels import column_headings, stated
from overhaul.results.listings import SEPARATOR
from overhaul.tables.table import Cell, Table
from overhaul.tables.workbook_writer import MAX_CELL_LENGTH, MAX_ROWS, MUTED, Book

_ROOM = MAX_CELL_LENGTH // 2  # Excel counts some characters as two.


def headed(problem: Problem, table: Table) -> Table:
    """With words and units in place of the columns' keys, and no column for figures that were not given."""
    table = without(table, set(table.columns).difference(stated(problem, table.columns)))
    return Table(table.title, column_headings(problem, table.columns), table.rows)


def without(table: Table, columns: Collection[str]) -> Table:
    if all(is_kept := [column not in columns for column in table.columns]):
        return table
    rows = [list(compress(row, is_kept)) for row in table.rows]
    return Table(table.title, list(compress(table.columns, is_kept)), rows)


def add_listing(book: Book, table: Table) -> None:
    """A table whose first column groups its rows, with a line between the groups."""
    sheet = book.add_table(table, frozen_columns=2)
    line = {"type": "formula", "criteria": "=$A2<>$A3", "format": book.style(bottom=1, bottom_color=MUTED)}
    if table.rows:
        sheet.conditional_format(1, 0, min(len(table.rows), MAX_ROWS - 1), len(table.columns) - 1, line)


def spilled(table: Table, repeated: Collection[str]) -> Table:
    """A list in the last column that is too long for a cell goes on in further rows, with only `repeated` filled."""
    rows: list[list[Cell]] = []
    for *cells, names in table.rows:
        first, *rest = _pieces(str(names))
        rows.append([*cells, first])
        for piece in rest:
            rows.append(
                [*(c if key in repeated else None for key, c in zip(table.columns, cells, strict=False)), piece]
            )
    return Table(table.title, table.columns, rows)


def _pieces(names: str) -> Iterator[str]:
    while len(names) > _ROOM and (cut := names.rfind(SEPARATOR, 0, _ROOM)) > 0:
        yield names[:cut]
        names = names[cut + len(SEPARATOR) :]
    yield names
