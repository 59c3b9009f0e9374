"""Lagrange multipliers on what ties a fleet's units together."""

import numpy as np

from overhaul.arrays import Floats
from overhaul.optimizer.proof.fleet.bay_line import BayLine
from overhaul.optimizer.proof.fleet.relaxation import FleetRelaxation
from overhaul.optimizer.proof.prices import Goal, Scratch, goal_of
from overhaul.optimizer.proof.relaxation import ROOM

_FIRST, _LEAST, _MOST = 0.01, 1e-5, 1e6  # What each kind of limit is worth in all, as a share of the objective.
_STEP, _MEMORY, _MOST_EXCESS = 0.3, 0.8, 5.0


class DepotPrices:
    """One for a bay in each step, labour in each month, money in each year, and each budget.

    A unit's objective is scaled to come to about 1, so the fleet's comes to about the number of units.
    """

    def __init__(self, fleet: FleetRelaxation, objective: int, known: float) -> None:
        depot, units = fleet.depot, len(fleet.units)
        self.fleet, self.objective, self.weight = fleet, objective, units / known
        limits = [
            np.where(depot.room < units, depot.room, np.inf),
            np.full(len(depot.months), depot.monthly_labour),
            np.full(len(depot.years), depot.yearly_budget),
            np.where(np.arange(len(fleet.budgets)) == objective, np.inf, fleet.budgets),
        ]
        self._cuts, most = np.cumsum([len(each) for each in limits[:-1]]), np.concatenate(limits)
        # A limit of 0 has no scale for its price. Repairs that break it are barred instead.
        self._in_force = (most > 0) & (most < np.inf)
        self._most = np.where(self._in_force, most, 1.0)
        self._scale = self._in_force * np.concatenate([np.full(len(each), units / len(each)) for each in limits])
        self._worth, self._mean_square = _FIRST * self._scale, np.full(len(most), 0.01)
        self._typical_hours = [(kind.least_hours + kind.most_hours) / 2 for kind in fleet.types]
        self._set_prices()

    @property
    def are_needed(self) -> bool:
        return bool(self._in_force.any())

    @property
    def refund(self) -> float:
        """The price of all that the limits allow."""
        return float(self._worth.sum()) * ROOM

    def goal(self, unit: int) -> Goal:
        goal, totals = goal_of(self.fleet.units[unit], self.objective, self.weight), self.fleet.budget_totals(unit)
        goal.weights[totals] += self._of_budgets
        goal.measured[totals] = self._of_budgets > 0
        return goal._replace(surcharge=self._surcharges[self.fleet.type_of[unit]])

    def count(self, unit: int, use: Floats, work: Scratch) -> None:
        """Note what a unit does at these prices. `use` is by task and point."""
        self._use[self.fleet.type_of[unit]] += use
        self._totals += work.totals[self.fleet.budget_totals(unit)]

    def move(self, step_size: float) -> None:
        """Once every unit is counted, raise the price of what is overused and lower the rest."""
        depot, (bays, labour, money) = self.fleet.depot, np.zeros((3, self.fleet.depot.steps))
        for index, (kind, use, line) in enumerate(zip(self.fleet.types, self._use, self._lines, strict=True)):
            visits, hours = use[kind.visit], kind.hours @ use
            bays += line.bays_held(visits, hours)
            labour += kind.person_hours @ use
            money += kind.money @ use
            if visits.any():
                self._typical_hours[index] += (1 - _MEMORY) * (hours.sum() / visits.sum() - self._typical_hours[index])
        by_month = np.bincount(depot.month, labour, minlength=len(depot.months))
        by_year = np.bincount(depot.year, money, minlength=len(depot.years))
        excess = (np.concatenate([bays, by_month, by_year, self._totals]) / self._most - 1).clip(-1, _MOST_EXCESS)
        self._mean_square += (1 - _MEMORY) * (excess**2 - self._mean_square)
        self._worth *= np.exp(step_size * _STEP * excess / np.sqrt(self._mean_square + 1e-12))
        self._worth = self._worth.clip(_LEAST * self._scale, _MOST * self._scale)
        self._set_prices()

    def _set_prices(self) -> None:
        depot, types = self.fleet.depot, self.fleet.types
        bays, labour, money, self._of_budgets = np.split(self._worth / self._most, self._cuts)
        self._lines = [
            BayLine(depot, kind, bays, hours) for kind, hours in zip(types, self._typical_hours, strict=True)
        ]
        self._surcharges = []
        for kind, line in zip(types, self._lines, strict=True):
            surcharge = np.outer(kind.hours, line.per_hour) + np.outer(kind.person_hours, labour[depot.month])
            surcharge += np.outer(kind.money, money[depot.year])
            surcharge[kind.visit] += line.per_visit
            self._surcharges.append(surcharge)
        self._use, self._totals = [np.zeros_like(each) for each in self._surcharges], np.zeros(len(self.fleet.budgets))
