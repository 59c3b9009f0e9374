"""Sharing the time and the threads among the proofs of the three objectives."""

import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Protocol

from overhaul.optimizer.outcome import Bound
from overhaul.optimizer.proof.clock import Clock
from overhaul.problems.model import OBJECTIVES

_POLL_SECONDS = 0.1


class Proof(Protocol):
    @property
    def bound(self) -> float: ...

    def turns(self, clock: Clock) -> Iterator[float]: ...


def prove_in_turns(
    best: Sequence[float],
    begin: Callable[[int, float], Proof],
    seconds: float,
    jobs: int,
    should_stop: Callable[[], bool],
) -> tuple[Bound, ...]:
    """`begin` makes the proof for an objective, given its index and its best value."""
    # No objective is ever negative, so a best of 0 needs no proof.
    proofs = {objective: begin(objective, value) for objective, value in enumerate(best) if value > 0}
    _take_turns(list(proofs.values()), seconds, jobs, should_stop)
    return tuple(
        Bound(name, float(value), proofs[objective].bound if objective in proofs else float(value))
        for objective, (name, value) in enumerate(zip(OBJECTIVES, best, strict=True))
    )


def _take_turns(proofs: list[Proof], seconds: float, jobs: int, should_stop: Callable[[], bool]) -> None:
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
