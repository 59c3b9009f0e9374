"""Paths and builders that tests share."""

import json
from pathlib import Path

import pytest

from overhaul.problems.schema import Problem

ROOT = Path(__file__).parent.parent
PROBLEMS = ROOT / "benchmarks" / "problems"
PROBLEM_NAMES = sorted(path.stem for path in PROBLEMS.glob("*.json") if "." not in path.stem)

# Other people's records are kept outside the project.
SHARED = ROOT.parent / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the folder ../shared is absent")


def problem_data(name):
    return json.loads((PROBLEMS / f"{name}.json").read_text(encoding="utf-8"))


def benchmark_problem(name, **settings):
    data = problem_data(name)
    return Problem.model_validate(data | {"settings": data["settings"] | settings})
