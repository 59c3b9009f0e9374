"""The gaps that the proof leaves to the best known schedules, and how well it keeps to its time.

python -m benchmarks.proof [SECONDS [PROBLEM ...]]
"""

import json
import sys
import time
from pathlib import Path

from overhaul.loading.load import load
from overhaul.optimizer.proof.bounds import lower_bounds
from overhaul.problems.model import GridTables, make_schedule, model_of

PROBLEMS = Path(__file__).parent / "problems"


def measure(name: str, seconds: float) -> str:
    problem = load(PROBLEMS / f"{name}.json")
    known = json.loads((PROBLEMS / f"{name}.best.json").read_text(encoding="utf-8"))
    # The first three are the best in money, time and eco; a problem with only money has one.
    best = [make_schedule(problem, entry["schedule"]) for entry in (known * 3)[:3]]
    model, start = model_of(problem), time.monotonic()
    bounds = lower_bounds(GridTables(model), best, seconds, jobs=2, should_stop=lambda: False)
    gaps = " | ".join(f"{bound.gap_percent:.2f}" for bound in bounds)
    return f"| {name} | {gaps} | {time.monotonic() - start:.1f} |"


def main(seconds: str = "60", *names: str) -> None:
    print("| Problem | Money gap, % | Time gap, % | Eco gap, % | Seconds |\n|---|---|---|---|---|")
    for name in names or sorted(path.name.removesuffix(".best.json") for path in PROBLEMS.glob("*.best.json")):
        print(measure(name, float(seconds)), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
