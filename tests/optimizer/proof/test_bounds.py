"""The bounds on benchmark problems and at the edges."""

import itertools
import json

import pytest

from overhaul.optimizer.proof.bounds import lower_bounds
from overhaul.optimizer.proof.branching import Branching
from overhaul.optimizer.proof.clock import Clock
from overhaul.optimizer.proof.relaxation import relax
from overhaul.problems.model import GridTables, make_schedule, model_of
from overhaul.problems.schema import Problem
from tests.support import PROBLEMS, benchmark_problem


def best_known(name):
    return json.loads((PROBLEMS / f"{name}.best.json").read_text(encoding="utf-8"))[:3]


def de1_bounds(should_stop):
    problem = benchmark_problem("de1")
    best = [make_schedule(problem, entry["schedule"]) for entry in best_known("de1")]
    return lower_bounds(GridTables(model_of(problem)), best, 3600, jobs=2, should_stop=should_stop)


@pytest.mark.parametrize(
    ("name", "most_gap"),
    [("de1", 0.03), ("mixed-12", 0.03), ("parallel-crews", 0.03), ("limits", 0.05), ("system-shift", 0.08)],
)
def test_a_hundred_turns_come_near_the_best_known_and_stay_under_it(name, most_gap):
    model = model_of(benchmark_problem(name))
    for objective, best in enumerate(best_known(name)):
        relaxation = relax(GridTables(model), best["result"]["failures"] / model.grid.horizon)
        proof = Branching(model, relaxation, objective, known=1.1 * best["value"])
        bounds = list(itertools.islice(proof.turns(Clock(3600)), 100))
        assert bounds == sorted(bounds)
        assert (1 - most_gap) * best["value"] <= proof.bound <= best["value"]


def test_a_stop_keeps_what_is_proven():
    for bound, best in zip(de1_bounds(lambda: True), best_known("de1"), strict=True):
        assert bound.best == pytest.approx(best["value"])
        assert 0 < bound.bound < best["value"]


@pytest.mark.parametrize(
    ("element", "settings", "visits", "money"),
    [
        ({"law": "exponential", "rate": 0.01}, {"step": 100}, [], 5 + 1),
        ({"law": "exponential", "rate": 0.01}, {"min_interval": 1e9}, [], 5 + 1),
        ({"law": "exponential", "rate": 0, "max_interval": 40}, {"max_failure_rate": 0, "max_eco": 0}, [40, 80], 2),
        ({"law": "weibull", "shape": 20, "scale": 30}, {}, [20, 40, 60, 80], 4 + 5 * 6 * (2 / 3) ** 20),
    ],
    ids=["one step", "no room for a visit", "limits of 0", "a steep law"],
)
def test_edge_cases_are_proven_best(element, settings, visits, money):
    elements = [{"name": "A", "cost": 1, "failure_cost": 5} | element]
    problem = Problem.model_validate({"settings": {"horizon": 100, "step": 10} | settings, "elements": elements})
    best = make_schedule(problem, [(at, ["A"]) for at in visits])
    bounds = lower_bounds(GridTables(model_of(problem)), [best] * 3, 600, jobs=1, should_stop=lambda: False)
    assert [bound.bound for bound in bounds] == pytest.approx([money, 0, 0])
    assert all(0 <= bound.gap_percent < 1e-6 for bound in bounds)
