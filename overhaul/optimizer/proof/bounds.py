"""For each objective, a value that no feasible schedule on the grid can go below."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from overhaul.optimizer.outcome import Bound
from overhaul.optimizer.proof.branching import Branching, compile_bound
from overhaul.optimizer.proof.clock import Clock
from overhaul.optimizer.proof.relaxation import relax
from overhaul.optimizer.proof.turns import prove_in_turns
from overhaul.problems.model import GridTables, Schedule, evaluate_all


def prepare_proof(tables: GridTables, on_compile: Callable[[float], None]) -> None:
    """Compile what this problem's proof needs. Do it before the search, while a Ctrl-C loses no front."""
    compile_bound(relax(tables), on_compile)


def lower_bounds(
    tables: GridTables,
    best: Sequence[Schedule],
    seconds: float,
    *,
    jobs: int,
    should_stop: Callable[[], bool],
) -> tuple[Bound, ...]:
    """The bounds on money, time and eco, given the best feasible schedule found for each.

    It takes `seconds` in all, or less if all three are proven best; compiling, on the first run, comes on top.
    """
    model, clock = tables.model, Clock(seconds)
    evaluations = evaluate_all(model.problem, best)
    values = [evaluation.objectives[objective] for objective, evaluation in enumerate(evaluations)]
    typical_rate = float(np.mean([evaluation.failures for evaluation in evaluations])) / model.grid.horizon
    relaxation, seconds = relax(tables, typical_rate), clock.left
    compile_bound(relaxation)
    return prove_in_turns(values, partial(Branching, model, relaxation), seconds, jobs, should_stop)
