"""The machines of an existing problem, matched with a log's assets."""

from dataclasses import dataclass
from datetime import date

from overhaul.errors import Fault, InputError, suggestion
from overhaul.importing.basis import Basis, rounded
from overhaul.importing.fleet import Fleet
from overhaul.importing.repairs import problem_name
from overhaul.problems.schema import Problem
from overhaul.tables.durations import YEAR
from overhaul.tables.numbers import readable
from overhaul.tables.text import name_key, quoted
from overhaul.tables.units import Unit
from overhaul.translation import tr


@dataclass(frozen=True)
class Machine:
    """A unit of the problem, or its only machine."""

    name: str | None
    asset: int | None  # In the log.
    age: float  # The new one.
    advance: float  # The usage between the old start and the new.
    factor: float  # From the log's usage to the problem's.


def machines_of(problem: Problem, fleet: Fleet, start: date, unit: str | None, basis: Basis) -> list[Machine]:
    settings, codes = problem.settings, {name_key(problem_name(fleet.names[code])): code for code in fleet.logged()}
    if settings.start and settings.start > start:
        raise InputError(
            Fault(
                tr(
                    "the problem starts on {start}, after the log's last day, {last_day}.",
                    start=settings.start,
                    last_day=start,
                ),
                field="into",
            )
        )
    if not problem.units:
        asset = fleet.find(unit) if unit else codes.get(name_key(problem.name), *[*codes.values()][: len(codes) == 1])
        if asset is None:
            raise InputError(
                Fault(tr("the problem is one machine's, and the log has several. Give --unit NAME."), field="into")
            )
        age = max(element.age for element in problem.elements)
        return [_machine(problem, fleet, start, None, asset, age, settings.usage_per_year, basis)]
    if unit is not None:
        raise InputError(
            Fault(tr("the problem is a fleet's, and all its units move together. Leave out --unit."), field="unit")
        )
    names = [row.name for row in problem.units]
    if codes.keys().isdisjoint(map(name_key, names)):
        raise InputError(
            Fault(tr("the log has none of the problem's units, such as {names}.", names=quoted(names[0])), field="into")
        )
    for key in [key for key in codes if key not in set(map(name_key, names))][:20]:
        name = fleet.names[codes[key]]
        basis.warn(
            name,
            "units",
            tr("It is not a unit of the problem, so its rows are not used.{hint}", hint=suggestion(name, names)),
        )
    return [
        _machine(
            problem,
            fleet,
            start,
            row.name,
            codes.get(name_key(row.name)),
            row.age,
            row.usage_per_year or settings.usage_per_year,
            basis,
        )
        for row in problem.units
    ]


def _machine(
    problem: Problem,
    fleet: Fleet,
    start: date,
    name: str | None,
    asset: int | None,
    age: float,
    per_year: float | None,
    basis: Basis,
) -> Machine:
    old_start = problem.settings.start
    expected = (start - old_start).days * (per_year or 0) / YEAR if old_start else None
    if asset is None:
        basis.warn(name or "", "age", tr("It has no row in the log, so its age grows by its usage_per_year."))
        return Machine(name, None, rounded(age + (expected or 0), 9), expected or 0, 1)
    factor = _factor(problem, fleet, per_year)
    is_estimated = fleet.log.is_dated and (factor != 1 or not fleet.log.knows_ages) and expected is not None
    new_age = rounded(age + (expected or 0) if is_estimated else fleet.age[asset] * factor, 12)
    if new_age < 0.9 * age or (expected is not None and age > 0 and new_age > 10 * (age + expected)):
        message = tr(
            "the log gives {names} an age of {new_age}, and the problem has {age}. Are they in one unit, and from one "
            "meter? State a changed one with --meter-change.",
            names=quoted(fleet.names[asset]),
            new_age=readable(new_age),
            age=readable(age),
        )
        raise InputError(Fault(message, field="into"))
    return Machine(name, asset, new_age, new_age - age, factor)


def _factor(problem: Problem, fleet: Fleet, per_year: float | None) -> float:
    ours, theirs = Unit.of(fleet.log.unit), Unit.of(problem.settings.unit)
    if fleet.log.is_dated and theirs != ours:
        if per_year is None:
            raise InputError(Fault(tr("the log has only dates, so the problem needs usage_per_year."), field="into"))
        return per_year / YEAR
    if ours.measure and theirs.measure and ours.measure != theirs.measure:
        message = tr(
            "the log counts in {unit}, and the problem in {settings_unit}.",
            unit=quoted(fleet.log.unit),
            settings_unit=quoted(problem.settings.unit),
        )
        raise InputError(Fault(message, field="into"))
    return ours.multiple / theirs.multiple if ours.measure and theirs.measure else 1.0
