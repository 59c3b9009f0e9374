"""Where a search starts: periodic plans, plans from each element's own best interval, and today's practice."""

import numpy as np
from numpy.random import Generator

from overhaul.arrays import Bools, Ints
from overhaul.problems.model import Model, work_of


class Sampler:
    """A plan here is one period for each repair, in steps. A period of `steps` or more means no repair."""

    def __init__(self, model: Model) -> None:
        self.model, self.grid = model, model.grid
        self.lengths = np.arange(1, self.grid.steps + 1)
        ages = self.grid.points[1:]
        curves = [model.system] * len(model.ageing) if model.system else [wear.repaired for wear in model.wear]
        shares = model.age_shares if model.system else np.ones(len(curves))
        failures = [curve.law.cumulative(ages) * share for curve, share in zip(curves, shares, strict=True)]
        self.failures = np.fmin(failures, 1e100)[model.repairs.element]  # [repair, length of interval], from new.
        self.failure_cost = model.failure_cost[model.repairs.element]
        limits = np.array([model.problem.rule_interval(repair) for repair in model.repairs.rows])
        self.longest = np.clip(limits / self.grid.step + 1e-9, 1, self.grid.steps).astype(np.int64)

    def periods(self, number: int, random: Generator) -> Ints:
        """Of an element's several repairs, one keeps its period. The others are done only as their rules demand."""
        periods, repairs = self._periods(number, random), self.model.repairs
        several = [own for own in repairs.of_element if len(own) > 1]
        for own in several:
            others = np.delete(own, random.integers(len(own)) if number else -1)
            multiples = np.maximum(self.longest[others] // periods.min(), 1) * periods.min()
            periods[others] = np.where(self.longest[others] < self.grid.steps, multiples, self.grid.steps)
        return periods

    def _periods(self, number: int, random: Generator) -> Ints:
        """The first plans are each element's own best interval for money, time and eco; then random kinds."""
        if number < 3:
            return self.best_intervals(np.eye(3)[number], set_up_share=0.0)
        best = self.best_intervals(random.dirichlet(np.ones(3)), set_up_share=random.random() ** 2)
        base = int(np.clip(random.choice(best) * 2 ** random.uniform(-1.5, 0.3), self.grid.gap, self.grid.steps))
        if number % 4 == 3:
            return np.full(len(best), base)
        return base * np.clip(np.round(best / base), 1, np.maximum(self.longest // base, 1)).astype(np.int64)

    def best_intervals(self, weights: np.ndarray, set_up_share: float) -> Ints:
        """The interval with the least cost rate, if the element alone bore this share of its shared operations."""
        costs = self.model.costs
        repair = costs.visit_cost(work_of(costs.own + set_up_share * (costs.alone - costs.own), costs.hours_alone))
        scale = (repair + self.failure_cost).sum(axis=0)
        weights = weights / np.where(scale > 0, scale, 1)
        cost = (repair @ weights)[:, None] + (self.failure_cost @ weights)[:, None] * self.failures
        rate = np.where(self.lengths <= self.longest[:, None], cost / self.lengths, np.inf)
        return self.grid.steps - rate[:, ::-1].argmin(axis=1)

    def current_levels(self) -> list[tuple[float, Bools]]:
        """Today's practice: each level's interval in steps, and which repairs it does."""
        problem = self.model.problem
        return [
            (max(level.every / self.grid.step, 1.0), np.isin(problem.repair_names, problem.members(level.elements)))
            for level in problem.current
        ]


def periodic_repairs(periods: Ints, steps: int) -> Bools:
    points = np.arange(steps + 1)
    return (points % periods[:, None] == 0) & (points > 0) & (points < steps)
