"""The problem as one path over the grid for each element, tied together by shared operations and limits."""

from typing import NamedTuple

import numpy as np

from overhaul.arrays import Bools, Floats, Ints
from overhaul.optimizer.proof.system_line import line_tables
from overhaul.problems.model import SLACK, GridTables, Model, work_of
from overhaul.problems.model.grid_tables import HUGE, WearTables

ROOM = SLACK**2  # What a limit is allowed here: its own slack, and as much again for rounding.
_MOST_LEVELS, _MOST_LEVEL_USERS = 64, 5_000


class Relaxation(NamedTuple):
    """Every feasible schedule on the grid is feasible here, and has no more of any objective here than it truly has.

    A *task* is an element's own repair (these come first), the visit (next), or another shared operation.
    """

    wear: WearTables  # A load is a share of the cap.
    due: Ints  # [element, last repair]
    users: Bools  # [task, element]
    links: Ints  # Each shared task with each of its users, as rows of (task, element).
    task_cost: Floats  # [task, objective]
    failure_cost: Floats  # [element, objective]
    task_worth: Floats  # [point]: the discount factor, for money.
    failure_worth: Floats  # [step]
    allowed: Bools  # [element, point]
    required: Bools  # [element, point]
    gap: int
    per_budget: Floats  # [objective]: one over the budget; 0 for none.
    per_visit_time: float


def relax(tables: GridTables, typical_rate: float = 0.0) -> Relaxation:
    """`typical_rate` is for `line_tables`."""
    model, constraints = tables.model, tables.constraints
    points, elements = model.grid.points, len(model.ageing)
    users, shared = _shared_operations(model)
    # Whichever element's age brings them, the system's failures are split by weight.
    failure_cost = np.tile(model.age_shares @ model.failure_cost, (elements, 1)) if model.system else model.failure_cost
    # Where the longest repair sets a visit's time, barring those that are too long is all there is to the limit.
    visit_time = np.inf if model.settings.time_measure == "parallel" else constraints.max_visit_time
    return Relaxation(
        wear=line_tables(tables, typical_rate) if model.system else tables.wear,
        due=constraints.due,
        users=np.vstack([np.eye(elements, dtype=bool), users]),
        links=np.ascontiguousarray(np.argwhere(users) + np.array([elements, 0])),
        task_cost=np.vstack([model.costs.visit_cost(work_of(model.costs.own)), shared]),
        failure_cost=np.ascontiguousarray(failure_cost),
        task_worth=model.discount(points[:-1]),
        failure_worth=model.discount((points[:-1] + points[1:]) / 2),
        allowed=constraints.allowed,
        required=constraints.required,
        gap=min(constraints.gap, model.grid.steps),
        per_budget=1 / np.maximum(constraints.budgets, 1 / HUGE),
        per_visit_time=1 / max(visit_time, 1 / HUGE),
    )


def _shared_operations(model: Model) -> tuple[Bools, Floats]:
    """Their users and costs. Those with the same users are made one, and the first is the visit itself."""
    costs, everyone = model.costs, np.ones((1, len(model.ageing)), dtype=bool)
    users, amounts = [everyone, costs.users], [np.zeros((1, 3)), costs.visit_cost(work_of(costs.shared))]
    if model.settings.time_measure == "parallel":
        # The longest repair's hours are a sum of increments, each shared by the elements that take at least that long.
        levels = np.unique(costs.hours_alone)
        count = min(len(levels), _MOST_LEVELS, max(4, 2 * _MOST_LEVEL_USERS // everyone.size))
        levels = levels[np.linspace(0, len(levels) - 1, count).round().astype(int)]
        users.append(costs.hours_alone >= levels[:, None])
        amounts.append(costs.visit_cost(work_of(np.zeros((count, 4)), np.diff(levels, prepend=0))))
    spared, merged = np.unique(~np.vstack(users), axis=0, return_inverse=True)
    total = np.zeros((len(spared), 3))
    np.add.at(total, merged, np.vstack(amounts))
    return ~spared, total
