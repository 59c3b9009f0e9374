"""What each unit's schedule gives. Plans of one front share most of their units' schedules, so these are kept."""

from collections.abc import Sequence
from typing import NamedTuple

from overhaul.problems.fleet.units import UnitModel
from overhaul.problems.model import Breach, Evaluation, Schedule, breaches, trajectories
from overhaul.problems.model.evaluation import summarise

_MOST_KEPT = 64  # For each unit.


class UnitOutcome(NamedTuple):
    evaluation: Evaluation
    breaches: tuple[Breach, ...]


class UnitOutcomes:
    def __init__(self) -> None:
        self._kept: dict[str, dict[Schedule, UnitOutcome]] = {}

    def of(self, unit: UnitModel, schedules: Sequence[Schedule]) -> list[UnitOutcome]:
        known = dict(self._kept.get(unit.name, {}))
        new = [schedule for schedule in dict.fromkeys(schedules) if schedule not in known]
        for schedule, trajectory in zip(new, trajectories(unit.model, new) if new else (), strict=True):
            evaluation = summarise(unit.model, trajectory)
            broken = tuple(breaches(unit.model, trajectory)) if evaluation.broken_limits else ()
            known[schedule] = UnitOutcome(evaluation, broken)
        self._kept[unit.name] = dict(list(known.items())[-_MOST_KEPT:])
        return [known[schedule] for schedule in schedules]
