"""The load that a fleet's plan puts on the depot, the limits that it reaches or breaks, and each unit's share."""

import math
from collections import Counter, defaultdict
from datetime import date

from overhaul.problems.fleet import Fleet, fleet_breaches
from overhaul.problems.fleet.wording import some_units
from overhaul.problems.model.limits.base import limit_name
from overhaul.results.bottlenecks import bottlenecks
from overhaul.results.fleet.work_plan import FleetWorkPlan
from overhaul.results.labels import MEASURES, heading, stated
from overhaul.results.mixed_table import MixedTable
from overhaul.results.plan import FleetPlan
from overhaul.tables.table import Cell, Table
from overhaul.translation import tr

_MOST_NAMED = 30


def bays_table(work: FleetWorkPlan) -> Table:
    depot, names = work.fleet.depot, defaultdict[int, dict[str, None]](dict)
    for stay in work.load.stays:
        for step in stay.steps:
            names[step][work.fleet.units[stay.unit].name] = None
    rows: list[list[Cell]] = [
        [
            *depot.days_of(slice(step, step + 1)),
            inside,
            int(depot.bays[step]) if depot.has_bay_limit[step] else None,
            depot.units - inside,
            int(depot.min_in_service[step]) or None,
            some_units(tuple(names[step]), _MOST_NAMED) or None,
        ]
        for step, inside in enumerate(work.load.in_depot.tolist())
    ]
    return Table(
        tr("Bays"),
        (
            tr("From"),
            tr("To"),
            tr("In the depot"),
            tr("Bays"),
            tr("In service"),
            tr("Least in service"),
            tr("Which units"),
        ),
        rows,
    )


def labour_table(work: FleetWorkPlan) -> Table:
    depot = work.fleet.depot
    visits = Counter(depot.month_of(stay.day) for stay in work.load.stays)
    rows: list[list[Cell]] = [
        [*depot.days_of_month(month), visits[month], hours, *_against(hours, depot.monthly_labour)]
        for month, hours in enumerate(work.load.labour.tolist())
    ]
    return _limited(tr("Labour by month"), tr("Person-hours"), depot.monthly_labour, rows)


def spending_table(work: FleetWorkPlan) -> Table:
    depot, visits = work.fleet.depot, Counter(stay.day.year for stay in work.load.stays)
    rows: list[list[Cell]] = [
        [*depot.days_of_year(index), visits[year], money, *_against(money, depot.yearly_budget)]
        for index, (year, money) in enumerate(zip(depot.years, work.load.spending.tolist(), strict=True))
    ]
    return _limited(
        tr("Spending on visits by year"), heading(work.problem.settings, "money"), depot.yearly_budget, rows
    )


def bottlenecks_table(work: FleetWorkPlan) -> Table:
    rows = sorted(bottlenecks(work.fleet.depot, work.load), key=lambda each: each.first)
    return MixedTable(
        tr("When the depot is the bottleneck"), (tr("Limit"), tr("From"), tr("To"), tr("Planned"), tr("Allowed")), rows
    )


def breaches_table(fleet: Fleet, plan: FleetPlan, title: str = "") -> Table:
    rows: list[list[Cell]] = []
    for breach, units, days, _ in fleet_breaches(fleet, plan.schedule) if plan.evaluation.broken_limits else ():
        when: tuple[date | None, ...] = days or (None, None)
        rows.append(
            [limit_name(breach.limit), *when, breach.value, breach.allowed, some_units(units, _MOST_NAMED) or None]
        )
    return MixedTable(
        title or tr("Limits broken"),
        (tr("Limit"), tr("From"), tr("To"), tr("Planned"), tr("Allowed"), tr("Units")),
        rows,
    )


def units_table(work: FleetWorkPlan) -> Table:
    rows: list[list[Cell]] = []
    keys = stated(work.problem, MEASURES)
    for name, own in work.units.items():
        found = own.plan.evaluation
        figures = (getattr(found, key) for key in keys)
        rows.append([name, len(own.plan.schedule), *figures, 100 * (found.availability or 0)])
    headings = (heading(work.problem.settings, key) for key in keys)
    return Table(tr("Totals by unit"), (tr("Unit"), tr("Visits"), *headings, tr("Availability (%)")), rows)


def _against(used: float, most: float) -> list[Cell]:
    return [most, round(100 * used / most) if most else None] if math.isfinite(most) else []


def _limited(title: str, quantity: str, most: float, rows: list[list[Cell]]) -> Table:
    return Table(
        title,
        (tr("From"), tr("To"), tr("Visits"), quantity, *((tr("Limit"), tr("Used (%)")) if math.isfinite(most) else ())),
        rows,
    )
