"""The Lagrangian bound: what ties the elements together is charged for, and each then plans alone.

A shared operation's cost is split among its users, and each limit is relaxed with a Lagrange multiplier. Any split and
any multipliers give a valid bound. Subgradient steps only tighten it: who uses an operation gets more of its cost, and
the multiplier of a broken limit rises. Every change is by a factor, so no unit matters.
"""

import numpy as np

from overhaul.arrays import Floats, Ints
from overhaul.optimizer.compiling import entry_point, kernel
from overhaul.optimizer.proof.labelling import labelled_paths
from overhaul.optimizer.proof.paths import REQUIRED, PathTotals, shortest_path
from overhaul.optimizer.proof.prices import BUDGET, SPACING, VISIT_TIME, Goal, Prices, Scratch
from overhaul.optimizer.proof.relaxation import ROOM, Relaxation

_LEAST_MULTIPLIER, _MOST_MULTIPLIER = 1e-5, 1e9  # As shares of one step's part of the objective.
_LEAST_SHARE, _MULTIPLIER_STEP = 1e-4, 0.2
MEMORY = 0.95  # What is left of a running mean after one round.


@entry_point
def maximise_bound(
    relaxation: Relaxation, goal: Goal, decided: Ints, prices: Prices, step_sizes: Floats, enough: float, work: Scratch
) -> float:
    """The best bound on the goal, which should come to about 1, in one round for each step size.

    It ends early at a bound of `enough`. `prices` are changed in place.
    """
    best = -np.inf
    for step_size in step_sizes:
        _price_work(relaxation, goal, prices.multipliers, work.price)
        bound = _share_out(relaxation, decided, prices.shares, work) - ROOM * _total(prices.multipliers)
        _clear(work.done.tasks)
        _clear(work.done.load)
        for element in range(len(relaxation.repairs)):
            if relaxation.is_memoryless[element]:
                bound += shortest_path(relaxation, element, decided, work.price, work.done, work.paths)
        bound += labelled_paths(relaxation, relaxation.ages, decided, prices.rounding, work)
        if bound > best:
            best = bound
        if best >= enough:
            break
        _move_shares(relaxation, decided, prices.shares, work, step_size)
        _measure_visits(relaxation, work.done, work.utilisation)
        _measure_totals(relaxation, goal, work)
        _move_multipliers(prices.multipliers, prices.mean_square_gradient, work.utilisation, step_size)
    return best


@kernel
def _price_work(relaxation: Relaxation, goal: Goal, multipliers: Floats, price: PathTotals) -> None:
    """Price each task, failure and load: its weighted cost, plus the multipliers on the limits that it takes up."""
    visit, steps = relaxation.allowed.shape  # The visit's task comes after the repairs.
    money = goal.weights[0] + multipliers[BUDGET, 0] * relaxation.per_budget[0]
    for element in range(len(price.failures)):
        cost, wear = relaxation.failure_cost[element], relaxation.wear_cost[element]
        price.worn[element] = money * wear[0] + _price_but_money(relaxation, goal, multipliers, wear)
        rest = _price_but_money(relaxation, goal, multipliers, cost)
        for step in range(steps):
            price.failures[element, step] = money * cost[0] * relaxation.failure_worth[step] + rest
    for task in range(len(price.tasks)):
        cost = relaxation.task_cost[task]
        rest, share = _price_but_money(relaxation, goal, multipliers, cost), cost[1] * relaxation.per_visit_time
        for point in range(steps):
            charges = goal.surcharge[task, point] + share * multipliers[VISIT_TIME, point]
            price.tasks[task, point] = money * cost[0] * relaxation.task_worth[point] + rest + charges
    for point in range(steps + 1):
        price.load[0, point], price.load[1, point] = multipliers[0, point], multipliers[1, point]
        for near in range(point, min(point + relaxation.gap, steps)):
            price.tasks[visit, near] += multipliers[SPACING, point]


@kernel
def _price_but_money(relaxation: Relaxation, goal: Goal, multipliers: Floats, amounts: Floats) -> float:
    price = 0.0
    for total in range(1, len(amounts)):
        price += amounts[total] * (goal.weights[total] + multipliers[BUDGET, total] * relaxation.per_budget[total])
    return price


