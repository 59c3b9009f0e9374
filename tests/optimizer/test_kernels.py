"""The compiled tables against the evaluator, which works from the laws themselves."""

from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from overhaul.optimizer.kernels.building import build_tables
from overhaul.optimizer.kernels.entry import Action
from overhaul.optimizer.tasks import Task, measured, perform
from overhaul.problems.model import GridTables, evaluate_all, grid_schedule, model_of
from overhaul.problems.schema import Problem
from tests.support import PROBLEM_NAMES, benchmark_problem, problem_data


def random_repairs(tables, seed, count):
    random, shape = np.random.default_rng(seed), (count, len(tables.elements), tables.steps + 1)
    visits = random.random((count, 1, shape[2])) < random.random((count, 1, 1)) * 0.6
    return visits & (random.random(shape) < random.random((count, 1, 1)))


def evaluations(problem, population):
    return evaluate_all(problem, [grid_schedule(problem, repairs) for repairs in population])


def assert_agree(problem, population, results):
    expected = evaluations(problem, population)
    assert results[:, :3] == pytest.approx(np.array([each.objectives for each in expected]), rel=1e-6)
    assert (results[:, 3] > 0).tolist() == [bool(each.broken_limits) for each in expected]


def assert_tables_and_running_totals_agree(problem):
    tables = build_tables(GridTables(model_of(problem)))
    population = random_repairs(tables, 1, 8)
    assert_agree(problem, population, measured(tables, population).results)
    weights = 1 / (measured(tables, population).results[0, :3] + 1)
    assert_agree(
        problem, *perform(tables, Task(Action.IMPROVE, population[:1], 8, weights=weights, effort=300_000))[1:3]
    )


@pytest.mark.parametrize("name", PROBLEM_NAMES)
def test_benchmark_problems(name):
    assert_tables_and_running_totals_agree(benchmark_problem(name))


@pytest.mark.parametrize(
    ("settings", "element"),
    [
        ({"max_failure_rate": 0.1}, {}),
        ({"min_interval": 20}, {}),
        ({"max_visit_time": 9}, {}),
        ({"max_money": 260}, {}),
        ({"max_time": 60}, {}),
        ({"max_eco": 26}, {}),
        ({}, {"max_interval": 40}),
    ],
    ids=str,
)
def test_each_limit_alone(settings, element):
    part = {"law": "weibull", "shape": 2, "scale": 40, "cost": 10, "hours": 5, "eco": 2, "failure_cost": 30}
    elements = [part | {"name": "A"} | element, part | {"name": "B"}]
    problem = Problem.model_validate({"settings": {"horizon": 80, "step": 10} | settings, "elements": elements})
    tables = build_tables(GridTables(model_of(problem)))
    population = random_repairs(tables, 1, 200)
    results = measured(tables, population).results
    assert 0 < (results[:, 3] > 0).sum() < len(population)
    assert_agree(problem, population, results)


@pytest.mark.parametrize("name", ["limits", "system-shift", "parallel-crews"])
def test_a_shorter_last_step_with_discounting(name):
    settings = {"step": 13, "discount_rate": 0.2, "usage_per_year": 50, "planned_downtime_cost": 7}
    assert_tables_and_running_totals_agree(benchmark_problem(name, **settings))


def test_replacement_on_failure():
    data = problem_data("tiny")
    data["elements"][1] |= {"on_failure": "renewal", "age": 25}
    assert_tables_and_running_totals_agree(Problem.model_validate(data))


def test_a_law_so_steep_that_totals_could_lose_their_precision():
    data = problem_data("power-circuit")
    data["elements"][0] = {"name": data["elements"][0]["name"], "law": "weibull", "shape": 25, "scale": 4, "cost": 3}
    assert_tables_and_running_totals_agree(Problem.model_validate(data))


@cache
def prepared(name, **settings):
    problem = benchmark_problem(name, **settings)
    return problem, build_tables(GridTables(model_of(problem)))


def repaired(tables, population, seed):
    weights = 1 / (3 * measured(tables, population).results[:, :3].min(axis=0) + 1)
    task = Task(Action.REPAIR, population, len(population), weights=weights, seed=seed, effort=10**6 * len(population))
    return perform(tables, task).repairs


@pytest.mark.parametrize("name", ["de1", "power-circuit", "fixed-lives", "system-shift", "tiny"])
@given(seed=st.integers(0, 2**31 - 1))
def test_repair_keeps_the_limits_by_adding_repairs_only(name, seed):
    problem, tables = prepared(name)
    before = random_repairs(tables, seed, 2)
    after = repaired(tables, before, seed)
    assert [each.broken_limits for each in evaluations(problem, after)] == [(), ()]
    assert (after >= before)[:, :, 1:-1].all()


@pytest.mark.parametrize("name", ["mixed-12", "parallel-crews", "limits"])
def test_repair_copes_with_limits_that_pull_against_each_other(name):
    problem, tables = prepared(name)
    before = random_repairs(tables, 1, 100)
    broken = [each.broken_limits for each in evaluations(problem, repaired(tables, before, 1))]
    assert broken == [()] * 100


def test_repair_leaves_a_feasible_schedule_alone():
    _, tables = prepared("de1")
    feasible = repaired(tables, random_repairs(tables, 1, 5), 1)
    assert (repaired(tables, feasible, 2) == feasible).all()
