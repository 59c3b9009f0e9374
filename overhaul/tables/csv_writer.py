"""CSV files for programs: UTF-8 with a BOM, commas, decimal points and full precision."""

import csv
import io

from overhaul.tables.table import Cell, Table

# The apostrophe is here so that taking one off always gives the text back.
_GUARDED_STARTS = ("=", "+", "-", "@", "'", "\t", "\r", "\n")


def csv_bytes(table: Table) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([csv_field(cell) for cell in row] for row in (table.columns, *table.rows))
    return text.getvalue().encode("utf-8-sig")


def csv_field(cell: Cell) -> str:
    if isinstance(cell, str):
        return f"'{cell}" if cell.lstrip(" ").startswith(_GUARDED_STARTS) else cell
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, float):
        return repr(float(cell)).removesuffix(".0")
    return "" if cell is None else str(cell)
