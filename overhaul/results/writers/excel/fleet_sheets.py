"""The sheets of one plan of a fleet, for the run's workbook and for a work plan."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from overhaul.problems.checks.fleet_timing import postponed_table
from overhaul.results.fleet import tables
from overhaul.results.fleet.work_plan import FleetWorkPlan
from overhaul.results.plan import FleetPlan, Plan
from overhaul.results.writers.excel.formatting import add_listing, headed, spilled
from overhaul.results.writers.excel.grid import add_grid
from overhaul.results.writers.excel.year_sheet import add_year_sheets
from overhaul.results.writers.figures.style import BLUE, FAINT, RED
from overhaul.tables.table import Table
from overhaul.tables.workbook_writer import INK, Book
from overhaul.translation import tr

MOST_UNIT_SHEETS = 40
_WHEN = ("unit", "visit", "at", "date")


def add_plan_sheets(book: Book, work: FleetWorkPlan, current: Plan | None) -> None:
    add_year_sheets(book, work)
    add_listing(book, headed(work.problem, spilled(work.schedule_table(), _WHEN)))
    _add_charted(
        book, tables.bays_table(work), {tr("In the depot"): tr("Bays"), tr("In service"): tr("Least in service")}
    )
    for table in (tables.labour_table(work), tables.spending_table(work)):
        _add_charted(book, table, {table.columns[3]: tr("Limit")})
    others = [replace(tables.bottlenecks_table(work), title=tr("Bottlenecks")), tables.units_table(work)]
    others += [postponed_table(work.fleet), tables.breaches_table(work.fleet, work.plan)]
    if isinstance(current, FleetPlan):
        others.append(tables.breaches_table(work.fleet, current, tr("Limits broken today")))
    for table in filter(lambda table: table.rows, others):
        book.add_table(table)


def add_unit_sheets(book: Book, work: FleetWorkPlan) -> None:
    """What is done at each visit, and for a small fleet a sheet for each unit."""
    for table in (spilled(work.operations_table(), (*_WHEN, "operation")), work.resources_table()):
        if table.rows:
            add_listing(book, headed(work.problem, table))
    for name, own in work.units.items() if len(work.units) <= MOST_UNIT_SHEETS else ():
        add_grid(book, tr("Unit {name}", name=name), own)


def _add_charted(book: Book, table: Table, limits: Mapping[str, str]) -> None:
    """The table, and beside it a chart for each of its columns in `limits`, against the column that limits it."""
    sheet, columns = book.add_table(table), dict(zip(table.columns, table.by_column(), strict=True))

    def series(name: str) -> dict[str, Any]:
        dates, values = ([sheet.name, 1, k, len(table.rows), k] for k in (0, list(columns).index(name)))
        return {"name": name, "categories": dates, "values": values}

    for place, (used, limit) in enumerate(limits.items()):
        chart = book.native.add_chart({"type": "column"})
        chart.add_series(series(used) | {"fill": {"color": BLUE}, "gap": 20})
        if _is_stated(columns.get(limit, ())):
            line = book.native.add_chart({"type": "line"})
            line.add_series(series(limit) | {"line": {"color": RED, "width": 1.5}})
            chart.combine(line)
        chart.set_title({"name": used, "name_font": {"size": 12, "color": INK}})
        chart.set_x_axis({"text_axis": True, "num_format": "yyyy-mm", "num_font": {"size": 9, "rotation": -45}})
        chart.set_y_axis({"min": 0, "major_gridlines": {"visible": True, "line": {"color": FAINT}}})
        chart.set_legend({"position": "bottom"})
        chart.set_size({"width": 720, "height": 320})
        chart.show_hidden_data()
        sheet.insert_chart(1 + 17 * place, len(columns) + 1, chart, {"object_position": 3})
    sheet.print_area(0, 0, max(len(table.rows), 17 * len(limits)), len(columns) + 12)


def _is_stated(cells: Iterable[object]) -> bool:
    return any(cell is not None for cell in cells)
