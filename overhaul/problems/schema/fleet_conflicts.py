"""What can be wrong in a fleet. As in `conflicts`, any value may be `UNKNOWN`."""

import math
from collections.abc import Iterator
from datetime import date

from overhaul.errors import suggestion
from overhaul.input_model import UNKNOWN, Conflict
from overhaul.problems.schema.calendar_rows import PastRepair
from overhaul.problems.schema.fleet_rows import Unit
from overhaul.problems.schema.settings import DEPOT_LIMITS
from overhaul.problems.schema.tables import BY_UNIT, ProblemTables
from overhaul.tables.durations import YEAR
from overhaul.tables.text import quoted
from overhaul.translation import tr, translatable

_NEEDS_UNITS = translatable("this is for a fleet, which needs the table units.")
_NEEDED = {
    "start": translatable("a fleet needs start, the date at which the plan starts."),
    "days": translatable(
        "a fleet needs days, the length of the plan, instead of horizon: each unit has its own usage."
    ),
    "step_days": translatable(
        "a fleet needs step_days, the days in a step, instead of step: all units share one grid of dates."
    ),
}


def fleet_conflicts(problem: ProblemTables) -> Iterator[Conflict]:
    if problem.format == 1:
        return
    if not problem.units:
        yield from _fleet_fields(problem)
        return
    yield from _settings(problem)
    yield from _units(problem)
    yield from _rows_by_unit(problem)


def _fleet_fields(problem: ProblemTables) -> Iterator[Conflict]:
    yield from (
        (("settings", key), tr(_NEEDS_UNITS)) for key in DEPOT_LIMITS if getattr(problem.settings, key) is not None
    )
    if problem.capacity:
        yield ("capacity",), tr(_NEEDS_UNITS)
    for table in BY_UNIT:
        yield from (
            ((table, row, "unit"), tr(_NEEDS_UNITS)) for row, item in enumerate(getattr(problem, table)) if item.unit
        )


def _settings(problem: ProblemTables) -> Iterator[Conflict]:
    settings, count = problem.settings, len(problem.units)
    yield from ((("settings", key), tr(why)) for key, why in _NEEDED.items() if getattr(settings, key) is None)
    if (settings.days or 0) > 1000 * YEAR:
        yield ("settings", "days"), tr("the plan would last over 1,000 years.")
    stated = [(("capacity", row), item.min_in_service) for row, item in enumerate(problem.capacity)]
    for place, least in ((("settings",), settings.min_in_service), *stated):
        if (least or 0) > count:
            yield (
                (*place, "min_in_service"),
                tr("{least} is more than the number of units, {count}.", least=least, count=count),
            )


def _units(problem: ProblemTables) -> Iterator[Conflict]:
    for row, element in enumerate(problem.elements):
        if element.age > 0:
            yield (
                ("elements", row, "age"),
                tr("in a fleet, ages go in the table units, and earlier repairs in history."),
            )
    for row, unit in enumerate(problem.units):
        if unit.usage_per_year is None and problem.settings.usage_per_year is None:
            yield ("units", row, "usage_per_year"), tr("a unit needs usage_per_year, here or in the settings.")
        if problem.settings.shift_model == "system":
            weights = [element.age_weight for element in problem.elements if unit.has(element.name)]
            if weights and sum(weights) == 0:
                yield ("units", row, "elements"), tr("shift_model = system needs one with an age_weight above 0.")


def _rows_by_unit(problem: ProblemTables) -> Iterator[Conflict]:
    units = {unit.name: unit for unit in problem.units if isinstance(unit.name, str)}
    owners = {name: name for name in problem.names} | {repair.name: repair.element for repair in problem.repairs}
    for table, column in BY_UNIT.items():
        for row, item in enumerate(getattr(problem, table)):
            if not isinstance(item.unit, str):
                continue
            if item.unit not in units:
                yield (
                    (table, row, "unit"),
                    tr("{unit} is not a unit.{hint}", unit=quoted(item.unit), hint=suggestion(item.unit, units)),
                )
                continue
            named = getattr(item, column)
            for repair in named if isinstance(named, tuple) else (named,):
                if repair in owners and not units[item.unit].has(owners[repair]):
                    yield (
                        (table, row, column),
                        tr(
                            "unit {unit} has no element {owners}.",
                            unit=quoted(item.unit),
                            owners=quoted(owners[repair]),
                        ),
                    )
    for row, done in enumerate(problem.history):
        if done.unit is UNKNOWN or done.repair not in owners:
            continue
        meant = units.values() if done.unit is None else [units[done.unit]] if done.unit in units else []
        for unit in meant:
            if unit.has(owners[done.repair]) and (ago := _ago(problem, done, unit)) > unit.age * (1 + 1e-9):
                message = tr(
                    "that is {ago:.6g} of usage ago, but the age of {name} is {age}.",
                    ago=ago,
                    name=quoted(unit.name),
                    age=quoted(unit.age),
                )
                yield ("history", row, "date" if done.ago is None else "ago"), message
                break


def _ago(problem: ProblemTables, done: PastRepair, unit: Unit) -> float:
    if done.ago is not None:
        return done.ago
    if isinstance(done.date, date) and isinstance(start := problem.settings.start, date):
        return (start - done.date).days * (unit.usage_per_year or problem.settings.usage_per_year or math.nan) / YEAR
    return math.nan
