"""Overhaul's search beside three others, with equal time: `python -m benchmarks.search [SECONDS [PROBLEM ...]]`."""

import json
import sys
from pathlib import Path
from typing import NamedTuple

import moocore
import numpy as np

from benchmarks.apart import run_apart
from benchmarks.contenders import CONTENDERS
from overhaul.arrays import Floats
from overhaul.loading.load import load

PROBLEMS = Path(__file__).parent / "problems"


class Score(NamedTuple):
    points: Floats
    seconds_to_one_percent: float | None


def weightings(name: str) -> Floats:
    """Each row weights the objectives so that the best known schedule's sum is 1."""
    known = json.loads((PROBLEMS / f"{name}.best.json").read_text(encoding="utf-8"))
    return np.array([np.divide(entry["weights"], entry["value"]) for entry in known])


def regret(points: Floats, weights: Floats) -> Floats:
    return 100 * ((weights @ points.T).min(axis=1, initial=np.inf) - 1)


def score(contender: str, name: str, seconds: float) -> Score:
    weights = weightings(name)
    trace = CONTENDERS[contender](load(PROBLEMS / f"{name}.json"), seconds, weights)
    return Score(trace[-1][1], next((when for when, points in trace if regret(points, weights).mean() <= 1), None))


def compare(name: str, seconds: float) -> None:
    runs = {contender: run_apart(score, contender, name, seconds) for contender in CONTENDERS}
    own = runs["Overhaul"].value.points
    scale = np.where(own.max(axis=0) > 0, own.max(axis=0), 1)
    reference = np.full(3, 1.1)
    for contender, (found, _, megabytes) in runs.items():
        cells = ["nothing feasible", "", "", ""]
        if len(found.points):
            losses = regret(found.points, weightings(name))
            volumes = [moocore.hypervolume(points / scale, ref=reference) for points in (found.points, own)]
            reached = "never" if found.seconds_to_one_percent is None else f"{found.seconds_to_one_percent:.2f}"
            cells = [f"{losses.mean():.3f}", f"{losses.max():.3f}", f"{volumes[0] / volumes[1]:.3f}", reached]
        print("|", " | ".join([name, contender, *cells, f"{megabytes:.0f}"]), "|", flush=True)


def main(seconds: str = "10", *names: str) -> None:
    print("| Problem | Search | Mean regret, % | Worst, % | Hypervolume | Seconds to 1 % | MB |\n" + "|---" * 7 + "|")
    for name in names or sorted(path.name.removesuffix(".best.json") for path in PROBLEMS.glob("*.best.json")):
        compare(name, float(seconds))


if __name__ == "__main__":
    main(*sys.argv[1:])
