"""Speed and memory of the simulation. The target: 100,000 lives of de1 within 10 s.

Run it as `python -m benchmarks.simulation`. It exits with 1 if a target is missed.
"""

import json
import sys
import time
import tracemalloc
from pathlib import Path

from overhaul.loading.load import load
from overhaul.problems.model import Visits
from overhaul.problems.schema import Problem
from overhaul.studies.simulation import QUANTITIES, simulate

PROBLEMS = Path(__file__).parent / "problems"
RUNS, TARGET_SECONDS, MOST_ERRORS, MOST_MEMORY_GROWTH = 100_000, 10, 4, 3


def measure(label: str, problem: Problem, schedule: Visits, runs: int) -> tuple[float, float, float]:
    """CPU seconds, peak megabytes, and the most standard errors between a mean and the evaluator's figure."""
    start = time.process_time()
    answer = simulate(problem, schedule, runs=runs)
    seconds = time.process_time() - start
    tracemalloc.start()  # It slows the run, so memory is measured in a second one.
    simulate(problem, schedule, runs=runs)
    megabytes = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    errors = max(abs(answer[q]["mean"] - answer[q]["expected"]) / answer[q]["standard_error"] for q in QUANTITIES)
    print(f"{label:24}{runs:>10,}{answer['failures']['mean']:>10.1f}{seconds:>8.2f}{megabytes:>9.0f}{errors:>8.1f}")
    return seconds, megabytes, errors


def cheapest_known(name: str) -> Visits:
    return json.loads((PROBLEMS / f"{name}.best.json").read_text(encoding="utf-8"))[0]["schedule"]


def main() -> int:
    de1, plan = load(PROBLEMS / "de1.json"), cheapest_known("de1")
    swapped = tuple(element.model_copy(update={"on_failure": "renewal"}) for element in de1.elements)
    print(f"{'Case':24}{'Lives':>10}{'Failures':>10}{'CPU s':>8}{'Peak MB':>9}{'Errors':>8}")
    results = [
        measure("de1", de1, plan, RUNS),
        measure("de1, no planned repair", de1, [], RUNS),
        measure("de1, swapped on failure", de1.model_copy(update={"elements": swapped}), plan, RUNS),
        measure("de1, no planned repair", de1, [], 4 * RUNS),
        measure("large-200", load(PROBLEMS / "large-200.json"), cheapest_known("large-200"), RUNS // 10),
    ]
    seconds, megabytes, errors = zip(*results, strict=True)
    growth = megabytes[3] / megabytes[1]
    print(f"Four times the lives take {seconds[3] / seconds[1]:.1f} times the time and {growth:.1f} times the memory.")
    return int(max(seconds[:3]) > TARGET_SECONDS or max(errors) > MOST_ERRORS or growth > MOST_MEMORY_GROWTH)


if __name__ == "__main__":
    sys.exit(main())
