"""NSGA-II, one generation at a time, with local search among its offspring."""

from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np
from numpy.random import Generator
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.population import Population
from pymoo.core.termination import NoTermination
from pymoo.operators.survival.rank_and_crowding import RankAndCrowding

from overhaul.optimizer import operators
from overhaul.optimizer.archive import Archive
from overhaul.optimizer.convergence import Convergence
from overhaul.optimizer.crowding import NearestNeighbours


class Improver(Protocol):
    """The local search of one machine, or of a fleet."""

    population_size: int
    children: int
    archive: Archive

    def repair(self, genomes: np.ndarray, random: Generator) -> list[Any]: ...

    def improve(self, offspring: Population, generation: int, random: Generator) -> list[Any]: ...


class Evolution:
    """Its whole state is the population, the archive and the record of convergence, so a checkpoint can restore it."""

    def __init__(
        self, problem: operators.GenomeProblem, local_search: Improver, seed: int, *, memetic: bool = True
    ) -> None:
        self.problem, self.seed, self.memetic = problem, seed, memetic
        self.local_search, self.archive, self.convergence = local_search, local_search.archive, Convergence()
        self.algorithm = NSGA2(
            pop_size=local_search.population_size,
            n_offsprings=local_search.children,
            sampling=operators.GenomeSampling(),
            crossover=operators.GenomeCrossover(),
            mutation=operators.GenomeMutation(),
            repair=operators.GenomeRepair(self.local_search.repair),
            eliminate_duplicates=operators.SameGenome(),
            survival=RankAndCrowding(crowding_func=NearestNeighbours()),
        )
        self.algorithm.mating.n_max_iterations = 1  # By default it breeds up to 100 times over to replace duplicates.
        self.algorithm.setup(problem, termination=NoTermination())

    @property
    def population(self) -> Population:
        return self.algorithm.pop

    @property
    def generation(self) -> int:
        return len(self.convergence.readings)

    def advance(self) -> None:
        random = self.algorithm.random_state = np.random.default_rng([self.seed, self.generation])
        offspring = self._evaluated(self.algorithm.ask())
        if self.memetic:
            starts = offspring if len(offspring) else self.population
            improved = Population.new(X=operators.column(self.local_search.improve(starts, self.generation, random)))
            improved = self.algorithm.eliminate_duplicates.do(improved, offspring, self.population)
            offspring = Population.merge(offspring, self._evaluated(improved))
        self.algorithm.tell(infills=offspring)
        self.convergence.record(self.archive.points, float(self.population.get("CV").min()))

    def restore(self, genomes: list[object], ranks: Sequence[int | None], crowding: list[float]) -> None:
        population = Population.new(X=operators.column(genomes), rank=ranks, crowding=crowding)
        self.algorithm.evaluator.eval(self.problem, population)
        self.algorithm.pop, self.algorithm.is_initialized, self.algorithm.n_iter = population, True, self.generation + 1

    def _evaluated(self, children: Population | None) -> Population:
        if children is None or not len(children):
            # Every child was a duplicate. pymoo takes that for the end, but the next generation may do better.
            self.algorithm.termination = NoTermination()
            return Population.empty()
        self.algorithm.evaluator.eval(self.problem, children)
        self.archive.add(np.hstack(children.get("F", "G")), lambda rows: [children[row].X[0] for row in rows])
        return children
