"""What one task of the search works on: its weights, its prices, and room for its intermediate results."""

from typing import NamedTuple

import numpy as np

from overhaul.arrays import Floats, Ints, Records
from overhaul.optimizer.kernels.tables import Tables

# For each grid point: the prices of passing the cap and `max_visit_time` there; whether a new visit may be `opened`
# there; and whether it is `watched` because the rate has passed the cap there between visits.
PRICES = np.dtype([("rate_price", "f8"), ("time_price", "f8"), ("opened", "?"), ("watched", "?")], align=True)
# The points that a replanned element passes, with the best path found to a repair at each.
STOP = np.dtype([("point", "i8"), ("came_from", "i8"), ("allowed", "?")], align=True)
# A path through the stops so far: where it last repaired, and its cost but for the failures since then.
LABEL = np.dtype([("stop", "i8"), ("last", "i8"), ("base", "f8"), ("cost", "f8")])
# Repairs may change from point `low` to `high`, which are stops `first` to `last`. `spent` counts the work done.
WINDOW = np.dtype(
    [
        ("low", "i8"),
        ("high", "i8"),
        ("first", "i8"),
        ("last", "i8"),
        ("only_add", "i8"),
        ("overdue_price", "f8"),
        ("spent", "i8"),
    ]
)


class Workspace(NamedTuple):
    weights: Floats  # Of the objectives, scaled so that a good schedule's weighted sum is about 1.
    penalised_weights: Floats  # The weights, raised where a budget is in the way.
    prices: Records
    stops: Records
    labels: Records
    window: Records
    order: Ints  # The elements, in the order of the next sweep.
    visits: Ints


def new_workspace(tables: Tables, weights: Floats) -> Workspace:
    points = tables.steps + 2
    return Workspace(
        weights=np.array(weights, dtype=float),
        penalised_weights=np.array(weights, dtype=float),
        prices=np.zeros(points, PRICES),
        stops=np.zeros(points, STOP),
        labels=np.zeros(points, LABEL),
        window=np.zeros(1, WINDOW),
        order=np.arange(len(tables.elements), dtype=np.int64),
        visits=np.zeros(points, dtype=np.int64),
    )
