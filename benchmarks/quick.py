"""How soon an answer comes, side by side with another checkout: python -m benchmarks.quick OTHER [--compile]"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from unittest.mock import patch

import numpy as np

import overhaul
from tests.service.live import Service
from tests.support import PROBLEMS, ROOT, problem_data

ROUNDS = 15
DE1 = PROBLEMS / "de1.json"


def command_seconds(checkout: Path, *arguments: object, **environment: str) -> float:
    began = time.perf_counter()
    command = [sys.executable, "-m", "overhaul", *map(str, arguments)]
    subprocess.run(command, cwd=checkout, env=os.environ | environment, check=True, capture_output=True)
    return time.perf_counter() - began


def start_service(checkout: Path, data: Path) -> Service:
    with patch.dict(os.environ, PYTHONPATH=str(checkout), PYTHONSAFEPATH="1"):
        return Service(data)


def service_seconds(service: Service, seed: int) -> float:
    began = time.perf_counter()
    run_id = service.launch(problem_data("de1"), time_limit=1, seed=seed)
    while not (run := service.run(run_id))["finished"]:
        time.sleep(0.03)
    assert run["status"] == "done", run
    return time.perf_counter() - began


def mean_regret(folder: Path) -> float:
    points = np.array([plan.evaluation.objectives for plan in overhaul.load_front(folder)])
    known = json.loads((PROBLEMS / "de1.best.json").read_text(encoding="utf-8"))
    return 100 * statistics.mean((points @ best["weights"]).min() / best["value"] - 1 for best in known)


def compare(name: str, ours: Callable[[int], float], theirs: Callable[[int], float], seeds: range) -> None:
    """The two take turns, so that both meet the same machine. Seed 0 only fills the caches."""
    pairs = [(ours(seed), theirs(seed)) for seed in seeds][-ROUNDS:]
    here, there = map(statistics.median, zip(*pairs, strict=True))
    print(f"| {name} | {here:.2f} | {there:.2f} | {here / there:.2f} |", flush=True)


def main(other: Path, scratch: Path) -> None:
    checkouts, seeds = {"here": ROOT, "there": other}, range(ROUNDS + 1)
    print("| Median seconds | Here | There | Ratio |\n|---|---|---|---|")

    def optimize(side: str, seed: int, **environment: str) -> float:
        flags = "--time-limit", 1, "--seed", seed, "--out", scratch / f"{side}-{seed}"
        return command_seconds(checkouts[side], "optimize", DE1, *flags, **environment)

    if "--compile" in sys.argv:
        uncached = (partial(optimize, side, NUMBA_CACHE_DIR=str(scratch / side)) for side in checkouts)
        compare("The first search", *uncached, range(1))
        return
    compare("`optimize de1.json --time-limit 1`", *(partial(optimize, side) for side in checkouts), seeds)
    command_seconds(other, "pick", scratch / "there-1", "--out", plan := scratch / "plan.json")
    for arguments in (("check", DE1), ("evaluate", DE1, plan)):
        timers = (lambda _, at=at, given=arguments: command_seconds(at, *given) for at in checkouts.values())
        compare(f"`{arguments[0]}`", *timers, seeds)
    with ExitStack() as stack:
        services = [stack.enter_context(start_service(at, scratch / side)) for side, at in checkouts.items()]
        compare("The search through a service", *(partial(service_seconds, each) for each in services), seeds)
    for side in checkouts:
        regrets = [mean_regret(scratch / f"{side}-{seed}") for seed in seeds[1:]]
        print(f"Mean regret {side}: {statistics.mean(regrets):.3f} %; by seed {min(regrets):.3f} to {max(regrets):.3f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(sys.argv[1]).resolve(), Path(folder))
