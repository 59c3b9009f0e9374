"""The limits that a schedule must keep. Each finds its own breaches, and states itself for the search and the proof."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from overhaul.arrays import Floats
from overhaul.problems.model.grid import SLACK
from overhaul.problems.model.model import OBJECTIVES, Model
from overhaul.problems.model.totals import objective_totals
from overhaul.problems.model.trajectory import Trajectory


class Breach(NamedTuple):
    limit: str
    value: float
    allowed: float


class Constraints:
    """All the limits on the grid, in the few forms that the search and the proof know."""

    def __init__(self, model: Model) -> None:
        shape = len(model.ageing), model.grid.steps
        self.allowed = np.ones(shape, dtype=bool)  # [repair, point]
        self.required = np.zeros(shape, dtype=bool)  # [repair, point]
        self.due = np.full(shape, model.grid.steps)  # [repair, when it was last done]: the last point within reach.
        self.gap = 1  # The fewest steps between two visits, and before the first.
        self.max_rate = self.max_visit_time = np.inf
        self.budgets = np.full(len(OBJECTIVES), np.inf)
        for limit in LIMITS:
            limit(model).constrain(self)


class Limit(ABC):
    def __init__(self, model: Model) -> None:
        self.model, self.settings, self.grid = model, model.settings, model.grid

    @abstractmethod
    def breaches(self, trajectory: Trajectory) -> Iterator[Breach]: ...

    @abstractmethod
    def constrain(self, constraints: Constraints) -> None: ...

    def most(self, setting: str) -> float:
        return np.inf if (stated := getattr(self.settings, setting)) is None else stated

    def excess(self, setting: str, value: float) -> Iterator[Breach]:
        if value > self.most(setting) * SLACK:
            yield Breach(setting, float(value), self.most(setting))


class RateCap(Limit):
    def breaches(self, trajectory: Trajectory) -> Iterator[Breach]:
        return self.excess("max_failure_rate", trajectory.peak_rate)

    def constrain(self, constraints: Constraints) -> None:
        constraints.max_rate = self.most("max_failure_rate")


class VisitTime(Limit):
    def breaches(self, trajectory: Trajectory) -> Iterator[Breach]:
        return self.excess("max_visit_time", trajectory.visit_cost[:, 1].max(initial=0))

    def constrain(self, constraints: Constraints) -> None:
        constraints.max_visit_time = self.most("max_visit_time")
        constraints.allowed[self.model.costs.lone_visit_cost()[:, 1] > constraints.max_visit_time * SLACK] = False


class Budgets(Limit):
    def breaches(self, trajectory: Trajectory) -> Iterator[Breach]:
        for name, total in zip(OBJECTIVES, objective_totals(self.model, trajectory), strict=True):
            yield from self.excess(f"max_{name}", total)

    def constrain(self, constraints: Constraints) -> None:
        constraints.budgets[:] = [self.most(f"max_{name}") for name in OBJECTIVES]


class Spacing(Limit):
    def breaches(self, trajectory: Trajectory) -> Iterator[Breach]:
        shortest = float(np.diff(trajectory.visits_at, prepend=0).min(initial=np.inf))
        if shortest * SLACK < self.settings.min_interval:
            yield Breach("min_interval", shortest, self.settings.min_interval)

    def constrain(self, constraints: Constraints) -> None:
        constraints.gap = self.grid.gap
        constraints.allowed[:, : self.grid.gap] = False


class RepairIntervals(Limit):
    def breaches(self, trajectory: Trajectory) -> Iterator[Breach]:
        for index, ageing in enumerate(self.model.ageing):
            if (allowed := ageing.element.max_interval) is not None:
                repairs = np.concatenate([[0], trajectory.visits_at[trajectory.scopes[:, index]], [self.grid.horizon]])
                if (late := repairs[1:] > self._due(index, repairs[:-1])).any():
                    intervals = np.diff(repairs[1:], prepend=-ageing.since_repair)
                    yield Breach(f"max_interval of {ageing.element.name}", float(intervals[late].max()), allowed)

    def constrain(self, constraints: Constraints) -> None:
        for index, due in enumerate(constraints.due):
            due[:] = np.searchsorted(self.grid.points, self._due(index, self.grid.points[:-1]), side="right") - 1

    def _due(self, index: int, repaired_at: Floats) -> Floats:
        """The usage by which the next repair is wanted. A `repaired_at` of 0 stands for no repair in this plan yet."""
        ageing = self.model.ageing[index]
        limit = ageing.element.max_interval or np.inf
        first = max(limit - ageing.since_repair, self.grid.gap * self.grid.step)
        return np.where(repaired_at == 0, first, repaired_at + limit) * SLACK


LIMITS: tuple[type[Limit], ...] = (RateCap, VisitTime, Budgets, Spacing, RepairIntervals)


def breaches(model: Model, trajectory: Trajectory) -> Iterator[Breach]:
    return (breach for limit in LIMITS for breach in limit(model).breaches(trajectory))
