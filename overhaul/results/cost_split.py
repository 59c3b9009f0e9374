"""A schedule's objectives, split by element and into planned, failure, dependent and wear."""

from functools import lru_cache

import numpy as np

from overhaul.arrays import Floats
from overhaul.problems.model import Model, Trajectory, work_of
from overhaul.problems.model.totals import failure_totals, wear_totals
from overhaul.translation import translatable

PARTS = (
    translatable("Planned repairs"),
    translatable("Failures"),
    translatable("Dependent failures"),
    translatable("Wear left"),
)
# Among the amounts of `RepairCosts`: the place of hours, and how many come before the volumes, which cost nothing more.
_HOURS, _PRICED = 1, 4


@lru_cache(maxsize=1)  # A plan's chart and its table both ask.
def cost_split(model: Model, trajectory: Trajectory) -> Floats:
    """[part, element, objective], with money discounted. Over parts and elements it adds up to the objectives.

    The dependent part is charged to the element that fails first, since repairing that one is what prevents it.
    """
    dependent = dependents_cost(model)
    failures = [failure_totals(trajectory, cost) for cost in (model.failure_cost - dependent, dependent)]
    planned = np.zeros_like(dependent)
    np.add.at(planned, model.repairs.element, _planned(model, trajectory))
    return np.stack([planned, *failures, wear_totals(model, trajectory) * model.settings.charge_wear])


def parts_in_use(model: Model) -> list[int]:
    """The places in `PARTS` of those that can be above 0."""
    return [part for part, used in enumerate((True, True, spreads(model), model.settings.charge_wear)) if used]


def dependents_cost(model: Model) -> Floats:
    """[element, objective]: what the dependents add to one failure."""
    return np.maximum(model.failure_cost - model.failure_cost_alone, 0)  # Rounding can put it below 0.


def spreads(model: Model) -> bool:
    """Whether any failure can damage another element."""
    return any(len(damage.chances) > 1 for damage in model.damage)


def _planned(model: Model, trajectory: Trajectory) -> Floats:
    """[repair, objective]. A shared operation is split equally among the repairs that need it at that visit.

    Where work goes on in parallel, the hours that a visit stands are split in proportion to the hours so charged.
    """
    costs, scopes = model.costs, trajectory.scopes.astype(float)
    portions = 1 / np.maximum(scopes @ costs.needs, 1)  # [visit, shared operation]
    shares = np.stack([(costs.needs @ (portions * amounts).T).T for amounts in costs.shared.T[:_PRICED]])
    charged = scopes * (costs.own.T[:_PRICED, None] + shares)  # [amount, visit, repair]
    standing = np.divide(
        trajectory.work.longest, trajectory.work.hours, out=np.zeros(len(scopes)), where=trajectory.work.hours > 0
    )

    def summed(weights: Floats) -> Floats:
        return costs.visit_cost(work_of((weights @ charged).T, (weights * standing) @ charged[_HOURS]))

    totals = summed(np.ones(len(scopes)))
    if model.settings.discount_rate:
        totals[:, 0] = summed(model.discount(trajectory.visits_at))[:, 0]
    return totals
