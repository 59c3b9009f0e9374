"""A fleet's search, against full enumeration, proven optima and the independent evaluator."""

import json
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import overhaul
from overhaul.optimizer.fleet import rounds
from overhaul.optimizer.fleet.tables import FleetTables
from overhaul.problems.fleet import evaluate_fleet, fleet_of, grid_fleet_schedule, load_of
from tests.fleet.fleets import FLEETS, random_fleet, small_fleet
from tests.independent.depot import Depot

pytestmark = pytest.mark.filterwarnings("ignore:.*wastes a part:overhaul.InputWarning")

PART = {"name": "A", "law": "weibull", "shape": 3, "scale": 60, "cost": 25, "hours": 20, "eco": 4, "failure_cost": 90}


@pytest.fixture(autouse=True)
def little_effort(monkeypatch):
    monkeypatch.setattr(rounds, "_LEAST_EFFORT", 10_000)


def twins(count=2, element=None, current=(), **settings):
    """Alike, so that all want the same steps. The plan has six steps, and a repair holds a bay for one."""
    units = [{"name": f"U{number}", "usage_per_year": 365.25} for number in range(count)]
    settings = {"days": 126, "step_days": 21} | settings
    return overhaul.load(small_fleet(settings, units=units, elements=[PART | (element or {})], current=current))


def every_feasible_plan(problem):
    fleet = fleet_of(problem)
    own = [np.array([[0, *bits, 0]]) for bits in product([0, 1], repeat=5)]
    found = evaluate_fleet(fleet, [grid_fleet_schedule(fleet, list(pair)) for pair in product(own, own)])
    return [each for each in found if not each.broken_limits]


def least_by_enumeration(problem):
    return np.min([each.objectives for each in every_feasible_plan(problem)], axis=0)


def least(front):
    return np.min([plan.evaluation.objectives for plan in front], axis=0)


@pytest.mark.parametrize(
    "limit",
    [
        {"bays": 1},
        {"min_in_service": 1, "hours_per_day": 0.5},
        {"monthly_labour": 30},
        {"yearly_budget": 60},
        {"max_eco": 26},
        {"max_failures": 1.5},
    ],
    ids=str,
)
def test_each_shared_limit_against_full_enumeration(limit):
    problem = twins(**limit)
    expected = least_by_enumeration(problem)
    assert least(overhaul.optimize(problem, generations=2, jobs=1)) == pytest.approx(expected, rel=1e-9)
    assert (expected > least(overhaul.optimize(twins(), generations=1, jobs=1)) * (1 + 1e-6)).any()


@pytest.mark.parametrize("second_visit", [70, 86])
def test_the_recommended_plan_is_the_cheapest_of_all_that_are_no_worse(second_visit, tmp_path):
    levels = [{"level": f"Every {every}", "every": every, "elements": ["A"]} for every in (64, second_visit)]
    front = overhaul.optimize(twins(element={"scale": 90, "failure_cost": 10}, current=levels, bays=1), generations=1)
    today, figures = front.current.evaluation, ("money", "time", "eco", "peak_rate", "failures", "wear_left")
    no_worse = [
        each.money
        for each in every_feasible_plan(front.problem)
        if all(getattr(each, key) <= getattr(today, key) * (1 + 1e-9) for key in figures)
    ]
    assert front.recommended.evaluation.money == pytest.approx(min(no_worse))
    assert front.recommended.number == -1

    front.export(tmp_path)
    front.export_plan(front.recommended, tmp_path / "plan.xlsx")
    assert overhaul.load_front(tmp_path).recommended == front.recommended
    assert overhaul.load_schedule(front.problem, tmp_path / "plan.xlsx") == front.recommended.schedule
    assert '<option value="-1" selected>Recommended plan' in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_what_one_more_bay_saves():
    expected = least_by_enumeration(twins(bays=1)) - least_by_enumeration(twins(bays=2))
    assert overhaul.optimize(twins(bays=1), generations=2).bay_saving == pytest.approx(expected, rel=1e-3)
    assert expected.min() > 0
    assert overhaul.optimize(twins(bays=2), generations=1).bay_saving == (0, 0, 0)
    assert overhaul.optimize(twins(), generations=1).bay_saving is None


