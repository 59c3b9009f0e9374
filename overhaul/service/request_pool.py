"""Workers for requests that are answered while the client waits, so that none can stall or kill the server."""

import asyncio
from collections.abc import Callable
from functools import partial
from http import HTTPStatus
from typing import TypeVar

from starlette.concurrency import run_in_threadpool
from starlette.requests import Request

from overhaul.errors import OverhaulError
from overhaul.service.body import Body, receive
from overhaul.service.config import Config
from overhaul.service.refusal import RefusedError
from overhaul.service.tasks import questions
from overhaul.service.worker import Worker, WorkerDiedError
from overhaul.translation import tr

Value = TypeVar("Value")
WORKERS = 2
MAX_PENDING = 64
MAX_SECONDS = 120


class RequestPool:
    def __init__(self, config: Config) -> None:
        self._workers = [Worker(max_memory=config.max_memory, preload=questions.__name__) for _ in range(WORKERS)]
        # Last in, first out: a worker is not started until those before it are all busy at once.
        self._idle: asyncio.LifoQueue[Worker] = asyncio.LifoQueue()
        for worker in self._workers:
            self._idle.put_nowait(worker)
        self._workers[-1].start()
        self._config = config
        self._pending = 0

    async def ask(self, task: Callable[..., Value], request: Request | None = None) -> Value:
        """What `task` returns in a worker. With a `request`, the task is given its `Body`."""
        # Counted before the body is taken in, which bounds the memory that bodies can hold.
        if self._pending >= MAX_PENDING:
            raise RefusedError(
                HTTPStatus.TOO_MANY_REQUESTS,
                tr("{max_pending} requests are waiting. Try again shortly.", max_pending=MAX_PENDING),
            )
        self._pending += 1
        try:
            if request is not None:
                content = await receive(request, self._config.max_upload)
                task = partial(task, Body(request.headers.get("content-type", ""), content, self._config.uploads))
            return await self._in_turn(task)
        finally:
            self._pending -= 1

    def close(self) -> None:
        for worker in self._workers:
            worker.close()

    async def _in_turn(self, task: Callable[[], Value]) -> Value:
        worker = await self._idle.get()
        try:
            return await run_in_threadpool(_call, worker, task)
        except WorkerDiedError as death:
            raise OverhaulError(tr("its worker died twice, the last time by {death}.", death=death)) from None
        finally:
            self._idle.put_nowait(worker)


def _call(worker: Worker, task: Callable[[], Value]) -> Value:
    try:
        return worker.call(task, seconds=MAX_SECONDS)
    except WorkerDiedError:  # It may have been killed for reasons of its own.
        return worker.call(task, seconds=MAX_SECONDS)
