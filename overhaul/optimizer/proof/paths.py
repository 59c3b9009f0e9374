"""A memoryless element's cheapest repairs at given prices: a shortest path over the grid."""

from typing import NamedTuple

import numpy as np

from overhaul.arrays import Floats, Ints
from overhaul.optimizer.compiling import kernel
from overhaul.optimizer.proof.relaxation import ROOM, Relaxation

BARRED, OPEN, REQUIRED = -1, 0, 1  # What has been decided about a task at a point.


class PathTotals(NamedTuple):
    """What the elements' paths do; or, in the same shapes, the price of each of those things."""

    tasks: Floats  # [task, point]
    failures: Floats  # [element, step]
    load: Floats  # [its start or its end, step]. The handover counts as one more step.
    worn: Floats  # [element]: the share of its wear cost that it leaves.


class PathLabels(NamedTuple):
    """By the point s of the latest repair, where 0 stands for none."""

    cost: Floats  # The least price so far.
    previous: Ints  # The repair before it.


@kernel
def shortest_path(
    relaxation: Relaxation, element: int, decided: Ints, price: PathTotals, done: PathTotals, labels: PathLabels
) -> float:
    """The price of the element's cheapest path, infinite if it has none. What the path does goes in `done`."""
    steps = decided.shape[1]
    wear, due = relaxation.wear, relaxation.due[element]
    entries, row, final = wear.entries, wear.offsets[element], element * steps
    cost, previous = labels
    oldest, cheapest, least = 0, 0, 0.0
    for step in range(steps):
        repair = np.inf if decided[element, step] == BARRED else price.tasks[element, step]
        cost[step], previous[step] = least + repair if step else 0.0, cheapest
        if decided[element, step] == REQUIRED:
            oldest = step
        per_failure, at_start, at_end = price.failures[element, step], price.load[0, step], price.load[1, step]
        least, most_load = np.inf, ROOM if step >= relaxation.first_capped else np.inf
        for s in range(oldest, step + 1):
            start, end = entries[row[s] + step], entries[final + s if step == steps - 1 else row[s] + step + 1]
            spent = cost[s] + per_failure * (end.failures - start.failures) + at_start * start.load + at_end * end.load
            # Alone over the cap, it is over the cap in any schedule.
            cost[s] = spent if step < due[s] and max(start.load, end.load) <= most_load else np.inf
            if cost[s] <= least:
                cheapest, least = s, cost[s]
        if least == np.inf:
            return np.inf
        # Once its rate only rises, an element that is younger and has cost less stays ahead for good.
        # Only the first due point, which may be postponed, can be later than a younger element's.
        if step + 1 - cheapest >= wear.falls_until[element] and due[cheapest] >= due[oldest]:
            oldest = cheapest
        while cost[oldest] == np.inf:
            oldest += 1

    worn, handover_load, least = relaxation.worn[element], relaxation.handover_load[element], np.inf
    for s in range(oldest, steps):
        spent = cost[s] + price.worn[element] * worn[s] + price.load[1, steps] * handover_load[s]
        if spent <= least and handover_load[s] <= ROOM:
            cheapest, least = s, spent
    if least == np.inf:
        return np.inf

    s = cheapest
    done.worn[element] = worn[s]
    done.load[1, steps] += handover_load[s]
    for step in range(steps - 1, -1, -1):
        start, end = entries[row[s] + step], entries[final + s if step == steps - 1 else row[s] + step + 1]
        done.failures[element, step] = end.failures - start.failures
        done.load[0, step] += start.load
        done.load[1, step] += end.load
        done.tasks[element, step] = step == s > 0
        if step == s:
            s = previous[s]
    return least
