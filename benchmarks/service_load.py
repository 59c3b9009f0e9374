"""200 small runs from 20 clients on loopback: all must finish, none twice, while status requests stay quick."""

import json
import statistics
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime
from pathlib import Path
from typing import Any

import httpx
import psutil

from tests.service.live import Service
from tests.support import problem_data

RUNS, CLIENTS, GENERATIONS = 200, 20, 3
POLL_SECONDS = 0.25
TARGET_MS = 100


def timed_status(api: httpx.Client, run_id: str, milliseconds: list[float]) -> dict[str, Any]:
    began = time.perf_counter()
    response = api.get(f"runs/{run_id}")
    milliseconds.append(1000 * (time.perf_counter() - began))
    return response.raise_for_status().json()


def client(api: httpx.Client, seeds: range, milliseconds: list[float]) -> list[dict[str, Any]]:
    """Launch a run for each seed, asking after each at once, then follow them all to their ends."""
    ids, ended = [], []
    for seed in seeds:
        request = {"problem": problem_data("tiny"), "seed": seed, "generations": GENERATIONS}
        ids.append(api.post("runs", json=request).raise_for_status().json()["id"])
        timed_status(api, ids[-1], milliseconds)
    for run_id in ids:
        while not (run := timed_status(api, run_id, milliseconds))["finished"]:
            time.sleep(POLL_SECONDS)
        ended.append(run)
    return ended


def written_late(data: Path, run: dict[str, Any]) -> bool:
    """Whether the files were written again after the run was recorded as done, as a second search would."""
    finished = datetime.fromisoformat(run["finished"]).timestamp()
    return (data / "runs" / run["id"] / "run.json").stat().st_mtime > finished + 0.001


def percentile_95(values: list[float]) -> float:
    return statistics.quantiles(values, n=20)[-1]


def cpu_seconds(service: Service) -> float:
    return sum(
        sum(process.cpu_times()[:2]) for process in [psutil.Process(service.process.pid), *service.descendants()]
    )


def main() -> int:
    idle: list[float] = []
    loaded: list[float] = []
    with tempfile.TemporaryDirectory() as folder, Service(Path(folder), "--workers", "2") as service:
        warm_up = service.ended(service.launch(problem_data("tiny"), generations=GENERATIONS))["id"]
        for _ in range(200):
            timed_status(service.api, warm_up, idle)
        service.api.delete(f"runs/{warm_up}")

        clients = [service.client() for _ in range(CLIENTS)]
        began, cpu_before = time.perf_counter(), cpu_seconds(service)
        with ThreadPoolExecutor(CLIENTS) as pool:
            batches = pool.map(
                lambda index: client(clients[index], range(index, RUNS, CLIENTS), loaded), range(CLIENTS)
            )
            done = [run for batch in batches for run in batch if run["status"] == "done"]
        seconds, cpu = time.perf_counter() - began, cpu_seconds(service) - cpu_before

        seeds = Counter(json.loads(path.read_bytes())["seed"] for path in service.data.glob("runs/*/run.json"))
        twice = sum(seeds.values()) - len(seeds) + sum(written_late(service.data, run) for run in done)
        stored = service.api.get("runs").json()["total"]

    p95 = percentile_95(loaded)
    print(f"{len(done)} of {RUNS} runs done, {stored} stored, {twice} twice, from {CLIENTS} clients")
    print(f"{seconds:.1f} s in all; {cpu / RUNS:.2f} s of the service's CPU for each run")
    print(f"{len(loaded)} status requests: median {statistics.median(loaded):.1f} ms, slowest {max(loaded):.0f} ms")
    print(f"95th percentile {p95:.1f} ms (target {TARGET_MS}), {p95 / percentile_95(idle):.1f} times that when idle")
    met = len(done) == len(seeds) == stored == RUNS and not twice and p95 < TARGET_MS
    print("Target met." if met else "Target missed.")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
