"""The fronts that the search finds, against closed forms, full enumeration and published results."""

import json
from itertools import pairwise, product

import numpy as np
import pytest

import overhaul
from benchmarks.generate import generate
from overhaul.optimizer.thinning import thin
from overhaul.problems.model import cyclic_schedule, evaluate_all, grid_schedule
from tests.support import PROBLEMS, benchmark_problem, problem_data

KINDS = [
    {},
    {"time_measure": "parallel", "planned_downtime_cost": 20},
    {"shift_model": "system", "discount_rate": 0.1, "usage_per_year": 20},
    {"min_interval": 20, "max_failure_rate": None},
    {"max_visit_time": 22, "max_failure_rate": None},
]


def points_of(front):
    return np.array([plan.evaluation.objectives for plan in front])


def evaluated(problem, population):
    return evaluate_all(problem, [grid_schedule(problem, repairs) for repairs in population])


def true_front(evaluations):
    points = np.unique(np.round([each.objectives for each in evaluations if not each.broken_limits], 7), axis=0)
    return np.array([point for point in points if (points <= point).all(axis=1).sum() == 1])


def assert_same_points(found, expected):
    assert len(found) == len(expected)
    assert all(np.isclose(found, point, rtol=1e-6).all(axis=1).any() for point in expected)


def test_one_weibull_part_is_repaired_at_its_best_interval():
    shape, scale, planned, failure = 2.5, 1000, 1, 5
    best = scale * (planned / (failure * (shape - 1))) ** (1 / shape)
    part = {"name": "A", "law": "weibull", "shape": shape, "scale": scale, "cost": 1, "failure_cost": failure - planned}
    problem = overhaul.load({"settings": {"horizon": 60 * best, "step": best / 4}, "elements": [part]})
    (plan,) = overhaul.optimize(problem, generations=5)
    assert np.diff([0, *(visit.at for visit in plan.schedule)]) == pytest.approx([best] * 59)


def test_every_true_point_of_the_tiny_problem():
    front = overhaul.optimize(benchmark_problem("tiny"), generations=30)
    assert_same_points(points_of(front), json.loads((PROBLEMS / "tiny.front.json").read_text()))


def test_the_best_reported_cost_with_fixed_lives():
    assert [plan.evaluation.money for plan in overhaul.optimize(benchmark_problem("fixed-lives"), generations=12)] == [
        762
    ]


@pytest.mark.parametrize("name", ["de1", "mixed-12", "power-circuit", "parallel-crews", "system-shift", "limits"])
def test_regret_against_the_best_known(name):
    points = points_of(overhaul.optimize(benchmark_problem(name), generations=12))
    best = json.loads((PROBLEMS / f"{name}.best.json").read_text())
    assert np.mean([(points @ known["weights"]).min() / known["value"] - 1 for known in best]) <= 0.005


@pytest.mark.parametrize("settings", KINDS, ids=lambda settings: next(iter(settings), "plain"))
def test_free_fronts_match_full_enumeration(settings):
    problem = generate(3, 5, seed=4, mixed=True, **settings)
    everything = [np.pad(np.reshape(bits, (3, 4)), ((0, 0), (1, 1))) for bits in product([False, True], repeat=12)]
    assert_same_points(
        points_of(overhaul.optimize(problem, generations=15)), true_front(evaluated(problem, everything))
    )


@pytest.fixture(scope="module", params=KINDS, ids=lambda settings: next(iter(settings), "plain"))
def every_cycle(request):
    """A problem, and each cyclic plan's number of levels and evaluation."""
    steps = 16
    problem, levels, everything = generate(4, steps, seed=4, mixed=True, **request.param), [], []
    for periods in product(range(1, steps + 1), repeat=4):
        chain = sorted(set(periods) - {steps})
        if all(longer % shorter == 0 for shorter, longer in pairwise(chain)):
            levels.append(len(chain))
            everything.append(np.arange(steps + 1) % np.array(periods)[:, None] == 0)
    return problem, list(zip(levels, evaluated(problem, everything), strict=True))


@pytest.mark.parametrize("max_levels", [1, 2, 6])
def test_cyclic_fronts_match_full_enumeration(every_cycle, max_levels):
    problem, cycles = every_cycle
    front = overhaul.optimize(problem, cyclic=True, max_levels=max_levels, generations=10)
    assert_same_points(points_of(front), true_front(each for levels, each in cycles if levels <= max_levels))
    assert all(cyclic_schedule(problem, plan.levels) == plan.schedule for plan in front)


def test_the_best_free_values_beside_a_cycle_are_the_evaluators_own():
    # Under the system model the search's tables are interpolated, so its totals differ from the evaluator's.
    problem = generate(3, 5, seed=4, mixed=True, shift_model="system")
    everything = [np.pad(np.reshape(bits, (3, 4)), ((0, 0), (1, 1))) for bits in product([False, True], repeat=12)]
    best = np.min([each.objectives for each in evaluated(problem, everything) if not each.broken_limits], axis=0)
    front = overhaul.optimize(problem, cyclic=True, max_levels=1, generations=15)
    assert np.min(front.free_points, axis=0) == pytest.approx(best, rel=1e-13)
    assert (best < points_of(front).min(axis=0)).any()


@pytest.mark.parametrize("shape", [1.5, 3])
def test_a_schedule_right_at_the_cap_is_found_under_the_system_model(shape):
    cap = shape / 90 * (10 / 90) ** (shape - 1)  # The rate one step after a repair of everything.
    data = problem_data("system-shift") | {"system": {"law": "weibull", "shape": shape, "scale": 90}}
    data["settings"]["max_failure_rate"] = cap
    (plan,) = overhaul.optimize(overhaul.load(data), generations=1)
    assert [len(visit.scope) for visit in plan.schedule] == [5] * 29


def test_a_budget_cuts_the_front_and_leaves_the_rest():
    whole = np.array(json.loads((PROBLEMS / "tiny.front.json").read_text()))
    money, _, eco = np.quantile(whole, 0.6, axis=0).tolist()
    front = overhaul.optimize(benchmark_problem("tiny", max_money=money, max_eco=eco), generations=30)
    assert_same_points(points_of(front), whole[(whole[:, 0] <= money) & (whole[:, 2] <= eco)])


@pytest.mark.parametrize("cyclic", [False, True])
@pytest.mark.parametrize("settings", [{"step": 70}, {"step": 500}, {"min_interval": 70}])
def test_a_grid_with_no_room_for_a_visit(settings, cyclic):
    problem = benchmark_problem("tiny", max_failure_rate=None, **settings)
    assert [plan.schedule for plan in overhaul.optimize(problem, generations=3, cyclic=cyclic)] == [()]


def test_a_problem_in_which_nothing_costs_anything():
    problem = overhaul.load({"settings": {"horizon": 9}, "elements": [{"name": "A", "law": "exponential", "rate": 0}]})
    assert points_of(overhaul.optimize(problem, generations=2)).tolist() == [[0, 0, 0]]


def test_thinning_keeps_each_extreme_and_loses_little_for_any_weighting():
    random = np.random.default_rng(1)
    directions = np.abs(random.normal(size=(5000, 3)))
    points = 10 - 2 * directions / np.linalg.norm(directions, axis=1, keepdims=True)
    kept, weights = points[thin(points, 200)], random.dirichlet(np.ones(3), 500).T
    assert len(kept) == 200
    assert (kept.min(axis=0) == points.min(axis=0)).all()
    assert ((kept @ weights).min(axis=0) / (points @ weights).min(axis=0)).max() < 1.002
