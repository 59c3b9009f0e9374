"""Workbooks for people. Text stays text, Excel's limits are kept, and the same content gives the same bytes."""

import io
import math
import re
import textwrap
import warnings
from collections.abc import Iterable, Sequence
from datetime import UTC, date, datetime
from typing import Any

import xlsxwriter
from xlsxwriter.format import Format
from xlsxwriter.utility import xl_rowcol_to_cell_fast
from xlsxwriter.worksheet import Worksheet

from overhaul.errors import Fault, InputError, InputWarning
from overhaul.tables.numbers import cell_text, column_decimals, exact, is_number, needs_exponent
from overhaul.tables.table import Cell, Table
from overhaul.translation import day_pattern, tr

MAX_ROWS, MAX_COLUMNS, MAX_CELL_LENGTH, MAX_SHEET_NAME = 1_048_576, 16_384, 32_767, 31
INK, MUTED, RULE, TINT = "#1F3A5F", "#5F6B7A", "#D5DBE3", "#EAF0F7"
HEADER: dict[str, Any] = {"bold": True, "font_color": "white", "bg_color": INK, "text_wrap": True, "valign": "top"}
LINE_HEIGHT, TALLEST_ROW = 15, 409  # Points.

_NARROWEST, _WIDEST = 9, 75
_LONGEST_LABEL = 24  # Numbers beside longer text are set to the left with it.
_LONGEST_WRAPPED = 2000  # More would not fit in the tallest row.
_FEW_ROWS = 15  # No filter is needed.
_A4 = 9


class _Sheet(Worksheet):
    def _write_cell(self, row: int, column: int, cell: Any) -> None:
        """The same XML as XlsxWriter's own for a number, the commonest cell, with fewer calls."""
        if type(cell).__name__ == "Number" and cell.format:
            place, style = xl_rowcol_to_cell_fast(row, column), cell.format._get_xf_index()
            self.fh.write(f'<c r="{place}" s="{style}"><v>{cell.number:.16G}</v></c>')
        else:
            super()._write_cell(row, column, cell)


