"""Effective ages for the simulation, followed repair by repair. The evaluator finds them another way."""

from typing import NamedTuple

import numpy as np

from overhaul.arrays import Floats
from overhaul.problems.model import Model, Schedule


class AgePath(NamedTuple):
    """One element under a schedule."""

    usages: Floats  # 0, and then each planned repair that restores anything.
    ages: Floats  # Its effective age just after each.
    removable: float  # The age that its deepest repair would take away at the horizon.

    def over(self, points: Floats) -> Floats:
        """[2, span]: its age at the start of each span and at its end."""
        last = np.searchsorted(self.usages, points[:-1], side="right") - 1
        return np.stack([points[:-1], points[1:]]) - self.usages[last] + self.ages[last]


class Clock:
    def __init__(self, age: float, is_proportional: bool) -> None:
        self.is_proportional, self.now, self.age, self.since_new = is_proportional, -age, 0.0, 0.0

    def run_to(self, usage: float) -> float:
        self.age, self.since_new, self.now = self.age + usage - self.now, self.since_new + usage - self.now, usage
        return self.age

    def repair(self, usage: float, restoration: float) -> float:
        age = self.run_to(usage)
        self.age = min(age, (1 - restoration) * (age if self.is_proportional else self.since_new))
        self.since_new *= restoration < 1
        return self.age


def clock_at_start(model: Model, element: int) -> Clock:
    row = model.problem.elements[element]
    clock = Clock(row.age, row.ageing == "proportional")
    for done in model.history.of_element[element]:
        clock.repair(-done.ago, model.repairs.rows[done.repair].restoration)
    clock.run_to(0.0)
    return clock


def age_paths(model: Model, schedule: Schedule) -> list[AgePath]:
    repairs, paths = model.repairs, []
    planned: list[list[tuple[float, float]]] = [[] for _ in model.problem.elements]
    for visit in schedule:
        for repair in map(repairs.position.__getitem__, visit.scope):
            if restoration := repairs.rows[repair].restoration:
                planned[repairs.element[repair]].append((visit.at, restoration))
    for index, own in enumerate(planned):
        clock = clock_at_start(model, index)
        ages = [clock.age, *(clock.repair(*repair) for repair in own)]
        horizon, deepest = model.grid.horizon, repairs.rows[repairs.deepest[index]].restoration
        removable = clock.run_to(horizon) - clock.repair(horizon, deepest)
        paths.append(AgePath(np.array([0.0, *(at for at, _ in own)]), np.maximum(ages, 0), removable))
    return paths
