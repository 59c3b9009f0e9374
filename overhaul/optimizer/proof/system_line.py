"""`shift_model = system`, relaxed to a model in which each element wears by itself.

The equipment's age is a weighted mean of its elements' ages. So a rate that is a straight line in that age is a
weighted sum over the elements, and a line that stays under the true rate never counts too many failures.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from overhaul.arrays import Floats
from overhaul.laws.catalogue import Linear
from overhaul.problems.model.ageing import Ageing
from overhaul.problems.model.grid import SLACK
from overhaul.problems.model.model import Model
from overhaul.problems.model.rate_floor import least_rate, system_age

HUGE = 1e100  # Stands for an overflow, so that a price of 0 still makes 0.
_CELLS, _SLOPES = 20_000, 100


class SystemShare(NamedTuple):
    """An element's part of the line's failures, and of the greatest age that the cap allows."""

    ageing: Ageing
    share: float
    line: Linear
    load_per_age: float

    def cumulative(self, repaired_at: ArrayLike, at: ArrayLike) -> Floats:
        return self.share * self.line.cumulative(self.ageing.age(repaired_at, at))

    def load(self, repaired_at: ArrayLike, at: ArrayLike) -> Floats:
        return self.share * self.load_per_age * self.ageing.age(repaired_at, at)


def system_shares(model: Model, typical_rate: float) -> list[SystemShare]:
    """Any `typical_rate` gives a valid line; it is closest to the law where the law's rate is that."""
    assert model.system
    oldest = system_age(model, np.zeros(1), model.grid.points).max(initial=model.grid.step)
    edges = np.linspace(0, oldest, _CELLS + 1)
    young, old = edges[:-1], edges[1:]
    rates = least_rate(model.system, young, old)
    cap = model.settings.max_failure_rate
    allowed = np.flatnonzero(rates <= (np.inf if cap is None else cap * SLACK))
    # A rate is checked only at the ends of a step, so the equipment may pass through younger ages that break the cap.
    cells = allowed[-1] + 1 if allowed.size else 1
    line = _line_under(young[:cells], old[:cells], rates[:cells], typical_rate)
    load_per_age = 1 / old[cells - 1] if cells < _CELLS else 0.0
    return [SystemShare(*pair, line, load_per_age) for pair in zip(model.ageing, model.age_shares, strict=True)]


def _line_under(young: Floats, old: Floats, rates: Floats, typical_rate: float) -> Linear:
    """Of the lines that stay under `rates` from each `young` age to its `old`, one that is high at the typical age."""
    rates = np.minimum(rates, HUGE)
    typical_age = old[np.argmin(np.abs(rates - typical_rate))]
    sample = slice(None, None, max(1, len(rates) // _SLOPES))
    chords = np.diff(rates[sample]) / np.diff(old[sample])
    slopes = [0.0, (rates[-1] - rates[0]) / old[-1], *chords]
    lines = [Linear(float((rates - np.maximum(slope * young, slope * old)).min()), slope) for slope in slopes]
    return max(lines, key=lambda line: float(line.rate(typical_age)))
