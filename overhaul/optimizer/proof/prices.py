"""What the Lagrangian bound works on: its goal, its prices, and room to work in."""

from typing import NamedTuple

import numpy as np

from overhaul.arrays import Bools, Floats, Ints
from overhaul.optimizer.proof.paths import PathLabels, PathTotals
from overhaul.optimizer.proof.relaxation import Relaxation

# The rows of multipliers. Rows 0 and 1 are the cap at each step's start and end; a budget's column is its total.
VISIT_TIME, SPACING, BUDGET = 2, 3, 4
# The columns of a label. From DUE on there is one for each rule: the last point within reach.
COST, BIRTH, ORIGIN, EARLIEST_BIRTH, EARLIEST_ORIGIN, TRAIL, DUE = range(7)
MOST_LABELS = 256
_FIRST_MULTIPLIER = 0.03  # As a share of one step's part of the objective.


class Goal(NamedTuple):
    """What is bounded: a weighted sum of the totals, and a price on tasks from outside, such as a fleet's depot."""

    weights: Floats  # [total]
    surcharge: Floats  # [task, point], never negative.
    measured: Bools  # [total]: whether the caller wants it in `Scratch.totals`.


def goal_of(relaxation: Relaxation, total: int | None = None, weight: float = 1.0) -> Goal:
    """One total alone; by default, none."""
    weights = np.zeros(len(relaxation.per_budget))
    if total is not None:
        weights[total] = weight
    return Goal(weights, np.zeros((len(relaxation.users), relaxation.allowed.shape[1])), weights < 0)


class Prices(NamedTuple):
    shares: Floats  # [link, point]: the user's part of the operation's cost, before they are scaled to sum to 1.
    multipliers: Floats  # [limit, point]
    mean_square_gradient: Floats  # [limit, point]: over recent rounds.
    # [0, element]: the cells to which its births are rounded, to keep its labels few. [1, element]: the cells to which
    # its renewals are rounded, which costs less accuracy.
    rounding: Floats

    def copy(self) -> "Prices":
        return Prices(*(array.copy() for array in self))


def first_prices(relaxation: Relaxation, *, with_limits: bool = True) -> Prices:
    """Equal shares, and a small multiplier on each limit in force. A multiplier that starts at 0 stays there."""
    steps = relaxation.allowed.shape[1]
    multipliers = np.zeros(_multiplier_shape(relaxation))
    multipliers[:2, relaxation.first_capped : steps] = 1.0
    multipliers[1, steps] = relaxation.caps_handover
    multipliers[VISIT_TIME, :steps] = relaxation.per_visit_time > 0
    multipliers[SPACING, :steps] = relaxation.gap > 1
    multipliers[BUDGET, : len(relaxation.per_budget)] = relaxation.per_budget > 0
    return Prices(
        np.ones((len(relaxation.links), steps)),
        multipliers * with_limits * _FIRST_MULTIPLIER / steps,
        np.full_like(multipliers, 0.01),
        np.ones((2, len(relaxation.repairs))),
    )


class Labels(NamedTuple):
    rows: Floats  # [this step or the next, label, column]
    order: Ints  # The labels from the cheapest.
    trail: Ints  # Each repair on some label's path: the entry of the one before it, its point and its depth.
    depths: Ints  # [point]: the cheapest path.


class Scratch(NamedTuple):
    """Compiled code allocates nothing, so it is given room to work in."""

    price: PathTotals
    done: PathTotals
    paths: PathLabels
    labels: Labels
    share_sums: Floats  # [task, point]
    utilisation: Floats  # [limit, point]: what the paths take of the limit, as a share of it.
    use: Floats  # [task, point]: how often it was done in recent rounds.
    totals: Floats  # [total]: what the last round's paths come to.


def scratch_for(relaxation: Relaxation) -> Scratch:
    (elements, depths), steps = relaxation.repairs.shape, relaxation.allowed.shape[1]
    by_task, width = (len(relaxation.users), steps), 0 if relaxation.ages is None else MOST_LABELS
    price, done = (
        PathTotals(np.zeros(by_task), np.zeros((elements, steps)), np.zeros((2, steps + 1)), np.zeros(elements))
        for _ in range(2)
    )
    labels = Labels(
        rows=np.empty((2, width * (depths + 1), DUE + depths)),
        order=np.empty(width * (depths + 1), dtype=np.int64),
        trail=np.empty((width * (depths + 1) * steps, 3), dtype=np.int32),
        depths=np.zeros(steps, dtype=np.int64),
    )
    return Scratch(
        price,
        done,
        PathLabels(np.zeros(steps), np.zeros(steps, dtype=np.int64)),
        labels,
        share_sums=np.zeros(by_task),
        utilisation=np.zeros(_multiplier_shape(relaxation)),
        use=np.zeros(by_task),
        totals=np.zeros(len(relaxation.per_budget)),
    )


def _multiplier_shape(relaxation: Relaxation) -> tuple[int, int]:
    return BUDGET + 1, max(relaxation.allowed.shape[1] + 1, len(relaxation.per_budget))