@pytest.mark.parametrize("seed", range(8))
def test_a_units_usage_agrees_with_the_evaluator(seed):
    fleet, random = fleet_of(overhaul.load(random_fleet(seed))), np.random.default_rng(seed)
    tables, depths = FleetTables(fleet), []
    for unit in fleet.units:
        most = np.array([len(own) for own in unit.model.repairs.of_element])[:, None]
        visits = np.arange(fleet.depot.steps + 1) % 5 == 2
        depths.append(random.integers(0, most + 1, (len(most), len(visits))) * visits)
    usage = sum(tables.measure(unit, own).usage for unit, own in enumerate(depths))
    schedule = grid_fleet_schedule(fleet, depths)
    load = load_of(fleet, schedule)
    assert usage[:3] == pytest.approx(evaluate_fleet(fleet, [schedule])[0].objectives, rel=2e-4)
    assert usage[tables.bays].tolist() == load.in_depot.tolist()
    assert usage[tables.months] == pytest.approx(load.labour)
    assert usage[tables.years] == pytest.approx(load.spending)


def test_the_proven_optima_of_four_units():
    data = json.loads((FLEETS / "fleet-4.json").read_text())
    front, other = overhaul.optimize(overhaul.load(data), generations=4), Depot(data)
    points = np.array([plan.evaluation.objectives for plan in front])
    for known in json.loads((FLEETS / "fleet-4.best.json").read_text()):
        assert 1 - 1e-9 <= (points @ known["weights"]).min() / known["value"] <= 1.005
    for plan in front:
        assert (
            other.broken_limits({unit: [(at, list(scope)) for at, scope in own] for unit, own in plan.schedule.items()})
            == []
        )


def test_groups_give_one_front_on_any_number_of_cores_and_after_a_resume(monkeypatch, tmp_path):
    monkeypatch.setattr(rounds, "_GROUP_SIZE", 3)
    problem, checkpoint = twins(7, bays=3), tmp_path / "checkpoint.json"
    whole = overhaul.optimize(problem, generations=2, jobs=1)
    early = overhaul.optimize(problem, generations=2, checkpoint=checkpoint, should_stop=lambda: True)
    assert (early.run.stopped_by, early.run.generations) == ("interrupted", 1)
    assert overhaul.optimize(problem, generations=2, jobs=3, checkpoint=checkpoint, resume=True) == whole


@given(st.integers(0, 10_000))
def test_the_groups_shares_fill_the_capacity_and_hold_what_fits(seed):
    random = np.random.default_rng(seed)
    usage, capacity = random.integers(0, 4, (5, 8)).astype(float), random.integers(0, 16, 8).astype(float)
    shares = rounds.shares(usage, capacity, slice(4, 8), random.random())
    assert shares.sum(axis=0) == pytest.approx(capacity)
    assert (shares[:, 4:] % 1 == 0).all()
    assert (shares >= usage - 1e-9)[:, usage.sum(axis=0) <= capacity].all()


def test_with_too_few_bays_the_dates_the_units_and_the_bays_needed_are_named():
    # Each of five units must come in at every second step, so three are in at once.
    with pytest.raises(overhaul.InfeasibleError) as raised:
        overhaul.optimize(twins(5, {"max_interval": 42}, bays=1), generations=1)
    assert "bays" in raised.value.limits
    for phrase in ("2027-1", "U0", "With 2 more bays, a plan was found."):
        assert phrase in str(raised.value)


def test_a_fleet_has_no_cyclic_search():
    with pytest.raises(overhaul.InputError, match="for one machine"):
        overhaul.optimize(twins(), cyclic=True)


def test_too_large_a_fleet_is_refused_at_once():
    with pytest.raises(overhaul.InputError, match="2,001 units are more than the search takes, 2,000"):
        overhaul.optimize(twins(2001))
