"""The limits that a schedule must keep. Each finds its own breaches, and states itself for the search and the proof."""

from collections.abc import Iterator

from overhaul.problems.model.limits.base import Breach, Constraints, Limit
from overhaul.problems.model.limits.budgets import Availability, Budgets, OtherBudgets
from overhaul.problems.model.limits.frozen_days import bar_additions
from overhaul.problems.model.limits.rate import RateCap
from overhaul.problems.model.limits.visits import Bookings, ClosedSpans, RepairIntervals, Spacing, VisitTime
from overhaul.problems.model.model import Model
from overhaul.problems.model.trajectory import Trajectory

LIMITS: tuple[type[Limit], ...] = (
    RateCap,
    VisitTime,
    Budgets,
    OtherBudgets,
    Availability,
    Spacing,
    ClosedSpans,
    Bookings,
    RepairIntervals,
)


def breaches(model: Model, trajectory: Trajectory) -> Iterator[Breach]:
    return (breach for limit in LIMITS for breach in limit(model).breaches(trajectory))


def constraints_of(model: Model) -> Constraints:
    constraints = Constraints(model)
    for limit in LIMITS:
        limit(model).constrain(constraints)
    bar_additions(model, constraints)
    return constraints
