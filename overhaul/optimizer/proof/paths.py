"""One element's cheapest repairs at given prices: a shortest path over the grid."""

from typing import NamedTuple

import numpy as np

from overhaul.arrays import Floats, Ints
from overhaul.optimizer.kernels.compiling import kernel
from overhaul.optimizer.proof.hazards import Hazards

BARRED, OPEN, REQUIRED = -1, 0, 1  # What has been decided about a task at a point.


class Tally(NamedTuple):
    """What the elements' paths do; or, in the same shapes, the price of each of those things."""

    tasks: Floats  # [task, point]
    failures: Floats  # [element, step]
    load: Floats  # [its start or its end, step]


class Trail(NamedTuple):
    """By the point s of the latest repair, where 0 stands for none."""

    cost: Floats  # The least price so far.
    previous: Ints  # The repair before it.


@kernel
def cheapest_path(hazards: Hazards, element: int, decided: Ints, price: Tally, done: Tally, trail: Trail) -> float:
    """The price of the element's cheapest path, infinite if it has none. What the path does goes in `done`."""
    steps = decided.shape[1]
    row, reach, failures, load = hazards.row[element], hazards.reach[element], hazards.failures, hazards.load
    final_failures, final_load = hazards.final_failures[element], hazards.final_load[element]
    cost, previous = trail
    oldest, cheapest, least = 0, 0, 0.0
    for step in range(steps):
        repair = np.inf if decided[element, step] == BARRED else price.tasks[element, step]
        cost[step], previous[step] = least + repair if step else 0.0, cheapest
        if decided[element, step] == REQUIRED:
            oldest = step
        per_failure, at_start, at_end = price.failures[element, step], price.load[0, step], price.load[1, step]
        final, least = step == steps - 1, np.inf
        for s in range(oldest, step + 1):
            cell = row[s] + step - s
            count, end_load = (final_failures[s], final_load[s]) if final else (failures[cell], load[cell + 1])
            spent = cost[s] + per_failure * count + at_start * load[cell] + at_end * end_load
            cost[s] = spent if step < reach[s] else np.inf
            if cost[s] <= least:
                cheapest, least = s, cost[s]
        if least == np.inf:
            return np.inf
        # Once its rate only rises, an element that is younger and has cost less stays ahead for good.
        if step + 1 - cheapest >= hazards.settled[element]:
            oldest = cheapest
        while cost[oldest] == np.inf:
            oldest += 1

    s = cheapest
    for step in range(steps - 1, -1, -1):
        cell, final = row[s] + step - s, step == steps - 1
        done.failures[element, step] = final_failures[s] if final else failures[cell]
        done.load[0, step] += load[cell]
        done.load[1, step] += final_load[s] if final else load[cell + 1]
        done.tasks[element, step] = step == s > 0
        if step == s:
            s = previous[s]
    return least
