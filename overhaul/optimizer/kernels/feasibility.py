"""The repair operator: bring a schedule within the limits, changing as little as it can."""

import numpy as np

from overhaul.optimizer.compiling import kernel
from overhaul.optimizer.kernels.changes import measure
from overhaul.optimizer.kernels.descent import descend, reset, shuffle
from overhaul.optimizer.kernels.perturbation import perturb
from overhaul.optimizer.kernels.state import Measure, State, copy_state
from overhaul.optimizer.kernels.tables import Tables
from overhaul.optimizer.kernels.visits import list_visits, space_visits
from overhaul.optimizer.kernels.workspace import Workspace

_GROWTH = 5.0


@kernel
def repair(tables: Tables, state: State, incumbent: State, work: Workspace, effort: int) -> Measure:
    """Add the cheapest repairs that meet the limits.

    Where adding cannot (a budget, a long visit), also remove some. Where visits stand in each other's way, perturb
    them for as long as the effort lasts.
    """
    space_visits(tables, state)
    best, attempt = measure(tables, state), 0
    while best.violation > 0 and (attempt < 2 or work.window[0].spent < effort):
        copy_state(state, incumbent)
        reset(tables, work, 1.0 / (1 + list_visits(tables, state, work)))
        shuffle(work)
        work.window[0].only_add = attempt == 0
        if attempt >= 2:
            perturb(tables, state, incumbent, work)
        result = descend(tables, state, work, _GROWTH, np.inf)
        if result.violation <= best.violation:
            best = result
        else:
            copy_state(incumbent, state)
        attempt += 1
    return best
