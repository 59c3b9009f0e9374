"""What a schedule adds up to over the horizon: money, time and eco, and other totals that a limit may cap."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from overhaul.arrays import Floats
from overhaul.errors import InputError
from overhaul.problems.model.model import Model
from overhaul.problems.model.repair_costs import Work
from overhaul.problems.model.trajectory import Trajectory
from overhaul.translation import tr


class Total(NamedTuple):
    """A sum over the visits, the expected failures and the wear left. The search and the proof rely on this form."""

    per_work: Callable[[Work], Floats] = lambda work: np.zeros_like(work.hours)  # Linear in the work.
    per_visit: float = 0.0
    per_failure: Floats | float = 0.0  # [element]
    per_wear: Floats | float = 0.0  # [element], wholly worn.

    def of(self, trajectory: Trajectory) -> float:
        planned = self.per_work(trajectory.work).sum() + self.per_visit * len(trajectory.visits_at)
        return float(planned + (self.per_failure * trajectory.failures + self.per_wear * trajectory.worn).sum())


def standing_total(model: Model) -> Total:
    """The calendar hours that the equipment stands. A visit lasts longer where the depot does not work all day."""
    stretch = 24 / model.settings.hours_per_day
    return Total(lambda work: model.costs.standing_hours(work) * stretch, per_failure=model.costs.failure_standing)


def volume_total(model: Model, resource: int) -> Total:
    return Total(lambda work: work.volumes[..., resource], per_failure=model.failure_work.volumes[:, resource])


def failures_total(_: Model) -> Total:
    return Total(per_failure=1.0)


def wear_total(model: Model) -> Total:
    return Total(per_wear=model.wear_cost[:, 0])


def calendar_hours(model: Model) -> float:
    return 24 * model.grid.horizon / model.settings.usage_per_day


def availability(model: Model, trajectory: Trajectory) -> float | None:
    return model.settings.usage_per_year and 1 - standing_total(model).of(trajectory) / calendar_hours(model)


def planned_totals(model: Model, trajectory: Trajectory) -> Floats:
    """[visit, objective], with money discounted."""
    totals = trajectory.visit_cost.copy()
    totals[:, 0] *= model.discount(trajectory.visits_at)
    return totals


def failure_totals(trajectory: Trajectory, cost_of_one: Floats) -> Floats:
    """[element, objective] over the horizon, with money discounted."""
    return cost_of_one * np.column_stack([trajectory.discounted_failures, trajectory.failures, trajectory.failures])


def wear_totals(model: Model, trajectory: Trajectory) -> Floats:
    """[element, objective]: the wear left at the horizon, with money discounted."""
    return model.wear_cost * trajectory.worn[:, None]


def objective_totals(model: Model, trajectory: Trajectory) -> Floats:
    with np.errstate(over="ignore", invalid="ignore"):
        totals = planned_totals(model, trajectory).sum(axis=0) + failure_totals(trajectory, model.failure_cost).sum(
            axis=0
        )
    if model.settings.charge_wear:
        totals += wear_totals(model, trajectory).sum(axis=0)
    if not np.isfinite(totals).all():
        raise InputError(tr("the costs are too large to compute. Are the laws and the horizon in one unit?"))
    return totals
