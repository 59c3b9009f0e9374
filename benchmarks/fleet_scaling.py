"""How a fleet's search grows with its units, and what more workers give.

python -m benchmarks.fleet_scaling growth [UNITS ...]
python -m benchmarks.fleet_scaling dask [UNITS]
"""

import pickle
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from threading import Timer
from typing import Any

import joblib
from distributed import Client, LocalCluster

import overhaul
from benchmarks.apart import run_apart
from benchmarks.fleets import resized_problem
from overhaul.optimizer.archive import Archive
from overhaul.optimizer.evolution import Evolution
from overhaul.optimizer.fleet.local_search import FleetProblem, FleetSearch
from overhaul.optimizer.fleet.tables import FleetTables
from overhaul.optimizer.workers import Job, local_workers
from overhaul.problems.fleet import fleet_of

_GENERATIONS = 3


def second_generation(units: int) -> dict[str, float]:
    """Its seconds, its tasks, the seconds outside them, and the bytes that they send and return."""
    tables, batches = FleetTables(fleet_of(resized_problem(units))), []
    with local_workers(tables, joblib.cpu_count()) as workers:

        def watched(tasks: Sequence[Job]) -> list[Any]:
            started = time.monotonic()
            results = workers(tasks)
            batches.append((time.monotonic() - started, tasks, results))
            return results

        problem = FleetProblem(tables)
        evolution = Evolution(problem, FleetSearch(problem, watched, Archive()), seed=1)
        evolution.advance()
        batches.clear()
        started = time.monotonic()
        evolution.advance()
        seconds = time.monotonic() - started
    return {
        "seconds": seconds,
        "tasks": sum(len(tasks) for _, tasks, _ in batches),
        "serial": seconds - sum(waited for waited, _, _ in batches),
        "bytes": sum(len(pickle.dumps(each)) for _, tasks, results in batches for each in (*tasks, *results)),
    }


def growth(*sizes: str) -> None:
    print("| Units | Seconds a generation | Ratio | Tasks | Serial share, % | MB sent | MB |\n" + "|---" * 7 + "|")
    first = 0.0
    for units in map(int, sizes or (25, 100, 1000)):
        found, _, megabytes = run_apart(second_generation, units)
        seconds, first = found["seconds"], first or found["seconds"]
        # The serial share of one core's time, which is what more workers cannot shorten.
        serial = 100 * found["serial"] / (found["serial"] + joblib.cpu_count() * (seconds - found["serial"]))
        cells = f"{seconds:.1f} | {seconds / first:.1f} | {found['tasks']} | {serial:.2f} | {found['bytes'] / 1e6:.1f}"
        print(f"| {units:,} | {cells} | {megabytes:.0f} |", flush=True)


def on_dask(units: int, count: int, *, kill: bool = False) -> tuple[float, overhaul.Front]:
    """The seconds of the generations after the first, in which the workers build their tables."""
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    with LocalCluster(n_workers=0, **loopback) as cluster, tempfile.TemporaryDirectory() as scratch:
        address, seconds = cluster.scheduler_address, []
        command = [sys.executable, "-m", "distributed.cli.dask_worker", address, "--no-nanny", "--no-dashboard"]
        command += ["--host", "127.0.0.1", "--nthreads", "1", "--local-directory", scratch]
        workers = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for _ in range(count)]

        def note(progress: overhaul.Progress) -> None:
            seconds.append(progress.seconds)
            if kill and progress.generation == 1:
                Timer(1, workers[0].kill).start()  # In the middle of a task.

        try:
            with Client(address, set_as_default=False) as client:
                client.wait_for_workers(count, timeout=120)
            problem = resized_problem(units)
            front = overhaul.optimize(problem, generations=_GENERATIONS, scheduler=address, on_progress=note)
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()
    return seconds[-1] - seconds[-_GENERATIONS], front


def dask(units: str = "50") -> None:
    print("| Workers | Seconds | Speed | Same front |\n|---|---|---|---|")
    alone, expected = on_dask(int(units), 1)
    print(f"| 1 | {alone:.1f} | 1.00 | |", flush=True)
    for name, kill in (("2", False), ("2, one killed", True)):
        seconds, front = on_dask(int(units), 2, kill=kill)
        print(
            f"| {name} | {seconds:.1f} | {alone / seconds:.2f} | {'yes' if front == expected else 'no'} |", flush=True
        )


if __name__ == "__main__":
    {"growth": growth, "dask": dask}[sys.argv[1]](*sys.argv[2:])
