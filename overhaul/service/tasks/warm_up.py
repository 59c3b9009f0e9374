"""What a search worker does as it starts, so that the first run need not wait for imports or for the compiler."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import filelock

from overhaul.examples import example
from overhaul.optimizer.outcome import Progress
from overhaul.results.writers.report_process import start_report_process
from overhaul.service.worker import Channel

_LONGER_THAN_LOADING = 3  # Seconds.


def warm_up(data: Path, channel: Channel) -> None:
    """Run a very short search and write its files. A run that is waiting for this worker hears if it compiles."""
    from overhaul.planning import optimize  # The server imports this module too, and has no use for the search.

    def report_compiling(progress: Progress) -> None:
        if progress.phase == "compiling":
            channel.report(progress)

    start_report_process()
    with _one_at_a_time(data / "warm-up.lock", channel):
        front = optimize(example("de1"), generations=1, max_schedules=4, jobs=1, on_progress=report_compiling)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        front.export(folder)


@contextmanager
def _one_at_a_time(path: Path, channel: Channel) -> Iterator[None]:
    """One worker compiles, and the others then load what it has made."""
    lock = filelock.FileLock(path)
    try:
        held = lock.acquire(timeout=_LONGER_THAN_LOADING)
    except filelock.Timeout:
        channel.report(Progress("compiling"))
        held = lock.acquire()
    with held:
        yield
