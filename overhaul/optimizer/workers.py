"""Where tasks run: on this machine's cores, or on a Dask cluster."""

import zlib
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from functools import lru_cache
from threading import Lock
from typing import Any

from joblib import Parallel, delayed
from joblib.parallel import ThreadingBackend

from overhaul.errors import InputError, OverhaulError
from overhaul.optimizer.remote import remote_call
from overhaul.problems.schema import Problem
from overhaul.translation import tr

Job = Callable[[Any], Any]  # A task: given the problem's tables, it does its work.
Workers = Callable[[Sequence[Job]], list[Any]]
_CONNECT_SECONDS, _WORKER_SECONDS = 10, 60
_CTRL_C_SECONDS = 0.1  # On Windows, Ctrl-C is noticed only between waits.


class _Threads(ThreadingBackend):
    """It waits for each result. joblib's own looks every 10 ms, which wastes a tenth of a short generation."""

    supports_retrieve_callback = False

    def retrieve_result(self, out: Any, timeout: float | None = None) -> Any:
        while not out.ready():
            out.wait(_CTRL_C_SECONDS)
        return self.retrieve_result_callback(out.get())


@contextmanager
def local_workers(tables: object, jobs: int) -> Iterator[Workers]:
    """Threads suffice, since the kernels release the interpreter's lock; and they share the tables."""
    with Parallel(n_jobs=jobs, backend=_Threads(nesting_level=0), pre_dispatch="all") as parallel:
        yield lambda tasks: parallel(delayed(task)(tables) for task in tasks)


@contextmanager
def cluster_workers(problem: Problem, build: Callable[[Problem], object], scheduler: str) -> Iterator[Workers]:
    """A worker gets the problem once, also one that joins late or replaces a dead one, and builds its own tables."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError(tr("a scheduler needs Dask. Install Overhaul with its `dask` extra.")) from None
    try:
        client = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            tr("no Dask scheduler answers at {scheduler!r}: {error}", scheduler=scheduler, error=error)
        ) from None
    # As the result of a task, and not scattered: then the scheduler can make it again when its holder dies.
    text = client.submit(zlib.decompress, zlib.compress(problem.model_dump_json(exclude_none=True).encode()))

    def run(tasks: Sequence[Job]) -> list[Any]:
        futures = [client.submit(*remote_call(_perform_remotely, build, task), text, pure=False) for task in tasks]
        try:
            while not all(future.done() for future in futures):
                client.wait_for_workers(1, timeout=_WORKER_SECONDS)
                with suppress(TimeoutError):
                    next((future for future in futures if not future.done()), futures[0]).exception(timeout=5)
            return client.gather(futures)
        except ImportError as error:
            raise OverhaulError(str(error)) from None
        except (KilledWorker, TimeoutError, CancelledError, OSError) as error:
            raise OverhaulError(
                tr(
                    "the Dask cluster at {scheduler!r} could not finish the work: {error}",
                    scheduler=scheduler,
                    error=error,
                )
            ) from error

    with client:
        yield run


_building = Lock()


def _perform_remotely(build: Callable[[Problem], object], task: Job, problem: bytes) -> Any:
    with _building:
        tables = _tables_of(problem, build)
    return task(tables)


@lru_cache(maxsize=2)
def _tables_of(problem: bytes, build: Callable[[Problem], object]) -> object:
    return build(Problem.model_validate_json(problem))
