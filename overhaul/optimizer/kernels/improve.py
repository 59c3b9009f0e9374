"""Iterated local search for one weighted sum of the objectives."""

from overhaul.optimizer.kernels.annealing import acceptance_bar, begin, judge
from overhaul.optimizer.kernels.compiling import kernel, log_uniform
from overhaul.optimizer.kernels.descent import reset, settle, shuffle
from overhaul.optimizer.kernels.perturbation import shake
from overhaul.optimizer.kernels.solution_pool import Harvest
from overhaul.optimizer.kernels.state import State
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
    current, heat, settled = begin(tables, state, held, harvest), log_uniform(_LEAST_HEAT, _MOST_HEAT), False
    while work.focus[0].spent < effort:
        share = 1.0 / (1 + list_visits(tables, state, work))
        reset(tables, work, share * log_uniform(_LOWEST_PRICE, _HIGHEST_PRICE))
        shuffle(work)
        if settled:
            shake(tables, state, held, work)
        settled = True
        bar = acceptance_bar(work, current, heat * share, effort)
        current = judge(state, held, work, harvest, current, settle(tables, state, work, _GROWTH, bar), bar)
