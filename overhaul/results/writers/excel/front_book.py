"""front.xlsx: the whole run, for people."""

from dataclasses import replace

from xlsxwriter.utility import xl_rowcol_to_cell
from xlsxwriter.worksheet import Worksheet

from overhaul.problems.files.as_tables import problem_tables
from overhaul.problems.files.key_labels import labelled
from overhaul.problems.model import OBJECTIVES
from overhaul.problems.schema import Problem
from overhaul.results import listings
from overhaul.results.breakdown import breakdown
from overhaul.results.changes_told import changes_table
from overhaul.results.fleet.work_plan import FleetWorkPlan
from overhaul.results.labels import figure_name, horizon_text, title
from overhaul.results.plan import FrontData
from overhaul.results.selection import leading_plan
from overhaul.results.sentences import caveats, plan_name
from overhaul.results.summary import CURRENT, findings, named_highlights, overview_tables
from overhaul.results.work_plan import WorkPlan
from overhaul.results.writers.excel.charts import FREE, Series, front_charts, front_name
from overhaul.results.writers.excel.cover import Cover
from overhaul.results.writers.excel.fleet_sheets import add_plan_sheets
from overhaul.results.writers.excel.formatting import add_listing, headed, spilled
from overhaul.results.writers.excel.grid import add_grid
from overhaul.tables.table import Table
from overhaul.tables.workbook_writer import INK, MUTED, TINT, Book
from overhaul.translation import tr, trn

_CHART_ROWS, _CHART_COLUMNS = 18, 10
_ROW_PIXELS, _COLUMN_PIXELS = 20, 64
_MOST_FLEET_VISITS = 10_000
_PINNED = {"object_position": 3}  # Sorting and filtering rows neither moves nor squeezes a chart.


def front_workbook(front: FrontData) -> bytes:
    book, problem = Book(), front.problem
    cover = Cover(book, title(problem), _subtitle(problem))
    cover.sentences(findings(front))
    cover.small_print(caveats(front.problem, [plan.evaluation for plan in front]))
    cover.small_print([tr("The sheet by element shows {plan}.", plan=plan_name(leading_plan(front)))])
    cover.small_print(_fleet_notes(front) if problem.units else ())
    highlights_row, *_ = (cover.table(table) for table in overview_tables(front))

    series = _series(front, cover.sheet.name, highlights_row)
    _add_cover_charts(cover, front, series)
    _add_front(book, front, series)
    if problem.units:
        add_plan_sheets(book, FleetWorkPlan(problem, leading_plan(front)), front.current)
    else:
        for name, plan in named_highlights(front).items():
            add_grid(book, name, WorkPlan(problem, plan))
    _add_listings(book, front)
    for sheet in book.native.worksheets():
        sheet.set_tab_color(INK)
    for table in problem_tables(front.problem):
        book.add_table(labelled(table), unrounded=True).set_tab_color(MUTED)
    return book.to_bytes()


def _subtitle(problem: Problem) -> str:
    horizon = horizon_text(problem)
    if count := len(problem.units):
        return trn(
            "Maintenance of {count:,} unit over {horizon}",
            "Maintenance of {count:,} units over {horizon}",
            count,
            horizon=horizon,
        )
    return trn(
        "Maintenance of {count:,} element over {horizon}",
        "Maintenance of {count:,} elements over {horizon}",
        len(problem.elements),
        horizon=horizon,
    )


def _fleet_notes(front: FrontData) -> list[str]:
    notes = [
        tr(
            "The sheets for the years and for the depot show {plan}. `overhaul pick` writes them for any schedule, "
            "with a work plan for each unit.",
            plan=plan_name(leading_plan(front)),
        )
    ]
    return notes if _lists_visits(front) else [*notes, tr("The visits of all the schedules are in visits.csv.")]


def _lists_visits(front: FrontData) -> bool:
    return not front.problem.units or sum(len(plan.visits) for plan in front) <= _MOST_FLEET_VISITS


def _series(front: FrontData, cover: str, highlights_row: int) -> list[Series]:
    """The named plans are charted from the cover, where they stay put when the front's own sheet is sorted."""
    series = [Series(tr(FREE), front.free_points, tr(FREE), 1, 0)] if front.free_points else []
    series.append(Series(front_name(), [plan.evaluation.objectives for plan in front], front_name(), 1, 1))
    named = named_highlights(front) | ({tr(CURRENT): front.current} if front.current else {})
    for row, (name, plan) in enumerate(named.items(), start=highlights_row):
        series.append(Series(name, [plan.evaluation.objectives], cover, row, 2))
    return series


def _add_cover_charts(cover: Cover, front: FrontData, series: list[Series]) -> None:
    """Only two fit side by side on a page. The front's own sheet has every pair."""
    charts = front_charts(cover.book, front.problem, series, most=2)
    if charts:
        cover.heading(tr("The front"))
    for place, chart in enumerate(charts):
        width = cover.pixels // len(charts)
        chart.set_size({"width": width - 4, "height": _CHART_ROWS * _ROW_PIXELS})
        cover.sheet.insert_chart(cover.row, 0, chart, {"x_offset": place * width})


def _add_front(book: Book, front: FrontData, series: list[Series]) -> None:
    table = headed(front.problem, listings.front_table(front))
    named = named_highlights(front)
    rows = [
        [*row, ", ".join(name for name, chosen in named.items() if chosen is plan) or None]
        for row, plan in zip(table.rows, front, strict=True)
    ]
    sheet = book.add_table(Table(front_name(), [*table.columns, tr("Plan")], rows))
    _tint_named_rows(book, sheet, len(rows), len(table.columns))
    # Today's practice can lie far off. It is on the cover's charts, and these look closely at the front.
    charts = front_charts(book, front.problem, [one for one in series if one.name != tr(CURRENT)])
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
    book.add_table(breakdown(front.problem, leading_plan(front)).table())
    if changed := changes_table(front.problem, leading_plan(front)):
        add_listing(book, changed)
    if _lists_visits(front):
        visits = listings.visits_table(front, bitmasks=False)
        add_listing(book, headed(front.problem, spilled(visits, ("schedule", "unit", "visit", "at", "date"))))
    if front.run.options.cyclic:
        levels = listings.levels_table(front.problem, front)
        add_listing(book, headed(front.problem, spilled(levels, levels.columns)))
    if comparison := listings.comparison_table(front):
        (_, *today), *rows = comparison.rows
        named = replace(comparison, rows=[[tr("current"), *today], *rows])
        book.add_table(headed(front.problem, named))
    if front.free_points:
        book.add_table(headed(front.problem, Table(tr(FREE), OBJECTIVES, front.free_points)), frozen_columns=0)
    if front.bounds:
        bounds = listings.bounds_listing(front)
        bounds = replace(bounds, rows=[[figure_name(str(name)), *cells] for name, *cells in bounds.rows])
        book.add_table(headed(front.problem, bounds), unrounded=True)
    book.add_table(listings.run_table(front))
