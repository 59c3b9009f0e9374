"""Making `Changes` in the user's own workbook or CSV files, cell by cell."""

import csv
import io
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from overhaul.importing.changes import Changes, Row
from overhaul.problems.files.draft import Draft
from overhaul.tables.csv_writer import csv_field
from overhaul.tables.sheet import Cells, Sheet
from overhaul.tables.typed import TypedTable

_NEW_SHEETS = {"history": "repair history"}  # Excel keeps the name History for itself.


def changed_cells(changes: Changes, draft: Draft) -> dict[str, Cells]:
    """By the name of the sheet. A row that is taken out is emptied, so that no formula's reference moves."""
    edits = {name: _Table(draft.tables.get(name), name) for name in draft.tables.keys() | changes.added.keys()}
    edits["settings"].write(edits["settings"].rows[0], changes.settings)
    for (name, row), values in changes.cells.items():
        edits[name].write(edits[name].rows[row], values)
    for name, rows in changes.removed.items():
        edits[name].empty(rows)
    for name, added in changes.added.items():
        for place, values in zip(edits[name].free_rows(), added, strict=False):
            edits[name].write(place, values)
    cells: dict[str, Cells] = defaultdict(dict)
    for table in edits.values():
        if table.cells:
            cells[table.sheet.name or ""] |= table.cells
    return cells


class _Table:
    def __init__(self, table: TypedTable | None, name: str) -> None:
        table = table if table is not None else TypedTable(Sheet([()], name=_NEW_SHEETS.get(name, name)))
        self.sheet, self.rows, self.header_row = table.sheet, table.rows, table.header_row
        self.positions, self.width = dict(table.positions), max(map(len, table.sheet.rows))
        self.cells: Cells = {}
        self.emptied: list[int] = []

    def write(self, row: int, values: Row) -> None:
        for name, value in values.items():
            if name not in self.positions and value is not None:
                self.positions[name], self.width = self.width, self.width + 1
                self._put(self.header_row, self.positions[name], name)
            if name in self.positions:
                self._put(row, self.positions[name], " | ".join(value) if isinstance(value, tuple) else value)

    def empty(self, rows: list[int]) -> None:
        self.emptied += [self.rows[row] for row in rows]
        for row in self.emptied:
            for column in range(self.width):
                self._put(row, column, None)

    def free_rows(self) -> Iterator[int]:
        yield from self.emptied
        yield from range(len(self.sheet.rows), 1 << 30)

    def _put(self, row: int, column: int, value: Any) -> None:
        top = self.sheet.turned_from  # Settings run down the sheet, and are read as if they ran across it.
        self.cells[(row, column) if top is None else (column + top, row)] = value


def edited_csv_files(sheets: list[Sheet], cells: dict[str, Cells]) -> dict[str, bytes]:
    """Every file of the folder, by its name."""
    by_name = {sheet.name or "": sheet for sheet in sheets}
    files = {}
    for name in by_name.keys() | cells.keys():
        sheet = by_name.get(name, Sheet([], f"{name}.csv", name, ","))
        path = Path(sheet.file or "")
        files[path.name] = _edited_csv(sheet, cells[name]) if name in cells else path.read_bytes()
    return files


def _edited_csv(sheet: Sheet, cells: Cells) -> bytes:
    rows = [list(row) for row in sheet.rows]
    for (row, column), value in cells.items():
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        text = csv_field(value)
        if isinstance(value, float):  # Three decimals could be read as thousands.
            text = (f"{text}0" if text[-4:-3] == "." else text).replace(".", "," if sheet.delimiter == ";" else ".")
        rows[row][column] = text
    width, file = max(map(len, rows)), io.StringIO()
    csv.writer(file, delimiter=sheet.delimiter or ",").writerows(
        row + [""] * (width - len(row)) for row in rows if any(row)
    )
    return file.getvalue().encode("utf-8-sig")