class Book:
    """A workbook being written. `native` is XlsxWriter's own, for charts."""

    def __init__(self) -> None:
        self._buffer = io.BytesIO()
        options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
        self.native = xlsxwriter.Workbook(self._buffer, options)
        self.native.set_properties({"created": datetime(2000, 1, 1, tzinfo=UTC)})  # Else the clock is read.
        self._styles: dict[tuple[tuple[str, Any], ...], Format] = {}

    def style(self, **properties: Any) -> Format:
        key = tuple(properties.items())
        if key not in self._styles:
            self._styles[key] = self.native.add_format(properties)
        return self._styles[key]

    def add_sheet(self, title: str) -> Worksheet:
        """An empty sheet that prints one page wide, named as near to `title` as Excel allows."""
        sheet = self.native.add_worksheet(self._sheet_name(title), _Sheet)
        sheet.set_paper(_A4)
        sheet.set_landscape()
        sheet.set_margins(0.5, 0.5, 0.6, 0.7)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&R&P / &N")
        return sheet

    def add_table(self, table: Table, *, frozen_columns: int = 1, unrounded: bool = False) -> Worksheet:
        """The table as a sheet of its own, headed in row 1. Rows past Excel's last go on to further sheets."""
        if len(table.columns) > MAX_COLUMNS:
            message = tr(
                "it has {count:,} columns, and a sheet holds {max_columns:,}.",
                count=len(table.columns),
                max_columns=MAX_COLUMNS,
            )
            raise InputError(Fault(message, table=table.title))
        widths = [_width(*column, unrounded) for column in zip(table.columns, table.by_column(), strict=True)]
        look: dict[str, Any] = {"num_format": "General"} if unrounded else {}
        sheets = []
        for start in range(0, len(table.rows) or 1, MAX_ROWS - 1):
            rows = table.rows[start : start + MAX_ROWS - 1]
            sheets.append(sheet := self.add_sheet(table.title))
            for column, width in enumerate(widths):
                sheet.set_column(column, column, width)
            self.write_table(sheet, Table(table.title, table.columns, rows), widths, **look)
            sheet.freeze_panes(1, frozen_columns)
            sheet.repeat_rows(0)
            sheet.print_area(0, 0, len(rows), len(table.columns) - 1)
            if len(rows) > _FEW_ROWS:
                sheet.autofilter(0, 0, len(rows), len(table.columns) - 1)
                # The filter's buttons get a line of their own, or they would cover the headers.
                sheet.set_row(0, _header_height(table, widths) + LINE_HEIGHT)
        return sheets[0]

    def write_table(self, sheet: Worksheet, table: Table, widths: Sequence[float], top: int = 0, **look: Any) -> None:
        """Put a table at row `top` of a sheet whose columns have the given widths."""
        heights = {top: _header_height(table, widths)}
        for column, (header, cells) in enumerate(zip(table.columns, table.by_column(), strict=True)):
            longest = max((len(cell) for cell in cells if isinstance(cell, str)), default=0)
            numeric = longest <= _LONGEST_LABEL and any(is_number(cell) or isinstance(cell, date) for cell in cells)
            align: dict[str, Any] = {"align": "right"} if numeric else {"align": "left", "indent": 1}
            self.write(sheet, top, column, header, **HEADER, **align)
            wrap = widths[column] - 4 < longest <= _LONGEST_WRAPPED
            style: dict[str, Any] = {"places": column_decimals(cells), "valign": "top", "text_wrap": wrap}
            style |= align | look
            cell_look = {key: value for key, value in style.items() if key != "places"}
            by_format: dict[str, Format] = {}  # Finding a style takes longer than writing a cell.
            text_style = None
            for row, cell in enumerate(cells, start=top + 1):
                if is_number(cell) and math.isfinite(cell):
                    if (shown := number_format(cell, style["places"])) not in by_format:
                        by_format[shown] = self.style(**{"num_format": shown} | cell_look)
                    sheet.write_number(row, column, cell, by_format[shown])
                elif cell and isinstance(cell, str):
                    text_style = text_style or self.style(**cell_look)
                    sheet.write_string(row, column, _fitted(cell, sheet.name), text_style)
                elif cell is not None or "bottom" in look:
                    self.write(sheet, row, column, cell, **style)
                if wrap and isinstance(cell, str):
                    heights[row] = max(heights.get(row, 0), text_height(cell, widths[column] - 2))
        for row, height in heights.items():
            sheet.set_row(row, height)

    def write(
        self, sheet: Worksheet, row: int, column: int, cell: Cell, *, places: int | None = None, **look: Any
    ) -> None:
        """Write one cell as what it is. A number keeps its precision, and shows `places` decimals."""
        if isinstance(cell, str) and cell:
            sheet.write_string(row, column, _fitted(cell, sheet.name), self.style(**look))
        elif isinstance(cell, bool):
            sheet.write_boolean(row, column, cell, self.style(**look))
        elif isinstance(cell, date):
            sheet.write_datetime(row, column, cell, self.style(**look | {"num_format": day_pattern()}))
        elif is_number(cell) and math.isfinite(cell):
            sheet.write_number(row, column, cell, self.style(**{"num_format": number_format(cell, places)} | look))
        else:
            sheet.write(row, column, cell_text(cell), self.style(**look))

    def to_bytes(self) -> bytes:
        self.native.close()
        return self._buffer.getvalue()

    def _sheet_name(self, title: str) -> str:
        taken = {"history", *(sheet.name.casefold() for sheet in self.native.worksheets())}  # Excel keeps "History".
        stem = " ".join(re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", title).split())
        name, copies = stem[:MAX_SHEET_NAME].strip("' ") or "Sheet", 1
        while name.casefold() in taken:
            copies += 1
            name = f"{stem[: MAX_SHEET_NAME - 4]} {copies}".strip("' ")
        return name


def workbook_bytes(tables: Iterable[Table]) -> bytes:
    """A workbook with a sheet for each table."""
    book = Book()
    for table in tables:
        book.add_table(table)
    return book.to_bytes()


def text_height(text: str, width: float, size: int = 11) -> float:
    """Points that the text needs when wrapped. Not every program sizes rows by itself, and none does merged ones."""
    letters = width * 11 / size
    lines = sum(math.ceil(len(line) / letters) or 1 for line in text.splitlines()) or 1
    return min(lines * LINE_HEIGHT * size / 11, TALLEST_ROW)


def number_format(number: float, places: int | None = None) -> str:
    if needs_exponent(number):
        return "0.000E+00"
    places = (column_decimals([number]) or 0) if places is None else places
    whole = "0" if isinstance(number, int) and abs(number) < 10_000 else "#,##0"
    return f"{whole}.{'0' * places}" if places else whole


def _width(header: str, cells: list[Cell], unrounded: bool) -> float:
    """Wide enough for every cell, and for the header on two lines."""
    texts = (exact(cell) if unrounded and is_number(cell) else cell_text(cell) for cell in set(cells))
    longest_word = max(map(len, header.split()), default=0)
    needed = max(max(map(len, texts), default=0), longest_word, len(header) * 0.6)
    return min(_WIDEST, max(_NARROWEST, needed * 1.05 + 4))


def _header_height(table: Table, widths: Sequence[float]) -> float:
    lines = (len(textwrap.wrap(header, int(width) - 1)) for header, width in zip(table.columns, widths, strict=False))
    return min(LINE_HEIGHT * max([1, *lines]) + 3, TALLEST_ROW)


def _fitted(text: str, sheet: str) -> str:
    units = text.encode("utf-16-le", "replace")  # Excel counts UTF-16 units.
    if len(units) <= 2 * MAX_CELL_LENGTH:
        return text
    message = tr(
        "a cell of the sheet {sheet!r} was cut short: Excel holds {max_cell_length:,} characters in one.",
        sheet=sheet,
        max_cell_length=MAX_CELL_LENGTH,
    )
    warnings.warn(message, InputWarning, stacklevel=2)
    mark = " … " + tr("(cut short: too long for a cell)")
    return units[: 2 * (MAX_CELL_LENGTH - len(mark))].decode("utf-16-le", "ignore") + mark
