"""Changing some cells of an xlsx workbook, while its other cells, formulas and formats stay."""

import io
import re
import warnings
from collections.abc import Mapping
from datetime import date
from typing import Any
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl
from openpyxl.utils.datetime import to_excel

from overhaul.tables.sheet import Cells

_FORMULA = re.compile(r'<c r="([A-Z]+\d+)"([^>]*)>(<f\b[^>]*?(?:/>|>[^<]*</f>))<v\s*(?:/>|></v>)')


def edited_workbook(data: bytes, cells: Mapping[str, Cells]) -> bytes:
    """`cells` are by the name of the sheet, which is added if the workbook lacks it."""
    with warnings.catch_warnings(action="ignore"):  # About Excel's extensions that the library does not know.
        book, values = (openpyxl.load_workbook(io.BytesIO(data), data_only=only) for only in (False, True))
    for name, changed in cells.items():
        sheet = book[name] if name in book else book.create_sheet(name)
        for (row, column), value in changed.items():
            cell = sheet.cell(row + 1, column + 1)
            cell.value = value
            if isinstance(value, str):
                cell.data_type = "s"  # Not a formula, whatever it begins with.
            elif isinstance(value, date):
                cell.number_format = "yyyy-mm-dd"
                width = sheet.column_dimensions[cell.column_letter]
                width.width = max(width.width or 0, 12)
    book.calculation.fullCalcOnLoad = False
    book.save(saved := io.BytesIO())
    by_title = {sheet.title: sheet for sheet in values.worksheets}
    return _with_saved_values(saved, [by_title.get(sheet.title) for sheet in book.worksheets])


def _with_saved_values(saved: io.BytesIO, sheets: list[Any]) -> bytes:
    """The library drops each formula's last value, and without it the workbook could not be read back."""
    by_part = {f"xl/worksheets/sheet{number}.xml": sheet for number, sheet in enumerate(sheets, start=1) if sheet}
    with ZipFile(saved) as source, ZipFile(result := io.BytesIO(), "w", ZIP_DEFLATED) as target:
        for part in source.infolist():
            content = source.read(part)
            if part.filename in by_part:
                content = _restored(content.decode(), by_part[part.filename]).encode()
            target.writestr(part, content)
    return result.getvalue()


def _restored(xml: str, sheet: Any) -> str:
    def with_value(cell: re.Match[str]) -> str:
        value = sheet[cell[1]].value
        kind = "b" if isinstance(value, bool) else "str" if value is None or isinstance(value, str) else "n"
        text = (
            escape(value or "") if kind == "str" else value + 0 if isinstance(value, int | float) else to_excel(value)
        )
        attributes = re.sub(r' t="\w+"', "", cell[2])
        return f'<c r="{cell[1]}"{attributes} t="{kind}">{cell[3]}<v>{text}</v>'

    return _FORMULA.sub(with_value, xml)
