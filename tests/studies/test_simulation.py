import json

import pytest
from scipy import stats

from overhaul.errors import InputError
from overhaul.problems.model import evaluate
from overhaul.studies import lives
from overhaul.studies.simulation import QUANTITIES, simulate
from tests.problems.builders import part, problem_of
from tests.support import PROBLEM_NAMES, PROBLEMS, benchmark_problem


def assert_agrees(problem, schedule, runs=4000):
    answer, expected = simulate(problem, schedule, runs=runs), evaluate(problem, schedule)
    for name in QUANTITIES:
        error = answer[name]["standard_error"] + (expected.standard_error or {}).get(name, 0)
        assert answer[name]["mean"] == pytest.approx(getattr(expected, name), abs=4 * error + 1e-9), name


def some_visits(problem):
    horizon, names = problem.settings.horizon, problem.names
    return [(0.237 * horizon, names[::2]), (0.5 * horizon, names), (0.81 * horizon, names[1:])]


@pytest.mark.parametrize("name", PROBLEM_NAMES)
def test_means_agree_with_the_evaluator(name):
    problem = benchmark_problem(name)
    assert_agrees(problem, some_visits(problem), runs=200 if name == "large-200" else 4000)


@pytest.mark.parametrize("mode", ["all_waves", "first_wave", "certain", "none"])
def test_every_cascade_mode_with_cycles_and_steep_discounting(mode):
    elements = [
        part(name, cost=cost, hours=cost % 7, age=30, restoration=0.7)
        for name, cost in zip("ABCD", (1, 9, 40, 300), strict=True)
    ]
    links = [("A", "B", 0.6), ("B", "C", 0.5), ("C", "A", 0.5), ("A", "C", 0.2), ("C", "D", 0.7)]
    settings = {"time_measure": "parallel", "discount_rate": 0.5, "usage_per_year": 10, "step": 40}
    problem = problem_of(*elements, links=links, cascade=mode, **settings)
    assert_agrees(problem, some_visits(problem), runs=20_000)


@pytest.mark.parametrize(
    "fields",
    [
        {"law": "weibull", "shape": 3, "scale": 12, "age": 9},
        {"law": "weibull", "shape": 0.3, "scale": 2},
        {"law": "gamma", "shape": 4, "scale": 3, "age": 1e6},
        {"law": "normal", "mean": 7.9, "sd": 0.05, "age": 50, "since_repair": 2},
        {"law": "lognormal", "mu": 1, "sigma": 1.5},
        {"law": "table", "ages": [0, 4], "rates": [1, 0], "age": 1},
    ],
    ids=lambda fields: fields["law"],
)
def test_swapped_elements_agree_with_the_renewal_function(fields):
    elements = part("A", on_failure="renewal", cost=5, **fields), part("B", cost=20, law="exponential", rate=0)
    problem = problem_of(*elements, links=[("A", "B", 0.3)], discount_rate=0.2, usage_per_year=10)
    assert_agrees(problem, some_visits(problem), runs=20_000)


def test_spread_and_budget_of_a_poisson_count():
    problem = problem_of(part(scale=40, cost=10), max_money=90, max_time=1)
    answer, count = simulate(problem, [], runs=40_000), stats.poisson(6.25)
    assert [answer["money"][key] for key in ("p05", "p50", "p95")] == (10 * count.ppf([0.05, 0.5, 0.95])).tolist()
    assert answer["failures"]["standard_error"] == pytest.approx(2.5 / 200, rel=0.02)
    assert answer["chance_over_budget"] == pytest.approx({"money": count.sf(9), "time": 0}, abs=0.005)


def test_dependents_are_drawn_and_not_averaged():
    elements = part("A", law="exponential", rate=0.01), part("B", law="exponential", rate=0, cost=1)
    answer = simulate(problem_of(*elements, links=[("A", "B", 0.25)]), [], runs=40_000)
    assert answer["money"]["standard_error"] == pytest.approx(0.5 / 200, rel=0.03)  # Poisson, with mean 1/4.


def test_small_batches_lose_no_life(monkeypatch):
    monkeypatch.setattr(lives, "_BATCH", 150)
    problem = problem_of(part("A", cost=1, scale=30), part("B", cost=3, on_failure="renewal"), links=[("A", "B", 0.5)])
    assert_agrees(problem, some_visits(problem), runs=2001)


def test_where_nothing_fails_every_life_is_the_same():
    answer = simulate(problem_of(part(law="exponential", rate=0, cost=0.1)), [(50, ["A"])], runs=77)
    assert answer["money"] == {"standard_error": 0} | dict.fromkeys(["mean", "p05", "p50", "p95", "expected"], 0.1)


@pytest.mark.parametrize(
    ("scale", "options", "reason"),
    [
        (100, {"runs": 1}, "runs is 1"),
        (100, {"runs": 2.5}, "runs is 2.5"),
        (100, {"seed": -1}, "seed is -1"),
        (1, {"runs": 10**6}, "the most is 100,000"),
        (0.01, {}, "in one unit"),
    ],
)
def test_refusals(scale, options, reason):
    with pytest.raises(InputError, match=reason):
        simulate(problem_of(part(scale=scale)), [], **options)


def test_the_command(cli, tmp_path):
    (tmp_path / "plan.csv").write_text("at,scope\n30,E1 | E2\n")
    command = ("simulate", PROBLEMS / "tiny.json", tmp_path / "plan.csv", "--runs", 500)
    first, again, other = (json.loads(cli(*command, "--json", "--seed", seed).out) for seed in (3, 3, 4))
    assert first == again
    assert first["money"] != other["money"]
    assert all({"mean", "standard_error", "p05", "p50", "p95"} <= set(first[name]) for name in QUANTITIES)
    assert "breaks max_failure_rate" in cli(*command, "--out", tmp_path).out
    assert "Share of lives" in (tmp_path / "simulation.html").read_text(encoding="utf-8")
