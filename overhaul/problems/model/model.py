"""A problem as arrays: everything about it that does not depend on the schedule."""

from collections import deque
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from overhaul.arrays import Floats
from overhaul.problems.model.ageing import Ageing
from overhaul.problems.model.cascades import failure_damage
from overhaul.problems.model.grid import Grid
from overhaul.problems.model.repair_costs import RepairCosts, Work, work_of
from overhaul.problems.model.wear import Curve, Wear
from overhaul.problems.schema import Problem

OBJECTIVES = ("money", "time", "eco")


class Model:
    """Get one from `model_of`, which works out the cascades only once for each problem."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.settings = problem, problem.settings
        self.grid = Grid(problem.settings)
        self.costs = RepairCosts(problem)
        self.ageing = [Ageing(element) for element in problem.elements]

        # Either the system has a law, or each element has its own.
        by_system = problem.settings.shift_model == "system"
        self.system = Curve.of(problem.system.to_law(), self.grid.step) if by_system and problem.system else None
        self.wear = [] if by_system else [Wear(ageing, self.grid) for ageing in self.ageing]
        weights = np.array([element.age_weight for element in problem.elements], dtype=float)
        self.age_shares = weights / (weights.sum() or 1.0)

        # [element, objective]: one failure, with its dependents and without, before discounting.
        self.damage = failure_damage(problem, self.costs)
        self.failure_work = Work(*np.array([damage.work for damage in self.damage]).T)
        self.failure_cost = self.cost_of_failures(self.failure_work)
        self.failure_cost_alone = self.cost_of_failures(work_of(self.costs.alone, self.costs.hours_alone))
        self.failure_cost_error = np.array([damage.standard_error for damage in self.damage])

    def cost_of_failures(self, mending: Work) -> Floats:
        """[element, objective]: a failure of each element that takes the given work to mend."""
        return self.costs.objectives(mending) + self.costs.failure_extras

    def system_birth(self, births: Iterable[ArrayLike]) -> Floats:
        """The equipment's state under `shift_model = system`, given each element's."""
        return np.asarray(sum(share * np.asarray(birth) for share, birth in zip(self.age_shares, births, strict=True)))

    def discount(self, at: ArrayLike) -> Floats:
        """What money spent at that usage is worth at the start."""
        years = np.asarray(at, dtype=float) / (self.settings.usage_per_year or np.inf)
        return (1.0 + self.settings.discount_rate) ** -years


_recent: deque[Model] = deque(maxlen=4)


def model_of(problem: Problem) -> Model:
    for model in list(_recent):
        if model.problem is problem:
            return model
    _recent.append(model := Model(problem))
    return model
