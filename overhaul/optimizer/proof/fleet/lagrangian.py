"""A fleet's Lagrangian bound: each unit is bounded alone at the depot's prices, and those prices are then moved."""

from collections.abc import Iterator

import numpy as np

from overhaul.optimizer.proof.clock import Clock
from overhaul.optimizer.proof.decisions import undecided
from overhaul.optimizer.proof.fleet.depot_prices import DepotPrices
from overhaul.optimizer.proof.fleet.relaxation import FleetRelaxation
from overhaul.optimizer.proof.lagrangian import MEMORY, maximise_bound
from overhaul.optimizer.proof.prices import first_prices, scratch_for
from overhaul.problems.model import SLACK

_FIRST_STEP_SIZE, _LAST_STEP_SIZE = 2.5, 0.08
_MOST_SWEEPS, _ROUNDS_A_SWEEP = 600, 3
# Renewals are rounded to these shares of the horizon. The rough one halves the work while the prices are rough too.
_ROUGH, _FINE, _ROUGH_UNTIL = 1 / 5, 1 / 20, 0.7
_MOVING = 0.9  # For this share of the work the depot's prices move. Then each unit keeps its best bound.


class FleetLagrangian:
    """A lower bound on one objective, worked on in short turns. `known` is a positive value that some plan has."""

    def __init__(self, fleet: FleetRelaxation, objective: int, known: float) -> None:
        self.fleet, self.known, self.depot = fleet, known, DepotPrices(fleet, objective, known)
        self.prices = [first_prices(unit) for unit in fleet.units]
        self.decided = [undecided(unit) for unit in fleet.units]
        self.unit_bounds = np.zeros(len(fleet.units))  # At the depot's present prices.
        self.best = 0.0

    @property
    def bound(self) -> float:
        """What is proven so far, less a margin for rounding."""
        return min(self.best, 1 / SLACK) * self.known / SLACK

    def turns(self, clock: Clock) -> Iterator[float]:
        """The bound after each unit's turn. The caller keeps the time; `clock` sets the speed."""
        seconds, done = clock.left or 1.0, 0.0
        while done < 1 and self.best < 1 / SLACK:
            step_size = _FIRST_STEP_SIZE * (_LAST_STEP_SIZE / _FIRST_STEP_SIZE) ** done
            for unit in range(len(self.fleet.units)):
                self._tighten(unit, step_size, done)
                self.best = max(self.best, (self.unit_bounds.sum() - self.depot.refund) / len(self.unit_bounds))
                yield self.bound
            done = max(done + 1 / _MOST_SWEEPS, 1 - clock.left / seconds)
            if done < _MOVING and self.depot.are_needed:
                self.depot.move(step_size)
                self.unit_bounds[:] = 0.0

    def _tighten(self, unit: int, step_size: float, done: float) -> None:
        relaxation, step_sizes = self.fleet.units[unit], np.full(_ROUNDS_A_SWEEP, step_size)
        work, goal = scratch_for(relaxation), self.depot.goal(unit)
        if (ages := relaxation.ages) is not None:
            steps = int(self.fleet.depot.steps * (_ROUGH if done < _ROUGH_UNTIL else _FINE))
            self.prices[unit].rounding[1, ages.elements] = np.maximum(1, ages.cells_a_step * steps)
        bound = maximise_bound(relaxation, goal, self.decided[unit], self.prices[unit], step_sizes, np.inf, work)
        self.unit_bounds[unit] = max(self.unit_bounds[unit], bound)
        self.depot.count(unit, work.use / (1 - MEMORY**_ROUNDS_A_SWEEP), work)
