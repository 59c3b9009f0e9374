"""What report.html shows for the chosen plan of a fleet."""

from dataclasses import replace
from typing import Any

from overhaul.results.fleet import tables
from overhaul.results.fleet.work_plan import FleetWorkPlan
from overhaul.results.plan import FrontData, Plan
from overhaul.results.writers.figures.chart import Chart
from overhaul.results.writers.html.page import table_html
from overhaul.results.writers.html.plan_details import totals_details
from overhaul.tables.table import Table
from overhaul.translation import tr

_MOST_ROWS = 200  # The page holds these tables for every plan.


def fleet_view(front: FrontData, plan: Plan, charts: dict[str, Chart]) -> dict[str, Any]:
    work = FleetWorkPlan(front.problem, plan)
    shown = {
        "breaches": tables.breaches_table(work.fleet, work.plan),
        "bottlenecks": None if plan.evaluation.broken_limits else tables.bottlenecks_table(work),
        "by-unit": tables.units_table(work),
    }
    return {
        "charts": {name: chart.values(plan, work) for name, chart in charts.items()},
        "details": totals_details(front, plan) | {place: _html(table) for place, table in shown.items()},
    }


def _html(table: Table | None) -> str:
    if table is None or not table.rows:
        return ""
    if len(table.rows) > _MOST_ROWS:
        title = tr(
            "{title}: the first {most_rows} of {count:,}",
            title=table.title,
            most_rows=_MOST_ROWS,
            count=len(table.rows),
        )
        table = replace(table, title=title, rows=table.rows[:_MOST_ROWS])
    return table_html(table)
