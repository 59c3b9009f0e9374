"""Which of the plans that a search returns go on the front."""

from collections.abc import Sequence

import numpy as np

from overhaul.optimizer.archive import nondominated, rounded
from overhaul.optimizer.evolution import Evolution
from overhaul.optimizer.thinning import thin
from overhaul.planning.freezing import keeping_frozen_days
from overhaul.problems.evaluating import AnySchedule
from overhaul.problems.model import Evaluation
from overhaul.problems.schema import Problem


def candidates(evolution: Evolution, most: int) -> np.ndarray:
    """With an empty archive, the evaluator has the last word on those that the tables put just over a limit."""
    archive = evolution.archive
    return archive.genomes[thin(archive.points, most)] if len(archive) else evolution.population.get("X")[:most, 0]


def kept(problem: Problem, schedules: Sequence[AnySchedule], evaluations: Sequence[Evaluation]) -> list[int]:
    """The feasible and non-dominated, in order of money. This is decided by the evaluator, never by the tables."""
    is_kept = keeping_frozen_days(problem, schedules)
    feasible = [index for index, each in enumerate(evaluations) if is_kept[index] and not each.broken_limits]
    feasible.sort(key=lambda index: evaluations[index].objectives)
    points = rounded(np.array([evaluations[index].objectives for index in feasible]))
    return np.compress(nondominated(points), feasible).astype(int).tolist()


def nearest_to_feasible(evolution: Evolution) -> np.ndarray:
    """One genome, in an array."""
    return min(evolution.population, key=lambda member: member.CV[0]).X
