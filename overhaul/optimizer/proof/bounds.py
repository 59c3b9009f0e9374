"""For each objective, a value that no feasible schedule on the grid can go below."""

import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from overhaul.optimizer.outcome import Bound
from overhaul.optimizer.proof.branching import Branching, compile_bound
from overhaul.optimizer.proof.clock import Clock
from overhaul.optimizer.proof.relaxation import relax
from overhaul.problems.model import OBJECTIVES, GridTables, Schedule, evaluate_all

_POLL_SECONDS = 0.1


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
    # No objective is ever negative, so a best of 0 needs no proof.
    proofs = {
        objective: Branching(model, relaxation, objective, value) for objective, value in enumerate(values) if value > 0
    }
    _take_turns(list(proofs.values()), seconds, jobs, should_stop)
    return tuple(
        Bound(name, values[objective], proofs[objective].bound if objective in proofs else values[objective])
        for objective, name in enumerate(OBJECTIVES)
    )


def _take_turns(proofs: list[Branching], seconds: float, jobs: int, should_stop: Callable[[], bool]) -> None:
    """Share the threads evenly among the unfinished proofs. Each gets a turn, however short the time."""
    stopped = threading.Event()
    clock = Clock(seconds, stopped.is_set)
    waiting = deque(proof.turns(clock) for proof in proofs)
    with ThreadPoolExecutor(jobs) as pool:
        workers = [pool.submit(_serve, waiting, clock) for _ in range(min(jobs, len(proofs)))]
        try:
            # Only this thread calls `should_stop`, which need not be safe to call from others.
            while wait(workers, _POLL_SECONDS).not_done and not should_stop():
                pass
        finally:
            stopped.set()
    for worker in workers:
        worker.result()


def _serve(waiting: deque[Iterator[float]], clock: Clock) -> None:
    while True:
        try:
            turns = waiting.popleft()
        except IndexError:
            return
        if next(turns, None) is not None and clock.left:
            waiting.append(turns)
