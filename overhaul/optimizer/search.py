"""One run of the search, from its first generation or its checkpoint until something ends it."""

import time
import warnings
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from overhaul.errors import InputWarning
from overhaul.files import FileInUseError
from overhaul.optimizer.checkpoint import resume_from, save_checkpoint
from overhaul.optimizer.evolution import Evolution
from overhaul.optimizer.options import Options
from overhaul.optimizer.outcome import Progress, Run, StopReason
from overhaul.optimizer.workers import Workers, cluster_workers, local_workers
from overhaul.problems.schema import Problem
from overhaul.translation import tr

_SECONDS_BETWEEN_SAVES, _SAVING_SHARE = 2.0, 0.03
_SHOWN_POINTS = 300


@dataclass(frozen=True)
class Execution:
    """How a run is carried out. None of it changes what a given number of generations finds."""

    jobs: int
    scheduler: str | None = None
    checkpoint: Path | None = None
    resume: bool = False
    on_progress: Callable[[Progress], None] = lambda _: None
    should_stop: Callable[[], bool] = lambda: False

    def workers(
        self, problem: Problem, tables: object, build: Callable[[Problem], object]
    ) -> AbstractContextManager[Workers]:
        """`build` makes the same tables on another machine."""
        return cluster_workers(problem, build, self.scheduler) if self.scheduler else local_workers(tables, self.jobs)

    def report_compiling(self, done: float) -> None:
        self.on_progress(Progress("compiling", fraction=done))


def evolve(problem: Problem, options: Options, execution: Execution, evolutions: list[Evolution]) -> Run:
    """Advance the evolutions side by side. The first is the run's own."""
    reason = _Run(problem, options, execution, evolutions).finish()
    return Run(options, evolutions[0].generation, reason, evolutions[0].convergence.milestones())


class _Run:
    def __init__(self, problem: Problem, options: Options, execution: Execution, evolutions: list[Evolution]) -> None:
        self.problem, self.options, self.execution, self.evolutions = problem, options, execution, evolutions
        self.started = time.monotonic()
        if execution.resume and execution.checkpoint and execution.checkpoint.exists():
            self.started -= resume_from(execution.checkpoint, self.problem, options, evolutions)
        self.next_save = self.seconds + _SECONDS_BETWEEN_SAVES
        self.last_generation_seconds = 0.0

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.started

    def finish(self) -> StopReason:
        """Generations are never cut short: a run that a clock ended is repeated by giving their number."""
        while not (reason := self._stop_reason()):
            began = self.seconds
            for evolution in self.evolutions:
                evolution.advance()
            self.last_generation_seconds = self.seconds - began
            self._report()
            if self.seconds >= self.next_save:
                with suppress(FileInUseError):  # A scanner or a backup is reading it. The next save will do.
                    self._save(wait=False)
        if reason == "interrupted" or self.options.prove:
            try:
                self._save(wait=True)
            except FileInUseError:
                message = tr(
                    "another program has the checkpoint open, so a resumed run will start from an earlier point."
                )
                warnings.warn(message, InputWarning, stacklevel=1)
        return reason

    def _stop_reason(self) -> StopReason | None:
        if not self.evolutions[0].generation:
            return None
        for reason, fraction in self._fractions().items():
            if fraction >= 1:
                return reason
        return "interrupted" if self.execution.should_stop() else None

    def _fractions(self) -> dict[StopReason, float]:
        """How far the run is towards each of its ends."""
        fractions: dict[StopReason, float] = {}
        if self.options.generations:
            fractions["generations"] = self.evolutions[0].generation / self.options.generations
        if self.options.time_limit:
            fractions["time_limit"] = (self.seconds + self.last_generation_seconds / 2) / self.options.time_limit
        return fractions or {"converged": min(evolution.convergence.fraction() for evolution in self.evolutions)}

    def _report(self) -> None:
        evolution = self.evolutions[0]
        points = evolution.archive.points
        if len(points) > _SHOWN_POINTS:
            points = points[
                np.union1d(points.argmin(axis=0), np.linspace(0, len(points) - 1, _SHOWN_POINTS - 3, dtype=int))
            ]
        fraction = min(max(self._fractions().values()), 1.0)
        shown = tuple((money, hours, eco) for money, hours, eco in points.tolist())
        self.execution.on_progress(Progress("searching", evolution.generation, self.seconds, fraction, shown))

    def _save(self, *, wait: bool) -> None:
        if self.execution.checkpoint:
            began = self.seconds
            self.next_save = began + _SECONDS_BETWEEN_SAVES
            save_checkpoint(self.execution.checkpoint, self.problem, self.options, began, self.evolutions, wait=wait)
            self.next_save = self.seconds + max(_SECONDS_BETWEEN_SAVES, (self.seconds - began) / _SAVING_SHARE)
