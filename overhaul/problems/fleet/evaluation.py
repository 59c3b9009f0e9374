"""A fleet's objectives, and the limits that its schedule breaks."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from overhaul.problems.fleet.fleet import Fleet
from overhaul.problems.fleet.limits import FleetBreach, budget_breaches, depot_breaches
from overhaul.problems.fleet.load import load_of
from overhaul.problems.fleet.outcomes import UnitOutcome
from overhaul.problems.fleet.schedule import FleetSchedule
from overhaul.problems.model import OBJECTIVES, Evaluation
from overhaul.problems.model.calendar import day_at

_SUMMED = (*OBJECTIVES, "failures", "planned_money", "failure_money", "wear_left", "damaged")


def evaluate_fleet(fleet: Fleet, schedules: Sequence[FleetSchedule]) -> list[Evaluation]:
    evaluations = []
    for schedule, outcomes in zip(schedules, unit_outcomes(fleet, schedules), strict=True):
        broken = dict.fromkeys(breach.name for breach in _breaches(fleet, schedule, outcomes))
        evaluations.append(replace(_total(fleet, outcomes), broken_limits=tuple(broken)))
    return evaluations


def fleet_breaches(fleet: Fleet, schedule: FleetSchedule) -> list[FleetBreach]:
    """The depot's limits first, then the budgets, then each unit's own."""
    return list(_breaches(fleet, schedule, unit_outcomes(fleet, [schedule])[0]))


def unit_outcomes(fleet: Fleet, schedules: Sequence[FleetSchedule]) -> list[tuple[UnitOutcome, ...]]:
    """[schedule, unit]"""
    by_unit = [fleet.outcomes.of(unit, [schedule[unit.name] for schedule in schedules]) for unit in fleet.units]
    return list(zip(*by_unit, strict=True))


def _total(fleet: Fleet, outcomes: Sequence[UnitOutcome]) -> Evaluation:
    parts = [outcome.evaluation for outcome in outcomes]
    # Units of one type share their sampled cascades, so their errors add up and do not cancel.
    errors = [part.standard_error for part in parts if part.standard_error]
    volumes = [part.resources for part in parts if part.resources]
    return Evaluation(
        peak_rate=max(part.peak_rate for part in parts),
        availability=math.fsum(part.availability or 0.0 for part in parts) / len(parts),  # All have the same hours.
        standard_error={key: math.fsum(error[key] for error in errors) for key in OBJECTIVES} if errors else None,
        resources={row.name: math.fsum(each[row.name] for each in volumes) for row in fleet.problem.resources} or None,
        **{key: math.fsum(getattr(part, key) for part in parts) for key in _SUMMED},  # type: ignore[arg-type]
    )


def _breaches(fleet: Fleet, schedule: FleetSchedule, outcomes: Sequence[UnitOutcome]) -> Iterator[FleetBreach]:
    yield from depot_breaches(fleet, load_of(fleet, schedule))
    yield from budget_breaches(fleet, _total(fleet, outcomes))
    for unit, outcome in zip(fleet.units, outcomes, strict=True):
        for breach in outcome.breaches:
            day = None if breach.at is None else day_at(unit.model.settings, breach.at)
            yield FleetBreach(breach, (unit.name,), (day, day) if day else None, is_own=True)
