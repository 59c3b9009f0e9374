"""The gaps that the proof leaves to the best known schedules, and how well it keeps to its time.

python -m benchmarks.proof [SECONDS [PROBLEM ...]]
"""

import json
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

import overhaul
from benchmarks.fleets import resized_problem
from overhaul.optimizer.outcome import Bound
from overhaul.optimizer.proof.bounds import lower_bounds, prepare_proof
from overhaul.optimizer.proof.fleet.bounds import fleet_lower_bounds, prepare_fleet_proof
from overhaul.problems.fleet import fleet_of
from overhaul.problems.model import OBJECTIVES, GridTables, make_schedule, model_of

PROBLEMS = Path(__file__).parent / "problems"
KNOWN = {path.name.removesuffix(".best.json"): path for path in sorted(PROBLEMS.rglob("*.best.json"))}
SEARCH_SECONDS = 30  # For de1-depot, which has no best known schedules.

Proof = Callable[..., tuple[Bound, ...]]


def prepared(name: str) -> Proof:
    """The compiled proof of a problem, which still wants its seconds."""
    if name == "de1-depot":
        problem = overhaul.load(Path(overhaul.__file__).parent / "examples" / "de1-depot.json")
        plans = overhaul.optimize(problem, time_limit=SEARCH_SECONDS).plans
        best = [plans[index].schedule for index in np.argmin([plan.evaluation.objectives for plan in plans], axis=0)]
    else:
        copies, path = (10, KNOWN["fleet-100"]) if name == "fleet-1000" else (1, KNOWN[name])
        known = json.loads(path.read_text(encoding="utf-8"))
        problem = resized_problem(1000) if copies > 1 else overhaul.load(path.with_name(f"{name}.json"))
        if problem.units:  # With ten times the bays, ten copies of a plan are a plan.
            prepare_fleet_proof(fleet := fleet_of(problem))
            least = [copies * min(entry["result"][key] for entry in known) for key in OBJECTIVES]
            return partial(fleet_lower_bounds, fleet, least)
        # The first three are the best in money, time and eco; a problem with only money has one.
        best = [make_schedule(problem, e["plan"][""] if "plan" in e else e["schedule"]) for e in (known * 3)[:3]]
    prepare_proof(tables := GridTables(model_of(problem)), lambda _: None)
    return partial(lower_bounds, tables, best)


def measure(name: str, seconds: float) -> str:
    prove = prepared(name)
    start = time.monotonic()
    gaps = " | ".join(f"{bound.gap_percent:.2f}" for bound in prove(seconds, jobs=2, should_stop=lambda: False))
    return f"| {name} | {gaps} | {time.monotonic() - start:.1f} |"


def main(seconds: str = "60", *names: str) -> None:
    print("| Problem | Money gap, % | Time gap, % | Eco gap, % | Seconds |\n|---|---|---|---|---|")
    for name in names or [*KNOWN, "de1-depot", "fleet-1000"]:
        print(measure(name, float(seconds)), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
