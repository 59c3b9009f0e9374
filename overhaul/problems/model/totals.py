"""A schedule's money, time and eco over the horizon."""

import numpy as np

from overhaul.arrays import Floats
from overhaul.errors import InputError
from overhaul.problems.model.model import Model
from overhaul.problems.model.trajectory import Trajectory


def planned_totals(model: Model, trajectory: Trajectory) -> Floats:
    """[visit, objective], with money discounted."""
    totals = trajectory.visit_cost.copy()
    totals[:, 0] *= model.discount(trajectory.visits_at)
    return totals


def failure_totals(trajectory: Trajectory, cost_of_one: Floats) -> Floats:
    """[element, objective] over the horizon, with money discounted."""
    return cost_of_one * np.column_stack([trajectory.discounted_failures, trajectory.failures, trajectory.failures])


def objective_totals(model: Model, trajectory: Trajectory) -> Floats:
    with np.errstate(over="ignore", invalid="ignore"):
        totals = planned_totals(model, trajectory).sum(axis=0) + failure_totals(trajectory, model.failure_cost).sum(
            axis=0
        )
    if not np.isfinite(totals).all():
        raise InputError("the costs are too large to compute. Are the laws and the horizon in one unit?")
    return totals
