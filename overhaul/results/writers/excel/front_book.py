"""front.xlsx: the whole run, for people."""

from dataclasses import replace

from xlsxwriter.utility import xl_rowcol_to_cell
from xlsxwriter.worksheet import Worksheet

from overhaul.problems.files.as_tables import SHEET_TITLES, problem_tables
from overhaul.problems.model import OBJECTIVES
from overhaul.results import listings
from overhaul.results.labels import amount, counted, title
from overhaul.results.plan import FrontData
from overhaul.results.sentences import caveats
from overhaul.results.summary import CURRENT, findings, named_highlights, overview_tables
from overhaul.results.work_plan import WorkPlan
from overhaul.results.writers.excel.charts import FREE, FRONT, Series, front_charts
from overhaul.results.writers.excel.cover import Cover
from overhaul.results.writers.excel.formatting import add_listing, headed, spilled
from overhaul.results.writers.excel.grid import add_grid
from overhaul.tables.table import Table
from overhaul.tables.workbook_writer import INK, MUTED, TINT, Book

_CHART_ROWS, _CHART_COLUMNS = 18, 10
_ROW_PIXELS, _COLUMN_PIXELS = 20, 64
_PINNED = {"object_position": 3}  # Sorting and filtering rows neither moves nor squeezes a chart.


def front_workbook(front: FrontData) -> bytes:
    book, settings = Book(), front.problem.settings
    subtitle = f"Maintenance of {counted(len(front.problem.elements), 'element')} over "
    cover = Cover(book, title(front.problem), subtitle + amount(settings, "at", settings.horizon))
    cover.sentences(findings(front))
    cover.small_print(caveats(front.problem, [plan.evaluation for plan in front]))
    highlights_row, *_ = (cover.table(table) for table in overview_tables(front))

    series = _series(front, cover.sheet.name, highlights_row)
    _add_cover_charts(cover, front, series)
    _add_front(book, front, series)
    for name, plan in named_highlights(front).items():
        add_grid(book, name, WorkPlan(front.problem, plan))
    _add_listings(book, front)
    for sheet in book.native.worksheets():
        sheet.set_tab_color(INK)
    for table in problem_tables(front.problem):
        titled = replace(table, title=SHEET_TITLES.get(table.title, table.title))
        book.add_table(titled, unrounded=True).set_tab_color(MUTED)
    return book.to_bytes()


def _series(front: FrontData, cover: str, highlights_row: int) -> list[Series]:
    """The named plans are charted from the cover, where they stay put when the front's own sheet is sorted."""
    series = [Series(FREE, front.free_points, FREE, 1, 0)] if front.free_points else []
    series.append(Series(FRONT, [plan.evaluation.objectives for plan in front], FRONT, 1, 1))
    named = named_highlights(front) | ({CURRENT: front.current} if front.current else {})
    for row, (name, plan) in enumerate(named.items(), start=highlights_row):
        series.append(Series(name, [plan.evaluation.objectives], cover, row, 2))
    return series


def _add_cover_charts(cover: Cover, front: FrontData, series: list[Series]) -> None:
    """Only two fit side by side on a page. The front's own sheet has every pair."""
    charts = front_charts(cover.book, front.problem.settings, series, most=2)
    if charts:
        cover.heading("The front")
    for place, chart in enumerate(charts):
        width = cover.pixels // len(charts)
        chart.set_size({"width": width - 4, "height": _CHART_ROWS * _ROW_PIXELS})
        cover.sheet.insert_chart(cover.row, 0, chart, {"x_offset": place * width})


def _add_front(book: Book, front: FrontData, series: list[Series]) -> None:
    settings, table = front.problem.settings, listings.front_table(front)
    named = named_highlights(front)
    rows = [
        [*row, ", ".join(name for name, chosen in named.items() if chosen is plan) or None]
        for row, plan in zip(table.rows, front, strict=True)
    ]
    sheet = book.add_table(headed(front.problem, Table(FRONT, [*table.columns, "plan"], rows)))
    _tint_named_rows(book, sheet, len(rows), len(table.columns))
    # Today's practice can lie far off. It is on the cover's charts, and these look closely at the front.
    charts = front_charts(book, settings, [one for one in series if one.name != CURRENT])
    left = len(table.columns) + 2
    for place, chart in enumerate(charts):
        chart.set_size({"width": _CHART_COLUMNS * _COLUMN_PIXELS, "height": _CHART_ROWS * _ROW_PIXELS})
        sheet.insert_chart(1 + place * (_CHART_ROWS + 1), left, chart, _PINNED)
    if charts:
        sheet.set_portrait()
        sheet.set_column(left - 1, left - 1, 2)
        sheet.print_area(0, 0, max(len(rows), len(charts) * (_CHART_ROWS + 1)), left + _CHART_COLUMNS)


def _tint_named_rows(book: Book, sheet: Worksheet, rows: int, name_column: int) -> None:
    criteria = f'={xl_rowcol_to_cell(1, name_column, col_abs=True)}<>""'
    look = book.style(bg_color=TINT, bold=True)
    sheet.conditional_format(1, 0, rows, name_column, {"type": "formula", "criteria": criteria, "format": look})


def _add_listings(book: Book, front: FrontData) -> None:
    visits = listings.visits_table(front, bitmasks=False)
    add_listing(book, headed(front.problem, spilled(visits, ("schedule", "visit", "at", "date"))))
    if front.run.options.cyclic:
        levels = listings.levels_table(front.problem, front)
        add_listing(book, headed(front.problem, spilled(levels, levels.columns)))
    if comparison := listings.comparison_table(front):
        book.add_table(headed(front.problem, comparison))
    if front.free_points:
        book.add_table(headed(front.problem, Table(FREE, OBJECTIVES, front.free_points)), frozen_columns=0)
    if front.bounds:
        book.add_table(headed(front.problem, listings.bounds_listing(front)), unrounded=True)
    book.add_table(listings.run_table(front))
