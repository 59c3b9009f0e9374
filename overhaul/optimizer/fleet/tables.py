"""What ties a fleet's units together, as one vector of resources; and each unit's tables."""

from collections.abc import Callable
from threading import Lock
from typing import NamedTuple

import numpy as np

from overhaul.arrays import Depths, Floats
from overhaul.encodings.free import FreeEncoding
from overhaul.optimizer.kernels import tables as layout
from overhaul.optimizer.kernels.building import build_tables
from overhaul.optimizer.kernels.entry import Action
from overhaul.optimizer.kernels.tables import Tables
from overhaul.optimizer.tasks import Found, Task, measured, perform
from overhaul.problems.fleet import Fleet
from overhaul.problems.model import OBJECTIVES, GridTables, Model
from overhaul.problems.model.limits import constraints_of
from overhaul.problems.model.limits.base import Budget, Constraints
from overhaul.problems.model.totals import Total

_MARGIN = 1 - 5e-5  # The search's failures are interpolated, so it stays this far inside a budget on totals.
_DEPOT_TOTALS = layout.BAY_STEPS + 1


class Outcome(NamedTuple):
    """One unit's schedule, and what it takes."""

    depths: Depths
    usage: Floats  # [resource]
    violation: float  # Of its own limits.


class Charges(NamedTuple):
    """What one unit pays for each resource, on a scale where its weighted sum is about 1."""

    price: Floats  # For all that it uses.
    fine: Floats  # For what it uses above `left`.
    left: Floats


class FleetTables:
    """The resources are the three objectives, the other totals with a budget, then the person-hours of each month,
    the spending of each year and the bays of each step."""

    def __init__(self, fleet: Fleet, unit_constraints: Callable[[Model], Constraints] = constraints_of) -> None:
        self._unit_constraints = unit_constraints
        self.fleet, self.depot, depot = fleet, fleet.depot, fleet.depot
        self.encodings = [FreeEncoding(unit.model) for unit in fleet.units]
        capacities = [
            np.append(fleet.budgets, [budget.most for budget in fleet.other_budgets]) * _MARGIN,
            np.full(len(depot.months), depot.monthly_labour),
            np.full(len(depot.years), depot.yearly_budget),
            np.where(depot.room < len(fleet.units), depot.room, np.inf),
        ]
        ends = np.cumsum([0, *map(len, capacities)]).tolist()
        self.totals, self.months, self.years, self.bays = map(slice, ends[:-1], ends[1:])
        self.capacity = np.concatenate(capacities)
        self._periods = np.column_stack([self.months.start + depot.month, self.years.start + depot.year])
        self._tables: dict[int, Tables] = {}
        self._building = Lock()

    def of_unit(self, unit: int) -> Tables:
        """Built on first use, so a worker builds only those that it needs."""
        if unit not in self._tables:
            with self._building:
                model = self.fleet.units[unit].model
                grid_tables = GridTables(model, self._unit_constraints(model))
                self._tables[unit] = build_tables(grid_tables, self._totals(model), len(self.fleet.units))
        return self._tables[unit]

    def measure(self, unit: int, depths: Depths) -> Outcome:
        return self.measure_all(unit, depths[None])[0]

    def measure_all(self, unit: int, schedules: Depths) -> list[Outcome]:
        return self._outcomes(measured(self._charged(unit, Charges(*np.zeros((3, len(self.capacity))))), schedules))

    def replan(self, unit: int, start: Depths, weights: Floats, charges: Charges, seed: int, effort: int) -> Outcome:
        """The best schedule found for one unit, counting what it pays for the resources."""
        weights = weights + charges.price[: len(OBJECTIVES)]
        task = Task(Action.IMPROVE, start[None], 1, weights=weights, seed=seed, effort=effort)
        return self._outcomes(perform(self._charged(unit, charges), task))[0]

    def _totals(self, model: Model) -> list[Budget]:
        """In the order of `LABOUR`, `SPENDING` and `BAY_STEPS`, and then the fleet's other budgets."""
        costs = model.costs
        totals = [
            Total(lambda work: work.person_hours),
            Total(lambda work: costs.visit_cost(work)[..., 0]),
            Total(lambda work: costs.standing_hours(work) / self.depot.step_hours),
            *(budget.total(model) for budget in self.fleet.other_budgets),
        ]
        return [Budget("", total, np.inf) for total in totals]

    def _charged(self, unit: int, charges: Charges) -> Tables:
        tables, (price, fine, left) = self.of_unit(unit), charges
        assert tables.by_age
        steps = np.zeros(self.depot.steps + 1, layout.DEPOT_STEP)
        steps["bays_before"][1:] = (price[self.bays] + fine[self.bays] * (left[self.bays] < 1)).cumsum()
        steps["period"][:-1], steps["period"][-1] = self._periods, -1
        for name, values in zip(("price", "fine", "left"), charges, strict=True):
            steps[name][:-1] = values[self._periods]
        extras, others = tables.extras.copy(), price[len(OBJECTIVES) : self.totals.stop]
        extras[layout.PRICE, _DEPOT_TOTALS : _DEPOT_TOTALS + len(others)] = others
        return tables._replace(by_age=tables.by_age._replace(depot=steps), extras=extras)

    def _outcomes(self, found: Found) -> list[Outcome]:
        usage, others = np.zeros((len(found.results), len(self.capacity))), len(self.fleet.other_budgets)
        usage[:, : len(OBJECTIVES)] = found.results[:, :3]
        usage[:, len(OBJECTIVES) : self.totals.stop] = found.extras[:, :, _DEPOT_TOTALS:].sum(axis=1)[:, :others]
        schedule, point = np.nonzero(found.repairs.any(axis=1))
        visits, ends = found.extras[schedule, point], np.zeros((len(usage), self.depot.steps))
        np.add.at(usage, (schedule[:, None], self._periods[point]), visits[:, : layout.BAY_STEPS])
        ends[schedule, point] = point + np.maximum(np.ceil(visits[:, layout.BAY_STEPS] - 1e-9), 1)
        usage[:, self.bays] = np.maximum.accumulate(ends, axis=1) > np.arange(self.depot.steps)
        return list(map(Outcome, found.repairs, usage, found.results[:, 3].tolist()))

    def excess(self, usage: Floats, capacity: Floats) -> Floats:
        """[resource]: in bays, or for the others in twentieths of the capacity; 0 where it is kept."""
        over = np.maximum(usage - capacity * (1 + 1e-10), 0)
        return np.divide(over, self.quanta(capacity), out=over, where=over > 0)

    def quanta(self, capacity: Floats) -> Floats:
        """[resource]: the amount that counts like one bay when prices move."""
        quanta = np.where((capacity > 0) & (capacity < np.inf), capacity / 20, 1.0)
        quanta[self.bays] = 1.0
        return quanta
