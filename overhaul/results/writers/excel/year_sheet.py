"""A sheet for each year of a fleet's plan, laid out to be printed and hung in the depot."""

import textwrap
from typing import Any

from xlsxwriter.worksheet import Worksheet

from overhaul.results.fleet.scope_labels import ScopeLabels
from overhaul.results.fleet.work_plan import FleetWorkPlan
from overhaul.results.fleet.year_schedule import HOW_TO_READ, YearSchedule, year_schedules
from overhaul.results.labels import title
from overhaul.results.sentences import plan_name
from overhaul.tables.numbers import column_decimals
from overhaul.tables.workbook_writer import HEADER, INK, LINE_HEIGHT, MUTED, RULE, TALLEST_ROW, TINT, Book
from overhaul.translation import month_names, tr

_MONTHS = 12
_TOP = 3  # The row of the months.
_WIDTH, _WIDEST_NAME = 14, 40
_LINES: dict[str, Any] = {"border": 1, "border_color": RULE}
_CELL: dict[str, Any] = _LINES | {"text_wrap": True, "align": "center", "valign": "vcenter", "font_size": 10}
_VISIT, _OUTSIDE = "#CFE0F2", "#EDEDED"
_KEY_COLUMNS = 4  # The key's entries stand side by side, each over three months.


def add_year_sheets(book: Book, work: FleetWorkPlan) -> None:
    labels, names = ScopeLabels(work), [unit.name for unit in work.fleet.units]
    for year in year_schedules(work, labels):
        sheet = book.add_sheet(str(year.year))
        sheet.hide_gridlines(2)
        sheet.set_column(0, 0, min(max(14, *(len(name) + 3 for name in names)), _WIDEST_NAME))
        sheet.set_column(1, _MONTHS + 1, _WIDTH)
        book.write(
            sheet, 0, 0, tr("Repair schedule for {year}", year=year.year), bold=True, font_size=16, font_color=INK
        )
        book.write(sheet, 1, 0, f"{title(work.problem)}: {plan_name(work.plan)}", font_color=MUTED)
        book.write(sheet, 2, 0, tr(HOW_TO_READ), font_color=MUTED, italic=True, font_size=9)
        for column, header in enumerate((tr("Unit"), *month_names("abbreviated"), tr("Year"))):
            book.write(sheet, _TOP, column, header, align="center", **HEADER)
        sheet.freeze_panes(_TOP + 1, 1)
        sheet.repeat_rows(_TOP)
        for unit, name in enumerate(names):
            _add_unit(book, sheet, year, unit, name)
        below = _add_totals(book, sheet, year, _TOP + 1 + len(names))
        for place, (repair, number) in enumerate(labels.numbers.items()):
            row, column = divmod(place, _KEY_COLUMNS)
            book.write(sheet, below + 1 + row, 1 + 3 * column, f"#{number} = {repair}", font_size=9)


def _add_unit(book: Book, sheet: Worksheet, year: YearSchedule, unit: int, name: str) -> None:
    row, height = _TOP + 1 + unit, 1
    book.write(sheet, row, 0, name, bold=True, indent=1, valign="vcenter", **_LINES)
    for month in range(1, _MONTHS + 1):
        lines = year.lines.get((unit, month), [])
        colour = (
            _VISIT if (unit, month) in year.starts else TINT if lines else None if month in year.months else _OUTSIDE
        )
        look: dict[str, Any] = _CELL | ({"bg_color": colour} if colour else {})
        book.write(sheet, row, month, "\n".join(lines) or None, **look)
        height = max(height, sum(len(textwrap.wrap(line, _WIDTH)) for line in lines))
    book.write(sheet, row, _MONTHS + 1, year.visits[unit], **_CELL)
    sheet.set_row(row, min(0.9 * LINE_HEIGHT * height + 12, TALLEST_ROW))


def _add_totals(book: Book, sheet: Worksheet, year: YearSchedule, top: int) -> int:
    """Returns the first row below them."""
    look: dict[str, Any] = _LINES | {"bg_color": TINT, "font_color": INK}
    for row, (heading, amounts) in enumerate(year.totals.items(), start=top):
        book.write(sheet, row, 0, heading, indent=1, **look)
        cells = [*(amount if month in year.months else None for month, amount in enumerate(amounts, 1)), sum(amounts)]
        for column, cell in enumerate(cells, start=1):
            book.write(sheet, row, column, cell, places=column_decimals(cells), align="center", **look)
    return top + len(year.totals)
