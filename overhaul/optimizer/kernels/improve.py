"""Iterated local search for one weighted sum of the objectives."""

from overhaul.optimizer.compiling import kernel
from overhaul.optimizer.kernels.annealing import accept_or_revert, acceptance_threshold, begin
from overhaul.optimizer.kernels.descent import descend, reset, shuffle
from overhaul.optimizer.kernels.draws import log_uniform
from overhaul.optimizer.kernels.perturbation import perturb
from overhaul.optimizer.kernels.retiming import retime
from overhaul.optimizer.kernels.solution_pool import SolutionPool
from overhaul.optimizer.kernels.state import State
from overhaul.optimizer.kernels.tables import Tables
from overhaul.optimizer.kernels.visits import list_visits
from overhaul.optimizer.kernels.workspace import Workspace

# Both ranges are in units of one interval's share of the weighted sum, so they suit any problem.
_LEAST_TEMPERATURE, _MOST_TEMPERATURE = (
    0.0007,
    0.015,
)  # How much worse a schedule may be and still be accepted, at first.
_LOWEST_PRICE, _HIGHEST_PRICE = 0.03, 10.0  # Of passing a limit by its own size, at first.
_GROWTH = 2.5


@kernel
def improve(tables: Tables, state: State, incumbent: State, work: Workspace, pool: SolutionPool, effort: int) -> None:
    """Perturb and descend until the effort is spent, accepting a worse schedule ever more rarely."""
    current, temperature, descended = (
        begin(tables, state, incumbent, pool),
        log_uniform(_LEAST_TEMPERATURE, _MOST_TEMPERATURE),
        False,
    )
    while work.window[0].spent < effort:
        share = 1.0 / (1 + list_visits(tables, state, work))
        reset(tables, work, share * log_uniform(_LOWEST_PRICE, _HIGHEST_PRICE))
        shuffle(work)
        if descended:
            perturb(tables, state, incumbent, work)
        descended = True
        retime(tables, tables.by_age, state, work)
        threshold = acceptance_threshold(work, current, temperature * share, effort)
        current = accept_or_revert(
            state, incumbent, work, pool, current, descend(tables, state, work, _GROWTH, threshold), threshold
        )
