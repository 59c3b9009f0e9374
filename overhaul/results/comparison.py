"""A plan against today's practice, and a cyclic front against the free one."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from overhaul.problems.model import OBJECTIVES, Breach, Evaluation, Schedule, breaches, model_of, trajectories
from overhaul.problems.schema import Problem, Settings
from overhaul.results.labels import MEASURES, amount, figure_name, percent
from overhaul.results.plan import FrontData
from overhaul.translation import tr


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
    excess = 0.0 if math.isclose(value, other, rel_tol=1e-9) else value - other
    return Difference(excess, 100 * excess / base if base else None)


def difference_text(settings: Settings, key: str, saved: Difference) -> str:
    """Its size alone: "560 EUR in money (23 %)"."""
    share = "" if saved.percent is None else f" ({percent(abs(saved.percent))})"
    return in_figure(key, amount(settings, key, abs(saved.amount), digits=3)) + share


def in_figure(key: str, size: str) -> str:
    return tr("{size} in {figure}", size=size, figure=figure_name(key))


def shift_text(saved: Difference) -> str:
    if not saved.amount:
        return tr("the same")
    if saved.percent is None:
        return tr("lower") if saved.amount > 0 else tr("higher")
    share = percent(abs(saved.percent))
    return tr("{share} lower", share=share) if saved.amount > 0 else tr("{share} higher", share=share)
