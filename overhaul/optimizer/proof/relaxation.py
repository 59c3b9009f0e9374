"""The problem as one path over the grid for each element, tied together by shared operations and limits."""

from typing import NamedTuple

import numpy as np

from overhaul.arrays import Bools, Floats, Ints
from overhaul.optimizer.proof.hazards import Hazards
from overhaul.optimizer.proof.system_line import HUGE
from overhaul.problems.model.grid import SLACK
from overhaul.problems.model.model import Model
from overhaul.problems.model.repair_costs import work_of

_MOST_LEVELS, _MOST_LEVEL_USERS = 64, 5_000


class Relaxation(NamedTuple):
    """Every feasible schedule on the grid is feasible here, and has no more of any objective here than it truly has.

    A *task* is an element's own repair (these come first), the visit (next), or another shared operation.
    """

    hazards: Hazards
    users: Bools  # [task, element]
    links: Ints  # Each shared task with each of its users, as rows of (task, element).
    task_cost: Floats  # [task, objective]
    failure_cost: Floats  # [element, objective]
    task_worth: Floats  # [point]: the discount factor, for money.
    failure_worth: Floats  # [step]
    allowed: Bools  # [element, point]
    gap: int
    per_budget: Floats  # [objective]: one over the budget; 0 for none.
    per_visit_time: float


def relax(model: Model, hazards: Hazards) -> Relaxation:
    points, elements = model.grid.points, len(model.ageing)
    users, shared = _shared_operations(model)
    failure_cost = model.failure_cost
    if model.system:  # Whichever element's age brings them, the system's failures are split by weight.
        failure_cost = np.tile(model.age_shares @ failure_cost, (elements, 1))
    # Where the longest repair sets a visit's time, barring those that are too long is all there is to the limit.
    visit_time = None if model.settings.time_measure == "parallel" else model.settings.max_visit_time
    return Relaxation(
        hazards=hazards,
        users=np.vstack([np.eye(elements, dtype=bool), users]),
        links=np.ascontiguousarray(np.argwhere(users) + np.array([elements, 0])),
        task_cost=np.vstack([model.costs.visit_cost(work_of(model.costs.own)), shared]),
        failure_cost=np.ascontiguousarray(failure_cost),
        task_worth=model.discount(points[:-1]),
        failure_worth=model.discount((points[:-1] + points[1:]) / 2),
        allowed=~too_long(model)[:, None] & (np.arange(model.grid.steps) >= model.grid.gap),
        gap=min(model.grid.gap, model.grid.steps),
        per_budget=1 / np.maximum(model.budgets, 1 / HUGE),
        per_visit_time=0.0 if visit_time is None else 1 / max(visit_time, 1 / HUGE),
    )


def lone_repair_time(model: Model) -> Floats:
    """[element]: the time of a visit that repairs nothing else."""
    return model.costs.visit_cost(work_of(model.costs.alone, model.costs.hours_alone))[:, 1]


def too_long(model: Model) -> Bools:
    """[element]: whether `max_visit_time` bars its repair."""
    most = model.settings.max_visit_time
    return lone_repair_time(model) > (np.inf if most is None else most * SLACK)


def _shared_operations(model: Model) -> tuple[Bools, Floats]:
    """Their users and costs. Those with the same users are made one, and the first is the visit itself."""
    costs, everyone = model.costs, np.ones((1, len(model.ageing)), dtype=bool)
    users, amounts = [everyone, costs.users], [np.zeros((1, 3)), costs.visit_cost(work_of(costs.shared))]
    if model.settings.time_measure == "parallel":
        # The longest repair's hours are a sum of rungs, each shared by the elements that take at least that long.
        levels = np.unique(costs.hours_alone)
        count = min(len(levels), _MOST_LEVELS, max(4, 2 * _MOST_LEVEL_USERS // everyone.size))
        levels = levels[np.linspace(0, len(levels) - 1, count).round().astype(int)]
        users.append(costs.hours_alone >= levels[:, None])
        amounts.append(costs.visit_cost(work_of(np.zeros((count, 4)), np.diff(levels, prepend=0))))
    spared, merged = np.unique(~np.vstack(users), axis=0, return_inverse=True)
    total = np.zeros((len(spared), 3))
    np.add.at(total, merged, np.vstack(amounts))
    return ~spared, total
