import asyncio
import errno
import os
import signal
import time
from contextlib import closing
from functools import partial
from operator import methodcaller

import pytest

from overhaul.service import request_pool
from overhaul.service.config import Config
from overhaul.service.error_replies import as_refusal
from overhaul.service.worker import OverLimitError, TaskFaultError, Worker, WorkerDiedError

HOARD = partial(exec, "import time; hoard = b'x' * 300 * 2**20; time.sleep(60)")


@pytest.fixture
def worker():
    with closing(Worker(max_memory=200, preload="math")) as started:
        yield started


def test_one_process_serves_call_after_call_even_after_a_fault(worker):
    process = worker.call(os.getpid, seconds=60)
    with pytest.raises(TaskFaultError, match="ZeroDivisionError") as fault:
        worker.call(partial(divmod, 1, 0), seconds=60)
    assert as_refusal(fault.value).status == 500
    assert worker.call(os.getpid, seconds=60) == process != os.getpid()


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_that_stops_the_service_leaves_its_workers_to_the_server(worker, stop):
    assert worker.call(partial(signal.raise_signal, stop), seconds=60) is None


@pytest.mark.parametrize(("number", "status"), [(errno.ENOSPC, 507), (errno.EACCES, 500)])
def test_only_a_full_disk_is_called_full(number, status):
    assert as_refusal(OSError(number, os.strerror(number))).status == status


@pytest.mark.parametrize(
    ("task", "seconds", "error", "reason"),
    [
        (partial(time.sleep, 60), 0.1, OverLimitError, "longer than this server allows, 0.1 s"),
        (HOARD, 60, OverLimitError, "more memory than this server allows, 200 MB"),
        (partial(os._exit, 7), 60, WorkerDiedError, "exit status 7"),
    ],
)
def test_a_process_that_goes_wrong_is_replaced(worker, task, seconds, error, reason):
    process = worker.call(os.getpid, seconds=60)
    with pytest.raises(error, match=reason):
        worker.call(task, seconds=seconds)
    assert worker.call(os.getpid, seconds=60) != process


def test_the_desk_refuses_what_is_too_long_and_what_cannot_wait(monkeypatch):
    monkeypatch.setattr(request_pool, "MAX_SECONDS", 0.1)
    monkeypatch.setattr(request_pool, "MAX_PENDING", 3)

    async def crowd():
        with closing(request_pool.RequestPool(Config())) as busy:
            return await asyncio.gather(*(busy.ask(partial(time.sleep, 60)) for _ in range(4)), return_exceptions=True)

    refusals = asyncio.run(crowd())
    assert [as_refusal(refusal).status for refusal in refusals] == [413, 413, 413, 429]


def test_a_task_waits_for_the_warm_up_and_hears_its_progress():
    heard = []
    with closing(Worker(max_memory=200, preload="math", warm_up=methodcaller("report", "compiling"))) as worker:
        for _ in range(2):
            worker.call(methodcaller("report", "searching"), seconds=60, on_progress=heard.append)
    assert heard == ["compiling", "searching", "searching"]
