"""The process that `workbook_reader` starts: a workbook's bytes come in, and its cells or a refusal go out."""

import io
import os
import pickle
import sys

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum

from overhaul.errors import InputError
from overhaul.tables.hidden_rows import xls_hidden_rows, zipped_hidden_rows
from overhaul.tables.limits import MAX_CELLS, MAX_SHEETS
from overhaul.tables.sheet import Unreadable, WorkbookRows, oversize
from overhaul.tables.workbook_errors import xls_errors, zipped_errors
from overhaul.translation import in_language, tr, translatable

ZIP_SIGNATURE, OLE_SIGNATURE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
LANGUAGE_VARIABLE = "OVERHAUL_PARSER_LANGUAGE"
DAMAGED = translatable("it is damaged, or is not an xlsx, xls or ods workbook. Open it and save it again as xlsx.")
TOO_LARGE = translatable(
    "it is too large to read, or damaged. Look for stray cells far below or to the right of the tables."
)
STARTED = b"started"  # The first output, which tells a failure to start from a failure to read.


def parse(data: bytes) -> dict[str, WorkbookRows]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    names = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if len(names) > MAX_SHEETS:
        raise InputError(
            tr("it has {count:,} sheets, and the limit is {max_sheets}.", count=len(names), max_sheets=MAX_SHEETS)
        )
    sheets, cells = {}, 0
    for name in names:
        sheet = book.get_sheet_by_name(name)
        height, width = (last + 1 for last in sheet.end or (-1, -1))
        _check_size(name, height, width)
        if (cells := cells + height * width) > MAX_CELLS:
            raise InputError(tr("it is too large: its sheets span more than {max_cells:,} cells.", max_cells=MAX_CELLS))
        sheets[name] = _rows(sheet)
    for name, row, column, reason in xls_errors(data) if data.startswith(OLE_SIGNATURE) else zipped_errors(data):
        _check_size(name, row + 1, column + 1)
        rows = sheets.get(name, WorkbookRows())
        rows.extend([] for _ in range(row + 1 - len(rows)))
        rows[row].extend([""] * (column + 1 - len(rows[row])))
        rows[row][column] = Unreadable(reason)
    for name, count in (xls_hidden_rows if data.startswith(OLE_SIGNATURE) else zipped_hidden_rows)(data).items():
        sheets.get(name, WorkbookRows()).hidden_count = count
    return sheets


def _check_size(name: str, height: int, width: int) -> None:
    if reason := oversize(height, width):
        raise InputError(tr("in the sheet {name!r}, {reason}", name=name, reason=reason))


def _rows(sheet: CalamineSheet) -> WorkbookRows:
    """A cell merged down over several rows speaks for each of them."""
    rows, merged = WorkbookRows(sheet.to_python(skip_empty_area=False)), sheet.merged_cell_ranges or ()
    rows.merged_across = [(top, left, right) for (top, left), (_, right) in merged if left < right]
    for (top, left), (bottom, right) in merged:
        if left == right and top < len(rows) and left < len(rows[top]):
            for row in rows[top + 1 : bottom + 1]:
                row[left] = rows[top][left]
    return rows


def _answer(data: bytes) -> dict[str, WorkbookRows] | str:
    try:
        return parse(data)
    except InputError as error:
        return str(error)
    except PasswordError:
        return tr("it is protected by a password. Save a copy without one.")
    except BaseException as error:  # A panic in the library is not an Exception.
        return tr(TOO_LARGE) if "limit exceeded" in str(error) else tr(DAMAGED)


def main() -> None:
    sys.stdout.buffer.write(STARTED)
    sys.stdout.buffer.flush()
    with in_language(os.environ.get(LANGUAGE_VARIABLE)):
        pickle.dump(_answer(sys.stdin.buffer.read()), sys.stdout.buffer)
