"""A piece of the search that any thread or machine can do. Its result depends on nothing but the task."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from overhaul.arrays import Depths, Floats
from overhaul.optimizer.compiling import reporting_compilation
from overhaul.optimizer.kernels.entry import Action, run_cyclic, run_free
from overhaul.optimizer.kernels.solution_pool import new_pool
from overhaul.optimizer.kernels.state import new_state
from overhaul.optimizer.kernels.tables import Tables
from overhaul.optimizer.kernels.workspace import new_workspace


@dataclass(frozen=True)
class Task:
    action: Action
    starts: np.ndarray  # As the encoding decodes them: [start, element, point], or for cyclic plans [start, repair].
    slots: int
    max_levels: int = 0
    weights: Floats = field(default_factory=lambda: np.ones(3))
    known: Floats = field(default_factory=lambda: np.empty((0, 3)))
    seed: int = 0
    effort: int = 0  # Counted in steps of work, not in seconds, so that a run can be repeated.

    def __call__(self, tables: Tables) -> "Found":
        return perform(tables, self)


class Found(NamedTuple):
    arrays: np.ndarray  # In the form of the starts.
    repairs: Depths  # [schedule, element, point]
    results: Floats  # [schedule]: money, time, eco and violation.
    extras: Floats  # [schedule, point, total]


def perform(tables: Tables, task: Task) -> Found:
    cyclic = task.max_levels > 0
    pool = new_pool(tables, task.known, task.slots, cyclic)
    # A copy: one that came over the network is read-only.
    starts: np.ndarray = np.array(task.starts, dtype=np.int64 if cyclic else np.int8, order="C")
    room = new_state(tables, cyclic), new_state(tables, cyclic), new_workspace(tables, task.weights, cyclic), pool
    if cyclic:
        run_cyclic(task.action.value, starts, task.seed, task.effort, tables, *room, task.max_levels)
    else:
        run_free(task.action.value, starts, task.seed, task.effort, tables, *room)
    filled = pool.results[:, 3] < np.inf
    repairs = pool.repairs[filled]
    repairs[:, :, [0, -1]] = 0
    return Found(pool.periods[filled] if cyclic else repairs, repairs, pool.results[filled, :4], pool.extras[filled])


def measured(tables: Tables, starts: np.ndarray, max_levels: int = 0) -> Found:
    """A whole population as it is."""
    return perform(tables, Task(Action.MEASURE, starts, len(starts), max_levels))


def prepare(tables: Tables, cyclic: bool, on_compile: Callable[[float], None]) -> None:
    """Load the compiled code. If it is not in the cache, `on_compile` hears how far the compiling has come."""
    with reporting_compilation(on_compile):
        measured(tables, np.zeros((0, len(tables.elements), tables.steps + 1)))
        if cyclic:
            measured(tables, np.zeros((0, len(tables.repairs))), max_levels=1)
