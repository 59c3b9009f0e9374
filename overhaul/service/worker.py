"""A long-lived process that calls one function at a time, within limits, and never outlives the server."""

import contextlib
import gc
import importlib
import logging
import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable
from ctypes import c_bool
from functools import partial
from multiprocessing.connection import Connection
from typing import Any, NamedTuple, TypeVar

from overhaul.errors import OverhaulError
from overhaul.processes import kill_tree, tree_memory
from overhaul.service.config import MEGABYTE
from overhaul.translation import chosen_language, in_language, tr

Value = TypeVar("Value")
WATCH_SECONDS = 0.2

_spawn = multiprocessing.get_context("spawn")
_log = logging.getLogger(__name__)


class WorkerDiedError(OverhaulError):
    """The process ended without an answer."""


class OverLimitError(OverhaulError):
    """The process was killed for the time or the memory that it took."""


class TaskFaultError(OverhaulError):
    """The task raised what it never should."""


class Channel:
    """A task's channel to the server: it reports through it, and hears when to stop."""

    def __init__(self, connection: Connection, stop: c_bool) -> None:
        self._connection = connection
        self._stop = stop

    def report(self, progress: object) -> None:
        self._connection.send(_Message("progress", progress))

    def should_stop(self) -> bool:
        return self._stop.value


WarmUp = Callable[[Channel], None]


class _Message(NamedTuple):
    kind: str  # "ready", "progress", "value" or "error"
    content: Any


class Worker:
    """One thread at a time may `call`; any thread may `close`.

    Each new process imports the module `preload` and calls `warm_up`, before it takes a task.
    """

    def __init__(self, *, max_memory: int, preload: str, warm_up: WarmUp | None = None) -> None:
        self._max_memory = max_memory
        self._preload, self._warm_up = preload, warm_up
        self._ready = False
        self._stop = _spawn.RawValue(c_bool)
        self._process: multiprocessing.process.BaseProcess | None = None
        self._closed = False
        self._lock = threading.RLock()

    def start(self) -> None:
        """Have a process ready. Imports take seconds, so it is worth doing before the first call."""
        with self._lock:
            if self._closed:
                raise WorkerDiedError(tr("the service is shutting down"))
            if self._process is not None and self._process.is_alive():
                return
            self._connection, far_end = _spawn.Pipe()
            process = _spawn.Process(target=_serve, args=(far_end, self._stop, self._preload, self._warm_up))
            with far_end:
                process.start()
            self._process, self._ready = process, False

    def call(
        self,
        task: Callable[..., Value],
        *,
        seconds: float,
        on_progress: Callable[[Any], None] | None = None,
        watch: Callable[[], None] = lambda: None,
    ) -> Value:
        """What `task` returns or raises in the process. `watch` is called meanwhile, and may raise to kill it.

        With `on_progress`, the task is given a `Channel` to report through.
        """
        self._stop.value = False
        self.start()
        try:
            if not self._ready:  # Sending a large task would block until then, with no progress shown and no watch.
                self._wait(seconds, on_progress, watch)
                self._ready = True
            self._connection.send((task, on_progress is not None, chosen_language()))
            answer = self._wait(seconds, on_progress, watch)
        except (EOFError, ConnectionError):
            raise WorkerDiedError(_ending(self._kill())) from None
        except BaseException:
            self._kill()
            raise
        # Freed memory is seldom given back, and must not be counted against the next task.
        if self._megabytes() > self._max_memory / 2:
            self._kill()
        if answer.kind == "error":
            raise answer.content
        return answer.content

    def ask_to_stop(self) -> None:
        self._stop.value = True

    def close(self) -> None:
        with self._lock:
            self._closed = True
            self._kill()

    def _wait(self, seconds: float, on_progress: Callable[[Any], None] | None, watch: Callable[[], None]) -> _Message:
        began = watched = time.monotonic()
        while True:
            if self._connection.poll(WATCH_SECONDS):
                message = self._connection.recv()
                if message.kind != "progress":
                    return message
                if on_progress is not None:
                    on_progress(message.content)
            if time.monotonic() - watched >= WATCH_SECONDS:
                watched = time.monotonic()
                watch()
                if watched - began > seconds:
                    raise OverLimitError(tr("it took longer than this server allows, {seconds:g} s.", seconds=seconds))
                if self._megabytes() > self._max_memory:
                    raise OverLimitError(
                        tr(
                            "it needed more memory than this server allows, {max_memory:,} MB.",
                            max_memory=self._max_memory,
                        )
                    )

    def _megabytes(self) -> float:
        process = self._process
        return tree_memory(process.pid) / MEGABYTE if process else 0

    def _kill(self) -> int | None:
        """End the process, and give its exit code."""
        with self._lock:
            process, self._process = self._process, None
            if process is None:
                return None
            if process.is_alive():
                kill_tree(process.pid)
            process.join()
            return process.exitcode


def _ending(exit_code: int | None) -> str:
    return (
        tr("signal {exit_code}", exit_code=-exit_code)
        if exit_code and exit_code < 0
        else tr("exit status {exit_code}", exit_code=exit_code)
    )


def _serve(connection: Connection, stop: c_bool, preload: str, warm_up: WarmUp | None) -> None:
    # Ctrl-C and a service manager's stop reach every process. Dying before the server would count against the run.
    for stop_signal in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop_signal, signal.SIG_IGN)
    threading.Thread(target=_die_with_server, daemon=True).start()
    importlib.import_module(preload)
    with contextlib.suppress(EOFError, ConnectionError):
        if warm_up is not None:
            outcome = _perform(partial(warm_up, Channel(connection, stop)))
            if outcome.kind == "error":  # A task may still succeed, or else will tell its user why not.
                _log.warning("A worker could not warm up: %s", outcome.content)
        gc.freeze()  # The libraries hold so many lasting objects that looking for garbage among them slows every task.
        connection.send(_Message("ready", None))
        while True:
            task, reports, language = connection.recv()
            with in_language(language):
                connection.send(_perform(partial(task, Channel(connection, stop)) if reports else task))


def _perform(task: Callable[[], object]) -> _Message:
    try:
        return _Message("value", task())
    except (OverhaulError, OSError) as error:
        return _Message("error", error)
    except MemoryError:
        return _Message("error", OverLimitError(tr("it needed more memory than the server has.")))
    except Exception as error:
        _log.exception("A task failed unexpectedly")
        return _Message("error", TaskFaultError(f"a fault in Overhaul itself: {error!r}. The server's log has more."))


def _die_with_server() -> None:
    """The system wakes this thread however the server ends, `kill -9` included."""
    if server := multiprocessing.parent_process():
        server.join()
        kill_tree(os.getpid())
