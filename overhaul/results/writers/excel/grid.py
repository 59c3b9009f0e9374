"""One schedule as a grid: a row for each repair, a column for each visit, and a mark where it is done."""

import math
from collections import Counter

from xlsxwriter.worksheet import Worksheet

from overhaul.problems.model.repairs import Repairs
from overhaul.results.labels import heading, stated
from overhaul.results.sentences import outcome, plan_name
from overhaul.results.work_plan import WorkPlan
from overhaul.tables.numbers import column_decimals, column_texts
from overhaul.tables.workbook_writer import HEADER, INK, MAX_COLUMNS, MUTED, RULE, TINT, Book, text_height
from overhaul.translation import tr

MARK = "●"
_TOP, _LEFT = 3, 2  # Above stands the title; to the left, each repair's name and how often it is done.
_FACTS = ("visit", "at", "date", "level", "hours", "money")
_WIDEST_NAME = 60
_PAGE_WIDTH = 170  # Characters of visits' columns that print legibly on one page.


def add_grid(book: Book, name: str, work: WorkPlan) -> None:
    problem, plan = work.problem, work.plan
    sheet = book.add_sheet(name)
    sheet.hide_gridlines(2)
    book.write(sheet, 0, 0, f"{name}: {plan_name(plan)}", bold=True, font_size=16, font_color=INK)
    book.write(sheet, 1, 0, tr("It {outcome}.", outcome=outcome(problem.settings, plan)), font_color=MUTED)
    sheet.set_column(0, 0, min(_WIDEST_NAME, max(24, *(len(repair) + 3 for repair in problem.repair_names))))
    if 0 < len(plan.schedule) <= MAX_COLUMNS - _LEFT:
        _add_marks(book, sheet, work, _add_facts(book, sheet, work))
    elif plan.schedule:
        book.write(sheet, _TOP, 0, tr("It has more visits than a sheet has columns, so it is only listed, not drawn."))


def _add_facts(book: Book, sheet: Worksheet, work: WorkPlan) -> int:
    """The rows that head the grid. Returns the first row below them."""
    facts, width = [key for key in stated(work.problem, _FACTS) if key in work.keys], 5
    for row, key in enumerate(facts, start=_TOP):
        look = HEADER if key in ("visit", "at") else {"bg_color": TINT, "font_color": INK}
        cells = [visit[key] for visit in work.visits]
        book.write(sheet, row, 0, heading(work.problem.settings, key), indent=1, **look)
        book.write(sheet, row, 1, tr("Repairs") if key == "at" else None, align="center", **look)
        places = column_decimals(cells)
        for column, cell in enumerate(cells, start=_LEFT):
            book.write(sheet, row, column, cell, places=places, align="center", **look)
        width = max(width, *map(len, column_texts(cells)))
    width = min(width, 16) + 2
    sheet.set_column(_LEFT, _LEFT + len(work.visits) - 1, width)
    sheet.fit_to_pages(
        math.ceil(len(work.visits) * width / _PAGE_WIDTH), 1 if len(work.problem.repair_names) <= 40 else 0
    )
    sheet.freeze_panes(_TOP + len(facts), _LEFT)
    sheet.repeat_rows(_TOP, _TOP + len(facts) - 1)
    sheet.repeat_columns(0)
    return _TOP + len(facts)


def _add_marks(book: Book, sheet: Worksheet, work: WorkPlan, top: int) -> None:
    schedule = work.plan.schedule
    known = Repairs(work.problem)
    rows = {known.names[repair]: row for row, repair in enumerate(known.by_element, start=top)}
    repairs = Counter(name for visit in schedule for name in visit.scope)
    for name, row in rows.items():
        book.write(sheet, row, 0, name, indent=1, text_wrap=len(name) > _WIDEST_NAME - 3)
        sheet.set_row(row, text_height(name, _WIDEST_NAME - 3))
        book.write(sheet, row, 1, repairs[name], align="center", valign="vcenter", font_color=MUTED)
    mark = book.style(align="center", valign="vcenter", font_color=INK, bg_color="#CFE0F2")
    for column, visit in enumerate(schedule, start=_LEFT):
        for name in visit.scope:
            sheet.write_string(rows[name], column, MARK, mark)
    # One rule draws all the lines, so that the empty cells, which are most, need not be written.
    lines = {"type": "formula", "criteria": "=TRUE", "format": book.style(border=1, border_color=RULE)}
    sheet.conditional_format(top, 0, top + len(rows) - 1, _LEFT + len(schedule) - 1, lines)
