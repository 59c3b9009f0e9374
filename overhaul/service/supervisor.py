"""Hands queued runs to workers, and records how each ends."""

import logging
import sqlite3
import threading
import time
from collections.abc import Callable
from functools import partial
from typing import TypeVar

from overhaul.errors import InfeasibleError, InputError, OverhaulError
from overhaul.optimizer.outcome import Progress
from overhaul.service.config import Config
from overhaul.service.run import Result, Run
from overhaul.service.store import Store
from overhaul.service.tasks import search
from overhaul.service.tasks.warm_up import warm_up
from overhaul.service.worker import Worker, WorkerDiedError
from overhaul.translation import tr

Value = TypeVar("Value")
MAX_CRASHES = 3
GRACE_SECONDS = 180  # Past the time limit, for a run to compile, wind up and write its files before it is killed.

_log = logging.getLogger(__name__)


class _AbandonedError(Exception):
    """The run was cancelled or deleted."""


class Supervisor:
    """A thread for each worker. `progress` holds the latest report of each running run."""

    def __init__(self, store: Store, config: Config) -> None:
        self.progress: dict[str, Progress] = {}
        self._store, self._config = store, config
        self._closing = threading.Event()
        self._arrivals = threading.Semaphore(0)
        prepare = partial(warm_up, config.data.absolute())
        self._workers = [
            Worker(max_memory=config.max_memory, preload=search.__name__, warm_up=prepare)
            for _ in range(config.workers)
        ]
        self._threads = [threading.Thread(target=self._work_loop, args=(worker,)) for worker in self._workers]
        for thread in self._threads:
            thread.start()

    def wake(self) -> None:
        """Say that a run has been queued."""
        self._arrivals.release()

    def close(self) -> None:
        """Unfinished runs stay as they are in the store, for the next server to resume."""
        self._closing.set()
        self._arrivals.release(len(self._threads))
        for worker in self._workers:
            worker.close()
        for thread in self._threads:
            thread.join()

    def _work_loop(self, worker: Worker) -> None:
        while not self._closing.is_set():
            self._with_retries(worker.start)
            if run := self._with_retries(self._store.claim):
                self._execute(run, worker)
            else:
                self._arrivals.acquire()

    def _execute(self, run: Run, worker: Worker) -> None:
        kept = False
        try:
            result, warnings = self._search(run, worker)
            kept = bool(self._with_retries(partial(self._store.finish, run.id, result, warnings)))
        except _AbandonedError:
            pass
        except Exception as error:
            if not self._closing.is_set():
                self._store.discard_files(run.id)  # First, since that may free the room to record the failure.
                self._with_retries(partial(self._store.fail, run.id, _reason(error)))
        self.progress.pop(run.id, None)
        if kept:
            self._store.keep_only(run.id, result.files)
        elif not self._closing.is_set():
            self._store.discard_files(run.id)

    def _search(self, run: Run, worker: Worker) -> tuple[Result, list[str]]:
        """Search, going on from the checkpoint whenever the worker dies."""
        if (problem := self._store.problem(run.id)) is None:
            raise _AbandonedError
        most = self._config.max_run_time
        deadline = time.monotonic() + most

        def watch() -> None:
            latest = self._store.get(run.id)
            if latest is None or latest.status != "running":
                raise _AbandonedError
            if latest.stopping or time.monotonic() > deadline:
                worker.ask_to_stop()

        task = partial(search.search, problem, run.options, self._store.folder(run.id), self._config.scheduler)
        note = partial(self.progress.__setitem__, run.id)
        while True:
            try:
                result, warnings = worker.call(task, seconds=most + GRACE_SECONDS, on_progress=note, watch=watch)
                break
            except WorkerDiedError as death:
                if self._closing.is_set():
                    raise
                if self._store.count_crash(run.id) >= MAX_CRASHES:
                    raise OverhaulError(
                        tr(
                            "its worker died {max_crashes} times, the last time by {death}.",
                            max_crashes=MAX_CRASHES,
                            death=death,
                        )
                    ) from None
                watch()
        if result.stopped_by == "interrupted" and time.monotonic() > deadline:
            warnings.append(tr("The search was stopped at this server's limit on run time, {most} s.", most=most))
        return result, list(dict.fromkeys([*run.warnings, *warnings]))

    def _with_retries(self, action: Callable[[], Value]) -> Value | None:
        """Keep trying while the disk is full or no process can start. None if the service closes first."""
        while not self._closing.is_set():
            try:
                return action()
            except WorkerDiedError:
                break
            except (sqlite3.OperationalError, OSError) as error:
                _log.warning("Runs are held up, and will be tried again: %s", error)
                self._closing.wait(2)
        return None


def _reason(error: Exception) -> str:
    if isinstance(error, InfeasibleError | InputError):
        return str(error)
    if isinstance(error, OSError):
        return tr("The run failed on the server: {strerror}.", strerror=error.strerror or error)
    return tr("The run could not finish: {error}", error=error)
