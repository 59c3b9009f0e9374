"""What one task of the search works on: its weights, its prices, and room for its intermediate results."""

from typing import NamedTuple

import numpy as np

from overhaul.arrays import Depths, Floats, Ints, Records
from overhaul.optimizer.kernels.tables import Tables
from overhaul.problems.schema.tables import MAX_DEPTHS

# For each grid point: the prices of passing the cap and `max_visit_time` there; whether a new visit may be `opened`
# there; and whether it is `watched` because the rate has passed the cap there between visits.
PRICES = np.dtype([("rate_price", "f8"), ("time_price", "f8"), ("opened", "?"), ("watched", "?")], align=True)
# The points that a replanned element passes, with the best path found to a repair at each.
STOP = np.dtype([("point", "i8"), ("came_from", "i8"), ("allowed", "?")], align=True)
# A path through the stops so far: where it last repaired, and its cost but for the failures since then.
LABEL = np.dtype([("stop", "i8"), ("last", "i8"), ("base", "f8"), ("cost", "f8")])
# The same for any ageing: the element's state, when the rule of each depth is due, the `depth` of the repair at the
# latest stop, and the `link` that holds the repair before that.
AGE_LABEL = np.dtype(
    [("cost", "f8"), ("birth", "f8"), ("origin", "f8"), ("link", "i4"), ("depth", "i2"), ("due", "i2", MAX_DEPTHS + 1)]
)
PATH_LINK = np.dtype([("stop", "i4"), ("depth", "i4"), ("previous", "i4")])
BEAM = 10  # The most such labels that go on from a stop.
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
    penalised_weights: Floats  # The weights, raised where a budget is in the way; then those of the other totals.
    added: Floats  # What a repair adds to each of the other totals.
    prices: Records
    stops: Records
    labels: Records
    beam: Records
    ranking: Ints
    path_links: Records
    window: Records
    order: Ints  # The elements, or in a cyclic plan the repairs, in the order of the next sweep.
    visits: Ints
    depths: Depths  # [point], of one element.


def new_workspace(tables: Tables, weights: Floats, cyclic: bool) -> Workspace:
    points, extras, candidates = tables.steps + 2, tables.extras.shape[1], (BEAM + 2) * (MAX_DEPTHS + 2)
    return Workspace(
        weights=np.array(weights, dtype=float),
        penalised_weights=np.zeros(3 + extras),
        added=np.zeros(extras),
        prices=np.zeros(points, PRICES),
        stops=np.zeros(points, STOP),
        labels=np.zeros(points, LABEL),
        beam=np.zeros(candidates, AGE_LABEL),
        ranking=np.zeros(candidates, dtype=np.int64),
        path_links=np.zeros(points * (BEAM + 1), PATH_LINK),
        window=np.zeros(1, WINDOW),
        order=np.arange(len(tables.repairs if cyclic else tables.elements), dtype=np.int64),
        visits=np.zeros(points, dtype=np.int64),
        depths=np.zeros(points, dtype=np.int8),
    )
