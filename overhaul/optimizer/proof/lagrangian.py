"""The Lagrangian bound: what ties the elements together is charged for, and each then plans alone.

A shared operation's cost is split among its users, and each limit is relaxed with a Lagrange multiplier. Any split and
any multipliers give a valid bound. Subgradient steps only tighten it: who uses an operation gets more of its cost, and
the multiplier of a broken limit rises. Every change is by a factor, so no unit matters.
"""

from typing import NamedTuple

import numpy as np

from overhaul.arrays import Floats, Ints
from overhaul.optimizer.kernels.compiling import entry_point, kernel
from overhaul.optimizer.proof.paths import REQUIRED, PathLabels, PathTotals, shortest_path
from overhaul.optimizer.proof.relaxation import ROOM, Relaxation

# The rows of multipliers. Rows 0 and 1 are the cap at each step's start and end; a budget's column is its objective.
_VISIT_TIME, _SPACING, _BUDGET = 2, 3, 4
_FIRST_MULTIPLIER, _LEAST_MULTIPLIER, _MOST_MULTIPLIER = (
    0.03,
    1e-5,
    1e9,
)  # As shares of one step's part of the objective.
_LEAST_SHARE, _MULTIPLIER_STEP, _MEMORY = 1e-4, 0.2, 0.95


class Prices(NamedTuple):
    shares: Floats  # [link, point]: the user's part of the operation's cost, before they are scaled to sum to 1.
    multipliers: Floats  # [limit, point]
    mean_square_gradient: Floats  # [limit, point]: over recent rounds.

    def copy(self) -> "Prices":
        return Prices(*(array.copy() for array in self))


def first_prices(relaxation: Relaxation, *, with_limits: bool = True) -> Prices:
    """Equal shares, and a small multiplier on each limit in force. A multiplier that starts at 0 stays there."""
    steps = relaxation.allowed.shape[1]
    multipliers = np.zeros(_multiplier_shape(steps))
    multipliers[:2, :steps] = relaxation.wear.entries["load"].any()
    multipliers[_VISIT_TIME, :steps] = relaxation.per_visit_time > 0
    multipliers[_SPACING, :steps] = relaxation.gap > 1
    multipliers[_BUDGET, :3] = relaxation.per_budget > 0
    return Prices(
        np.ones((len(relaxation.links), steps)),
        multipliers * with_limits * _FIRST_MULTIPLIER / steps,
        np.full_like(multipliers, 0.01),
    )


class Scratch(NamedTuple):
    """Compiled code allocates nothing, so it is given room to work in."""

    price: PathTotals
    done: PathTotals
    labels: PathLabels
    share_sums: Floats  # [task, point]
    utilisation: Floats  # [limit, point]: what the paths take of the limit, as a share of it.
    use: Floats  # [task, point]: how often it was done in recent rounds.


def scratch_for(relaxation: Relaxation) -> Scratch:
    elements, steps = relaxation.allowed.shape
    tasks = len(relaxation.users)
    price, done = (
        PathTotals(np.zeros((tasks, steps)), np.zeros((elements, steps)), np.zeros((2, steps))) for _ in range(2)
    )
    labels = PathLabels(np.zeros(steps), np.zeros(steps, dtype=np.int64))
    return Scratch(
        price, done, labels, np.zeros((tasks, steps)), np.zeros(_multiplier_shape(steps)), np.zeros((tasks, steps))
    )


def _multiplier_shape(steps: int) -> tuple[int, int]:
    return _BUDGET + 1, max(steps, 3)


@entry_point
def maximise_bound(
    relaxation: Relaxation,
    weights: Floats,
    decided: Ints,
    prices: Prices,
    step_sizes: Floats,
    enough: float,
    work: Scratch,
) -> float:
    """The best bound on the weighted objectives, which should sum to about 1, in one round for each step size.

    It ends early at a bound of `enough`. `prices` are changed in place.
    """
    best = -np.inf
    for step_size in step_sizes:
        _price_work(relaxation, weights, prices.multipliers, work.price)
        bound = _share_out(relaxation, decided, prices.shares, work) - ROOM * _total(prices.multipliers)
        _clear(work.done.tasks)
        _clear(work.done.load)
        for element in range(len(relaxation.allowed)):
            bound += shortest_path(relaxation, element, decided, work.price, work.done, work.labels)
        if bound > best:
            best = bound
        if best >= enough:
            break
        _move_shares(relaxation, decided, prices.shares, work.done.tasks, work.use, step_size)
        _measure_visits(relaxation, work.done, work.utilisation)
        _measure_budgets(relaxation, work.done, work.utilisation[_BUDGET])
        _move_multipliers(prices, work.utilisation, step_size)
    return best


