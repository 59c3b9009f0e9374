"""`shift_model = system`, relaxed to a model in which each element wears by itself.

The equipment's age is a weighted mean of its elements' ages. So a rate that is a straight line in that age is a
weighted sum over the elements, and a line that stays under the true rate never counts too many failures.
"""

import numpy as np

from overhaul.arrays import Floats
from overhaul.laws.catalogue import Linear
from overhaul.problems.model import SLACK, GridTables
from overhaul.problems.model.grid_tables import HUGE, AgeShare
from overhaul.problems.model.rate_floor import least_rate

_CELLS, _SLOPES = 20_000, 100


def age_shares(tables: GridTables, typical_rate: float) -> tuple[list[AgeShare], Linear]:
    """Each element's part, and the line. Any `typical_rate` is valid; the line is closest to the law at that rate."""
    model, constraints = tables.model, tables.constraints
    assert model.system
    at_start = -float(model.system_birth(ageing.first_birth for ageing in model.ageing))
    edges = np.linspace(0, at_start + model.end, _CELLS + 1)
    young, old = edges[:-1], edges[1:]
    rates = least_rate(model.system, young, old)
    allowed = np.flatnonzero(rates <= constraints.max_rate * SLACK)
    # A rate is checked only at the ends of a step, so the equipment may pass through younger ages that break the cap.
    cells = allowed[-1] + 1 if allowed.size else 1
    load_per_age = 1 / old[cells - 1] if cells < _CELLS else 0.0
    if constraints.first_capped:  # Until then it may be older than the cap allows.
        cells = max(cells, np.searchsorted(old, at_start + model.grid.points[constraints.first_capped]) + 1)
    line = _line_under(young[:cells], old[:cells], rates[:cells], typical_rate)
    return [AgeShare(share, load_per_age, line) for share in model.age_shares], line


def _line_under(young: Floats, old: Floats, rates: Floats, typical_rate: float) -> Linear:
    """Of the lines that stay under `rates` from each `young` age to its `old`, one that is high at the typical age."""
    rates = np.minimum(rates, HUGE)
    typical_age = old[np.argmin(np.abs(rates - typical_rate))]
    sample = slice(None, None, max(1, len(rates) // _SLOPES))
    chords = np.diff(rates[sample]) / np.diff(old[sample])
    slopes = [0.0, (rates[-1] - rates[0]) / old[-1], *chords]
    lines = [Linear(float((rates - np.maximum(slope * young, slope * old)).min()), slope) for slope in slopes]
    return max(lines, key=lambda line: float(line.rate(typical_age)))
