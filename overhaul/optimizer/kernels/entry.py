"""The compiled functions that Python calls: one for free schedules, and one for cyclic plans."""

import random
from enum import IntEnum

from overhaul.arrays import Depths, Ints
from overhaul.optimizer.compiling import entry_point
from overhaul.optimizer.kernels.changes import measure, start_from
from overhaul.optimizer.kernels.cycle_layout import start_cycle
from overhaul.optimizer.kernels.cycles import improve_cycle, repair_cycle, try_cycle_neighbours
from overhaul.optimizer.kernels.feasibility import repair
from overhaul.optimizer.kernels.improve import improve
from overhaul.optimizer.kernels.pareto_local_search import try_neighbours
from overhaul.optimizer.kernels.solution_pool import SolutionPool, store
from overhaul.optimizer.kernels.state import State
from overhaul.optimizer.kernels.tables import Tables
from overhaul.optimizer.kernels.workspace import Workspace


class Action(IntEnum):
    MEASURE = 0  # Each start's result goes to the slot of the same number.
    REPAIR = 1  # Likewise.
    IMPROVE = 2  # The best schedule goes to slot 0, and others worth keeping to later slots.
    EXPLORE = 3  # Neighbours worth keeping go to slots from 1 on.


@entry_point
def run_free(
    action: int,
    starts: Depths,
    seed: int,
    effort: int,
    tables: Tables,
    state: State,
    incumbent: State,
    work: Workspace,
    pool: SolutionPool,
) -> None:
    """Act on each start in turn."""
    random.seed(seed)
    for index in range(len(starts)):
        start_from(tables, state, starts[index])
        share = effort * (index + 1) // len(starts)
        if action == Action.MEASURE:
            store(pool, index, state, measure(tables, state))
        elif action == Action.REPAIR:
            store(pool, index, state, repair(tables, state, incumbent, work, share))
        elif action == Action.IMPROVE:
            improve(tables, state, incumbent, work, pool, share)
        else:
            try_neighbours(tables, state, incumbent, work, pool, share)


@entry_point
def run_cyclic(
    action: int,
    starts: Ints,
    seed: int,
    effort: int,
    tables: Tables,
    state: State,
    incumbent: State,
    work: Workspace,
    pool: SolutionPool,
    max_levels: int,
) -> None:
    """Likewise, where a start is each repair's period."""
    random.seed(seed)
    for index in range(len(starts)):
        start_cycle(tables, state, work, starts[index])
        share = effort * (index + 1) // len(starts)
        if action == Action.MEASURE:
            store(pool, index, state, measure(tables, state))
        elif action == Action.REPAIR:
            store(pool, index, state, repair_cycle(tables, state, work, max_levels))
        elif action == Action.IMPROVE:
            improve_cycle(tables, state, incumbent, work, pool, share, max_levels)
        else:
            try_cycle_neighbours(tables, state, work, pool, share)
