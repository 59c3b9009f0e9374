"""The best combination of schedules that a search has met, as a set-packing problem for HiGHS.

In a small, tight depot a better plan may need every unit to move at once, which no chain of single moves finds.
"""

from collections.abc import Sequence
from itertools import product

import numpy as np
import scipy  # Its optimisers load on first use.
from numpy.random import Generator

from overhaul.arrays import Depths, Floats
from overhaul.optimizer.fleet.tables import FleetTables, Outcome

_PATTERNS, _MOVED_VISITS = 6, 3  # For each unit; and in each pattern.
_MOST_NODES = 200  # Not a time limit, so that a run can be repeated.


def recombine(
    tables: FleetTables, met: dict[int, list[Outcome]], weights: Floats, capacity: Floats, random: Generator
) -> list[Outcome] | None:
    """One schedule for each unit of `met`, all within the capacity; None if there is no such combination."""
    choices = [_choices(tables, unit, outcomes, weights, random) for unit, outcomes in met.items()]
    if not all(choices):
        return None
    columns = [outcome for own in choices for outcome in own]
    usage, limited = np.array([outcome.usage for outcome in columns]).T, np.isfinite(capacity)
    owners, quanta = np.repeat(np.eye(len(choices)), list(map(len, choices)), axis=1), tables.quanta(capacity)
    constraints = [(owners, 1, 1), ((usage / quanta[:, None])[limited], -np.inf, (capacity / quanta)[limited])]
    options = {"node_limit": _MOST_NODES, "presolve": False}
    solution = scipy.optimize.milp(
        weights @ usage[:3], integrality=1, bounds=(0, 1), constraints=constraints, options=options
    ).x
    return None if solution is None else [columns[index] for index in np.flatnonzero(solution > 0.5)]


def _choices(
    tables: FleetTables, unit: int, met: Sequence[Outcome], weights: Floats, random: Generator
) -> list[Outcome]:
    """The cheapest schedule of each of its best sequences of scopes, also with visits a step earlier or later."""
    patterns: dict[bytes, Depths] = {}
    for outcome in sorted(met, key=lambda each: (each.violation, each.usage[:3] @ weights)):
        patterns.setdefault(outcome.depths[:, outcome.depths.any(axis=0)].tobytes(), outcome.depths)
    variants = [moved for depths in list(patterns.values())[:_PATTERNS] for moved in _shifted(depths, random)]
    return [outcome for outcome in (*met, *tables.measure_all(unit, np.array(variants))) if not outcome.violation]


def _shifted(depths: Depths, random: Generator) -> list[Depths]:
    visits, variants = np.flatnonzero(depths.any(axis=0)), []
    moving = random.permutation(len(visits))[:_MOVED_VISITS]
    for shifts in product((0, -1, 1), repeat=len(moving)):
        targets, moved = visits.copy(), np.zeros_like(depths)
        targets[moving] += np.array(shifts, dtype=int)
        moved[:, targets] = depths[:, visits]
        variants.append(moved)
    return variants
