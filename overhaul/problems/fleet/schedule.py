"""A fleet's schedule: each unit's own, by its name."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from overhaul.errors import Fault, InputError, suggestion
from overhaul.problems.fleet.fleet import Fleet
from overhaul.problems.fleet.units import UnitModel
from overhaul.problems.model import Schedule, Visit, Visits, current_schedule, make_schedule
from overhaul.translation import tr

FleetSchedule = dict[str, Schedule]  # Every unit, in the order of `units`. A visit's `at` is its unit's usage.
FleetVisits = Mapping[str, Visits] | Iterable[Mapping[str, Any]]


def make_fleet_schedule(fleet: Fleet, visits: FleetVisits) -> FleetSchedule:
    """Check visits given by unit, or as rows with `unit`, `at` and `scope`. A unit that is left out has none."""
    by_unit = {str(name): own for name, own in (visits if isinstance(visits, Mapping) else _by_unit(visits)).items()}
    faults = [
        Fault(unknown_unit(fleet, name), table="schedule", field="unit")
        for name in by_unit
        if name not in fleet.position
    ]
    schedule = {}
    for unit in fleet.units:
        try:
            schedule[unit.name] = make_schedule(unit.problem, by_unit.get(unit.name, ()))
        except InputError as error:
            faults += [replace(fault, table=f"schedule of {unit.name}") for fault in error.faults]
    if faults:
        raise InputError(*faults)
    return schedule


def unknown_unit(fleet: Fleet, name: str) -> str:
    return tr("{name!r} is not a unit.{hint}", name=name, hint=suggestion(name, fleet.position))


def grid_fleet_schedule(fleet: Fleet, depths: Sequence[np.ndarray]) -> FleetSchedule:
    """The visits of one matrix `depths[the unit's element, grid point]` for each unit."""
    return {unit.name: _grid_schedule(unit, own) for unit, own in zip(fleet.units, depths, strict=True)}


def current_fleet_schedule(fleet: Fleet) -> FleetSchedule:
    """Today's practice: each unit follows the cycle from where it is, with no regard for the others."""
    return {unit.name: current_schedule(unit.problem) for unit in fleet.units}


def _grid_schedule(unit: UnitModel, depths: np.ndarray) -> Schedule:
    grid, repairs = unit.model.grid, unit.model.repairs
    points = np.flatnonzero(depths[:, 1 : grid.steps].any(axis=0)) + 1
    chosen = repairs.to_chosen(depths[:, points]).T.tolist()
    return tuple(
        Visit(at, tuple(name for name, is_done in zip(repairs.names, done, strict=True) if is_done))
        for at, done in zip(grid.points[points].tolist(), chosen, strict=True)
    )


def _by_unit(rows: Iterable[Mapping[str, Any]]) -> dict[str, Visits]:
    by_unit: dict[str, list[Mapping[str, Any]]] = {}
    for number, row in enumerate(rows, start=1):
        if not isinstance(row, Mapping) or "unit" not in row:
            message = tr("a fleet's schedule maps each unit's name to its visits, or has rows with unit, at and scope.")
            raise InputError(Fault(message, table="schedule", row=number))
        by_unit.setdefault(str(row["unit"]), []).append(row)
    return dict(by_unit)
