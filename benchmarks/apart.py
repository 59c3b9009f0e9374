"""Running a measurement in a fresh process, so that its memory is its own."""

import multiprocessing
import os
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, wait
from typing import Any, NamedTuple

import psutil


class Measured(NamedTuple):
    value: Any
    seconds: float
    megabytes: float  # The most resident memory, sampled 20 times a second.


def run_apart(function: Callable[..., Any], *arguments: Any) -> Measured:
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        process, most = psutil.Process(pool.submit(os.getpid).result()), 0
        started, future = time.monotonic(), pool.submit(function, *arguments)
        while not wait([future], timeout=0.05).done:
            most = max(most, process.memory_info().rss)
        return Measured(future.result(), time.monotonic() - started, most / 1e6)
