"""A label: a set of partial paths of one element, whose states lie between an earliest and a latest one.

None of them costs less than the label, and none has a rule due later. A repair keeps the order of states, so it turns
such a range into another. A label is charged the least that any age in its range gives. So any two labels may be
merged, under any law, and the bound stays true. To merge only where one is ahead in every way keeps it close.
"""

import numpy as np

from overhaul.arrays import Floats, Ints
from overhaul.optimizer.compiling import inlined
from overhaul.optimizer.proof.age_tables import AgeTables
from overhaul.optimizer.proof.prices import BIRTH, COST, DUE, EARLIEST_BIRTH, EARLIEST_ORIGIN, ORIGIN

_NOISE = 1e-9  # In cells. Without it, rounding would move a birth that is on a cell's edge into the next cell.


@inlined
def begin(labels: Floats, label: int, ages: AgeTables, row: int) -> None:
    """Give the label the element's first state."""
    birth, origin = ages.first[row, 0], ages.first[row, 1]
    labels[label, COST], labels[label, ORIGIN], labels[label, EARLIEST_ORIGIN] = 0.0, origin, origin
    labels[label, BIRTH], labels[label, EARLIEST_BIRTH] = np.ceil(birth - _NOISE), np.floor(birth + _NOISE)


@inlined
def restore(
    labels: Floats, label: int, now: float, restoration: float, proportional: bool, rounding: float, of_origin: float
) -> None:
    """`Ageing.after` for both ends of the range, which are rounded outwards."""
    if restoration == 0:
        return
    latest = now - (1 - restoration) * (now - labels[label, ORIGIN])
    earliest = now - (1 - restoration) * (now - labels[label, EARLIEST_ORIGIN])
    latest = max(labels[label, BIRTH], np.ceil((latest - _NOISE) / rounding) * rounding)
    earliest = max(labels[label, EARLIEST_BIRTH], np.floor((earliest + _NOISE) / rounding) * rounding)
    labels[label, BIRTH], labels[label, EARLIEST_BIRTH] = latest, earliest
    if proportional:
        labels[label, ORIGIN], labels[label, EARLIEST_ORIGIN] = latest, earliest
    elif restoration == 1:
        labels[label, ORIGIN], labels[label, EARLIEST_ORIGIN] = np.ceil(latest / of_origin) * of_origin, earliest


@inlined
def least_value(ages: AgeTables, row: int, column: int, labels: Floats, label: int, now: float) -> float:
    """Over the label's range of ages: it is at an end of the range, or at a dip between."""
    last = ages.values.shape[1] - 1.0
    young = int(min(max(now - labels[label, BIRTH], 0.0), last))
    least = ages.values[row, young, column]
    if ages.trend[row] == 1:
        return least
    old, dip = int(min(max(now - labels[label, EARLIEST_BIRTH], 0.0), last)), ages.dips[row, young, column]
    while dip < old:
        least, dip = ages.values[row, dip, column], ages.dips[row, dip, column]
    return min(least, ages.values[row, old, column])


@inlined
def absorb(kept: Floats, first: int, end: int, labels: Floats, label: int, columns: int, mature: float) -> bool:
    """Merge the label into one of `kept[first:end]` that is ahead of it in every way, if there is one.

    Younger is ahead if born by `mature`, and so past its early failures. With a `mature` of NaN, older is ahead.
    """
    cost, birth, origin = labels[label, COST], labels[label, BIRTH], labels[label, ORIGIN]
    older_is_ahead = np.isnan(mature)
    youngest = max(mature, birth)
    for other in range(end - 1, first - 1, -1):
        if older_is_ahead:
            if kept[other, EARLIEST_BIRTH] > labels[label, EARLIEST_BIRTH]:
                continue
        elif (kept[other, BIRTH] < birth) | (kept[other, ORIGIN] < origin) | (kept[other, BIRTH] > youngest):
            continue
        is_ahead = kept[other, COST] <= cost
        for rule in range(DUE, columns):
            is_ahead &= kept[other, rule] >= labels[label, rule]
        if is_ahead:
            kept[other, BIRTH], kept[other, ORIGIN] = max(kept[other, BIRTH], birth), max(kept[other, ORIGIN], origin)
            kept[other, EARLIEST_BIRTH] = min(kept[other, EARLIEST_BIRTH], labels[label, EARLIEST_BIRTH])
            kept[other, EARLIEST_ORIGIN] = min(kept[other, EARLIEST_ORIGIN], labels[label, EARLIEST_ORIGIN])
            return True
    return False


@inlined
def copy(source: Floats, label: int, target: Floats, slot: int, columns: int) -> None:
    for column in range(columns):
        target[slot, column] = source[label, column]


@inlined
def sort_by_cost(labels: Floats, first: int, end: int, order: Ints) -> int:
    """Put the labels from `first` to `end` in `order`, and count them. They come nearly sorted."""
    for label in range(first, end):
        place, cost = label - first, labels[label, COST]
        while place and labels[order[place - 1], COST] > cost:
            order[place] = order[place - 1]
            place -= 1
        order[place] = label
    return end - first
