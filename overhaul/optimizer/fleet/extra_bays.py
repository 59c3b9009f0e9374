"""What more bays would do: how much one saves, and how many make a plan possible."""

import numpy as np

from overhaul.arrays import Floats
from overhaul.optimizer.fleet.genome import FleetGenome
from overhaul.optimizer.fleet.local_search import FleetSearch
from overhaul.optimizer.fleet.rounds import replan_fleets, violation
from overhaul.optimizer.fleet.tables import FleetTables
from overhaul.optimizer.outcome import Triple

_TRIES = 3  # Of each number of bays, before it is taken for too few.


def bay_saving(search: FleetSearch, seed: int) -> Triple | None:
    """By how much each objective's best plan improves when it is re-planned with one more bay. None with no limit.

    It is also re-planned without that bay, from the same seed, so that further search is not taken for a saving.
    """
    tables, archive = search.tables, search.archive
    if not tables.depot.has_bay_limit.any():
        return None
    best = archive.genomes[archive.points.argmin(axis=0)]
    requests = [
        search.request(start, shares, search.passes / 2, reprice=False)
        for start, shares in zip(best, np.eye(3), strict=True)
    ]
    usual, roomier = (
        replan_fleets(
            tables,
            search.workers,
            [each._replace(capacity=_capacity(tables, extra)) for each in requests],
            np.random.default_rng(seed),
        )
        for extra in (0, 1)
    )
    money, time, eco = (
        max(float(before.usage[objective] - after.usage[objective]), 0.0)
        * (violation(tables, after, tables.capacity) > 0)
        for objective, (before, after) in enumerate(zip(usual, roomier, strict=True))
    )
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
