"""The time and size of report.html for 200 schedules, beside the time to evaluate them."""

import time

import numpy as np

from overhaul.optimizer.options import Options
from overhaul.optimizer.outcome import Run
from overhaul.problems.model import Grid, Schedule, Visit, evaluate_all
from overhaul.problems.schema import Problem
from overhaul.results.front import Front, Plan
from overhaul.results.writers.html.report import report_bytes

SIZES = ((23, 48), (200, 240), (50, 1000), (2000, 240))  # Elements and steps.
SCHEDULES = 200


def generated(elements: int, steps: int) -> Problem:
    names = [f"Element {number}" for number in range(elements)]
    law = {"law": "weibull", "shape": 2.5, "cost": 10, "hours": 2, "eco": 1, "failure_cost": 90}
    return Problem.model_validate(
        {
            "settings": {"horizon": steps, "step": 1},
            "elements": [law | {"name": name, "scale": steps / (2 + k % 9)} for k, name in enumerate(names)],
            "operations": [{"name": f"Open {k}", "elements": names[k::10], "hours": 3} for k in range(10)],
            "dependencies": [
                {"primary": one, "dependent": other, "probability": 0.5}
                for one, other in zip(names[::2], names[1::2], strict=False)
            ],
        }
    )


def random_schedule(problem: Problem, random: np.random.Generator) -> Schedule:
    """A visit at a quarter of the steps, each with a quarter of the elements: data that compress badly."""
    names, points = np.array(problem.names, dtype=object), Grid.of(problem).points[1:-1]
    visits = np.sort(random.choice(points, len(points) // 4, replace=False)).tolist()
    return tuple(Visit(at, tuple(random.choice(names, len(names) // 4, replace=False))) for at in visits)


def main() -> None:
    print("elements  steps  report CPU s  × evaluation     MB")
    for elements, steps in SIZES:
        problem, random = generated(elements, steps), np.random.default_rng(1)
        schedules = [random_schedule(problem, random) for _ in range(SCHEDULES)]
        start = time.process_time()
        plans = tuple(map(Plan, range(1, SCHEDULES + 1), schedules, evaluate_all(problem, schedules)))
        evaluated = time.process_time()
        size = len(report_bytes(Front(problem, plans, Run(Options(), 1, "generations"))))
        seconds = time.process_time() - evaluated
        print(f"{elements:8} {steps:6} {seconds:13.2f} {seconds / (evaluated - start):13.1f} {size / 1e6:6.1f}")


if __name__ == "__main__":
    main()
