"""Each unit of a fleet as a problem of its own."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from overhaul.errors import Fault, InputError
from overhaul.input_model import InputModel, Model
from overhaul.problems.schema import Level, Problem, Settings, Unit
from overhaul.problems.schema.names import ALL
from overhaul.problems.schema.previous_plan import PreviousPlan
from overhaul.problems.schema.settings import DEPOT_LIMITS
from overhaul.problems.schema.tables import BY_UNIT
from overhaul.tables.durations import YEAR
from overhaul.translation import tr

_FLEET_WIDE = (*DEPOT_LIMITS, "max_money", "max_time", "max_eco", "max_failures", "min_availability")


def unit_problems(problem: Problem) -> Iterator[Problem]:
    """In the order of `units`. They have none of the limits that hold for the fleet as a whole."""
    rows: dict[tuple[str, str | None], list[InputModel]] = defaultdict(list)
    for table in BY_UNIT:
        for row in getattr(problem, table):
            rows[table, row.unit].append(row.model_copy(update={"unit": None}))
    types: dict[Any, Problem] = {}
    previous = _previous_plans(problem)
    for unit in problem.units:
        if (kind := types.get(unit.elements)) is None:
            kind = types[unit.elements] = _of_type(problem, unit)
        history, closed, booked = ([*rows[table, None], *rows[table, unit.name]] for table in BY_UNIT)
        known = set(kind.repair_names)
        own = {
            "name": unit.name,
            "settings": _settings(problem.settings, unit),
            "elements": tuple(element.model_copy(update={"age": unit.age}) for element in kind.elements),
            "history": tuple(row for row in history if getattr(row, BY_UNIT["history"]) in known),
            "closed": tuple(_with_known(row, "except", known) for row in closed),
            "booked": _naming_any(booked, "scope", known),
            "previous": previous.get(unit.name),
        }
        yield kind.model_copy(update=own)


def faults_of_unit(name: str, error: InputError) -> list[Fault]:
    """The faults of a unit's own problem or schedule, each saying whose it is."""
    return [
        replace(fault, message=tr("for unit {name!r}: {message}", name=name, message=fault.message))
        for fault in error.faults
    ]


def _previous_plans(problem: Problem) -> dict[str, PreviousPlan]:
    if (previous := problem.previous) is None:
        return {}
    visits = previous.visits_by_unit(unit.name for unit in problem.units)
    return {
        name: previous.model_copy(
            update={"visits": tuple(own), "units_with_additions": (name,) * (name in previous.units_with_additions)}
        )
        for name, own in visits.items()
    }


def _of_type(problem: Problem, unit: Unit) -> Problem:
    """What all units with these elements have in common."""
    elements = tuple(element for element in problem.elements if unit.has(element.name))
    repairs = tuple(repair for repair in problem.repairs if unit.has(repair.element))
    known = {element.name for element in elements} | {repair.name for repair in repairs}
    tables = {
        "elements": elements,
        "repairs": repairs,
        "operations": _naming_any(list(problem.operations), "elements", known),
        "resources": tuple(resource.model_copy(update={"max": None}) for resource in problem.resources),
        "dependencies": tuple(link for link in problem.dependencies if {link.primary, link.dependent} <= known),
        "current": _levels(problem, known),
        "fitted": tuple(row for row in problem.fitted if row.element in known),
    }
    return problem.model_copy(update=tables | dict.fromkeys(("units", "capacity", "ownership"), ()))


def _settings(settings: Settings, unit: Unit) -> Settings:
    own = unit.model_dump(include={"usage_per_year", "max_failure_rate", "cycle_position"}, exclude_none=True)
    per_year = unit.usage_per_year or settings.usage_per_year
    assert settings.days and per_year
    horizon = settings.days * per_year / YEAR
    return settings.model_copy(update=own | {"horizon": horizon} | dict.fromkeys(_FLEET_WIDE))


def _levels(problem: Problem, known: set[str]) -> tuple[Level, ...]:
    """A nested level with none of the unit's repairs stays if a lower level has some, since it does those too."""
    levels = [_with_known(level, "elements", known) for level in problem.current]
    if problem.settings.cycle != "nested":
        return tuple(level for level in levels if level.elements)
    levels.sort(key=lambda level: -level.every)
    while levels and not levels[-1].elements:
        levels.pop()
    return tuple(levels)


def _with_known(row: Model, column: str, known: set[str]) -> Model:
    if (names := getattr(row, column)) in (None, ALL):
        return row
    return row.model_copy(update={column: tuple(name for name in names if name in known)})


def _naming_any(rows: list[Model], column: str, known: set[str]) -> tuple[Model, ...]:
    return tuple(kept for row in rows if getattr(kept := _with_known(row, column, known), column))
