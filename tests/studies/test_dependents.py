"""What dependent failures add to a plan, and the dissertation's two other ways with them. Figures are illustrative."""

import json
import math

import pytest

import overhaul
from tests.fleet.fleets import small_fleet
from tests.problems.random_depots import random_depot

# A fails 0.02 times a unit of usage, and damages B half the time. B fails (age / 50)² times, and always damages C.
CHAIN = {
    "settings": {"horizon": 100, "step": 25, "cascade": "first_wave"},
    "elements": [
        {"name": "A", "law": "exponential", "rate": 0.02, "cost": 10},
        {"name": "B", "law": "weibull", "shape": 2, "scale": 50, "cost": 4},
        {"name": "C", "law": "exponential", "rate": 0.01, "cost": 1},
    ],
    "dependencies": [
        {"primary": "A", "dependent": "B", "probability": 0.5},
        {"primary": "B", "dependent": "C", "probability": 1},
    ],
}


def chain(**settings):
    return CHAIN | {"settings": CHAIN["settings"] | settings}


def evaluated(cli, folder, data, visits, *flags):
    for name, content in (("problem.json", data), ("plan.json", visits)):
        (folder / name).write_text(json.dumps(content))
    return json.loads(cli("evaluate", folder / "problem.json", folder / "plan.json", "--json", *flags).out)


def test_failures_damage_and_money_by_element_and_along_the_plan(cli, tmp_path):
    found = evaluated(cli, tmp_path, CHAIN, [{"at": 50, "scope": ["B"]}], "--out", tmp_path)
    assert [row["failures"] for row in found["elements"]] == pytest.approx([2, 2, 1])
    assert [row["damaged"] for row in found["elements"]] == pytest.approx([0, 1, 2])
    assert found["money_split"] == pytest.approx({"planned": 4, "failures": 20 + 8 + 1, "dependents": 4 + 2, "wear": 0})
    assert found["cost_per_usage"] == pytest.approx(39 / 100)
    curve = found["cost_curve"]
    assert curve["usage"] == [25, 50, 75, 100]
    assert curve["without_dependents"][:2] == pytest.approx([(5 + 1 + 0.25) / 25, (10 + 4 + 0.5 + 4) / 50])
    assert curve["with_dependents"][0] == pytest.approx((5 + 1 + 0.25 + 1 + 0.25) / 25)
    assert "With dependent failures" in (tmp_path / "evaluation.html").read_text(encoding="utf-8")


def test_the_parts_of_a_fleet_s_money_add_up(cli, tmp_path):
    data = small_fleet({"charge_wear": True, "discount_rate": 0.1, "usage_per_year": 100})
    found = evaluated(cli, tmp_path, data, [{"unit": "U2", "at": 33, "scope": ["A"]}])
    assert sum(found["money_split"].values()) == pytest.approx(found["money"])
    assert found["cost_per_usage"] == pytest.approx(found["money"] / (140 + 280))


@pytest.mark.parametrize(("cascade", "scope"), [("first_wave", "AB"), ("all_waves", "ABC"), ("none", "A")])
def test_a_scope_is_widened_as_far_as_a_failure_spreads(cli, tmp_path, cascade, scope):
    problem = overhaul.load(chain(cascade=cascade))
    expected = overhaul.evaluate(problem, [(50, list(scope))])
    assert overhaul.evaluate(problem, [(50, ["A"])], with_dependents=True) == expected
    found = evaluated(cli, tmp_path, chain(cascade=cascade), [{"at": 50, "scope": ["A"]}], "--with-dependents")
    assert found["money"] == pytest.approx(expected.money)


def test_a_restored_dependent_is_as_young_as_its_last_damage():
    """B is renewed at the rate r = 0.01, so its mean age at t is (1 − e^(−rt))/r. It fails at 2·age/50²."""
    answer = overhaul.simulate(overhaul.load(CHAIN), [], runs=40_000, restore_dependents=True)
    expected = 2 + 1 + 2 / 50**2 * (100 - (1 - math.exp(-1)) / 0.01) / 0.01
    assert answer["failures"]["mean"] == pytest.approx(expected, abs=4 * answer["failures"]["standard_error"])
    assert answer["failures"]["expected"] == pytest.approx(2 + 1 + 4)
    assert "% lower" in str(answer)


@pytest.mark.filterwarnings("ignore::overhaul.InputWarning")
@pytest.mark.parametrize("seed", range(8))
def test_with_nothing_to_restore_it_agrees_with_the_evaluator(seed):
    problem = overhaul.load(random_depot(seed, elements=3) | {"dependencies": []})
    horizon, names = problem.settings.horizon, problem.repair_names
    schedule = [(0.3 * horizon, names[::2]), (0.7 * horizon, names[1::2])]
    answer = overhaul.simulate(problem, schedule, runs=4000, seed=seed, restore_dependents=True)
    for key in ("money", "time", "failures"):
        assert answer[key]["mean"] == pytest.approx(
            answer[key]["expected"], abs=4 * answer[key]["standard_error"] + 1e-9
        )
