"""What was understood of a fleet's units and its depot, and the likely mistakes in the depot's limits."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

from overhaul.problems.checks.fleet_timing import postponed_table
from overhaul.problems.checks.wording import few
from overhaul.problems.fleet import Fleet
from overhaul.problems.model import SLACK
from overhaul.problems.model.calendar import day_at
from overhaul.problems.model.practice import cycle_position
from overhaul.problems.schema.settings import DEPOT_LIMITS
from overhaul.tables.numbers import exact, readable
from overhaul.tables.table import Cell, Table
from overhaul.tables.text import quoted
from overhaul.translation import tr, translatable

ASSUMPTIONS = translatable(
    "A unit's usage does not pause during a visit, since usage_per_year is an average. Failures are not counted "
    "against the bays, the labour or the yearly budget, so keep a reserve of each."
)


def fleet_sentences(fleet: Fleet) -> list[str]:
    depot = fleet.depot
    return [
        *filter(None, [fleet.problem.name]),
        tr(
            "The fleet is planned from {start} to {last_day}, in {steps:,} steps of {step_days} days.",
            start=depot.start,
            last_day=depot.last_day,
            steps=depot.steps,
            step_days=exact(depot.step_days),
        ),
        tr(
            "A visit holds a bay for whole steps, and one step of a bay holds {step_hours} hours of work.",
            step_hours=readable(depot.step_hours),
        ),
        tr(ASSUMPTIONS),
    ]


def unit_values(fleet: Fleet) -> list[dict[str, Any]]:
    return [
        {
            "name": unit.name,
            "age": row.age,
            "usage_per_year": unit.model.settings.usage_per_year,
            "horizon": unit.model.grid.horizon,
            "step": unit.model.grid.step,
            "max_failure_rate": unit.model.settings.max_failure_rate,
            "elements": list(unit.problem.names),
        }
        for unit, row in zip(fleet.units, fleet.problem.units, strict=True)
    ]


def fleet_tables(fleet: Fleet) -> list[Table]:
    label = f" ({fleet.settings.unit})" if fleet.settings.unit else ""
    columns = (
        tr("Age{label}", label=label),
        tr("Usage a year"),
        tr("Cap"),
        tr("Cycle position"),
        tr("Elements"),
        tr("Earlier repairs"),
        tr("Booked visits"),
    )
    tables = (
        Table(tr("Units"), (tr("Unit"), *columns, tr("First rule due"), tr("For")), list(_units(fleet))),
        Table(
            tr("The depot"),
            (tr("From"), tr("To"), tr("Bays"), tr("Least in service"), tr("Room for units")),
            list(_capacity(fleet)),
        ),
        postponed_table(fleet),
    )
    return [table for table in tables if table.rows]


def depot_mistakes(fleet: Fleet) -> Iterator[str]:
    problem, depot = fleet.problem, fleet.depot
    if not problem.capacity and all(getattr(problem.settings, key) is None for key in DEPOT_LIMITS):
        yield tr(
            "none of {depot_limits} is stated, so any number of units may be in the depot at once.",
            depot_limits=", ".join(DEPOT_LIMITS),
        )
    if depot.steps > 1 and not depot.room[1:].any():
        yield tr("bays and min_in_service leave no room for any visit.")
    for row in problem.capacity:
        if not any(map(row.covers, depot.first_days)):
            first, last = row.ends
            yield tr(
                "the capacity from {first} to {last} covers the first day of no step, so it changes nothing.",
                first=first,
                last=last,
            )
    alone = [(name, kind.work((name,))) for kind in fleet.types for name in kind.model.repairs.names]
    for limit, amount in (("monthly_labour", "person_hours"), ("yearly_budget", "money")):
        most = getattr(depot, limit)
        if names := dict.fromkeys(quoted(name) for name, work in alone if getattr(work, amount) > most * SLACK):
            yield tr(
                "{names} can never be done: even alone, it takes more than {limit}, {most}.",
                names=few(list(names)),
                limit=limit,
                most=readable(most),
            )
    if unused := [quoted(name) for name in problem.names if not any(unit.has(name) for unit in problem.units)]:
        yield tr("no unit has {unused}.", unused=few(unused))


def _units(fleet: Fleet) -> Iterator[list[Cell]]:
    for (name, model, _), row in zip(fleet.units, fleet.problem.units, strict=True):
        settings, own = model.settings, model.problem
        within = (rule for rule in model.rules if rule.first_due < model.grid.horizon)
        first = min(within, key=lambda rule: rule.first_due, default=None)
        due: list[Cell] = [day_at(settings, first.first_due), first.name] if first else [None, None]
        position = cycle_position(own) if own.current else None
        counts = (len(own.elements), len(own.history), len(model.calendar.bookings))
        yield [name, row.age, settings.usage_per_year, settings.max_failure_rate, position, *counts, *due]


def _capacity(fleet: Fleet) -> Iterator[list[Cell]]:
    """A row for each run of steps with the same limits."""
    depot = fleet.depot

    def limits(step: int) -> tuple[Cell, ...]:
        bays = int(depot.bays[step]) if depot.has_bay_limit[step] else tr("any")
        return bays, int(depot.min_in_service[step]), int(depot.room[step])

    for stated, run in groupby(range(depot.steps), limits):
        steps = list(run)
        yield [depot.first_days[steps[0]], depot.last_day_of(steps[-1]), *stated]
