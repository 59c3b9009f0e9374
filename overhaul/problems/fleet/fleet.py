"""A fleet's units, its depot and its budgets, worked out once."""

from collections import deque
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from overhaul.errors import InputError
from overhaul.problems.fleet.depot import Depot
from overhaul.problems.fleet.outcomes import UnitOutcomes
from overhaul.problems.fleet.unit_problems import faults_of_unit, unit_problems
from overhaul.problems.fleet.units import UnitModel, UnitType
from overhaul.problems.model import OBJECTIVES, SLACK, Model
from overhaul.problems.model.totals import Total, failures_total, standing_total, volume_total
from overhaul.problems.schema import Problem


class FleetBudget(NamedTuple):
    """The sum over units of `total(unit.model)` may be at most `most`."""

    limit: str
    total: Callable[[Model], Total]
    most: float


class Fleet:
    """Get one from `fleet_of`."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.settings = problem, problem.settings
        self.units = list(_unit_models(problem))
        self.types = list(dict.fromkeys(unit.type for unit in self.units))
        self.position = {unit.name: index for index, unit in enumerate(self.units)}
        self.depot = Depot(problem, self.units[0].model.grid.steps)
        self.calendar_hours = 24 * (self.settings.days or 0) * len(self.units)
        stated = (getattr(self.settings, f"max_{name}") for name in OBJECTIVES)
        self.budgets = np.array([np.inf if most is None else most for most in stated])  # [objective]
        self.other_budgets = list(self._other_budgets())
        self.outcomes = UnitOutcomes()
        self._admit_frozen_visits()

    def _admit_frozen_visits(self) -> None:
        """A new start moves the grid. Frozen visits of different days may then share a step, though they do not clash.

        Only those in the first step are put later, so the room grows only in the steps that they come to hold.
        """
        stays = [
            (visit.frozen_point or 0, unit.type.work(visit.scope).hours, visit.at < unit.model.grid.step / SLACK)
            for unit in self.units
            for visit in (unit.problem.previous.frozen if unit.problem.previous else ())
        ]
        until = max((first + self.depot.steps_held(hours) for first, hours, is_early in stays if is_early), default=0)
        self.depot.admit(((first, hours) for first, hours, _ in stays), until)

    def _other_budgets(self) -> Iterator[FleetBudget]:
        if self.settings.max_failures is not None:
            yield FleetBudget("max_failures", failures_total, self.settings.max_failures)
        for index, resource in enumerate(self.problem.resources):
            if resource.max is not None:
                yield FleetBudget(f"max of {resource.name}", partial(volume_total, resource=index), resource.max)
        if (least := self.settings.min_availability) is not None:
            # A budget is kept to the factor SLACK, which here belongs to the availability and not to the hours.
            yield FleetBudget("min_availability", standing_total, (1 - least / SLACK) * self.calendar_hours / SLACK)


def _unit_models(problem: Problem) -> Iterator[UnitModel]:
    types: dict[tuple[str, ...], UnitType] = {}
    for own in unit_problems(problem):
        kind = types.get(own.names)
        try:
            model = Model(own, like=kind.model if kind else None)
        except InputError as error:
            raise InputError(*faults_of_unit(own.name, error)) from None
        if kind is None:
            kind = types[own.names] = UnitType(problem, model)
        yield UnitModel(own.name, model, kind)


_recent: deque[Fleet] = deque(maxlen=2)


def fleet_of(problem: Problem) -> Fleet:
    for fleet in list(_recent):
        if fleet.problem is problem:
            return fleet
    _recent.append(fleet := Fleet(problem))
    return fleet
