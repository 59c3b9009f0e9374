"""The search under a depot's rules, against the evaluator and against full enumeration."""

import json
from functools import cache
from itertools import product

import numpy as np
import pytest

import overhaul
from overhaul.optimizer.kernels.building import build_tables
from overhaul.optimizer.kernels.entry import Action
from overhaul.optimizer.tasks import Task, measured, perform
from overhaul.problems.model import GridTables, evaluate_all, grid_schedule, model_of
from overhaul.problems.schema import Problem
from tests.problems.random_depots import random_depot, with_limits
from tests.support import PROBLEMS

DEPOT = PROBLEMS / "depot"
PART = {"name": "A", "law": "weibull", "shape": 2.5, "scale": 60, "cost": 10, "hours": 2, "failure_cost": 60}


def evaluations(problem, population):
    return evaluate_all(problem, [grid_schedule(problem, depths) for depths in population])


def random_depths(problem, seed, count):
    model, random = model_of(problem), np.random.default_rng(seed)
    most = np.array([len(own) for own in model.repairs.of_element])[:, None]
    shape = count, len(most), model.grid.steps + 1
    return random.integers(0, most + 1, shape) * (
        random.random((count, 1, shape[2])) < random.random((count, 1, 1)) + 0.3
    )


def limited(data, seed):
    """With limits near the figures of a schedule, but not on them: the tables by age are interpolated."""
    free = Problem.model_validate(data)
    population = random_depths(free, seed, 6)
    best, depths = min(zip(evaluations(free, population), population, strict=True), key=lambda pair: pair[0].money)
    data = with_limits(data, best, int(depths[:, 1:-1].any(axis=0).sum()), seed)
    eased = {
        name: value * 1.01
        for name, value in data["settings"].items()
        if name.startswith("max_") and name != "max_visits"
    }
    eased |= {name: value * 0.999 for name, value in data["settings"].items() if name == "min_availability"}
    resources = [row | ({"max": row["max"] * 1.01} if "max" in row else {}) for row in data["resources"]]
    return Problem.model_validate(data | {"settings": data["settings"] | eased, "resources": resources})


def assert_agree(problem, found):
    expected = evaluations(problem, found.repairs)
    assert found.results[:, :3] == pytest.approx(np.array([each.objectives for each in expected]), rel=2e-4)
    assert (found.results[:, 3] > 0).tolist() == [bool(each.broken_limits) for each in expected]


def assert_totals_agree(problem, seed=1):
    tables, population = build_tables(GridTables(model_of(problem))), random_depths(problem, seed, 10)
    assert_agree(problem, found := measured(tables, population))
    task = Task(Action.IMPROVE, population[:1], 8, weights=1 / (3 * found.results[0, :3] + 1), effort=100_000)
    assert_agree(problem, perform(tables, task))


@pytest.mark.parametrize("most_depths", [1, 3])
@pytest.mark.parametrize("seed", range(20))
def test_tables_and_running_totals_agree_with_the_evaluator(seed, most_depths):
    data = random_depot(seed, most_depths=most_depths)
    data["elements"] = [row | ({"ageing": "shift"} if most_depths == 1 else {}) for row in data["elements"]]
    assert_totals_agree(limited(data, seed), seed)


def test_a_part_that_is_swapped_on_failure_and_inspected():
    settings = {"horizon": 115, "step": 10, "handover": 12, "charge_wear": True, "max_failure_rate": 0.012}
    repairs = [{"name": "Inspection", "element": "A", "restoration": 0, "cost": 1, "max_interval": 30}]
    elements = [PART | {"on_failure": "renewal", "age": 17}]
    assert_totals_agree(overhaul.load({"format": 2, "settings": settings, "elements": elements, "repairs": repairs}))


