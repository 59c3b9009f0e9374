"""The repair operator: bring a schedule within the limits, changing as little as it can."""

import numpy as np

from overhaul.optimizer.kernels.compiling import kernel
from overhaul.optimizer.kernels.settle import reset, settle, shuffle
from overhaul.optimizer.kernels.state import Measure, State, measure
from overhaul.optimizer.kernels.tables import Tables
from overhaul.optimizer.kernels.visits import list_visits, space_visits
from overhaul.optimizer.kernels.workspace import Workspace

_GROWTH = 5.0


@kernel
def repair(tables: Tables, state: State, work: Workspace) -> Measure:
    """Add the cheapest repairs that meet the limits. Where adding cannot (a budget, a long visit), also remove."""
    space_visits(tables, state)
    result = measure(tables, state)
    for only_add in (True, False):
        if result.violation > 0:
            reset(tables, work, 1.0 / (1 + list_visits(tables, state, work)))
            work.focus[0].only_add = only_add
            shuffle(work)
            result = settle(tables, state, work, _GROWTH, np.inf)
    return result
