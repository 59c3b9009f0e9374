"""Holds a change that should move no result against fronts recorded before it.

`python -m benchmarks.recorded_fronts` compares, and `--record` replaces the record. This is no test, because
another processor or another version of a library may find another front.
"""

import hashlib
import json
import sys
import time
from pathlib import Path

import overhaul

RECORD = Path(__file__).with_suffix(".json")
PROBLEMS = Path(__file__).parent / "problems"
FREE = ("tiny", "de1", "fixed-lives", "limits", "mixed-12", "parallel-crews", "power-circuit", "system-shift")
CYCLIC = ("mixed-12", "power-circuit", "system-shift")
SEEDS, GENERATIONS = (1, 2, 3), 3


def digest(name: str, seed: int, cyclic: bool) -> str:
    problem = overhaul.load(PROBLEMS / f"{name}.json")
    front = overhaul.optimize(problem, seed=seed, generations=GENERATIONS, cyclic=cyclic)
    plans = [(plan.schedule, [f"{value:.9g}" for value in plan.evaluation.objectives]) for plan in front]
    return f"{len(front)} schedules, {hashlib.sha256(json.dumps(plans).encode()).hexdigest()[:16]}"


def main() -> int:
    digest("tiny", 1, cyclic=True)  # Compiling is not to be timed.
    runs = [(name, seed, cyclic) for cyclic in (False, True) for name in (CYCLIC if cyclic else FREE) for seed in SEEDS]
    started = time.process_time()
    found = {f"{name}, {'cyclic, ' * cyclic}seed {seed}": digest(name, seed, cyclic) for name, seed, cyclic in runs}
    print(f"{len(found)} searches took {time.process_time() - started:.1f} CPU seconds.")
    if "--record" in sys.argv:
        RECORD.write_text(json.dumps(found, indent=2) + "\n")
    changed = [run for run, recorded in json.loads(RECORD.read_text()).items() if found[run] != recorded]
    print(f"Changed: {'; '.join(changed)}" if changed else "Every front is as recorded.")
    return bool(changed)


if __name__ == "__main__":
    sys.exit(main())
