"""Which of the schedules that a local search tries it goes on from, and which it returns."""

import math
import random

from overhaul.optimizer.compiling import kernel
from overhaul.optimizer.kernels.changes import measure
from overhaul.optimizer.kernels.solution_pool import SolutionPool, offer, store
from overhaul.optimizer.kernels.state import Measure, State, copy_state, weighted
from overhaul.optimizer.kernels.tables import Tables
from overhaul.optimizer.kernels.workspace import Workspace


@kernel
def begin(tables: Tables, state: State, incumbent: State, pool: SolutionPool) -> Measure:
    start = measure(tables, state)
    store(pool, 0, state, start)
    copy_state(state, incumbent)
    return start


@kernel
def acceptance_threshold(work: Workspace, current: Measure, temperature: float, effort: int) -> float:
    """The largest weighted sum that the next schedule may have. Until one is feasible, only the violation counts."""
    if current.violation > 0:
        return math.inf
    cooled = temperature * (1 - work.window[0].spent / effort)
    return weighted(work.weights, current) * (1 - cooled * math.log(1 - random.random()))


@kernel
def accept_or_revert(
    state: State,
    incumbent: State,
    work: Workspace,
    pool: SolutionPool,
    current: Measure,
    tried: Measure,
    threshold: float,
) -> Measure:
    """Hold on to the schedule just tried, or go back to the incumbent. Returns the measure of whichever stays."""
    work.window[0].spent += offer(pool, state, tried) + 100 + state.repairs.size // 100
    if tried.violation > current.violation or weighted(work.weights, tried) > threshold:
        copy_state(incumbent, state)
        return current
    copy_state(state, incumbent)
    stored = pool.results[0]
    best = Measure(stored[0], stored[1], stored[2], stored[3], stored[4])
    if tried.violation < best.violation or weighted(work.weights, tried) < weighted(work.weights, best):
        store(pool, 0, state, tried)
    return tried
