"""Look-up tables for the elements that remember more than their last repair.

Such an element can have any age, so ages are cut into cells. Each cell holds the least that any age in it can give.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from overhaul.arrays import Bools, Floats, Ints
from overhaul.laws.catalogue import Linear
from overhaul.problems.model import GridTables, Model
from overhaul.problems.model.ageing import Condition
from overhaul.problems.model.grid_tables import HUGE, AgeShare, OwnWear
from overhaul.problems.model.rate_floor import least_rate
from overhaul.problems.model.wear import Curve

# The columns, by the age at a step's start. Add LAST to the first three for the last step, which may be shorter.
FAILURES, START_LOAD, END_LOAD, LAST, HANDOVER_LOAD, WORN = 0, 1, 2, 3, 6, 7
MOST_CELLS = 4096
_NO_DIP = np.iinfo(np.int32).max

Load = Callable[[Curve, Floats, Floats], Floats]  # The least load between two ages.


class AgeTables(NamedTuple):
    """A row for each such element. Ages, births and origins are counted in cells."""

    elements: Ints
    values: Floats  # [row, cell, column]
    dips: Ints  # [row, cell, column]: the next local minimum that is lower still. Not filled where `trend` is 1.
    trend: Ints  # 1 if no column ever falls with age; -1 if none ever rises; else 0.
    falls_until: Ints  # The cell where early failures end.
    cells_a_step: Ints
    first: Floats  # [row, birth or origin]
    proportional: Bools
    restorations: Floats  # [row, depth - 1]
    has_rule: Bools  # [row, depth - 1]


def age_tables(tables: GridTables, sources: Sequence[OwnWear | AgeShare], cells: int) -> AgeTables | None:
    """None if every element is memoryless. More `cells` give a closer bound and take more memory."""
    model, steps = tables.model, tables.model.grid.steps
    elements = [index for index, ageing in enumerate(model.ageing) if not ageing.is_memoryless]
    if not elements:
        return None
    shape, depths = (len(elements), max(cells, 2 * steps), WORN + 1), int(model.repairs.depth.max())
    trend, falls_until, cells_a_step = np.zeros((3, len(elements)), dtype=np.int64)
    found = AgeTables(
        np.array(elements, dtype=np.int64),
        np.empty(shape),
        np.zeros(shape, dtype=np.int32),
        trend,
        falls_until,
        cells_a_step,
        first=np.zeros((len(elements), 2)),
        proportional=np.array([model.ageing[element].proportional for element in elements]),
        restorations=np.zeros((len(elements), depths)),
        has_rule=np.zeros((len(elements), depths), dtype=bool),
    )
    for row, element in enumerate(elements):
        repairs = model.repairs.of_element[element]
        found.restorations[row, : len(repairs)] = model.repairs.restoration[repairs]
        found.has_rule[row, : len(repairs)] = (tables.constraints.due[repairs] < steps).any(axis=1)
        values, cells_a_step[row], found.first[row] = _tabulate(model, element, sources[element], shape[1])
        values[:, HANDOVER_LOAD] *= tables.constraints.caps_handover
        _store(found, row, np.pad(values, [(0, shape[1] - len(values)), (0, 0)], mode="edge"))
    return found


def _tabulate(model: Model, element: int, source: OwnWear | AgeShare, cells: int) -> tuple[Floats, int, Floats]:
    """The element's values, its cells to a step, and its first state."""
    grid, ageing, last_start = model.grid, model.ageing[element], model.grid.points[-2]
    curve, load = _curve_and_load(source)
    if isinstance(source, OwnWear) and source.wear.renews:
        # Its ages are whole steps. Until it is first renewed it has another law, which is filed after every real age.
        ages = grid.points[:-1]
        values = np.vstack([_least_values(model, each, load, ages, ages) for each in (curve, source.wear.unrepaired)])
        births = np.append(last_start - ages, np.full(grid.steps, ageing.first_birth))
        cells_a_step, first = 1, np.full(2, -float(grid.steps))
    else:
        oldest = last_start - ageing.first_birth
        cells_a_step = max(1, int(cells / (oldest / grid.step + 1)))
        edges = np.arange(cells + 1) * grid.step / cells_a_step
        edges[-1] = max(edges[-1], oldest)
        values, births = _least_values(model, curve, load, edges[:-1], edges[1:]), last_start - edges[:-1]
        first = np.array(ageing.first) * cells_a_step / grid.step
    # Under shift, the origin moves only if the deepest repair renews, and then the wear does not depend on it.
    origins = births if ageing.proportional else np.full_like(births, ageing.first.origin)
    worn = model.worn_share(element, Condition(births, origins)) if model.settings.charge_wear else 0 * births
    return np.column_stack([values, worn]), cells_a_step, first


def _curve_and_load(source: OwnWear | AgeShare) -> tuple[Curve, Load]:
    if isinstance(source, AgeShare):
        assert isinstance(source.line, Linear)
        line = Linear(source.share * float(source.line.rate(0.0)), source.share * source.line.slope)
        return Curve(line, np.inf), lambda _, young, old: young * source.share * source.load_per_age
    per_rate = source.load_per_rate
    return source.wear.repaired, lambda *ages: np.fmin(np.fmin(least_rate(*ages), HUGE) * per_rate, HUGE)


def _least_values(model: Model, curve: Curve, load: Load, young: Floats, old: Floats) -> Floats:
    """Every column but the wear, for a step that starts at any age from `young` to `old`."""
    grid, columns, at_start = model.grid, [], load(curve, young, old)
    for length in (grid.step, grid.horizon - grid.points[-2]):
        columns += [_least_failures(curve, young, old, length), at_start, load(curve, young + length, old + length)]
    to_end = model.end - grid.points[-2]
    return np.column_stack([*columns, load(curve, young + to_end, old + to_end)])


def _least_failures(curve: Curve, young: Floats, old: Floats, length: float) -> Floats:
    """Every such step covers the ages from `old` to `young + length`, and one cell's width beside them."""
    with np.errstate(invalid="ignore", over="ignore"):
        beside = np.minimum(least_rate(curve, young, old), least_rate(curve, young + length, old + length))
        close = curve.law.cumulative(young + length) - curve.law.cumulative(old) + (old - young) * beside
        rough = length * least_rate(curve, young, old + length)
    return np.fmin(np.where((old - young <= length) & np.isfinite(close), close, rough), HUGE)


def _store(found: AgeTables, row: int, values: Floats) -> None:
    """Rounding must not hide a trend, so values that nearly follow one are lowered until they do."""
    rising, falling = np.minimum.accumulate(values[::-1])[::-1], np.minimum.accumulate(values)
    for trend, lowered in ((1, rising), (-1, falling)):
        if np.allclose(lowered, values, rtol=1e-7, atol=0):
            found.trend[row], values = trend, lowered
            break
    found.values[row] = values
    if found.trend[row] != 1:
        found.dips[row] = np.column_stack([_dips(column) for column in values.T])
        failures = values[:, FAILURES]
        found.falls_until[row] = np.append(failures[1:] >= failures[:-1] - 1e-9 * abs(failures[:-1]), True).argmax()


def _dips(values: Floats) -> Ints:
    falls = values[1:] < values[:-1]
    minima = np.flatnonzero(falls[:-1] & ~falls[1:]) + 1
    dips = np.full(len(values), _NO_DIP)
    for cell in minima[::-1].tolist():
        dips[:cell][values[:cell] > values[cell]] = cell
    return dips
