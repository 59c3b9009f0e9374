"""The memetic half of a generation: which schedules get local search, in which direction and for how long."""

import numpy as np
from numpy.random import Generator
from pymoo.core.population import Population

from overhaul.arrays import Floats
from overhaul.optimizer.archive import Archive, objects
from overhaul.optimizer.kernels.entry import Action
from overhaul.optimizer.operators import Scheduling
from overhaul.optimizer.tasks import Task
from overhaul.optimizer.weights import scale_of, weighted_sums, weights_for
from overhaul.optimizer.workers import Workers

# The numbers of tasks do not depend on the number of workers, so neither does the front.
_IMPROVING_TASKS, _EXPLORING_TASKS, _REPAIRING_TASKS = 12, 2, 4
# A task's effort follows the problem's size. It grows with the generations, as easy gains run out.
_EFFORT_PER_CELL, _LEAST_EFFORT, _MOST_EFFORT, _MOST_GROWTH = 700, 50_000, 8_000_000, 4
_LARGE = 20_000  # Repairs × steps, past which repairing a child takes long and fewer pay better.


class LocalSearch:
    def __init__(self, problem: Scheduling, workers: Workers, archive: Archive) -> None:
        self.problem, self.workers, self.archive = problem, workers, archive
        tables = problem.tables
        self.cells = len(tables.repairs) * tables.steps
        self.effort = int(np.clip(_EFFORT_PER_CELL * self.cells, _LEAST_EFFORT, _MOST_EFFORT))
        self.population_size = 32 if self.cells > _LARGE else 80
        self.children = self.population_size // 2
        samples = objects(problem.encoding.sample(8, np.random.default_rng(0)))
        self.first_scale = scale_of(problem.measured(samples).results[:, :3])

    def repair(self, genomes: np.ndarray, random: Generator) -> list[object]:
        parts = np.array_split(self.problem.encoding.decode(genomes), min(_REPAIRING_TASKS, len(genomes)))
        tasks = [
            self._task(Action.REPAIR, part, len(part), random.dirichlet(np.ones(3)), random, self.effort)
            for part in parts
        ]
        return self.problem.encoding.encode(np.concatenate([found.arrays for found in self.workers(tasks)]))

    def improve(self, offspring: Population, generation: int, random: Generator) -> list[object]:
        """Returns each task's best genome, for the population. Whatever else is worth keeping goes to the archive."""
        effort = int(self.effort * min(1 + generation / 12, _MOST_GROWTH))
        tasks = [
            self._task(Action.IMPROVE, self._start(shares, offspring, random), 16, shares, random, effort)
            for shares in self._directions(random)
        ]
        tasks += self._exploring_tasks(offspring, effort, random)
        found, encode = self.workers(tasks), self.problem.encoding.encode
        arrays = np.concatenate([each.arrays for each in found])
        self.archive.add(np.concatenate([each.results for each in found]), lambda rows: encode(arrays[rows]))
        return encode(np.stack([each.arrays[0] for each in found[:_IMPROVING_TASKS]]))

    def _directions(self, random: Generator) -> Floats:
        """Each objective alone, since its best schedule is always shown; then pairs and mixtures."""
        mixtures = random.dirichlet(np.ones(3), _IMPROVING_TASKS - 3)
        mixtures[np.arange(3), np.arange(3)] = 0
        return np.vstack([np.eye(3), mixtures / mixtures.sum(axis=1, keepdims=True)])

    def _start(self, shares: Floats, offspring: Population, random: Generator) -> np.ndarray:
        """The best schedule known for the direction, or a good child, which may lead to another local optimum."""
        weights = self._weights(shares)
        if len(self.archive) and random.random() > 0.5:
            return self.problem.encoding.decode(
                self.archive.genomes[weighted_sums(self.archive.points, weights[None]).argmin(1)]
            )
        rivals = offspring[random.integers(len(offspring), size=4)]
        winner = min(rivals, key=lambda child: (child.CV[0], child.F @ weights))
        return self.problem.encoding.decode(winner.X)

    def _exploring_tasks(self, offspring: Population, effort: int, random: Generator) -> list[Task]:
        """Once the archive's neighbours are tried, the children's are: some good schedules lie near no other."""
        waiting = np.flatnonzero(~self.archive.explored)
        count = _EXPLORING_TASKS * int(np.clip(effort // (100 * self.cells + 1), 1, 16))
        chosen = random.permutation(waiting)[:count]
        self.archive.explored[chosen] = True
        genomes = np.concatenate([self.archive.genomes[chosen], offspring.get("X")[: count - len(chosen), 0]])
        return [
            self._task(Action.EXPLORE, self.problem.encoding.decode(part), 48, np.ones(3), random, effort)
            for part in np.array_split(genomes, min(_EXPLORING_TASKS, len(genomes)))
        ]

    def _weights(self, shares: Floats) -> Floats:
        return weights_for(shares, scale_of(self.archive.points) if len(self.archive) else self.first_scale)

    def _task(
        self, action: Action, starts: np.ndarray, slots: int, shares: Floats, random: Generator, effort: int
    ) -> Task:
        return Task(
            action=action,
            starts=starts,
            slots=slots,
            max_levels=self.problem.encoding.max_levels,
            weights=self._weights(shares),
            known=self.archive.points[:0] if action == Action.REPAIR else self.archive.points,
            seed=int(random.integers(2**31)),
            effort=effort,
        )
