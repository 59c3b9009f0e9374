"""Random lives of the equipment under a schedule.

Failures are drawn from the laws, and damage is spread wave by wave. No expectation is taken from the evaluator:
neither its ages, nor its renewal functions, nor its cascade sums, so each checks the other.
"""

from collections.abc import Iterator
from typing import Protocol

import numpy as np
from numpy.random import Generator

from overhaul.arrays import Bools, Floats, Ints
from overhaul.laws.base import Law
from overhaul.laws.residual import Residual
from overhaul.problems.model import Model, Schedule
from overhaul.problems.model.cascades import Links, dependency_links, waves
from overhaul.studies.ages import AgePath, age_paths

_BATCH = 500_000  # About how many failures, or cells of damage, are held at once.

Failures = Iterator[tuple[Ints, Ints]]  # In batches: the run and the span in which each failure falls.


class _Source(Protocol):
    def draw(self, runs: int, random: Generator) -> Failures: ...


def draw_lives(model: Model, schedule: Schedule, runs: int, random: Generator) -> Floats:
    """[run, 4]: the money, time, eco and number of failures of each life."""
    links, points = dependency_links(model.problem), np.union1d(model.grid.points, [visit.at for visit in schedule])
    discount = model.discount((points[:-1] + points[1:]) / 2)
    totals = np.tile(planned_part(model, schedule), (runs, 1))
    paths = age_paths(model, schedule)
    if model.settings.charge_wear:
        totals[:, :3] += np.minimum(np.array([path.removable for path in paths]) / model.lives, 1) @ model.wear_cost
    for element, source in _sources(model, points, paths):
        cascade = Cascade(model, links, element)
        for run, span in source.draw(runs, random):
            costs = np.column_stack([cascade.draw_costs(len(run), random), np.ones(len(run))])
            costs[:, 0] *= discount[span]
            for total, cost in zip(totals.T, costs.T, strict=True):
                np.add.at(total, run, cost)
    return totals


def planned_part(model: Model, schedule: Schedule) -> Floats:
    """What the visits add to every life."""
    names = model.repairs.names
    scopes = np.array([np.isin(names, visit.scope) for visit in schedule], dtype=bool).reshape(-1, len(names))
    planned = model.costs.visit_cost(model.costs.work(scopes))
    planned[:, 0] *= model.discount([visit.at for visit in schedule])
    return np.append(planned.sum(axis=0), 0.0)


def _sources(model: Model, points: Floats, paths: list[AgePath]) -> Iterator[tuple[int, _Source]]:
    """Each element that can fail, and what makes it."""
    if model.system:
        system_ages = sum(share * path.over(points) for path, share in zip(paths, model.age_shares, strict=True))
        young, old = model.system.law.cumulative(system_ages)
        yield from enumerate(_MinimalRepair(share * (old - young)) for share in model.age_shares)
        return
    for index, (element, path) in enumerate(zip(model.problem.elements, paths, strict=True)):
        if element.law and element.on_failure == "renewal":
            yield index, _Renewal(element.to_law(), path.ages[0], path.usages, points)
        elif element.law:
            young, old = element.to_law().cumulative(path.over(points))
            yield index, _MinimalRepair(old - young)


class _MinimalRepair:
    """Failures that change no age: a Poisson process, even in Λ."""

    def __init__(self, hazards: Floats) -> None:
        self.reached = np.cumsum(np.maximum(hazards, 0))

    def draw(self, runs: int, random: Generator) -> Failures:
        whole = self.reached[-1]
        for batch in batches(runs, whole):
            run = np.repeat(batch, random.poisson(whole, len(batch)))
            yield run, np.searchsorted(self.reached, whole * random.random(len(run)))


