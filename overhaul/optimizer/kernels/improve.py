"""Iterated local search for one weighted sum of the objectives."""

import math
import random

import numpy as np

from overhaul.optimizer.kernels.compiling import kernel, log_uniform
from overhaul.optimizer.kernels.harvest import Harvest, offer, store
from overhaul.optimizer.kernels.settle import reset, settle, shuffle
from overhaul.optimizer.kernels.shakes import shake
from overhaul.optimizer.kernels.state import Measure, State, copy_state, measure, weighted
from overhaul.optimizer.kernels.tables import Tables
from overhaul.optimizer.kernels.visits import list_visits
from overhaul.optimizer.kernels.workspace import Workspace

# Both ranges are in units of one interval's share of the weighted sum, so they suit any problem.
_LEAST_HEAT, _MOST_HEAT = 0.0007, 0.015  # How much worse a schedule may be and still be accepted, at first.
_LOWEST_PRICE, _HIGHEST_PRICE = 0.03, 10.0  # Of passing a limit by its own size, at first.
_GROWTH = 2.5


@kernel
def improve(tables: Tables, state: State, held: State, work: Workspace, harvest: Harvest, effort: int) -> None:
    """Shake and settle until the effort is spent, accepting a worse schedule ever more rarely."""
    focus = work.focus[0]
    best = current = measure(tables, state)
    store(harvest, 0, state, best)
    copy_state(state, held)
    first = True
    heat = log_uniform(_LEAST_HEAT, _MOST_HEAT)
    while focus.spent < effort:
        share = 1.0 / (1 + list_visits(tables, state, work))
        reset(tables, work, share * log_uniform(_LOWEST_PRICE, _HIGHEST_PRICE))
        shuffle(work)
        if not first:
            shake(tables, state, held, work)
        first = False
        temperature = heat * share * (1 - focus.spent / effort)
        bar = weighted(work.weights, current) * (1 - temperature * math.log(1 - random.random()))
        if current.violation > 0:
            bar = np.inf
        result = settle(tables, state, work, _GROWTH, bar)
        focus.spent += offer(harvest, state, result) + 100 + state.repairs.size // 100
        if result.violation <= current.violation and weighted(work.weights, result) <= bar:
            current = result
            copy_state(state, held)
            if is_better(work, result, best):
                best = result
                store(harvest, 0, state, best)
        else:
            copy_state(held, state)


@kernel
def is_better(work: Workspace, result: Measure, other: Measure) -> bool:
    if result.violation != other.violation:
        return result.violation < other.violation
    return weighted(work.weights, result) < weighted(work.weights, other)
