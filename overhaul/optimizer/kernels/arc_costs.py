"""The costs in one element's shortest-path problem, at the present prices."""

import numpy as np

from overhaul.optimizer.compiling import inlined
from overhaul.optimizer.kernels.counting import marginal_cost, marginal_extra
from overhaul.optimizer.kernels.excess import by_system, excess, over_cap, system_at
from overhaul.optimizer.kernels.state import State
from overhaul.optimizer.kernels.tables import PER_SYSTEM_FAILURE, Tables
from overhaul.optimizer.kernels.workspace import Workspace
from overhaul.optimizer.outcome import Triple


@inlined
def failure_prices(tables: Tables, work: Workspace, element: int) -> Triple:
    """Of a failure; of a discounted failure, which is added to that; and of being wholly worn at the horizon."""
    own, weights = tables.elements[element], work.penalised_weights
    plain = weights[1] * own.failure[1] + weights[2] * own.failure[2]
    worn = weights[0] * own.wear[0] + weights[1] * own.wear[1] + weights[2] * own.wear[2]
    for total in range(len(weights) - 3):
        plain += weights[3 + total] * tables.extras[own.extra, total]
        worn += weights[3 + total] * tables.extras[own.extra + 1, total]
    return plain, weights[0] * own.failure[0], worn


@inlined
def arriving_cost(tables: Tables, work: Workspace, point: int, load: float) -> float:
    return work.prices[point].rate_price * over_cap(tables, load) + _system_cost(tables, work, point - 1, load)


@inlined
def leaving_cost(tables: Tables, work: Workspace, point: int, load: float) -> float:
    penalty = 0.0 if tables.rising else work.prices[point].rate_price * over_cap(tables, load)
    return penalty - _system_cost(tables, work, point, load)


@inlined
def handover_cost(tables: Tables, work: Workspace, load: float) -> float:
    return work.prices[tables.steps + 1].rate_price * over_cap(tables, load)


@inlined
def _system_cost(tables: Tables, work: Workspace, step: int, load: float) -> float:
    """The system's failures in a step cost this at its end, less this at its start."""
    if not by_system(tables):
        return 0.0
    (money, time, eco), weights = tables.system_failure, work.penalised_weights
    one = weights[0] * money * tables.grid[step].step_worth + weights[1] * time + weights[2] * eco
    for total in range(len(weights) - 3):
        one += weights[3 + total] * tables.extras[PER_SYSTEM_FAILURE, total]
    return one * system_at(tables, load, 0)


@inlined
def repair_cost(tables: Tables, state: State, work: Workspace, repair: int, point: int, present: int) -> float:
    """It leaves in `work.added` what the repair adds to each of the other totals."""
    (money, time, eco), weights = marginal_cost(tables, state, repair, point, present), work.penalised_weights
    cost = weights[0] * money + weights[1] * time + weights[2] * eco
    for total in range(len(weights) - 3):
        work.added[total] = marginal_extra(tables, state, repair, point, present, time, total)
        cost += weights[3 + total] * work.added[total]
    if tables.max_visit_time < np.inf:
        without = state.points[point].time - time * present
        longer = excess(without + time, tables.max_visit_time) - excess(without, tables.max_visit_time)
        cost += work.prices[point].time_price * longer
    return cost
