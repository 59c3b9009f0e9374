"""A fleet as its units' relaxations, with what each task asks of the depot."""

from typing import NamedTuple

import numpy as np

from overhaul.arrays import Floats
from overhaul.optimizer.proof.relaxation import Relaxation, relax
from overhaul.optimizer.proof.tasks import tasks_of
from overhaul.problems.fleet import Depot, Fleet, UnitModel
from overhaul.problems.model import SLACK, GridTables, Model, work_of


class TypeRelaxation(NamedTuple):
    """What the units with the same elements share. A visit has at least the sum of its tasks' amounts."""

    hours: Floats  # [task]: standing.
    person_hours: Floats  # [task]
    money: Floats  # [task], undiscounted.
    visit: int  # The visit's own task.
    least_hours: float  # Of any visit.
    most_hours: float


class FleetRelaxation(NamedTuple):
    depot: Depot
    units: list[Relaxation]  # The last totals of each are those of the fleet's other budgets.
    types: list[TypeRelaxation]
    type_of: list[int]  # [unit]
    budgets: Floats  # The most of money, time and eco, and then of the other budgets.

    def budget_totals(self, unit: int) -> list[int]:
        """Where the unit's totals have each of `budgets`."""
        count = len(self.units[unit].per_budget)
        return [0, 1, 2, *range(count - len(self.budgets) + 3, count)]


def relax_fleet(fleet: Fleet, units: list[UnitModel] | None = None) -> FleetRelaxation:
    """Of these `units`; by default, of all."""
    units = fleet.units if units is None else units
    kinds = list(dict.fromkeys(unit.type for unit in units))
    return FleetRelaxation(
        depot=fleet.depot,
        units=[_relax_unit(fleet, unit.model) for unit in units],
        types=[_relax_type(kind.model) for kind in kinds],
        type_of=[kinds.index(unit.type) for unit in units],
        budgets=np.array([*fleet.budgets, *(budget.most for budget in fleet.other_budgets)]),
    )


def _relax_unit(fleet: Fleet, model: Model) -> Relaxation:
    depot, tables = fleet.depot, GridTables(model)
    totals = [budget.total(model) for budget in fleet.other_budgets]
    relaxation = relax(tables, _typical_rate(model), totals=totals, machines=len(fleet.units))
    # A repair that is too much for the depot even by itself is barred.
    alone, points = work_of(model.costs.alone, model.costs.hours_alone), np.arange(depot.steps)
    held = depot.steps_held(model.costs.standing_hours(alone) / SLACK)
    next_full = np.minimum.accumulate(np.where(depot.room > 0, np.inf, points)[::-1])[::-1]
    fits = (alone.person_hours / SLACK <= depot.monthly_labour * SLACK) & (
        model.costs.visit_cost(alone)[:, 0] / SLACK <= depot.yearly_budget * SLACK
    )
    return relaxation._replace(allowed=relaxation.allowed & fits[:, None] & (points + held[:, None] <= next_full))


def _typical_rate(model: Model) -> float:
    """A guess, for the line under a system's law: the rate a quarter of the horizon after a renewal."""
    return float(model.system.rate(model.grid.horizon / 4)) if model.system else 0.0


def _relax_type(model: Model) -> TypeRelaxation:
    costs, work, repairs = model.costs, tasks_of(model).work, model.repairs
    if model.settings.time_measure == "parallel":
        most_hours = costs.hours_alone.max()
    else:
        most_hours = sum(costs.own[own, 1].max() for own in repairs.of_element) + costs.shared[:, 1].sum()
    return TypeRelaxation(
        hours=costs.standing_hours(work),
        person_hours=work.person_hours,
        money=costs.visit_cost(work)[:, 0],
        visit=len(repairs),
        least_hours=float(costs.hours_alone.min()) / SLACK,
        most_hours=float(most_hours) * SLACK,
    )
