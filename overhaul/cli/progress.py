"""What a long search shows while it runs, and how Ctrl-C ends it."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, TextColumn, TimeElapsedColumn
from rich.progress import Progress as Bar

from overhaul.optimizer.outcome import Progress
from overhaul.problems.model import OBJECTIVES
from overhaul.tables.numbers import readable


@contextmanager
def progress_bar() -> Iterator[Callable[[Progress], None]]:
    """The bar shows only on a terminal. The notice about compiling shows anywhere."""
    columns = BarColumn(bar_width=20), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    with Bar(*columns, console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty()) as bar:
        task = bar.add_task("Preparing", total=None)

        def show(progress: Progress) -> None:
            if progress.phase == "compiling":
                print("Compiling the search. This happens once, and takes about a minute.", file=sys.stderr)
            elif progress.phase == "proving":
                bar.remove_task(task)
                bar.add_task("Proving how near the best possible it is", total=None)
            else:
                # Where the run stops by itself the fraction can fall; a bar that went backwards would mislead.
                done = max(min(progress.fraction, 0.999), bar.tasks[0].completed)
                bar.update(task, total=1, completed=done, description=_best_so_far(progress))

        yield show


def _best_so_far(progress: Progress) -> str:
    if not progress.points:
        return "Nothing feasible yet"
    best = map(min, zip(*progress.points, strict=True))
    return "Best " + ", ".join(f"{name} {readable(value)}" for name, value in zip(OBJECTIVES, best, strict=True))


@contextmanager
def stop_on_ctrl_c() -> Iterator[Callable[[], bool]]:
    """Yields whether Ctrl-C has been pressed. A second press interrupts as usual."""
    pressed = threading.Event()

    def handle(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        pressed.set()

    previous = signal.signal(signal.SIGINT, handle)
    try:
        yield pressed.is_set
    finally:
        signal.signal(signal.SIGINT, previous)
