"""A fleet as NSGA-II sees it, and the memetic half of its generations."""

from typing import Any

import numpy as np
from numpy.random import Generator
from pymoo.core.population import Population

from overhaul.arrays import Floats
from overhaul.optimizer.archive import Archive
from overhaul.optimizer.fleet.genome import FleetEncoding, FleetGenome
from overhaul.optimizer.fleet.rounds import Request, replan_fleets, violation
from overhaul.optimizer.fleet.tables import FleetTables
from overhaul.optimizer.operators import GenomeProblem
from overhaul.optimizer.weights import scale_of, weighted_sums, weights_for
from overhaul.optimizer.workers import Workers

_MIXTURES = 2  # Weightings drawn anew in each generation, beside each objective alone and their balance.
_REPLANS, _FEWEST_PASSES, _MOST_PASSES = 60, 2, 20  # For each weighting in a generation.
_REPRICING = 0.6  # The share of the searches that find their prices and their plan afresh.


class FleetProblem(GenomeProblem):
    def __init__(self, tables: FleetTables) -> None:
        super().__init__(FleetEncoding(tables))
        self.tables = tables

    def results(self, genomes: np.ndarray) -> Floats:
        return np.array([[*each.usage[:3], violation(self.tables, each, self.tables.capacity)] for each in genomes])


class FleetSearch:
    population_size, children = 12, 2

    def __init__(self, problem: FleetProblem, workers: Workers, archive: Archive) -> None:
        self.tables, self.workers, self.archive = problem.tables, workers, archive
        units, encodings = len(self.tables.encodings), self.tables.encodings
        self.passes = float(np.clip(_REPLANS / units, _FEWEST_PASSES, _MOST_PASSES))
        # Until a plan is feasible, a unit with a visit halfway tells the size of the objectives.
        halfway = np.zeros((len(encodings[0].model.ageing), self.tables.depot.steps + 1), dtype=np.int8)
        halfway[:, self.tables.depot.steps // 2] = 1
        self.first_scale = scale_of(self.tables.measure(0, halfway).usage[None, :3] * units)

    def repair(self, genomes: np.ndarray, random: Generator) -> list[FleetGenome]:
        """Only the units that collide are re-planned, for the weighting under which the child is nearest the front."""
        requests = [
            self.request(genome, self._shares_of(genome, random), 0, reprice=not genome.usage.any())
            for genome in genomes
        ]
        return replan_fleets(self.tables, self.workers, requests, random)

    def improve(self, offspring: Population, generation: int, random: Generator) -> list[Any]:
        directions = np.vstack([np.eye(3), np.full(3, 1 / 3), random.dirichlet(np.ones(3), _MIXTURES)])
        requests = [
            self.request(
                self._start(shares, offspring),
                shares,
                self.passes,
                reprice=generation < 2 or random.random() < _REPRICING,
            )
            for shares in directions
        ]
        return replan_fleets(self.tables, self.workers, requests, random)

    def request(self, start: FleetGenome, shares: Floats, passes: float, *, reprice: bool) -> Request:
        return Request(start, self._weights(shares), passes, reprice, self.tables.capacity)

    def _start(self, shares: Floats, offspring: Population) -> FleetGenome:
        if len(self.archive):
            return self.archive.genomes[weighted_sums(self.archive.points, self._weights(shares)[None]).argmin()]
        return min(offspring, key=lambda child: child.CV[0]).X[0]

    def _shares_of(self, genome: FleetGenome, random: Generator) -> Floats:
        if not len(self.archive):
            return np.full(3, 1 / 3)
        shares = random.dirichlet(np.ones(3), 20)
        weights = np.array([self._weights(each) for each in shares])
        return shares[(weights @ genome.usage[:3] / weighted_sums(self.archive.points, weights).min(axis=1)).argmin()]

    def _weights(self, shares: Floats) -> Floats:
        return weights_for(shares, scale_of(self.archive.points) if len(self.archive) else self.first_scale)
