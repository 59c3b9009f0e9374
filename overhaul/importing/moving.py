"""The changes that move an existing problem to a log's last day."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from overhaul.errors import Fault, InputError
from overhaul.fitting.groups import Group
from overhaul.importing.basis import Basis, rounded
from overhaul.importing.changes import Changes
from overhaul.importing.fleet import Fleet
from overhaul.importing.machines import Machine, machines_of
from overhaul.importing.moved_history import move_history
from overhaul.problems.schema import Problem
from overhaul.problems.schema.tables import FORMAT
from overhaul.translation import tr


def changes_for(
    problem: Problem, fleet: Fleet | None, groups: Sequence[Group], unit: str | None, basis: Basis
) -> Changes:
    if fleet is None or fleet.start is None:
        raise InputError(
            Fault(tr("to move a problem, the log needs dates, and one age for each machine."), field="into")
        )
    changes, machines = Changes(), machines_of(problem, fleet, fleet.start, unit, basis)
    first, settings = machines[0], problem.settings
    changes.settings["start"] = fleet.start
    basis.add("", "start", tr("It moves to the log's last day, {start}.", start=fleet.start))
    if problem.format < FORMAT:
        changes.settings["format"] = FORMAT
        if settings.step is None:  # The default step differs between the formats.
            changes.settings["step"] = problem.grid_step
        basis.add("", "format", tr("It becomes {format}, which has start and history.", format=FORMAT))
    if settings.usage_per_year is None and not problem.units and first.asset is not None:
        changes.settings["usage_per_year"] = rounded(fleet.usage_per_year[first.asset] * first.factor, 5)
    for row, (stated, machine) in enumerate(zip(problem.units, machines, strict=False)):
        changes.set("units", row, age=machine.age)
        position = settings.cycle_position if stated.cycle_position is None else stated.cycle_position
        if position is not None:
            changes.set("units", row, cycle_position=_later(position, machine.advance))
    if not problem.units:
        for row, element in enumerate(problem.elements):
            changes.set("elements", row, age=_later(element.age, first.advance))
        if settings.cycle_position is not None:
            changes.settings["cycle_position"] = _later(settings.cycle_position, first.advance)
    move_history(problem, fleet, groups, machines, changes, basis)
    _move_calendar(problem, fleet.start, machines, changes, basis)
    return changes


def _later(usage: float, advance: float) -> float:
    return rounded(max(usage + advance, 0), 12)


def _move_calendar(problem: Problem, start: date, machines: list[Machine], changes: Changes, basis: Basis) -> None:
    """Dates stay as they are. A usage counts from the start, so it shrinks by what each machine has run."""
    for table, columns in (("booked", ("at",)), ("closed", ("from", "to"))):
        for row, item in enumerate(getattr(problem, table)):
            last, moved = getattr(item, columns[-1]), list[dict[str, Any]]()
            if isinstance(last, date) and (table == "closed" or last > start):
                continue
            for machine in machines if not isinstance(last, date) else ():
                if item.unit in (None, machine.name) and last > machine.advance:
                    moved.append(
                        {"unit": machine.name} | {c: _later(getattr(item, c), -machine.advance) for c in columns}
                    )
            changes.replace(table, row, item, moved)
            if not moved:
                basis.add("", table, tr("Row {row}, at {last}, is now past, and is taken out.", row=row + 1, last=last))
