"""Improves the plans of a group of units, within the share of the resources that the group is given."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from overhaul.arrays import Floats
from overhaul.encodings.genome import Sequence
from overhaul.optimizer.fleet.genome import UnitPlan
from overhaul.optimizer.fleet.recombination import recombine
from overhaul.optimizer.fleet.tables import Charges, FleetTables, Outcome

# Fines are for one bay in one step, or a like amount of another resource, against 1 for a unit's weighted sum.
_FIRST_FINE, _FINE_GROWTH, _PROHIBITIVE = 0.002, 1.5, 3.0
_PRICE_STEP, _PRICE_SHARE = 0.3, 0.15  # A price moves by so much of the fine, and of itself, for each bay of excess.
_FULL_PASSES, _LONGEST_CHAIN = 3, 4
_LEAST_TEMPERATURE, _MOST_TEMPERATURE = 0.002, 0.03  # Shared among the group's units.
_FEW_UNITS = 6  # For more, recombination takes longer than it is worth.
_REBUILDING = 0.3  # The share of the moves that rebuild a few units, and are no ejection chain.


class GroupResult(NamedTuple):
    plans: list[UnitPlan]
    prices: Floats


@dataclass(frozen=True)
class GroupTask:
    units: list[int]
    starts: list[Sequence]
    weights: Floats
    capacity: Floats
    prices: Floats
    seed: int
    effort: int  # For re-planning one unit once.
    passes: float  # How many times each unit is re-planned, on average, once the limits hold.
    reprice: bool  # Whether to let go of a feasible start, and look for the prices and a plan afresh.

    def __call__(self, tables: FleetTables) -> GroupResult:
        return _Group(tables, self).search()


class _Group:
    plans: list[Outcome]
    usage: Floats

    def __init__(self, tables: FleetTables, task: GroupTask) -> None:
        self.tables, self.task, self.random = tables, task, np.random.default_rng(task.seed)
        self.encodings = [tables.encodings[unit] for unit in task.units]
        self.is_limited, self.quanta = np.isfinite(task.capacity), tables.quanta(task.capacity)
        self.prices, self.replans = task.prices * self.is_limited, 0
        starts = zip(task.units, self.encodings, task.starts, strict=True)
        self._adopt([tables.measure(unit, encoding.decode([start])[0]) for unit, encoding, start in starts])
        self.best, self.best_standing = list(self.plans), self._standing()
        self.met = {unit: [plan] for unit, plan in zip(task.units, self.plans, strict=True)}

    def search(self) -> GroupResult:
        if self.task.reprice or self.best_standing[0]:
            self._negotiate()
        if self._standing()[0]:
            self._adopt(self.best)
        most = self.replans / 2 + self.task.passes * len(self.plans)
        temperature = self._log_uniform(_LEAST_TEMPERATURE, _MOST_TEMPERATURE) * min(4 / len(self.plans), 1)
        while self.replans < most:
            before, (violation, cost) = list(self.plans), self._standing()
            if self.random.random() < _REBUILDING:
                self._rebuild_some()
            else:
                self._ejection_chain(violation)
            worsening = temperature * max(1 - self.replans / most, 0) * self.random.exponential()
            if self._standing() <= (violation, cost + worsening):
                self._keep_if_best()
            else:
                self._adopt(before)
        if self.task.passes and len(self.plans) <= _FEW_UNITS and self.is_limited.any():
            self._adopt(
                recombine(self.tables, self.met, self.task.weights, self.task.capacity, self.random) or self.best
            )
            self._keep_if_best()
        plans = []
        for unit, encoding, plan in zip(self.task.units, self.encodings, self.best, strict=True):
            # Measured afresh, so that the figures hold no rounding of the way there, and a resumed run has the same.
            plans.append(UnitPlan(encoding.encode(plan.depths[None])[0], *self.tables.measure(unit, plan.depths)[1:]))
        return GroupResult(plans, self.prices)

    def _negotiate(self) -> None:
        """Re-plan units in turn. Prices follow the demand, and the fine for overloading rises until nobody does."""
        fine, full_passes = _FIRST_FINE, _FULL_PASSES * self.task.reprice
        while fine < 10 * _PROHIBITIVE and (full_passes > 0 or self._standing()[0]):
            for member in self.random.permutation(len(self.plans)).tolist():
                if full_passes > 0 or self._is_in_conflict(member):
                    self._replan(member, 1.0, fine)
            demand = np.clip((self.usage - self.task.capacity) / self.quanta, -1 if full_passes > 0 else 0, 2)
            step = _PRICE_SHARE * self.prices + _PRICE_STEP * min(fine, 10 * _FIRST_FINE) / self.quanta
            self.prices = np.maximum(self.prices + demand * step, 0) * self.is_limited
            self._keep_if_best()
            fine, full_passes = fine * _FINE_GROWTH, full_passes - 1

    def _ejection_chain(self, violation: float) -> None:
        """One unit takes the times that suit it. Those in its way are re-planned in the room that is left."""
        share, chain = self.random.choice([0.0, self.random.random()]), [int(self.random.integers(len(self.plans)))]
        fine = _FIRST_FINE * (_PROHIBITIVE / _FIRST_FINE) ** self.random.random() ** 2
        self._replan(chain[0], share, fine)
        while len(chain) < _LONGEST_CHAIN and self._standing()[0] > violation:
            in_the_way = [
                member for member in range(len(self.plans)) if member != chain[-1] and self._is_in_conflict(member)
            ]
            if not in_the_way:
                break
            chain.append(int(self.random.choice(in_the_way)))
            fine = _PROHIBITIVE if len(chain) == _LONGEST_CHAIN or self.random.random() < 0.6 else 3 * fine
            self._replan(chain[-1], share * (fine < _PROHIBITIVE), fine)

    def _rebuild_some(self) -> None:
        """Take a few units out of the depot, and plan them again one by one. Random prices vary the outcome."""
        members = self.random.permutation(len(self.plans))[: self.random.integers(2, _LONGEST_CHAIN + 1)].tolist()
        prices, plans, bays = self.prices, list(self.plans), self.tables.bays
        for member in members:
            plans[member] = plans[member]._replace(usage=np.zeros_like(self.usage))
        self._adopt(plans)
        self.prices, noise = prices.copy(), self._log_uniform(_FIRST_FINE, 10 * _FIRST_FINE)
        self.prices[bays] += self.random.exponential(noise, len(prices[bays]))
        for member in members:
            self._replan(member, float(member != members[-1]), _PROHIBITIVE)
        self.prices = prices
        for member in members[:-1]:
            self._replan(member, 0.0, _PROHIBITIVE)

    def _log_uniform(self, low: float, high: float) -> float:
        return low * (high / low) ** self.random.random()

    def _replan(self, member: int, price_share: float, fine: float) -> None:
        old, totals = self.plans[member], self.tables.totals
        left = np.where(self.is_limited, self.task.capacity - self.usage + old.usage, 1e30)
        fines, prices = fine / self.quanta * self.is_limited, self.prices * price_share
        # A budget over the whole horizon has only a price, so its fine is charged on all that the unit uses.
        prices[totals] += (fines * (old.usage > left))[totals] + (1 - price_share) * self.random.random() * self.prices[
            totals
        ]
        seed = int(self.random.integers(2**31))
        new = self.tables.replan(
            self.task.units[member], old.depths, self.task.weights, Charges(prices, fines, left), seed, self.task.effort
        )
        self.plans[member], self.usage, self.replans = new, self.usage + (new.usage - old.usage), self.replans + 1
        self.met[self.task.units[member]].append(new)

    def _is_in_conflict(self, member: int) -> bool:
        plan = self.plans[member]
        return plan.violation > 0 or bool((plan.usage[self.usage > self.task.capacity * (1 + 1e-10)] > 0).any())

    def _standing(self) -> tuple[float, float]:
        """The violation, and the weighted sum."""
        violation = self.tables.excess(self.usage, self.task.capacity).sum() + sum(
            plan.violation for plan in self.plans
        )
        return float(violation), float(self.usage[:3] @ self.task.weights)

    def _adopt(self, plans: list[Outcome]) -> None:
        self.plans, self.usage = list(plans), np.sum([plan.usage for plan in plans], axis=0)

    def _keep_if_best(self) -> None:
        if (standing := self._standing()) < self.best_standing:
            self.best, self.best_standing = list(self.plans), standing
