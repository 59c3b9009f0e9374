"""What more bays would do: how much one saves, and how many make a plan possible."""

from dataclasses import replace

import numpy as np

from overhaul.arrays import Floats
from overhaul.optimizer.fleet.genome import FleetGenome
from overhaul.optimizer.fleet.local_search import FleetSearch
from overhaul.optimizer.fleet.rounds import group_tasks, replan_fleets, violation
from overhaul.optimizer.fleet.tables import FleetTables
from overhaul.optimizer.outcome import Triple

_MOST_UNITS, _FEWEST_PASSES = 100, 3
_TRIES = 3  # Of each number of bays, before it is taken for too few.


def bay_saving(search: FleetSearch, seed: int) -> Triple | None:
    """By how much each objective's best plan improves when it is re-planned with one more bay. None with no limit.

    It is also re-planned without that bay, from the same seed, so that further search is not taken for a saving. In a
    large fleet one group of units gets the bay, since the luck of the others' searches would hide its effect.
    """
    tables, archive, random = search.tables, search.archive, np.random.default_rng(seed)
    if not tables.depot.has_bay_limit.any():
        return None
    added = _capacity(tables, 1) - np.where(np.isfinite(tables.capacity), tables.capacity, 0)
    best, passes = archive.genomes[archive.points.argmin(axis=0)], max(search.passes / 2, _FEWEST_PASSES)
    usual = [
        group_tasks(tables, search.request(start, shares, passes, reprice=False), _MOST_UNITS, random)[0]
        for start, shares in zip(best, np.eye(3), strict=True)
    ]
    results = search.workers([*usual, *(replace(task, capacity=task.capacity + added) for task in usual)])
    before, after = np.split(np.array([np.sum([plan.usage for plan in result.plans], axis=0) for result in results]), 2)
    is_used = (after > [task.capacity for task in usual])[:, tables.bays].any(axis=1)
    money, time, eco = ((before - after).diagonal().clip(min=0) * is_used).tolist()
    return money, time, eco


def fewest_extra_bays(search: FleetSearch, nearest: FleetGenome, seed: int) -> int | None:
    """The fewest with which a plan was found; None if a bay for every unit was not enough."""
    tables, random = search.tables, np.random.default_rng(seed)

    def is_enough(extra: int) -> bool:
        capacity, genome = _capacity(tables, extra), nearest
        for _ in range(_TRIES):
            if not violation(tables, genome, capacity):
                break
            request = search.request(genome, np.ones(3) / 3, 0, reprice=False)._replace(capacity=capacity)
            (genome,) = replan_fleets(tables, search.workers, [request], random)
        return not violation(tables, genome, capacity)

    too_few, enough = 0, len(tables.encodings) - int(tables.depot.bays.min())
    if not enough or not is_enough(enough):
        return None
    while enough - too_few > 1:
        middle = (too_few + enough) // 2
        too_few, enough = (too_few, middle) if is_enough(middle) else (middle, enough)
    return enough


def _capacity(tables: FleetTables, extra_bays: int) -> Floats:
    depot, capacity = tables.depot, tables.capacity.copy()
    room = np.minimum(depot.bays + extra_bays, depot.units - depot.min_in_service)
    capacity[tables.bays] = np.where(room < depot.units, room, np.inf)
    return capacity