class _Renewal:
    """Failures that each start a new life, until the next planned repair starts one too."""

    def __init__(self, law: Law, start_age: float, repairs: Floats, points: Floats) -> None:
        self.points, self.starts, self.ends = points, repairs, np.append(repairs[1:], points[-1])
        self.new = LifeTable(law, points[-1])
        self.first = LifeTable(Residual(law, start_age), points[-1]) if start_age else self.new

    def draw(self, runs: int, random: Generator) -> Failures:
        stretches = len(self.starts)
        for batch in batches(runs, stretches):
            lives = [self.first.draw(len(batch), random), self.new.draw(len(batch) * (stretches - 1), random)]
            at = np.repeat(self.starts, len(batch)) + np.concatenate(lives)
            run, end = np.tile(batch, stretches), np.repeat(self.ends, len(batch))
            while (fails := at < end).any():
                run, at, end = run[fails], at[fails], end[fails]
                yield run, np.searchsorted(self.points, at, side="right") - 1
                at += self.new.draw(len(at), random)


class LifeTable:
    """Λ at close ages, to draw lives by interpolation: solving for each would take a hundred times as long."""

    def __init__(self, law: Law, longest: float) -> None:
        quantiles = law.age_at(np.geomspace(1e-6, 50, 1000))
        ages = np.concatenate([[0], quantiles[quantiles < longest], longest * np.geomspace(1e-9, 1, 2**15)])
        self.ages = np.sort(ages)
        self.hazards = np.minimum(law.cumulative(self.ages), 1e300)

    def draw(self, count: int, random: Generator) -> Floats:
        return np.interp(random.standard_exponential(count), self.hazards, self.ages, right=np.inf)

    def draw_left(self, ages: Floats, random: Generator) -> Floats:
        """The usage to the next failure, from each of these ages."""
        hazards = np.interp(ages, self.ages, self.hazards) + random.standard_exponential(len(ages))
        return np.maximum(np.interp(hazards, self.hazards, self.ages, right=np.inf) - ages, 0)


class Cascade:
    """The damage that one element's failures do. Elements are numbered by their place in `reached`."""

    def __init__(self, model: Model, links: Links, primary: int) -> None:
        self.costs, mode = model.costs, model.settings.cascade
        self.most_waves = {"none": 0, "first_wave": 1}.get(mode, len(links))
        self.certain = mode == "certain"
        self.reached = [primary, *(element for wave in waves(links, primary)[: self.most_waves] for element in wave)]
        place = {element: index for index, element in enumerate(self.reached)}
        self.links = [
            {place[target]: chance for target, chance in links[source].items() if target in place}
            for source in self.reached
        ]

    def draw_costs(self, count: int, random: Generator) -> Floats:
        """[failure, objective], before discounting."""
        costs = np.empty((count, 3))
        for batch in batches(count, len(self.reached) + len(self.costs.shared)):
            costs[batch] = self.cost_of(self.draw_damage(len(batch), random))
        return costs

    def cost_of(self, damaged: Bools) -> Floats:
        return (
            self.costs.objectives(self.costs.work(damaged.T, self.reached)) + self.costs.failure_extras[self.reached[0]]
        )

    def draw_damage(self, count: int, random: Generator) -> Bools:
        """[element, failure]"""
        damaged = np.full((len(self.reached), count), self.certain)
        damaged[0] = True
        wave = {} if self.certain else {0: np.arange(count)}
        for _ in range(self.most_waves):
            before = damaged.copy()
            for source, failures in wave.items():
                for target, chance in self.links[source].items():
                    damaged[target, failures[random.random(len(failures)) < chance]] = True
            fresh = damaged & ~before
            wave = {source: np.flatnonzero(fresh[source]) for source in np.flatnonzero(fresh.any(axis=1)).tolist()}
            if not wave:
                break
        return damaged


def batches(count: int, weight: float) -> Iterator[Ints]:
    """The numbers below `count`, in batches of bounded size when each brings `weight` items with it."""
    size = max(1, int(_BATCH / max(weight, 1)))
    return (np.arange(start, min(start + size, count)) for start in range(0, count, size))
