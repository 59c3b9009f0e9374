"""The cheapest repairs of the elements that remember more than their last repair, by a labelling algorithm."""

import numpy as np

from overhaul.arrays import Floats, Ints
from overhaul.optimizer.compiling import inlined, kernel
from overhaul.optimizer.proof.age_tables import END_LOAD, FAILURES, HANDOVER_LOAD, LAST, START_LOAD, WORN, AgeTables
from overhaul.optimizer.proof.labels import absorb, begin, copy, least_value, restore, sort_by_cost
from overhaul.optimizer.proof.paths import BARRED, REQUIRED
from overhaul.optimizer.proof.prices import BIRTH, COST, DUE, MOST_LABELS, TRAIL, Scratch
from overhaul.optimizer.proof.relaxation import ROOM, Relaxation


@kernel
def labelled_paths(
    relaxation: Relaxation, ages: AgeTables | None, decided: Ints, rounding: Floats, work: Scratch
) -> float:
    """No more than the price of these elements' cheapest paths. What the paths do goes in `work.done`."""
    if ages is None:  # numba then compiles none of the rest.
        return 0.0
    total = 0.0
    for row in range(len(ages.elements)):
        element = ages.elements[row]
        while True:
            least = _search(relaxation, ages, row, decided, rounding[0, element], rounding[1, element], work)
            if not np.isnan(least):
                break
            rounding[0, element] *= 2
        if least == np.inf:
            return np.inf
        _record(relaxation, ages, row, work)
        total += least
    return total


@kernel
def _search(
    relaxation: Relaxation, ages: AgeTables, row: int, decided: Ints, rounding: float, of_origin: float, work: Scratch
) -> float:
    """The cheapest label at the end, with its path in `work.labels.depths`. NaN if the labels grow too many."""
    element, steps, price = ages.elements[row], decided.shape[1], work.price
    labels, kept, order, trail = work.labels.rows[0], work.labels.rows[1], work.labels.order, work.labels.trail
    cells, proportional = float(ages.cells_a_step[row]), ages.proportional[row]
    begin(labels, 0, ages, row)
    labels[0, TRAIL] = -1
    columns = _reset_rules(relaxation, ages, row, relaxation.depths[element] - 1, 0, 1.0, labels, 0)
    count, entries = 1, 0
    for step in range(steps):
        now, end = step * cells, count
        mature = np.nan if ages.trend[row] < 0 else np.inf if ages.trend[row] else now - ages.falls_until[row]
        for depth in range(relaxation.depths[element] if step else 0):
            repair, first = relaxation.repairs[element, depth], end
            # After the deepest repair, if it renews, nothing is left of a label but its cost.
            forgets = depth == relaxation.depths[element] - 1 and ages.restorations[row, depth] == 1
            for label in range(0 if decided[repair, step] == BARRED else count):
                if forgets and end > first and labels[label, COST] + price.tasks[repair, step] >= labels[end - 1, COST]:
                    continue
                copy(labels, label, labels, end, columns)
                labels[end, COST] += price.tasks[repair, step]
                restore(labels, end, now, ages.restorations[row, depth], proportional, rounding, of_origin)
                if columns > DUE:
                    _reset_rules(relaxation, ages, row, depth, step, np.ceil(rounding / cells), labels, end)
                if not absorb(labels, first, end, labels, end, columns, mature):
                    trail[entries, 0], trail[entries, 1], trail[entries, 2] = int(labels[end, TRAIL]), step, depth + 1
                    labels[end, TRAIL] = entries
                    end, entries = end + 1, entries + 1

        first = count if decided[relaxation.any_repair[element], step] == REQUIRED else 0
        count, youngest = 0, -np.inf
        for place in range(sort_by_cost(labels, first, end, order)):
            label = order[place]
            in_time = columns == DUE or step < labels[label, DUE]
            is_youngest = labels[label, BIRTH] > youngest and ages.trend[row] >= 0  # Then no other is ahead of it.
            if in_time and (is_youngest or not absorb(kept, 0, count, labels, label, columns, mature)):
                copy(labels, label, kept, count, columns)
                count, youngest = count + 1, max(youngest, labels[label, BIRTH])
        if count > MOST_LABELS:
            return np.nan

        end, count, column = count, 0, LAST if step == steps - 1 else 0
        per_failure, at_start, at_end = price.failures[element, step], price.load[0, step], price.load[1, step]
        for label in range(end):
            spent = per_failure * least_value(ages, row, column + FAILURES, kept, label, now)
            if step >= relaxation.first_capped:
                start_load = least_value(ages, row, column + START_LOAD, kept, label, now)
                end_load = least_value(ages, row, column + END_LOAD, kept, label, now)
                if max(start_load, end_load) > ROOM:  # Alone over the cap, it is over the cap in any schedule.
                    continue
                spent += at_start * start_load + at_end * end_load
            copy(kept, label, labels, count, columns)
            labels[count, COST] += spent
            count += 1

    least, entry, now = np.inf, -1, (steps - 1) * cells
    for label in range(count):
        load = least_value(ages, row, HANDOVER_LOAD, labels, label, now)
        spent = labels[label, COST] + price.worn[element] * least_value(ages, row, WORN, labels, label, now)
        if load <= ROOM and spent + price.load[1, steps] * load < least:
            least, entry = spent + price.load[1, steps] * load, int(labels[label, TRAIL])
    for step in range(steps):
        work.labels.depths[step] = 0
    while entry >= 0:
        work.labels.depths[trail[entry, 1]], entry = trail[entry, 2], trail[entry, 0]
    return least


@inlined
def _reset_rules(
    relaxation: Relaxation, ages: AgeTables, row: int, depth: int, point: int, rounding: float, labels: Floats, at: int
) -> int:
    """Restart the rules that a repair of this depth meets, and return the number of a label's columns."""
    element, steps, column = ages.elements[row], relaxation.due.shape[1], DUE
    for rule in range(relaxation.depths[element]):
        if ages.has_rule[row, rule]:
            if rule <= depth:
                due = relaxation.due[relaxation.repairs[element, rule], point]
                labels[at, column] = min(np.ceil(due / rounding) * rounding, steps)
            column += 1
    # A deeper repair meets the shallower rules too. So the first column holds the soonest of all.
    for deeper in range(column - 1, DUE, -1):
        labels[at, deeper - 1] = min(labels[at, deeper - 1], labels[at, deeper])
    return column


@kernel
def _record(relaxation: Relaxation, ages: AgeTables, row: int, work: Scratch) -> None:
    """Follow the cheapest path once more, to see what it does. This steers the prices, and no bound rests on it."""
    element, done, labels, steps = ages.elements[row], work.done, work.labels.rows[0], len(work.labels.depths)
    begin(labels, 0, ages, row)
    now = 0.0
    for step in range(steps):
        now, column = float(step * ages.cells_a_step[row]), LAST if step == steps - 1 else 0
        depth = work.labels.depths[step]
        if depth:
            done.tasks[relaxation.repairs[element, depth - 1], step] = 1.0
            restore(labels, 0, now, ages.restorations[row, depth - 1], ages.proportional[row], 1.0, 1.0)
        done.failures[element, step] = least_value(ages, row, column + FAILURES, labels, 0, now)
        done.load[0, step] += least_value(ages, row, column + START_LOAD, labels, 0, now)
        done.load[1, step] += least_value(ages, row, column + END_LOAD, labels, 0, now)
    done.load[1, steps] += least_value(ages, row, HANDOVER_LOAD, labels, 0, now)
    done.worn[element] = least_value(ages, row, WORN, labels, 0, now)
