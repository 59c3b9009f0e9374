"""A workbook's first sheet: a title, the answer in sentences, and small tables, laid out to be printed."""

from collections.abc import Iterable
from typing import Any

from overhaul.results.mixed_table import MixedTable
from overhaul.tables.table import Table
from overhaul.tables.workbook_writer import INK, LINE_HEIGHT, MUTED, RULE, TALLEST_ROW, Book, text_height
from overhaul.translation import tr, translation_notice

_WIDTHS = (19, 17, 15, 15, 16, 16, 14, 12)
_LETTERS_A_LINE = 1.05 * sum(_WIDTHS)  # A width is counted in digits, and prose is narrower.


class Cover:
    """Written from the top down. `row` is the first that is still empty."""

    def __init__(self, book: Book, title: str, subtitle: str) -> None:
        self.book, self.sheet, self.row = book, book.add_sheet(tr("Summary")), 0
        self.sheet.hide_gridlines(2)
        self.sheet.set_portrait()
        for column, width in enumerate(_WIDTHS):
            self.sheet.set_column(column, column, width)
        self._paragraph(title, size=20, bold=True, font_color=INK)
        self._paragraph(subtitle, font_color=MUTED, bottom=2, bottom_color=INK)
        self.small_print(translation_notice())
        self._space()

    @property
    def pixels(self) -> int:
        """The width of the page."""
        return sum(7 * width + 5 for width in _WIDTHS)

    def sentences(self, sentences: Iterable[str]) -> None:
        for sentence in sentences:
            self._paragraph(sentence)

    def small_print(self, sentences: Iterable[str]) -> None:
        for sentence in sentences:
            self._paragraph(sentence, italic=True, font_color=MUTED)

    def heading(self, text: str) -> None:
        self._space()
        self._paragraph(text, size=13, bold=True, font_color=INK)

    def table(self, table: Table) -> int:
        """Returns the sheet's row that holds the table's first."""
        self.heading(table.title)
        top = self.row
        rounding: dict[str, Any] = {"places": None} if isinstance(table, MixedTable) else {}
        self.book.write_table(self.sheet, table, _WIDTHS, top, bottom=1, bottom_color=RULE, **rounding)
        self.row += len(table.rows) + 1
        return top + 1

    def _space(self) -> None:
        self.sheet.set_row(self.row, LINE_HEIGHT * 0.8)
        self.row += 1

    def _paragraph(self, text: str, size: int = 11, **look: Any) -> None:
        look |= {"font_size": size, "text_wrap": True, "valign": "top"}
        self.sheet.merge_range(self.row, 0, self.row, len(_WIDTHS) - 1, "", self.book.style(**look))
        self.book.write(self.sheet, self.row, 0, text.replace(" %", "\N{NO-BREAK SPACE}%"), **look)
        self.sheet.set_row(self.row, min(text_height(text, _LETTERS_A_LINE, size) + 5, TALLEST_ROW))
        self.row += 1
