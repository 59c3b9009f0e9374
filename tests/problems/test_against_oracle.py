"""The evaluator against an independent one."""

import random

import pytest

from overhaul.problems.model import evaluate
from overhaul.problems.schema import Problem
from tests.independent.oracle import Oracle
from tests.support import PROBLEM_NAMES, problem_data


def assert_agrees(data, schedules=4):
    oracle, problem, draw = Oracle(data), Problem.model_validate(data), random.Random(1)
    for trial in range(schedules):
        usages = oracle.grid[1:-1] if trial % 2 else [round(draw.uniform(0, oracle.horizon), 4) for _ in range(9)]
        schedule = [
            (at, draw.sample(problem.names, draw.randint(1, len(problem.names))))
            for at in sorted(draw.sample(usages, draw.randint(1, 6)))
        ]
        found = evaluate(problem, schedule)
        for key, value in oracle.evaluate(schedule).items():
            assert getattr(found, key) == pytest.approx(value, rel=1e-6), key
        assert list(found.broken_limits) == oracle.broken_limits(schedule)


@pytest.mark.parametrize("name", PROBLEM_NAMES)
def test_random_schedules_on_and_off_the_grid(name):
    assert_agrees(problem_data(name), schedules=2 if name == "large-200" else 4)


@pytest.mark.parametrize("measure", ["serial", "parallel", "labour"])
@pytest.mark.parametrize("cascade", ["all_waves", "first_wave", "certain", "none"])
def test_every_cascade_and_time_measure_on_a_dense_graph(cascade, measure):
    data, draw = problem_data("limits"), random.Random(2)
    names = [element["name"] for element in data["elements"]]
    data["settings"] |= {"cascade": cascade, "time_measure": measure, "step": 70}
    data["dependencies"] = [
        {"primary": a, "dependent": b, "probability": draw.choice([0, 0.1, 0.3, 0.6, 1])}
        for a in names
        for b in names
        if a != b and draw.random() < 0.6
    ]
    assert_agrees(data, schedules=2)
