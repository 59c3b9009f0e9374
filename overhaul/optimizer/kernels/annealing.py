"""Which of the schedules that a local search tries it goes on from, and which it returns."""

import math
import random

from overhaul.optimizer.kernels.compiling import kernel
from overhaul.optimizer.kernels.solution_pool import Harvest, offer, store
from overhaul.optimizer.kernels.state import Measure, State, copy_state, measure, weighted
from overhaul.optimizer.kernels.tables import Tables
from overhaul.optimizer.kernels.workspace import Workspace


@kernel
def begin(tables: Tables, state: State, held: State, harvest: Harvest) -> Measure:
    start = measure(tables, state)
    store(harvest, 0, state, start)
    copy_state(state, held)
    return start


@kernel
def acceptance_bar(work: Workspace, current: Measure, heat: float, effort: int) -> float:
    """The largest weighted sum that the next schedule may have. Until one is feasible, only the violation counts."""
    if current.violation > 0:
        return math.inf
    temperature = heat * (1 - work.focus[0].spent / effort)
    return weighted(work.weights, current) * (1 - temperature * math.log(1 - random.random()))


@kernel
def judge(
    state: State, held: State, work: Workspace, harvest: Harvest, current: Measure, tried: Measure, bar: float
) -> Measure:
    """Hold on to the schedule just tried, or go back to the one held. Returns the measure of whichever stays."""
    work.focus[0].spent += offer(harvest, state, tried) + 100 + state.repairs.size // 100
    if tried.violation > current.violation or weighted(work.weights, tried) > bar:
        copy_state(held, state)
        return current
    copy_state(state, held)
    best = Measure(harvest.results[0, 0], harvest.results[0, 1], harvest.results[0, 2], harvest.results[0, 3])
    if tried.violation < best.violation or weighted(work.weights, tried) < weighted(work.weights, best):
        store(harvest, 0, state, tried)
    return tried
