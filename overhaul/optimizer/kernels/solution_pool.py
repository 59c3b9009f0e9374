"""The schedules that a task finds on its way, where nothing known dominates them."""

from typing import NamedTuple

import numpy as np

from overhaul.arrays import Depths, Floats, Ints
from overhaul.optimizer.compiling import kernel
from overhaul.optimizer.kernels.state import Measure, State, copy_matrix
from overhaul.optimizer.kernels.tables import Tables

_ROUNDING = 1 + 1e-10


class SolutionPool(NamedTuple):
    known: Floats  # The archive's objectives.
    results: Floats  # [slot, field of Measure]. Slot 0 is for the task's own answer; a free slot is infinite.
    repairs: Depths  # [slot, element, point]
    periods: Ints  # [slot, repair], for cyclic plans.
    extras: Floats  # [slot, point, total]
    hint: Ints  # The known point that last dominated: the likeliest to do so again.


def new_pool(tables: Tables, known: Floats, slots: int, cyclic: bool) -> SolutionPool:
    return SolutionPool(
        known=np.array(known, dtype=float, order="C"),
        results=np.full((slots, len(Measure._fields)), np.inf),
        repairs=np.zeros((slots, len(tables.elements), tables.steps + 1), dtype=np.int8),
        periods=np.zeros((slots, len(tables.repairs) * cyclic), dtype=np.int64),
        extras=np.zeros((slots, tables.steps + 1, tables.extras.shape[1])),
        hint=np.zeros(1, dtype=np.int64),
    )


@kernel
def store(pool: SolutionPool, slot: int, state: State, result: Measure) -> None:
    for field in range(len(result)):
        pool.results[slot, field] = result[field]
    copy_matrix(state.repairs, pool.repairs[slot])
    copy_matrix(state.periods, pool.periods[slot])
    copy_matrix(state.extras, pool.extras[slot])


@kernel
def offer(pool: SolutionPool, state: State, result: Measure) -> int:
    """Keep the schedule if it is feasible and new, and there is room. Returns the work that this took."""
    if result.violation > 0:
        return 0
    money, time, eco = result.money * _ROUNDING, result.time * _ROUNDING, result.eco * _ROUNDING
    known, results, index = pool.known, pool.results, pool.hint[0]
    for checked in range(len(known)):
        if (known[index, 0] <= money) & (known[index, 1] <= time) & (known[index, 2] <= eco):
            pool.hint[0] = index
            return checked // 4
        index = index - 1 if index else len(known) - 1
    free = 0
    for slot in range(1, len(results)):
        if results[slot, 0] <= money and results[slot, 1] <= time and results[slot, 2] <= eco:
            return len(known) // 4
        if result.money <= results[slot, 0] and result.time <= results[slot, 1] and result.eco <= results[slot, 2]:
            results[slot, 0] = results[slot, 1] = results[slot, 2] = results[slot, 3] = np.inf
            free = slot
    if free:
        store(pool, free, state, result)
    return len(known) // 4
