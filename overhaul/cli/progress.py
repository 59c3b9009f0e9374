"""What a long search shows while it runs, and how Ctrl-C ends it."""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, TextColumn, TimeElapsedColumn
from rich.progress import Progress as Bar

from overhaul.cli.printing import print_notice
from overhaul.optimizer.outcome import Progress
from overhaul.problems.model import OBJECTIVES
from overhaul.results.labels import figure_name
from overhaul.tables.numbers import readable
from overhaul.translation import tr


class ProgressDisplay:
    """Follows searches on behalf of the person at the terminal."""

    def __init__(self) -> None:
        self.interrupted = False
        self._compiling = False
        columns = BarColumn(bar_width=20), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
        self._bar = Bar(*columns, console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty())

    @contextmanager
    def catching_ctrl_c(self) -> Iterator[None]:
        """The first press sets `interrupted`, so that the front so far is kept. A second ends the program."""
        previous = signal.signal(signal.SIGINT, self._on_ctrl_c)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, previous)

    @contextmanager
    def showing_bar(self) -> Iterator[None]:
        """For one search. The bar shows only on a terminal."""
        self._start_phase(tr("Preparing"))
        with self._bar:
            yield

    def show(self, progress: Progress) -> None:
        was_compiling, self._compiling = self._compiling, progress.phase == "compiling"
        if self._compiling and not was_compiling:
            print_notice(tr("Compiling for this kind of problem. This happens once, and takes about half a minute."))
        if self._compiling != was_compiling:
            self._start_phase(tr("Compiling"))
        if progress.phase == "proving":
            self._start_phase(tr("Proving how near the best possible it is"))
        else:
            (task,) = self._bar.tasks
            # Where the run stops by itself the fraction can fall; a bar that went backwards would mislead.
            done = max(min(progress.fraction, 0.999), task.completed)
            description = tr("Compiling") if self._compiling else _best_so_far(progress)
            self._bar.update(task.id, total=1, completed=done, description=description)

    def _start_phase(self, description: str) -> None:
        for task in self._bar.task_ids:
            self._bar.remove_task(task)
        self._bar.add_task(description, total=None)

    def _on_ctrl_c(self, *_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        self.interrupted = True
        if self._compiling:  # There is no front to keep yet, and the wait for one would be long.
            raise KeyboardInterrupt


def _best_so_far(progress: Progress) -> str:
    if not progress.points:
        return tr("Nothing feasible yet")
    best = map(min, zip(*progress.points, strict=True))
    return tr("Best ") + ", ".join(
        f"{figure_name(name)} {readable(value)}" for name, value in zip(OBJECTIVES, best, strict=True)
    )
