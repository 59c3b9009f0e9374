"""A problem as look-up tables on its grid, built once for a run. The search and the proof both read them."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from overhaul.arrays import Floats, Ints, Records
from overhaul.laws.base import Law
from overhaul.laws.catalogue import Linear
from overhaul.problems.model.limits import constraints_of
from overhaul.problems.model.limits.base import Constraints
from overhaul.problems.model.model import Model
from overhaul.problems.model.wear import Wear

HUGE = 1e100  # Stands for an overflow, so that a price of 0 still makes 0.
SYSTEM_AGES = 16_384  # The load of the oldest that the equipment can get, under `shift_model = system`.
_MOST_LOAD = 1e3  # Running totals lose precision to huge terms, and a rate this far above the cap is hopeless anyway.

# An element at a grid point, given its last repair: its failures since then, the same discounted back to that
# repair, and its load. Loads add up over elements: to the rate over the cap, or to the system's age.
ENTRY = np.dtype([("failures", "f8"), ("discounted", "f8"), ("load", "f8")])


class OwnWear(NamedTuple):
    wear: Wear
    load_per_rate: float

    def at(self, birth: ArrayLike, usage: ArrayLike) -> tuple[Floats, Floats]:
        """The cumulative failures and the load. Neither is above the true one."""
        cumulative = np.fmin(self.wear.cumulative(birth, usage), HUGE)
        if not self.load_per_rate:
            return cumulative, np.zeros_like(cumulative)
        return cumulative, np.fmin(self.wear.rate(birth, usage), _MOST_LOAD / self.load_per_rate) * self.load_per_rate


class AgeShare(NamedTuple):
    """An element's part of the system's age, and of the failures under a rate that is a straight line in that age."""

    share: float
    load_per_age: float
    line: Law

    def at(self, birth: ArrayLike, usage: ArrayLike) -> tuple[Floats, Floats]:
        age = np.subtract(usage, birth)
        return self.share * self.line.cumulative(age), age * self.share * self.load_per_age


class WearTables(NamedTuple):
    """The entries begin with the horizon's, [element, last repair], since the last step may be shorter."""

    entries: Records
    offsets: Ints  # [element, last repair]: add a point before the horizon to find its entry.
    falls_until: Ints  # [element]: the steps after a repair from which its rate never falls.


class GridTables:
    def __init__(self, model: Model, constraints: Constraints | None = None) -> None:
        self.model, self.constraints = model, constraints or constraints_of(model)
        self.load_per_rate = 1 / max(self.constraints.max_rate, 1 / HUGE)
        self.oldest = model.end - float(model.system_birth(ageing.first_birth for ageing in model.ageing))

    @cached_property
    def sources(self) -> Sequence[OwnWear | AgeShare]:
        if self.model.system:
            return [AgeShare(share, SYSTEM_AGES / self.oldest, Linear(0.0)) for share in self.model.age_shares]
        return [OwnWear(wear, self.load_per_rate) for wear in self.model.wear]

    @cached_property
    def falls_until(self) -> Floats:
        """[element]: the age from which its rate never falls."""
        if self.model.system:
            return np.full(len(self.sources), self.model.system.law.falls_until(self.oldest))
        return np.array([wear.falls_until() for wear in self.model.wear])

    @cached_property
    def wear(self) -> WearTables:
        """By the last repair. They hold only for the elements whose ageing is memoryless."""
        return tabulate(self.model, self.sources, self.falls_until)


def tabulate(model: Model, sources: Sequence[OwnWear | AgeShare], falls_until: ArrayLike) -> WearTables:
    steps, count = model.grid.steps, len(model.ageing)
    # After a full restoration only the usage since the repair matters, so row 1 serves every later repair too.
    own_rows = [min(2, steps) if ageing.restorations[-1] == 1 else steps for ageing in model.ageing]
    triangles = {kept: _Triangle.of(kept, steps) for kept in set(own_rows)}
    ends = np.cumsum([count * steps, *(len(triangles[kept].last) for kept in own_rows)])
    entries = np.empty(ends[-1], ENTRY)
    for index, kept in enumerate(own_rows):
        block, final = entries[ends[index] : ends[index + 1]], entries[index * steps : (index + 1) * steps]
        births = model.ageing[index].birth_after(model.grid.points[:-1])
        _fill_entries(model, sources[index], births, triangles[kept], block, final)
    offsets = ends[:-1, None] + np.array([triangles[kept].offset for kept in own_rows])
    lags = np.minimum(np.ceil(np.broadcast_to(falls_until, count) / model.grid.step), steps)
    return WearTables(entries, offsets, lags.astype(np.int64))


class _Triangle(NamedTuple):
    """The pairs (last repair, point before the horizon) that have an entry of their own, row after row."""

    last: Ints
    point: Ints
    offset: Ints  # [last repair]: add a point to find the pair's entry, or the entry that stands for it.

    @classmethod
    def of(cls, rows: int, steps: int) -> "_Triangle":
        repairs, row_starts = np.arange(steps), np.append(0, np.cumsum(np.arange(steps, 0, -1)))
        last, point = np.triu_indices(rows, m=steps)
        return cls(last, point, row_starts[np.minimum(repairs, rows - 1)] - repairs)


def _fill_entries(
    model: Model, source: OwnWear | AgeShare, births: Floats, triangle: _Triangle, block: Records, final: Records
) -> None:
    (last, point, offset), grid, points = triangle, model.grid, model.grid.points
    cumulative, block["load"] = source.at(births[last], points[point])
    block["failures"] = block["discounted"] = cumulative - cumulative[offset[last] + last]
    if model.settings.discount_rate:
        worth = model.discount((np.arange(grid.steps) + 0.5) * grid.step)
        by_step = np.zeros((last[-1] + 1, grid.steps))
        by_step[last, point] = np.diff(cumulative, prepend=0) * worth[point - last - 1] * (point > last)
        block["discounted"] = by_step.cumsum(axis=1)[last, point]

    before = offset + grid.steps - 1
    at_horizon, final["load"] = source.at(births, points[-1:])
    last_step = at_horizon - cumulative[before]
    final["failures"] = block["failures"][before] + last_step
    final["discounted"] = block["discounted"][before] + last_step * model.discount(points[-2:].mean() - points[:-1])
