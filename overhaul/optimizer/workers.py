"""Where tasks run: on this machine's cores, or on a Dask cluster."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from functools import lru_cache
from threading import Lock

from joblib import Parallel, delayed

from overhaul.errors import InputError, OverhaulError
from overhaul.optimizer.kernels.building import build_tables
from overhaul.optimizer.kernels.tables import Tables
from overhaul.optimizer.remote import remote_call
from overhaul.optimizer.tasks import Found, Task, perform
from overhaul.problems.model import GridTables, Model
from overhaul.problems.schema import Problem

Workers = Callable[[Sequence[Task]], list[Found]]
_CONNECT_SECONDS, _WORKER_SECONDS = 10, 60


@contextmanager
def local_workers(tables: Tables, jobs: int) -> Iterator[Workers]:
    """Threads suffice, since the kernels release the interpreter's lock; and they share the tables."""
    with Parallel(n_jobs=jobs, backend="threading", pre_dispatch="all") as parallel:
        yield lambda tasks: parallel(delayed(perform)(tables, task) for task in tasks)


@contextmanager
def cluster_workers(problem: Problem, scheduler: str) -> Iterator[Workers]:
    """Each task names the problem, so a worker that joins late or replaces a dead one builds its own tables."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError("a scheduler needs Dask. Install Overhaul with its `dask` extra.") from None
    try:
        client = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {scheduler!r}: {error}") from None
    text = problem.model_dump_json(exclude_none=True)

    def run(tasks: Sequence[Task]) -> list[Found]:
        futures = [client.submit(*remote_call(_perform_remotely, text, task), pure=False) for task in tasks]
        try:
            while not all(future.done() for future in futures):
                client.wait_for_workers(1, timeout=_WORKER_SECONDS)
                with suppress(TimeoutError):
                    next((future for future in futures if not future.done()), futures[0]).exception(timeout=5)
            return client.gather(futures)
        except ImportError as error:
            raise OverhaulError(str(error)) from None
        except (KilledWorker, TimeoutError, CancelledError, OSError) as error:
            raise OverhaulError(f"the Dask cluster at {scheduler!r} could not finish the work: {error}") from error

    with client:
        yield run


_building = Lock()


def _perform_remotely(problem: str, task: Task) -> Found:
    with _building:
        tables = _tables_of(problem)
    return perform(tables, task)


@lru_cache(maxsize=2)
def _tables_of(problem: str) -> Tables:
    return build_tables(GridTables(Model(Problem.model_validate_json(problem))))