@cache
def enumerated(seed):
    """A small problem and its true front."""
    problem = limited(random_depot(seed, elements=2, steps=4 + seed % 2, most_depths=3 - seed % 2), seed)
    model = model_of(problem)
    choices = [range(len(own) + 1) for own in model.repairs.of_element for _ in range(model.grid.steps - 1)]
    everything = np.pad(
        np.array(list(product(*choices))).reshape(-1, 2, model.grid.steps - 1), [(0, 0), (0, 0), (1, 1)]
    )
    points = np.array([each.objectives for each in evaluations(problem, everything) if not each.broken_limits])
    points = np.unique(np.round(points.reshape(-1, 3), 7), axis=0)
    return problem, [point for point in points if (points <= point).all(axis=1).sum() == 1]


def assert_finds_the_true_front(seed):
    problem, expected = enumerated(seed)
    if not expected:
        with pytest.raises(overhaul.InfeasibleError):
            overhaul.optimize(problem, generations=2)
        return
    found = np.array([plan.evaluation.objectives for plan in overhaul.optimize(problem, generations=6, jobs=1)])
    assert len(found) == len(expected)
    assert all(np.isclose(found, point, rtol=1e-6).all(axis=1).any() for point in expected)


@pytest.mark.parametrize("seed", range(12))
def test_fronts_match_full_enumeration(seed):
    assert_finds_the_true_front(seed)


def test_most_of_those_problems_have_a_front():
    assert sum(bool(enumerated(seed)[1]) for seed in range(12)) >= 6


def test_every_true_point_of_the_tiny_problem_with_depths():
    front = overhaul.optimize(overhaul.load(DEPOT / "depths-tiny.json"), generations=30)
    found = np.array([plan.evaluation.objectives for plan in front])
    expected = json.loads((DEPOT / "depths-tiny.front.json").read_text())
    assert [np.isclose(found, point, rtol=1e-6).all(axis=1).any() for point in expected] == [True] * 84


@pytest.mark.parametrize("name", ["depths-8", "proportional-10"])
def test_regret_against_the_best_known(name):
    points = np.array(
        [plan.evaluation.objectives for plan in overhaul.optimize(overhaul.load(DEPOT / f"{name}.json"), generations=5)]
    )
    best = json.loads((DEPOT / f"{name}.best.json").read_text())
    assert np.mean([(points @ known["weights"]).min() / known["value"] - 1 for known in best]) <= 0.01


def cyclic(**tables):
    repairs = [{"name": "Service", "element": "A", "restoration": 0.6, "cost": 1, "max_interval": 20}]
    elements = [PART | {"cost": 25, "age": tables.pop("age", 0)}]
    data = {"format": 2, "settings": {"horizon": 240, "step": 10}, "elements": elements, "repairs": repairs}
    return overhaul.optimize(overhaul.load(data | tables), cyclic=True, generations=3)


def test_a_cycle_gives_one_element_two_depths_and_takes_todays_names():
    current = [{"level": "TO", "every": 20, "elements": ["Service"]}, {"level": "KR", "every": 500, "elements": ["A"]}]
    plan = cyclic(current=current)[0]
    service, renewal = plan.levels
    assert (service.level, service.elements, renewal.level, renewal.elements) == ("TO", ("Service",), "KR", ("A",))
    visits = np.arange(service.every, 240, service.every)
    assert plan.schedule == tuple((at, ("Service",) if at % renewal.every else ("A",)) for at in visits)


def test_a_cycle_gives_way_to_history_closed_spans_and_bookings():
    closed = [{"from": 55, "to": 145, "except": ["Service"]}, {"from": 200, "to": 200}]
    for plan in cyclic(age=15, closed=closed, booked=[{"at": 170, "scope": ["A"]}]):
        scopes = dict(plan.schedule)
        assert min(scopes) == 10
        assert scopes[170] == ("A",)
        assert 200 not in scopes
        assert all(scope == ("Service",) for at, scope in scopes.items() if 55 <= at <= 145)
        assert max(np.diff([*scopes, 240])) <= 20