@kernel
def _share_out(relaxation: Relaxation, decided: Ints, shares: Floats, work: Scratch) -> float:
    """Add each operation's price to its users' repairs. Those that are required are paid outright: return their sum."""
    price, (repairs, steps), paid = work.price.tasks, relaxation.allowed.shape, 0.0
    for task in range(repairs, len(decided)):
        for point in range(steps):
            work.share_sums[task, point] = 0.0
            if decided[task, point] == REQUIRED:
                paid += price[task, point]
                price[task, point] = 0.0
    for link in range(len(shares)):
        task = relaxation.links[link, 0]
        for point in range(steps):
            work.share_sums[task, point] += shares[link, point]
    for link in range(len(shares)):
        task, element = relaxation.links[link, 0], relaxation.links[link, 1]
        for point in range(steps):
            shares[link, point] /= work.share_sums[task, point]
        # An element has one repair at a visit, so one share serves all of its repairs.
        for depth in range(relaxation.depths[element]):
            repair = relaxation.repairs[element, depth]
            for point in range(steps if relaxation.users[task, repair] else 0):
                price[repair, point] += shares[link, point] * price[task, point]
    return paid


@kernel
def _move_shares(relaxation: Relaxation, decided: Ints, shares: Floats, work: Scratch, step_size: float) -> None:
    """An operation counts as done by as much of its cost as was paid. Those who paid get a larger share."""
    growth, least = np.expm1(step_size), _LEAST_SHARE / len(relaxation.repairs)
    done, use, steps = work.done.tasks, work.use, shares.shape[1]
    for link in range(len(shares)):
        task, element = relaxation.links[link, 0], relaxation.links[link, 1]
        for depth in range(relaxation.depths[element]):
            repair = relaxation.repairs[element, depth]
            for point in range(steps if relaxation.users[task, repair] else 0):
                paid = shares[link, point] * done[repair, point]
                done[task, point] += paid
                shares[link, point] = max(shares[link, point] + growth * paid, least)
    for task in range(len(decided)):
        for point in range(steps):
            if decided[task, point] == REQUIRED:
                done[task, point] = 1.0
            use[task, point] = MEMORY * use[task, point] + (1 - MEMORY) * done[task, point]


@kernel
def _measure_visits(relaxation: Relaxation, done: PathTotals, utilisation: Floats) -> None:
    visit, steps = relaxation.allowed.shape
    for point in range(steps + 1):
        utilisation[0, point], utilisation[1, point] = done.load[0, point], done.load[1, point]
        utilisation[SPACING, point] = utilisation[VISIT_TIME, point] = 0.0
        for near in range(point, min(point + relaxation.gap, steps)):
            utilisation[SPACING, point] += done.tasks[visit, near]
    for task in range(len(done.tasks) if relaxation.per_visit_time else 0):
        part = relaxation.task_cost[task, 1] * relaxation.per_visit_time
        for point in range(steps):
            utilisation[VISIT_TIME, point] += done.tasks[task, point] * part


@kernel
def _measure_totals(relaxation: Relaxation, goal: Goal, work: Scratch) -> None:
    """Those that have a budget, and those that the goal asks for."""
    for total in range(len(work.totals)):
        if relaxation.per_budget[total] or goal.measured[total]:
            spent = _spent(work.done.tasks, relaxation.task_cost, relaxation.task_worth, total)
            spent += _spent(work.done.failures, relaxation.failure_cost, relaxation.failure_worth, total)
            for element in range(len(work.done.worn)):
                spent += work.done.worn[element] * relaxation.wear_cost[element, total]
            work.totals[total], work.utilisation[BUDGET, total] = spent, spent * relaxation.per_budget[total]


@kernel
def _spent(counts: Floats, cost: Floats, money_worth: Floats, total: int) -> float:
    spent = 0.0
    for row in range(len(counts)):
        for point in range(counts.shape[1]):
            spent += counts[row, point] * cost[row, total] * (1.0 if total else money_worth[point])
    return spent


@kernel
def _move_multipliers(multipliers: Floats, mean_square_gradient: Floats, utilisation: Floats, step_size: float) -> None:
    """Each moves by its limit's excess, measured against the recent ones, so that a small lasting excess counts."""
    points = multipliers.shape[1]
    least, most = _LEAST_MULTIPLIER / points, _MOST_MULTIPLIER / points
    for limit in range(len(multipliers)):
        for point in range(points):
            if multipliers[limit, point]:
                excess = min(max(utilisation[limit, point] - 1, -1.0), 1.0)
                mean_square = MEMORY * mean_square_gradient[limit, point] + (1 - MEMORY) * excess * excess
                factor = np.exp(step_size * _MULTIPLIER_STEP * excess / np.sqrt(mean_square + 1e-12))
                multipliers[limit, point] = min(max(multipliers[limit, point] * factor, least), most)
                mean_square_gradient[limit, point] = mean_square


# numba's own `sum` and `fill` take long to compile.
@kernel
def _total(table: Floats) -> float:
    total = 0.0
    for value in table.flat:
        total += value
    return total


@kernel
def _clear(table: Floats) -> None:
    for index in range(table.size):
        table.flat[index] = 0.0
