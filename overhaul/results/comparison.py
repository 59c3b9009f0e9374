"""A plan against today's practice, and a cyclic front against the free one."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from overhaul.problems.model import OBJECTIVES, Breach, Evaluation, Schedule, breaches, model_of, trajectories
from overhaul.problems.schema import Problem
from overhaul.results.labels import MEASURES
from overhaul.results.plan import FrontData


class Difference(NamedTuple):
    """An amount, and its percentage of what it is measured against; None where that is 0."""

    amount: float
    percent: float | None


def savings(current: Evaluation, evaluation: Evaluation, keys: Iterable[str] = MEASURES) -> dict[str, Difference]:
    """By how much each figure is lower than today. A loss is negative."""
    return {key: _excess(getattr(current, key), getattr(evaluation, key), getattr(current, key)) for key in keys}


def beats(evaluation: Evaluation, current: Evaluation) -> bool:
    """Better in some objective, and worse in none."""
    saved = [savings(current, evaluation)[objective].amount for objective in OBJECTIVES]
    return min(saved) >= 0 < max(saved)


class Regularity(NamedTuple):
    """The best value of one objective with a cycle and without, and what the cycle adds."""

    cyclic: float
    free: float
    price: Difference


def regularity(front: FrontData) -> dict[str, Regularity]:
    """By objective. Empty unless the front was measured against a free one."""
    found = {}
    for index, objective in enumerate(OBJECTIVES if front.free_points else ()):
        cyclic = min(plan.evaluation.objectives[index] for plan in front)
        # A cycle is a free schedule too, so it is the best known one where the free search found no better.
        free = min(cyclic, *(point[index] for point in front.free_points))
        found[objective] = Regularity(cyclic, free, _excess(cyclic, free, free))
    return found


def breaches_of(problem: Problem, schedule: Schedule) -> list[Breach]:
    model = model_of(problem)
    return list(breaches(model, trajectories(model, [schedule])[0]))


def _excess(value: float, other: float, base: float) -> Difference:
    amount = 0.0 if math.isclose(value, other, rel_tol=1e-9) else value - other
    return Difference(amount, 100 * amount / base if base else None)
