"""A piece of the search that any thread or machine can do. Its result depends on nothing but the task."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from overhaul.arrays import Bools, Floats
from overhaul.optimizer.kernels.compile_progress import reporting_compilation
from overhaul.optimizer.kernels.entry import Action, run
from overhaul.optimizer.kernels.solution_pool import new_pool
from overhaul.optimizer.kernels.state import new_state
from overhaul.optimizer.kernels.tables import Tables
from overhaul.optimizer.kernels.workspace import new_workspace


@dataclass(frozen=True)
class Task:
    action: Action
    starts: Bools  # [start, element, point]
    slots: int
    max_levels: int = 0
    weights: Floats = field(default_factory=lambda: np.ones(3))
    known: Floats = field(default_factory=lambda: np.empty((0, 3)))
    seed: int = 0
    effort: int = 0  # Counted in steps of work, not in seconds, so that a run can be repeated.


class Found(NamedTuple):
    repairs: Bools  # [schedule, element, point]
    results: Floats  # [schedule]: money, time, eco and violation.


def perform(tables: Tables, task: Task) -> Found:
    pool = new_pool(tables, task.known, task.slots)
    starts = np.array(task.starts, order="C")  # A copy: one that came over the network is read-only.
    room = new_state(tables), new_state(tables), new_workspace(tables, task.weights), pool
    run(task.action.value, starts, task.seed, task.effort, task.max_levels, tables, *room)
    filled = pool.results[:, 3] < np.inf
    return Found(pool.repairs[filled], pool.results[filled])


def measure(tables: Tables, repairs: Bools) -> Floats:
    """Money, time, eco and violation of a whole population."""
    return perform(tables, Task(Action.MEASURE, repairs, slots=len(repairs))).results


def prepare(tables: Tables, on_compile: Callable[[float], None]) -> None:
    """Load the compiled code. If it is not in the cache, `on_compile` hears how far the compiling has come."""
    with reporting_compilation(on_compile):
        measure(tables, np.zeros((0, len(tables.elements), tables.steps + 1), dtype=bool))
