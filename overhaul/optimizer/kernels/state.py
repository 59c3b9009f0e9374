"""A schedule with running totals, so that one repair can be changed without evaluating it all again."""

from typing import NamedTuple

import numpy as np

from overhaul.arrays import Depths, Floats, Ints, Records
from overhaul.optimizer.compiling import inlined, kernel
from overhaul.optimizer.kernels.tables import Tables

# `load` is on arrival at the point, and `jump` is what its visit adds to that. `size` and `time` are the visit's.
POINT = np.dtype([("load", "f8"), ("jump", "f8"), ("time", "f8"), ("size", "i8")])
# `overdue` counts steps past a rule's due point, and repairs that are done where barred or missing where booked.
# `largest` is the biggest sum that has passed through the totals.
TOTALS = np.dtype([("money", "f8"), ("time", "f8"), ("eco", "f8"), ("overdue", "i8"), ("largest", "f8")])
DEEPEST = 100  # At the first and the last point, to end every scan.


class State(NamedTuple):
    repairs: Depths
    points: Records  # One more than the grid has, for the load at the end of the handover.
    users: np.ndarray  # [point, shared operation]: how many repairs of the visit need it.
    totals: Records
    extras: Floats  # [point, total]: the visit's part. Failures and wear are in the first and the last row.
    periods: Ints  # [repair], in a cyclic plan. Otherwise it is empty.


class Measure(NamedTuple):
    money: float
    time: float
    eco: float
    violation: float  # The sum of every limit's relative excess; 0 for a feasible schedule.
    charge: float  # What a unit of a fleet pays for the depot, on the scale of the weighted sum.


def new_state(tables: Tables, cyclic: bool) -> State:
    points = tables.steps + 1
    return State(
        repairs=np.zeros((len(tables.elements), points), dtype=np.int8),
        points=np.zeros(points + 1, POINT),
        users=np.zeros((points, len(tables.operations)), dtype=np.int16),
        totals=np.zeros(1, TOTALS),
        extras=np.zeros((points, tables.extras.shape[1])),
        periods=np.zeros(len(tables.repairs) * cyclic, dtype=np.int64),
    )


@inlined
def weighted(weights: Floats, result: Measure) -> float:
    return weights[0] * result.money + weights[1] * result.time + weights[2] * result.eco + result.charge


@kernel
def copy_state(source: State, target: State) -> None:
    copy_matrix(source.repairs, target.repairs)
    copy_matrix(source.users, target.users)
    copy_matrix(source.extras, target.extras)
    copy_matrix(source.periods, target.periods)
    for point in range(len(source.points)):
        target.points[point] = source.points[point]
    target.totals[0] = source.totals[0]


@kernel
def copy_matrix(source: np.ndarray, target: np.ndarray) -> None:
    source_cells, target_cells = source.flat, target.flat
    for cell in range(source.size):
        target_cells[cell] = source_cells[cell]
