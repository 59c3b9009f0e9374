"""How the search grows with elements and steps, and what a second core gives: `python -m benchmarks.growth`."""

import tempfile
import time

import overhaul
from benchmarks.apart import run_apart
from benchmarks.generate import generate
from benchmarks.search import PROBLEMS

GENERATIONS = 4
SIZES = [(20, 240), (200, 240), (2000, 240), (50, 60), (50, 240), (50, 1000)]


def whole_run(elements: int, steps: int) -> tuple[float, int]:
    """Seconds for each generation after the first, and the size of the front. The laws are the dearest to tabulate."""
    clock: list[float] = []
    problem = generate(elements, steps, mixed=True)
    front = overhaul.optimize(problem, generations=GENERATIONS, on_progress=lambda now: clock.append(now.seconds))
    with tempfile.TemporaryDirectory() as folder:
        front.export(folder)
    return (clock[-1] - clock[-GENERATIONS]) / (GENERATIONS - 1), len(front)


def seconds_on(jobs: int) -> float:
    problem, started = overhaul.load(PROBLEMS / "large-200.json"), time.monotonic()
    overhaul.optimize(problem, generations=16, jobs=jobs)
    return time.monotonic() - started


def main() -> None:
    print("| Elements × steps | Seconds a generation | Ratio | Whole run, s | MB | Schedules |\n" + "|---" * 6 + "|")
    first = None
    for elements, steps in SIZES:
        (each, schedules), seconds, megabytes = run_apart(whole_run, elements, steps)
        first = first or each
        cells = [
            f"{elements:,} × {steps:,}",
            f"{each:.2f}",
            f"{each / first:.1f}",
            f"{seconds:.0f}",
            f"{megabytes:.0f}",
        ]
        print("|", " | ".join(cells), f"| {schedules} |", flush=True)
    one, two = (run_apart(seconds_on, jobs).value for jobs in (1, 2))
    print(f"\nlarge-200 takes {one:.1f} s on one core and {two:.1f} s on two: {one / two:.2f} times as fast.")


if __name__ == "__main__":
    main()
