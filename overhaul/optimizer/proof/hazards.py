"""Each element's failures and rate in every state: "last repaired at point s, so many steps ago".

A rate is held as a *load*: its share of the cap. No figure here is above the true one.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from overhaul.arrays import Floats, Ints
from overhaul.optimizer.proof.clock import Clock
from overhaul.optimizer.proof.system_line import HUGE, SystemShare, system_shares
from overhaul.problems.model.ageing import Ageing, Wear
from overhaul.problems.model.grid import SLACK, Grid
from overhaul.problems.model.model import Model
from overhaul.problems.model.rate_floor import corners, least_rate

ROOM = SLACK**2  # What a limit is allowed here: its own slack, and as much again for rounding.


class Hazards(NamedTuple):
    """`failures` and `load` are rows indexed by the steps since the repair, laid end to end. States may share a row."""

    failures: Floats  # In the step that starts at that lag.
    load: Floats
    row: Ints  # [element, s]: where its row begins.
    final_failures: Floats  # [element, s]: in the last step, which may be shorter.
    final_load: Floats  # [element, s]: at the horizon.
    reach: Ints  # [element, s]: the last point that it can get to with no further repair.
    settled: Ints  # [element]: the lag from which its rate never falls.


class _OwnWear(NamedTuple):
    wear: Wear
    load_per_rate: float

    def cumulative(self, repaired_at: ArrayLike, at: ArrayLike) -> Floats:
        return self.wear.cumulative(repaired_at, at)

    def load(self, repaired_at: ArrayLike, at: ArrayLike) -> Floats:
        return self.wear.rate(repaired_at, at) * self.load_per_rate


def tabulate(model: Model, cells: float, clock: Clock, typical_rate: float = 0.0) -> Hazards | None:
    """The tables, in about so many cells at most; None if time runs out. `typical_rate` is for `system_shares`."""
    cap, grid = model.settings.max_failure_rate, model.grid
    load_per_rate = 0.0 if cap is None else 1 / max(cap, 1 / HUGE)
    sources: list[_OwnWear | SystemShare] = [_OwnWear(wear, load_per_rate) for wear in model.wear]
    if model.system:
        sources += system_shares(model, typical_rate)
    # Only after an imperfect repair does the rate depend on when the repair was, and need a row for each s.
    renews = [wear.renews for wear in model.wear] or False
    imperfect = np.array([element.restoration < 1 for element in model.problem.elements]) & ~np.array(renews)
    block = int(np.clip(np.ceil(imperfect.sum() * grid.steps**2 / cells), 1, grid.steps))

    parts, filled = [], 0
    for source, ageing, varies in zip(sources, model.ageing, imperfect, strict=True):
        if not clock.left:
            return None
        with np.errstate(invalid="ignore", over="ignore"):
            part = _element_hazards(source, grid, block if varies else grid.steps, exact=not varies or block == 1)
        parts.append(part._replace(row=part.row + filled, reach=np.minimum(part.reach, due_points(ageing))))
        filled += len(part.load)
    return Hazards(*map(np.concatenate, zip(*parts, strict=True)))


def due_points(ageing: Ageing) -> Ints:
    """[s]: the last point that `max_interval` lets the element reach after a repair at s."""
    points = ageing.grid.points
    return np.searchsorted(points, ageing.due(points[:-1]) * SLACK, side="right") - 1


def _element_hazards(source: _OwnWear | SystemShare, grid: Grid, block: int, exact: bool) -> Hazards:
    """Row 0 is for no repair yet. Each later row serves `block` values of s, with the least that any of them has."""
    points, s = grid.points, np.arange(grid.steps)
    row = (s + block - 1) // block
    first = points[np.unique(row, return_index=True)[1], None]
    lags = np.arange(grid.steps + 1, dtype=np.float64) * grid.step
    failures = np.diff(source.cumulative(first, first + lags), append=0)
    load = source.load(first, first + lags)
    settled = _settled_lag(source, grid)
    if not exact and settled:
        # The first s of a block leaves the element youngest, which is kindest only where its rate rises.
        last = points[np.minimum(np.arange(len(first)) * block, grid.steps - 1), None]
        early = slice(settled + 1)
        failures[1:, early], load[1:, early] = _least_between(source, grid, first[1:], last[1:], lags[early])

    failures, load = _finite(failures), _finite(load)
    final_failures = _finite(np.diff(source.cumulative(points[:-1, None], points[-2:]))[:, 0])
    final_load = _finite(source.load(points[:-1], points[-1]))
    # Alone over the cap, it is over the cap in any schedule.
    over = np.append(load[:, :-1] > ROOM, np.ones((len(load), 1), dtype=bool), axis=1).argmax(axis=1)[row] + s
    reach = np.where((over >= grid.steps) & (final_load <= ROOM), grid.steps, np.minimum(over, grid.steps) - 1)
    starts = row[None] * len(lags)
    return Hazards(
        failures.ravel(), load.ravel(), starts, final_failures[None], final_load[None], reach[None], np.array([settled])
    )


def _least_between(
    source: _OwnWear | SystemShare, grid: Grid, first: Floats, last: Floats, lags: Floats
) -> tuple[Floats, Floats]:
    if isinstance(source, SystemShare):  # Its line falls, so the oldest fails least.
        failures = source.cumulative(last, last + lags + grid.step) - source.cumulative(last, last + lags)
        return failures, source.load(first, first + lags)
    curve, ageing = source.wear.repaired, source.wear.ageing
    young, old = ageing.age(first, first + lags), ageing.age(last, last + lags)
    return grid.step * least_rate(curve, young, old + grid.step), least_rate(curve, young, old) * source.load_per_rate


def _settled_lag(source: _OwnWear | SystemShare, grid: Grid) -> int:
    if isinstance(source, SystemShare):
        return 0 if source.line.slope >= 0 else grid.steps
    if source.wear.renews:
        return grid.steps
    # A law turns only at its corners, or once at the top of a hump, so these ages show every fall.
    law, oldest = source.wear.repaired.law, float(source.wear.ageing.age(0.0, grid.horizon + grid.step))
    ages = np.union1d(np.linspace(0, 1.1 * oldest, 50), corners(law))
    rates = law.rate(ages)
    last_fall = ages[1:][~(rates[1:] >= rates[:-1])].max(initial=0)
    return int(min(np.ceil(last_fall / grid.step), grid.steps))


def _finite(values: Floats) -> Floats:
    return np.fmin(values, HUGE)
