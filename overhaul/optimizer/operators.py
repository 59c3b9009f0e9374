"""An encoding and the evaluator in the shapes that pymoo asks for. An individual's one variable is its genome."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator
from pymoo.core.crossover import Crossover
from pymoo.core.duplicate import DuplicateElimination
from pymoo.core.mutation import Mutation
from pymoo.core.population import Population
from pymoo.core.problem import Problem
from pymoo.core.repair import Repair
from pymoo.core.sampling import Sampling

from overhaul.arrays import Bools, Floats
from overhaul.encodings.base import Encoding, Variation
from overhaul.optimizer.archive import objects
from overhaul.optimizer.kernels.tables import Tables
from overhaul.optimizer.tasks import Found, measured


def column(genomes: list[Any]) -> np.ndarray:
    return objects(genomes)[:, None]


class GenomeProblem(Problem, ABC):
    def __init__(self, encoding: Variation) -> None:
        super().__init__(n_var=1, n_obj=3, n_ieq_constr=1, vtype=object)
        self.encoding = encoding

    @abstractmethod
    def results(self, genomes: np.ndarray) -> Floats:
        """[genome]: money, time, eco and violation."""

    def _evaluate(self, variables: np.ndarray, out: dict[str, Any], *_: Any, **__: Any) -> None:
        out["F"], out["G"] = np.hsplit(self.results(variables[:, 0]), [3])


class Scheduling(GenomeProblem):
    """One machine."""

    encoding: Encoding

    def __init__(self, encoding: Encoding, tables: Tables) -> None:
        super().__init__(encoding)
        self.tables = tables

    def measured(self, genomes: np.ndarray) -> Found:
        return measured(self.tables, self.encoding.decode(genomes), self.encoding.max_levels)

    def results(self, genomes: np.ndarray) -> Floats:
        return self.measured(genomes).results


class GenomeSampling(Sampling):
    def _do(self, problem: GenomeProblem, count: int, *_: Any, random_state: Generator, **__: Any) -> np.ndarray:
        return column(problem.encoding.sample(count, random_state))


class GenomeCrossover(Crossover):
    def __init__(self) -> None:
        super().__init__(n_parents=2, n_offsprings=2, prob=0.9)

    def _do(
        self, problem: GenomeProblem, parents: np.ndarray, *_: Any, random_state: Generator, **__: Any
    ) -> np.ndarray:
        pairs = [problem.encoding.cross(mother, father, random_state) for mother, father in parents[:, :, 0].T]
        return np.stack([column(list(children)) for children in zip(*pairs, strict=True)])


class GenomeMutation(Mutation):
    def __init__(self) -> None:
        super().__init__(prob=0.6)

    def _do(self, problem: GenomeProblem, variables: np.ndarray, *_: Any, random_state: Generator, **__: Any) -> Any:
        return column([problem.encoding.mutate(genome, random_state) for genome in variables[:, 0]])


class GenomeRepair(Repair):
    def __init__(self, mend: Callable[[np.ndarray, Generator], list[Any]]) -> None:
        super().__init__()
        self.mend = mend

    def _do(self, problem: GenomeProblem, variables: np.ndarray, *, random_state: Generator, **_: Any) -> np.ndarray:
        return column(self.mend(variables[:, 0], random_state))


class SameGenome(DuplicateElimination):
    """pymoo's own check compares floats, which cannot tell long bitmasks apart."""

    def _do(self, population: Population, others: Population | None, repeated: Bools) -> Bools:
        seen = set() if others is None else {individual.X[0] for individual in others}
        for index, individual in enumerate(population):
            repeated[index] = individual.X[0] in seen
            seen.add(individual.X[0])
        return repeated
