"""The analyses of a problem of format 2."""

import random

import pytest

import overhaul
from overhaul.problems.schema import Problem
from overhaul.studies.variants import Parameter
from tests.independent.depot import Depot
from tests.problems.random_depots import random_depot
from tests.problems.test_depot_model import depot, random_schedule

CLEAN = {"name": "Clean", "element": "A", "restoration": 0.3, "cost": 4}


@pytest.mark.parametrize("seed", range(12))
def test_simulation_agrees_with_the_independent_evaluator(seed):
    problem = Problem.model_validate(data := random_depot(seed))
    schedule = random_schedule(problem, random.Random(seed))
    answer, expected = overhaul.simulate(problem, schedule, runs=4000), Depot(data).evaluate({"": schedule})
    for key in ("money", "time", "eco", "failures"):
        assert answer[key]["mean"] == pytest.approx(expected[key], abs=4 * answer[key]["standard_error"] + 1e-6)


def test_a_repair_of_no_depth_renews_nothing():
    look = CLEAN | {"restoration": 0}
    problem = depot({"on_failure": "renewal"}, settings={"horizon": 200}, repairs=[look])
    failures = overhaul.simulate(problem, [(100, "Clean")], runs=20_000)["failures"]
    assert failures["mean"] == pytest.approx(
        1.894, abs=4 * failures["standard_error"]
    )  # Weibull 2, at twice its scale.


@pytest.mark.parametrize(("charged", "wear"), [(False, 0), (True, 10)])
def test_life_cycle_charges_wear_in_the_last_year(charged, wear):
    problem = depot(settings={"horizon": 120, "usage_per_year": 50, "charge_wear": charged})
    (account,) = overhaul.life_cycle(problem, [(100, "A")])["schedules"]
    assert account["life_cycle_cost"] == pytest.approx(129 + wear)
    assert [year["wear"] for year in account["by_year"]] == pytest.approx([0, 0, 0, wear])


def test_routine_work_has_no_row_in_the_cascade_table():
    names = [row["element"] for row in overhaul.cascade(overhaul.example("de1-depot")).values]
    assert (len(names), "Statutory inspection" in names) == (23, False)


@pytest.mark.parametrize(
    ("name", "owner", "value", "read", "expected"),
    [
        ("restoration", "Clean", 0.5, lambda p: (p.repairs[0].restoration, p.elements[0].restoration), (0.5, 1)),
        ("max", "Oil", 7, lambda p: p.resources[0].max, 7),
        ("horizon", None, 50, lambda p: p.settings.horizon, 50),
        ("days", None, 50, lambda p: p.settings.horizon, 100),
        ("step_days", None, 7, lambda p: p.grid_step, 14),
        ("step", None, "2 weeks", lambda p: p.grid_step, 28),
        ("charge_wear", None, "yes", lambda p: p.settings.charge_wear, True),
        ("start", None, "2030-01-02", lambda p: p.settings.start.year, 2030),
    ],
)
def test_what_a_sweep_can_vary(name, owner, value, read, expected):
    settings = {"days": 60, "step": 10, "usage_per_year": 730.5}
    problem = depot(settings=settings, repairs=[CLEAN], resources=[{"name": "Oil"}])
    varied = Parameter(problem, name, owner).for_values([value])
    (variant,) = varied.variants([value])
    assert read(variant) == expected
    assert varied.stated(variant) in ([value], [14])


def test_a_repair_has_no_law_to_vary():
    with pytest.raises(overhaul.InputError, match="'Clean' is a repair, and has no scale"):
        Parameter(depot(repairs=[CLEAN]), "scale", "Clean")
