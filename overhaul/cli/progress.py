"""What a long search shows while it runs, and how Ctrl-C ends it."""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from overhaul.cli.printing import print_notice
from overhaul.optimizer.outcome import Progress
from overhaul.problems.model import OBJECTIVES
from overhaul.results.labels import figure_name
from overhaul.tables.numbers import readable
from overhaul.translation import tr

if TYPE_CHECKING:
    from overhaul.cli.progress_bar import Bar


class ProgressDisplay:
    """Follows searches on behalf of the person at the terminal."""

    def __init__(self) -> None:
        self.interrupted = False
        self._compiling = False
        self._bar: Bar | None = None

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
        if not sys.stderr.isatty():
            yield
            return
        from overhaul.cli.progress_bar import Bar  # Slow to import.

        self._bar = Bar()
        self._bar.start_phase(tr("Preparing"))
        with self._bar:
            yield

    def show(self, progress: Progress) -> None:
        was_compiling, self._compiling = self._compiling, progress.phase == "compiling"
        if self._compiling and not was_compiling:
            print_notice(tr("Compiling for this kind of problem. This happens once, and takes about half a minute."))
        if self._bar is None:
            return
        if self._compiling != was_compiling:
            self._bar.start_phase(tr("Compiling"))
        if progress.phase == "proving":
            self._bar.start_phase(tr("Proving how near the best possible it is"))
        else:
            self._bar.reach(progress.fraction, tr("Compiling") if self._compiling else _best_so_far(progress))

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