@kernel
def _price_work(relaxation: Relaxation, weights: Floats, multipliers: Floats, price: PathTotals) -> None:
    """Price each task, failure and load: its weighted cost, plus the multipliers on the limits that it takes up."""
    elements, steps = relaxation.allowed.shape
    money = weights[0] + multipliers[_BUDGET, 0] * relaxation.per_budget[0]
    time = weights[1] + multipliers[_BUDGET, 1] * relaxation.per_budget[1]
    eco = weights[2] + multipliers[_BUDGET, 2] * relaxation.per_budget[2]
    for element in range(elements):
        cost = relaxation.failure_cost[element]
        for step in range(steps):
            discounted = money * cost[0] * relaxation.failure_worth[step]
            price.failures[element, step] = discounted + time * cost[1] + eco * cost[2]
    for task in range(len(price.tasks)):
        cost = relaxation.task_cost[task]
        for point in range(steps):
            hour = time + multipliers[_VISIT_TIME, point] * relaxation.per_visit_time
            price.tasks[task, point] = money * cost[0] * relaxation.task_worth[point] + hour * cost[1] + eco * cost[2]
    for point in range(steps):
        price.load[0, point], price.load[1, point] = multipliers[0, point], multipliers[1, point]
        for near in range(point, min(point + relaxation.gap, steps)):
            price.tasks[elements, near] += multipliers[
                _SPACING, point
            ]  # The visit comes after the elements' own tasks.


@kernel
def _share_out(relaxation: Relaxation, decided: Ints, shares: Floats, work: Scratch) -> float:
    """Add each operation's price to its users' repairs. Those that are required are paid outright: return their sum."""
    price, (elements, steps), paid = work.price.tasks, relaxation.allowed.shape, 0.0
    for task in range(elements, len(decided)):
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
            price[element, point] += shares[link, point] * price[task, point]
    return paid


@kernel
def _move_shares(
    relaxation: Relaxation, decided: Ints, shares: Floats, done: Floats, use: Floats, step_size: float
) -> None:
    """An operation counts as done by as much of its cost as was paid. Those who paid get a larger share."""
    growth, least = np.expm1(step_size), _LEAST_SHARE / len(relaxation.allowed)
    for link in range(len(shares)):
        task, element = relaxation.links[link, 0], relaxation.links[link, 1]
        for point in range(shares.shape[1]):
            paid = shares[link, point] * done[element, point]
            done[task, point] += paid
            shares[link, point] = max(shares[link, point] + growth * paid, least)
    for task in range(len(decided)):
        for point in range(shares.shape[1]):
            if decided[task, point] == REQUIRED:
                done[task, point] = 1.0
            use[task, point] = _MEMORY * use[task, point] + (1 - _MEMORY) * done[task, point]


@kernel
def _measure_visits(relaxation: Relaxation, done: PathTotals, utilisation: Floats) -> None:
    elements, steps = relaxation.allowed.shape
    for point in range(steps):
        utilisation[0, point], utilisation[1, point] = done.load[0, point], done.load[1, point]
        utilisation[_SPACING, point] = utilisation[_VISIT_TIME, point] = 0.0
        for near in range(point, min(point + relaxation.gap, steps)):
            utilisation[_SPACING, point] += done.tasks[elements, near]
    for task in range(len(done.tasks) if relaxation.per_visit_time else 0):
        part = relaxation.task_cost[task, 1] * relaxation.per_visit_time
        for point in range(steps):
            utilisation[_VISIT_TIME, point] += done.tasks[task, point] * part


@kernel
def _measure_budgets(relaxation: Relaxation, done: PathTotals, utilisation: Floats) -> None:
    for objective in range(3):
        if relaxation.per_budget[objective]:
            spent = _spent(done.tasks, relaxation.task_cost, relaxation.task_worth, objective)
            spent += _spent(done.failures, relaxation.failure_cost, relaxation.failure_worth, objective)
            utilisation[objective] = spent * relaxation.per_budget[objective]


@kernel
def _spent(counts: Floats, cost: Floats, money_worth: Floats, objective: int) -> float:
    total = 0.0
    for row in range(len(counts)):
        for point in range(counts.shape[1]):
            total += counts[row, point] * cost[row, objective] * (1.0 if objective else money_worth[point])
    return total


@kernel
def _move_multipliers(prices: Prices, utilisation: Floats, step_size: float) -> None:
    """Each moves by its limit's excess, measured against the recent ones, so that a small lasting excess counts."""
    multipliers, mean_square_gradient, points = (
        prices.multipliers,
        prices.mean_square_gradient,
        prices.multipliers.shape[1],
    )
    for limit in range(len(multipliers)):
        for point in range(points):
            if multipliers[limit, point]:
                excess = min(max(utilisation[limit, point] - 1, -1.0), 1.0)
                mean_square_gradient[limit, point] = (
                    _MEMORY * mean_square_gradient[limit, point] + (1 - _MEMORY) * excess * excess
                )
                factor = np.exp(
                    step_size * _MULTIPLIER_STEP * excess / np.sqrt(mean_square_gradient[limit, point] + 1e-12)
                )
                multipliers[limit, point] = min(
                    max(multipliers[limit, point] * factor, _LEAST_MULTIPLIER / points), _MOST_MULTIPLIER / points
                )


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
