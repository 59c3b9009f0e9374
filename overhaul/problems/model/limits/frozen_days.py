"""In the first `freeze_days`, a new plan does what is frozen or booked, and nothing else.

It binds only the search. Today's practice, or a plan that a user has edited, is not said to break it.
"""

import numpy as np

from overhaul.problems.model.grid import SLACK
from overhaul.problems.model.limits.base import Constraints
from overhaul.problems.model.model import Model
from overhaul.problems.model.schedule import Schedule


def bar_additions(model: Model, constraints: Constraints) -> None:
    """`Bookings` must have put the frozen visits among the required."""
    is_frozen = model.grid.points[:-1] <= _no_additions_until(model)
    constraints.allowed[:, is_frozen] &= constraints.required[:, is_frozen]


def keeps_frozen_days(model: Model, schedule: Schedule) -> bool:
    """For a schedule on the grid."""
    repairs, until = model.repairs, _no_additions_until(model)
    done = {(at, repairs.position[name]) for at, scope in schedule for name in scope}
    fixed = {(float(model.grid.points[each.point]), one) for each in model.calendar.bookings for one in each.repairs}
    depths = {(at, repairs.element[repair]): repairs.depth[repair] for at, repair in done}
    is_whole = all(depths.get((at, repairs.element[repair]), 0) >= repairs.depth[repair] for at, repair in fixed)
    return is_whole and all(at > until for at, _ in done - fixed)


def _no_additions_until(model: Model) -> float:
    previous = model.problem.previous
    if previous is None or not previous.freeze_days or previous.units_with_additions:
        return -np.inf
    return previous.freeze_days * model.settings.usage_per_day * SLACK
