"""The CSV files of a front and of a work plan."""

from overhaul.results import listings
from overhaul.results.fleet.work_plan import FleetWorkPlan
from overhaul.results.listings import SEPARATOR
from overhaul.results.plan import FrontData
from overhaul.results.work_plan import WorkPlan
from overhaul.tables.csv_writer import csv_bytes
from overhaul.tables.table import Table


def front_csv_files(front: FrontData) -> dict[str, bytes]:
    tables = {
        "front.csv": listings.front_table(front),
        "visits.csv": listings.visits_table(front),
        "comparison.csv": listings.comparison_table(front),
        "levels.csv": listings.levels_table(front.problem, front) if front.run.options.cyclic else None,
        "bounds.csv": listings.bounds_listing(front) if front.bounds else None,
    }
    return {name: csv_bytes(table) for name, table in tables.items() if table}


def work_plan_csv(work: WorkPlan | FleetWorkPlan) -> bytes:
    units = {resource.name: resource.unit for resource in work.problem.resources}
    table, rows = work.schedule_table(), []
    for row, record in zip(table.rows, work.records(), strict=True):
        used = (f"{name}: {volume:.12g} {units[name]}".rstrip() for name, volume in record["resources"].items())
        rows.append([*row, SEPARATOR.join(record["operations"]), SEPARATOR.join(used)])
    return csv_bytes(Table(table.title, [*table.columns, "operations", "resources"], rows))
