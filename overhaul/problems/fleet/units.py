"""One unit of a fleet: its model as a single machine, and what its visits ask of the depot."""

from typing import NamedTuple

import numpy as np

from overhaul.problems.model import Model
from overhaul.problems.schema import Problem


class VisitWork(NamedTuple):
    hours: float  # Of work, for which the unit stands.
    person_hours: float
    money: float  # Undiscounted.
    time: float
    eco: float


class UnitType:
    """What the units with the same elements share."""

    def __init__(self, fleet: Problem, model: Model) -> None:
        self.model = model  # Of the first such unit.
        bits = {name: bit for bit, name in enumerate(fleet.repair_names)}
        self.repairs = np.array([bits[name] for name in model.repairs.names])  # Each one's index in the fleet's.
        self._work: dict[tuple[str, ...], VisitWork] = {}

    def work(self, scope: tuple[str, ...]) -> VisitWork:
        if scope not in self._work:
            costs, chosen = self.model.costs, np.zeros((1, len(self.repairs)), dtype=bool)
            chosen[0, [self.model.repairs.position[name] for name in scope]] = True
            work = costs.work(chosen)
            amounts = (costs.standing_hours(work)[0], work.person_hours[0], *costs.visit_cost(work)[0])
            self._work[scope] = VisitWork(*map(float, amounts))
        return self._work[scope]


class UnitModel(NamedTuple):
    name: str
    model: Model  # With `max_visits`, but with no limit that holds for the fleet as a whole.
    type: UnitType

    @property
    def problem(self) -> Problem:
        return self.model.problem
