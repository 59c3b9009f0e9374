"""The recommended plan: the cheapest found that keeps every limit and is no worse than today's practice in anything."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from overhaul.problems.model import SLACK, Evaluation
from overhaul.results.labels import COMPARED
from overhaul.results.plan import FrontData, Plan


class Advice(NamedTuple):
    """With nothing in `worse`, the plan is the recommended one. Otherwise there is none, and it is the nearest."""

    plan: Plan
    worse: tuple[str, ...]


def advice(front: FrontData) -> Advice | None:
    """None where the problem does not state today's practice."""
    if front.current is None:
        return None
    today = front.current.evaluation
    plan = best_against(today, [*front, *filter(None, [front.off_front])])
    return Advice(plan, tuple(excesses(plan.evaluation, today)))


def recommended(front: FrontData) -> Plan | None:
    found = advice(front)
    return found.plan if found and not found.worse else None


def best_against(today: Evaluation, plans: Iterable[Plan]) -> Plan:
    """The cheapest that is no worse than today, or else that whose greatest excess is least. Of equals, the first."""

    def rank(plan: Plan) -> tuple[bool, float, tuple[float, ...]]:
        found = plan.evaluation
        return bool(found.broken_limits), greatest_excess(found, today), found.objectives

    return min(plans, key=rank)


def greatest_excess(evaluation: Evaluation, other: Evaluation) -> float:
    return max(excesses(evaluation, other).values(), default=0)


def excesses(evaluation: Evaluation, today: Evaluation) -> dict[str, float]:
    """For each figure that is worse than today's: by what share of today's."""
    pairs = {key: (getattr(evaluation, key), getattr(today, key)) for key in COMPARED}
    return {key: own / base - 1 if base else math.inf for key, (own, base) in pairs.items() if own > base * SLACK}
