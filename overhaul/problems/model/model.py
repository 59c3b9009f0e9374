"""A problem as arrays: everything about it that does not depend on the schedule."""

from collections import deque
from collections.abc import Iterable
from functools import cached_property
from weakref import WeakValueDictionary

import numpy as np
from numpy.typing import ArrayLike

from overhaul.arrays import Floats
from overhaul.errors import Fault, InputError
from overhaul.problems.model.ageing import Ageing, Condition
from overhaul.problems.model.best_interval import best_interval
from overhaul.problems.model.calendar import Calendar
from overhaul.problems.model.cascades import Damage, failure_damage
from overhaul.problems.model.grid import Grid
from overhaul.problems.model.history import History
from overhaul.problems.model.repair_costs import RepairCosts, Work, work_of
from overhaul.problems.model.repairs import Repairs
from overhaul.problems.model.rules import rules_of
from overhaul.problems.model.wear import Curve, Wear
from overhaul.problems.schema import Problem
from overhaul.translation import tr

OBJECTIVES = ("money", "time", "eco")


class Model:
    """Get one from `model_of`, which works out the cascades only once for each problem."""

    def __init__(self, problem: Problem, like: "Model | None" = None) -> None:
        """`like` is another unit of a fleet, with the same elements. What depends on no age or usage comes from it."""
        if problem.units:
            raise InputError(Fault(tr("this is for a single machine, and the problem is a fleet."), table="units"))
        self.problem, self.settings = problem, problem.settings
        self.grid = Grid.of(problem)
        self.repairs: Repairs = like.repairs if like else Repairs(problem)
        self.costs: RepairCosts = like.costs if like else RepairCosts(problem)
        self._like, self._best_intervals = like, dict[int, float]()
        self.end = self.grid.horizon + problem.settings.handover  # The equipment must be fit to run up to here.
        self.calendar, self.history = Calendar(problem, self.grid, self.repairs), History(problem, self.repairs)
        self.rules = rules_of(self.calendar, self.history)
        restoration = self.repairs.restoration
        self.ageing = [
            Ageing(element, restoration[own].tolist(), [(-done.ago, restoration[done.repair]) for done in past])
            for element, own, past in zip(
                problem.elements, self.repairs.of_element, self.history.of_element, strict=True
            )
        ]

        # Either the system has a law, or each element has its own.
        by_system = problem.settings.shift_model == "system"
        self.system = Curve.of(problem.system.to_law(), self.grid.step) if by_system and problem.system else None
        self.wear = [] if by_system else [Wear(ageing, self.grid, self.end) for ageing in self.ageing]
        weights = np.array([element.age_weight for element in problem.elements], dtype=float)
        self.age_shares = weights / (weights.sum() or 1.0)

        # [element, objective]: one failure, with its dependents and without, before discounting.
        self.damage: list[Damage] = like.damage if like else failure_damage(problem, self.costs)
        self.failure_work = Work(*map(np.array, zip(*(damage.work for damage in self.damage), strict=True)))
        self.failure_cost = self.cost_of_failures(self.failure_work)
        own = slice(len(problem.elements))
        self.failure_cost_alone = self.cost_of_failures(work_of(self.costs.alone[own], self.costs.hours_alone[own]))
        self.damaged = np.array([sum(damage.chances.values()) - 1 for damage in self.damage]).clip(min=0)
        self.failure_cost_error = np.array([damage.standard_error for damage in self.damage])
        _in_use[id(problem)] = self

    @cached_property
    def wear_cost(self) -> Floats:
        """[element, objective]: what a wholly worn element costs at the horizon, with money discounted."""
        work = work_of(self.costs.bare[self.repairs.deepest])
        return self.costs.objectives(work._replace(longest=work.hours)) * [self.discount(self.grid.horizon), 1, 1]

    @cached_property
    def lives(self) -> Floats:
        """[element]: the age at which it counts as wholly worn; infinite where nothing says."""
        deepest = self.repairs.deepest
        repair = self.costs.objectives(work_of(self.costs.bare[deepest]))[:, 0]
        lives = [self.problem.rule_interval(self.repairs.rows[index]) for index in deepest]
        for index, wear in enumerate(self.wear):
            if not wear.ageing.element.life and repair[index] and (failure := self.failure_cost[index, 0]):
                lives[index] = min(lives[index], (self._like or self)._best_interval(index, repair[index] / failure))
        return np.array([element.life or life for element, life in zip(self.problem.elements, lives, strict=True)])

    def _best_interval(self, element: int, cost_ratio: float) -> float:
        """Like units all ask the first of them, or its last digits would depend on which unit's horizon was used."""
        if element not in self._best_intervals:
            self._best_intervals[element] = best_interval(self.wear[element], cost_ratio)
        return self._best_intervals[element]

    def worn_share(self, element: int, condition: Condition) -> Floats:
        """How much of its `wear_cost` the element leaves, if it reaches the horizon in this state."""
        return np.minimum(self.ageing[element].removable_age(condition, self.grid.horizon) / self.lives[element], 1.0)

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


_in_use: "WeakValueDictionary[int, Model]" = WeakValueDictionary()  # By the id of the problem, which it keeps alive.
_recent: deque[Model] = deque(maxlen=4)


def model_of(problem: Problem) -> Model:
    """The same model each time, for as long as it is recent or something holds it, as a fleet does its units'."""
    if (model := _in_use.get(id(problem))) is None:
        _recent.append(model := Model(problem))
    return model
