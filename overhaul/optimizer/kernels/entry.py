"""The one compiled function that Python calls."""

import random
from enum import IntEnum

from overhaul.arrays import Bools
from overhaul.optimizer.kernels.compiling import entry_point
from overhaul.optimizer.kernels.cycles import explore_cycle, improve_cycle, repair_cycle
from overhaul.optimizer.kernels.feasibility import repair
from overhaul.optimizer.kernels.improve import improve
from overhaul.optimizer.kernels.pareto_local_search import explore
from overhaul.optimizer.kernels.solution_pool import Harvest, store
from overhaul.optimizer.kernels.state import State, load, measure
from overhaul.optimizer.kernels.tables import Tables
from overhaul.optimizer.kernels.workspace import Workspace


class Action(IntEnum):
    MEASURE = 0  # Each start's result goes to the slot of the same number.
    REPAIR = 1  # Likewise.
    IMPROVE = 2  # The best schedule goes to slot 0, and others worth keeping to later slots.
    EXPLORE = 3  # Neighbours worth keeping go to slots from 1 on.


@entry_point
def run(
    action: int,
    starts: Bools,
    seed: int,
    effort: int,
    max_levels: int,
    tables: Tables,
    state: State,
    held: State,
    work: Workspace,
    harvest: Harvest,
) -> None:
    """Act on each start in turn. `max_levels` is 0 unless the plans are cyclic."""
    random.seed(seed)
    for index in range(len(starts)):
        load(tables, state, starts[index])
        share = effort * (index + 1) // len(starts)
        if action == Action.MEASURE:
            store(harvest, index, state, measure(tables, state))
        elif action == Action.REPAIR and max_levels:
            store(harvest, index, state, repair_cycle(tables, state, work, max_levels))
        elif action == Action.REPAIR:
            store(harvest, index, state, repair(tables, state, held, work, share))
        elif action == Action.IMPROVE and max_levels:
            improve_cycle(tables, state, held, work, harvest, share, max_levels)
        elif action == Action.IMPROVE:
            improve(tables, state, held, work, harvest, share)
        elif max_levels:
            explore_cycle(tables, state, work, harvest, share)
        else:
            explore(tables, state, held, work, harvest, share)
